"""One call of a candidate, with whatever comes of it turned into plain data."""

import inspect
import numbers
import time
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from itertools import islice
from typing import Any

import numpy as np

from exact.core.block import Array
from exact.core.scalars import rational
from proofs_checks.base.user_code import describe_error

_DEEPEST = 3


@dataclass(frozen=True)
class Reply:
    """`fault` is empty, or one of raised, exited, crashed, timed-out, altered-input, bad-shape."""

    value: Any = None
    fault: str = ""
    message: str = ""
    printed: str = ""
    seconds: float = 0.0


# Takes the array, and the parameters that the function may ask for.
Caller = Callable[[Array, dict[str, Any]], Reply]


class BadShape(Exception):
    """The output is not of the form that the algorithm returns. The message follows "it"."""


def call(function: Callable[..., Any], array: Array, offered: dict[str, Any]) -> Reply:
    given, start = array.copy(), time.monotonic()
    try:
        returned = function(given, **_asked_for(function, offered))
        # Sampling with replacement may return more indices than there are rows.
        value = _plain(returned, 10 * len(array) + 100_000, _DEEPEST)
    except BadShape as error:
        return Reply(None, "bad-shape", str(error))
    except SystemExit as error:
        return Reply(None, "exited", f"called sys.exit({error.code!r})")
    except Exception as error:
        return Reply(None, "raised", f"raised {describe_error(error)}")
    if given.shape != array.shape or given.dtype != array.dtype:
        return Reply(None, "altered-input", "changed the shape or type of its input")
    if len(changed := np.argwhere(given != array)):
        row, column = changed[0]
        return Reply(None, "altered-input", f"altered its input at row {row}, column {column}")
    return Reply(value, seconds=time.monotonic() - start)


def _asked_for(function: Callable[..., Any], offered: dict[str, Any]) -> dict[str, Any]:
    """The parameters that it names. The first also fills a required one of another name."""
    try:
        declared = list(inspect.signature(function).parameters.values())[1:]
    except (TypeError, ValueError):
        return {}
    asked = {each.name: offered[each.name] for each in declared if each.name in offered}
    first = next(iter(offered))
    for each in declared:
        required = each.default is each.empty and each.kind == each.POSITIONAL_OR_KEYWORD
        if required and each.name not in asked and first not in (*asked, "seed"):
            return asked | {each.name: offered[first]}
    return asked


def _plain(value: Any, longest: int, depth: int) -> Any:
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
        return _plain(value.tolist(), longest, depth - isinstance(value, np.ndarray))
    named = {name: getattr(value, name, None) for name in ("indices", "weights")}
    named = dict(value) if isinstance(value, Mapping) else named
    named = {key: item for key, item in named.items() if not (item is None or callable(item))}
    if wanted := {key: named[key] for key in ("indices", "weights") if key in named}:
        return {key: _plain(item, longest, depth - 1) for key, item in wanted.items()}
    if isinstance(value, Mapping):
        return _plain({"indices": list(value), "weights": list(value.values())}, longest, depth)
    if not isinstance(value, Iterable):
        raise BadShape(f"returned an object of type {type(value).__name__}")
    items = list(islice(value, longest + 1))
    if len(items) > longest:
        raise BadShape(f"returned more than {longest:,} values")
    return [_plain(item, longest, depth - 1) for item in items]
