"""One call of a candidate, with whatever comes of it turned into plain data."""

import inspect
import math
import numbers
import time
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from itertools import islice
from typing import Any, Literal

import numpy as np

from exact.core.block import Array
from exact.core.scalars import rational
from proofs_checks.base.user_code import describe_error

_DEEPEST = 4
# What is returned: indices or numbers for the rows, or one of the others.
Form = Literal["rows", "sketch", "ellipsoid", "fit"]
# The parts that are read from an object or a mapping of each form.
_PARTS = {"ellipsoid": ("Q", "centre", "center"), "fit": ("x",)}
_WEIGHTED = ("indices", "weights")


@dataclass(frozen=True)
class Question:
    """The function's arrays, the parameters that it may ask for, and what it is to return."""

    arrays: tuple[Array, ...]
    offered: dict[str, Any]
    form: Form = "rows"
    # A limit for this call, where that is shorter than the usual one.
    seconds: float = math.inf


@dataclass(frozen=True)
class Reply:
    """`fault` is empty, or one of raised, exited, crashed, timed-out, altered-input, bad-shape."""

    value: Any = None
    fault: str = ""
    message: str = ""
    printed: str = ""
    seconds: float = 0.0


Caller = Callable[[Question], Reply]


class BadShape(Exception):
    """The output is not of the form that the algorithm returns. The message follows "it"."""


def call(function: Callable[..., Any], question: Question) -> Reply:
    copies, start = [array.copy() for array in question.arrays], time.monotonic()
    try:
        returned = function(*copies, **_asked_for(function, question))
        # Sampling with replacement may return more indices than there are rows.
        longest = 10 * len(copies[0]) + 100_000
        parts = _PARTS.get(question.form, _WEIGHTED)
        value = _plain(_unpacked(returned, question.form), longest, _DEEPEST, parts)
    except BadShape as error:
        return Reply(None, "bad-shape", str(error))
    except SystemExit as error:
        return Reply(None, "exited", f"called sys.exit({error.code!r})")
    except Exception as error:
        return Reply(None, "raised", f"raised {describe_error(error)}")
    for given, array in zip(copies, question.arrays, strict=True):
        if given.shape != array.shape or given.dtype != array.dtype:
            return Reply(None, "altered-input", "changed the shape or type of its input")
        if len(changed := np.argwhere(given != array)):
            place = ", column ".join(map(str, changed[0]))
            return Reply(None, "altered-input", f"altered its input at row {place}")
    return Reply(value, seconds=time.monotonic() - start)


def _unpacked(returned: Any, form: Form) -> Any:
    """As plain lists, a pair would look like two rows, and a sparse matrix like its indices."""
    if form != "sketch":
        return returned
    if isinstance(returned, tuple) and len(returned) == 2:
        return dict(zip(_WEIGHTED, returned, strict=True))
    return returned.toarray() if hasattr(returned, "toarray") else returned


def _asked_for(function: Callable[..., Any], question: Question) -> dict[str, Any]:
    """The parameters that it names. The first also fills a required one of another name."""
    offered = question.offered
    try:
        declared = list(inspect.signature(function).parameters.values())[len(question.arrays) :]
    except (TypeError, ValueError):
        return {}
    asked = {each.name: offered[each.name] for each in declared if each.name in offered}
    first = next(iter(offered))
    for each in declared:
        required = each.default is each.empty and each.kind == each.POSITIONAL_OR_KEYWORD
        if required and each.name not in asked and first not in (*asked, "seed"):
            return asked | {each.name: offered[first]}
    return asked


def _plain(value: Any, longest: int, depth: int, parts: tuple[str, ...]) -> Any:
    """Lists and dicts of None, booleans, floats, short integers, and other numbers as text."""
    if isinstance(value, np.ndarray | np.generic) and value.dtype != np.longdouble:
        value = value.tolist()
    if value is None or isinstance(value, bool | float):
        return value
    if isinstance(value, int) and abs(value) < 2**63:
        return value
    if isinstance(value, numbers.Number | str) or getattr(value, "is_number", False):
        try:
            return str(rational(value))
        except ValueError:
            raise BadShape(f"returned {repr(value)[:40]}, which is no finite real number") from None
    if depth == 0:
        raise BadShape("returned an array of too many dimensions")
    if hasattr(value, "tolist"):
        return _plain(value.tolist(), longest, depth - isinstance(value, np.ndarray), parts)
    named = {name: getattr(value, name, None) for name in parts}
    named = dict(value) if isinstance(value, Mapping) else named
    named = {key: item for key, item in named.items() if not (item is None or callable(item))}
    if wanted := {key: named[key] for key in parts if key in named}:
        return {key: _plain(item, longest, depth - 1, parts) for key, item in wanted.items()}
    if isinstance(value, Mapping):
        if parts != _WEIGHTED:
            raise BadShape(f"returned no {parts[0]}")
        weighted = {"indices": list(value), "weights": list(value.values())}
        return _plain(weighted, longest, depth, parts)
    if not isinstance(value, Iterable):
        raise BadShape(f"returned an object of type {type(value).__name__}")
    items = list(islice(value, longest + 1))
    if len(items) > longest:
        raise BadShape(f"returned more than {longest:,} values")
    return [_plain(item, longest, depth - 1, parts) for item in items]
