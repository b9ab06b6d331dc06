"""Numbers rounded for reading, in such a way that what is printed stays true."""

import math
from collections.abc import Callable, Sequence
from typing import Any

from gmpy2 import mpq

from exact.core.result import scientific
from proofs_checks.claims.common.finding import Comparison

_DIGITS, _MOST_DIGITS, _SPAN_DIGITS = 6, 15, 10


def rounded(number: Any, digits: int = _DIGITS) -> str:
    return "–" if number is None else scientific(number, digits)


def directed(number: Any, towards: Callable[[mpq], Any], digits: int = _DIGITS) -> str:
    """`towards` is math.floor for a lower bound, and math.ceil for an upper one."""
    number = mpq(number)
    length = number.numerator.num_digits() - number.denominator.num_digits()
    unit = mpq(10) ** (length - digits - 2)
    while abs(number) >= unit * 10**digits:
        unit *= 10
    return scientific(towards(number / unit) * unit, digits)


def span(ends: Sequence[Any] | None) -> str:
    """An enclosure: one number if all of it rounds to that, and otherwise rounded outwards."""
    if not ends:
        return "–"
    lower, upper = ends
    if (text := rounded(lower, _SPAN_DIGITS)) == rounded(upper, _SPAN_DIGITS):
        return text
    return (
        f"{directed(lower, math.floor, _SPAN_DIGITS)} … {directed(upper, math.ceil, _SPAN_DIGITS)}"
    )


def sides(comparison: Comparison) -> tuple[str, str, str]:
    """Value, relation and bound. A failure is struck through, with the digits that show it.

    A question mark follows the relation where the two enclosures do not bear it out.
    """
    value, relation, bound = comparison.value, comparison.relation, comparison.bound
    left, right = rounded(value), rounded(bound)
    if comparison.holds is False:
        relation = {"≤": "≰", "≥": "≱", "=": "≠"}[relation]
        if value is not None and bound is not None:
            left, right = _apart(value, bound)
    elif comparison.holds is None or (left != right and crossed(comparison)):
        relation += "?"
    return left, relation, right


def crossed(comparison: Comparison) -> bool:
    """Whether the less favourable ends of the two enclosures are in the wrong order."""
    value, bound = comparison.value, comparison.bound
    if value is None or bound is None:
        return False
    return bool(value < bound if comparison.relation == "≥" else value > bound)


def _apart(value: mpq, bound: mpq) -> tuple[str, str]:
    for digits in range(_DIGITS, _MOST_DIGITS + 1):
        if (left := rounded(value, digits)) != (right := rounded(bound, digits)):
            return left, right
    gap = f"{'+' if value > bound else '-'} {rounded(abs(value - bound), 2)}"
    return f"{rounded(bound)} {gap}", rounded(bound)
