"""JSON, parsed only after its depth is known to be safe."""

import json
import re
from collections.abc import Callable
from itertools import pairwise
from typing import Any

import numpy as np

from proofs_checks.inputs.job import MEGABYTE, Job, shown

_STRING = re.compile(r'"[^"\\]*+(?:\\.[^"\\]*+)*+"?', re.DOTALL)
_NOT_BRACKETS = bytes(set(range(256)) - set(b"[]{}"))
_STEPS = bytes.maketrans(b"[{]}", b"\x01\x01\xff\xff")
_CONTAINER_BYTES, _ITEM_BYTES = 64, 8  # the least that Python needs for each


def parse_json(
    job: Job,
    text: str,
    integer: Callable[[str], Any],
    other_number: Callable[[str], Any],
    first_line: int = 1,
) -> Any:
    """The two functions are given each number's text; NaN and Infinity go to the second."""
    if (containers := text.count("[") + text.count("{")) > job.options.max_nesting:
        _check_depth(job, text)
    job.check_loaded(_CONTAINER_BYTES * containers + _ITEM_BYTES * text.count(","), "the JSON")

    def unique(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
        if len(found := dict(pairs)) < len(pairs):
            keys = sorted(key for key, _ in pairs)
            twice = next(a for a, b in pairwise(keys) if a == b)
            raise job.error(f"the key {shown(twice)} is given twice in one object")
        return found

    try:
        return json.loads(
            text,
            parse_int=integer,
            parse_float=other_number,
            parse_constant=other_number,
            object_pairs_hook=unique,
        )
    except json.JSONDecodeError as error:
        if not text.strip():
            raise job.error("it is empty, and JSON was expected") from None
        short = not text[error.pos :].strip() or error.msg.startswith("Unterminated")
        cause = "the JSON is cut short" if short else f"this is not valid JSON ({error.msg})"
        place = f"line {first_line + error.lineno - 1}, column {error.colno}"
        raise job.error(cause, place) from None
    except RecursionError:
        raise job.error("the JSON is nested more deeply than Python can read") from None


def _check_depth(job: Job, text: str) -> None:
    bare = _STRING.sub("", text).encode("ascii", "ignore")
    steps, depth = np.frombuffer(bare.translate(_STEPS, _NOT_BRACKETS), np.int8), 0
    for start in range(0, len(steps), MEGABYTE):
        depths = depth + np.cumsum(steps[start : start + MEGABYTE])
        if depths.max() > job.options.max_nesting:
            raise job.past("max_nesting", "the nesting of the JSON")
        depth = int(depths[-1])
