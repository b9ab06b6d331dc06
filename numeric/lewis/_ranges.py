"""Arguments as floats, or an error that gives the allowed range."""

import numbers
from typing import Any

from numeric.core.kept import in_range


def positive(name: str, given: Any) -> float:
    return in_range(name, given, "a finite number above 0", lambda value: value > 0)


def count(name: str, given: Any) -> int:
    if isinstance(given, bool) or not isinstance(given, numbers.Integral) or int(given) < 0:
        raise ValueError(f"{name} must be a whole number from 0 up, not {given!r}")
    return int(given)


def threshold(given: Any, rounds: int | None) -> float:
    floor = in_range("floor", given, "from 0 to 1", lambda value: 0 <= value <= 1)
    if floor and rounds is None:
        raise ValueError("floor is for the plain iteration, so it needs rounds")
    return floor
