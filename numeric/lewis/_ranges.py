"""Arguments as floats, or an error that gives the allowed range."""

import numbers
from collections.abc import Callable
from typing import Any

from numeric.core.rows import real


def within(name: str, given: Any, allowed: str, fits: Callable[[float], bool]) -> float:
    try:
        value = real(given)
    except (ValueError, OverflowError):
        value = None
    if value is None or not fits(value):
        raise ValueError(f"{name} must be {allowed}, not {given}")
    return value


def positive(name: str, given: Any) -> float:
    return within(name, given, "a finite number above 0", lambda value: value > 0)


def fraction(name: str, given: Any) -> float:
    return within(name, given, "above 0 and below 1", lambda value: 0 < value < 1)


def count(name: str, given: Any, least: int = 0) -> int:
    if isinstance(given, bool) or not isinstance(given, numbers.Integral) or int(given) < least:
        raise ValueError(f"{name} must be a whole number from {least} up, not {given!r}")
    return int(given)
