"""The numbers of a conjecture: Python's operators, with every comparison decided rigorously."""

from __future__ import annotations

import numbers
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from gmpy2 import mpq

from exact.core.result import scientific
from exact.core.rounding import magnitude
from exact.core.scalars import rational
from proofs_checks.claims.common import reals
from proofs_checks.claims.common.finding import Comparison, Inequality, decide
from proofs_checks.claims.common.reals import Ends, Real, TooWide

# A tie between irrational values costs this many bits on every try, and is never decided.
PRECISION = 4096
# A float with more digits than anyone types is the result of a rounded computation.
_TYPED_DIGITS = 12
# A power is left undecided if it is past 2 to this, up or down.
_POWER_BITS = 2**20
ADVICE = 'use real("1/3"), or sqrt, ln and log2 from proofs_checks.hunt'
# Each relation as one that the claims decide, and whether it is that one's negation.
_RELATIONS = {
    "≤": ("≤", False),
    "≥": ("≥", False),
    "=": ("=", False),
    ">": ("≤", True),
    "<": ("≥", True),
    "≠": ("=", True),
}


class Undecided(ArithmeticError):
    """The enclosures of a comparison's two sides overlap."""


class RoundedFloat(TypeError):
    """A conjecture computes in floating point, so none of its answers can be trusted."""


@dataclass(frozen=True, eq=False, repr=False)
class Quantity:
    """A real number. It has no `float`, so that no rounding can slip into a conjecture."""

    number: Real

    # Makes a numpy scalar on the left hand the operation over to this class.
    __array_ufunc__ = None

    def __add__(self, other: Any) -> Quantity:
        return Quantity(self.number + real(other).number)

    def __mul__(self, other: Any) -> Quantity:
        return Quantity(self.number * real(other).number)

    __radd__ = __add__
    __rmul__ = __mul__

    def __neg__(self) -> Quantity:
        return self * -1

    def __abs__(self) -> Quantity:
        def ends(bits: int) -> Ends:
            lower, upper = self.number.ends(bits)
            return max(lower, -upper, mpq(0)), max(-lower, upper)

        return Quantity(Real(ends))

    def __sub__(self, other: Any) -> Quantity:
        return self + -real(other)

    def __rsub__(self, other: Any) -> Quantity:
        return real(other) - self

    def __truediv__(self, other: Any) -> Quantity:
        return Quantity(self.number / real(other).number)

    def __rtruediv__(self, other: Any) -> Quantity:
        return real(other) / self

    def __pow__(self, exponent: Any) -> Quantity:
        power = real(exponent).number
        return Quantity(Real(lambda bits: _power(self.number.ends(bits), power.ends(bits), bits)))

    def __rpow__(self, base: Any) -> Quantity:
        return real(base) ** self

    def __le__(self, other: Any) -> Statement:
        return Statement(self, "≤", real(other))

    def __ge__(self, other: Any) -> Statement:
        return Statement(self, "≥", real(other))

    def __lt__(self, other: Any) -> Statement:
        return Statement(self, "<", real(other))

    def __gt__(self, other: Any) -> Statement:
        return Statement(self, ">", real(other))

    def __eq__(self, other: object) -> Statement:  # type: ignore[override]
        return Statement(self, "=", real(other))

    def __ne__(self, other: object) -> Statement:  # type: ignore[override]
        return Statement(self, "≠", real(other))

    def __bool__(self) -> bool:
        return bool(self != 0)

    def __repr__(self) -> str:
        try:
            lower, upper = self.number.ends(64)
        except TooWide:
            return "undefined"
        if lower == upper and len(str(lower)) <= 24:
            return str(lower)
        return "≈" + "…".join(dict.fromkeys(scientific(end, 8) for end in (lower, upper)))


@dataclass(frozen=True, eq=False, repr=False)
class Statement:
    """A comparison. Used as a condition, it is true or false, or raises `Undecided`."""

    left: Quantity
    relation: str
    right: Quantity

    @cached_property
    def comparison(self) -> Comparison:
        """Of the two sides, under the relation that this one is or negates."""
        stated = Inequality("", self.left.number, _RELATIONS[self.relation][0], self.right.number)
        return decide(stated, PRECISION)

    @property
    def holds(self) -> bool | None:
        found = self.comparison.holds
        return None if found is None else found != _RELATIONS[self.relation][1]

    def __bool__(self) -> bool:
        if self.holds is None:
            raise Undecided(repr(self))
        return self.holds

    def __eq__(self, other: object) -> bool:
        """Of the truth values, as in (a <= b) == (c <= d)."""
        return bool(self) == (bool(other) if isinstance(other, Statement) else other)

    def __repr__(self) -> str:
        word = {True: "holds", False: "fails", None: "is undecided"}[self.holds]
        text = f"{self.left!r} {self.relation} {self.right!r} {word}"
        left, right = self.comparison.value_enclosure, self.comparison.bound_enclosure
        # The sides are shown to eight digits, which may be the same.
        if left and right:
            gap = max(left[0] - right[1], right[0] - left[1])
            if 0 < gap < abs(right[0]) / 10**7:
                text += f", by ≈{scientific(gap, 1)}"
        return text


def real(value: Any) -> Quantity:
    """A number as a quantity, whose arithmetic and comparisons never round.

    Args:
        value: An integer, a fraction, text such as "1/3", or a result with a `lower` and an
            `upper` end. A float of up to 12 digits means the decimal that was typed. A longer one
            has been rounded, and is refused.

    Returns:
        The quantity. It has `+ - * / **`, `abs` and the six comparisons.

    Example:
        >>> real(0.1) + 0.2 == real("3/10")
        3/10 = 3/10 holds
    """
    if isinstance(value, Quantity):
        return value
    if hasattr(value, "lower") and hasattr(value, "upper") and not isinstance(value, str):
        return Quantity(Real.between(_exactly(value.lower), _exactly(value.upper)))
    return Quantity(Real.of(_exactly(value)))


def _exactly(value: Any) -> mpq:
    """No one types the floats of numpy, sympy or gmpy2; a fraction times 0.1 is one of the last."""
    if type(value) is float and float(typed := f"{value:.{_TYPED_DIGITS}g}") == value:
        return rational(typed)
    binary = isinstance(value, numbers.Real) and not isinstance(value, numbers.Rational)
    if binary or getattr(value, "is_Float", False):
        raise RoundedFloat(f"{value} is a rounded float; {ADVICE}")
    return rational(value)


def _power(base: Ends, exponent: Ends, bits: int) -> Ends:
    """A negative base is allowed under a whole exponent."""
    size = max(abs(magnitude(end)) + 1 for end in base)
    if size * max(map(abs, exponent)) > _POWER_BITS:
        raise TooWide
    k, (lower, upper) = exponent[0], base
    if exponent == (0, 0):
        return mpq(1), mpq(1)
    if lower >= 0 or k != exponent[1] or k.denominator != 1:
        return (Real.between(*base) ** Real.between(*exponent)).ends(bits)
    sign = -1 if k % 2 else 1
    found = [sign * end for end in (Real.between(max(-upper, 0), -lower) ** k).ends(bits)]
    if upper > 0:
        found += (Real.between(0, upper) ** k).ends(bits)
    return min(found), max(found)


def sqrt(value: Any) -> Quantity:
    """The square root, as a quantity whose enclosure narrows until a comparison is decided.

    Args:
        value: A quantity, or anything that `real` takes.

    Returns:
        The quantity. Where it is not defined, a comparison with it is undecided.

    Example:
        >>> sqrt(2) <= real("3/2")
        ≈1.4142136 ≤ 3/2 holds
    """
    return Quantity(reals.sqrt(real(value).number))


def ln(value: Any) -> Quantity:
    """The natural logarithm, as a quantity whose enclosure narrows until a comparison is decided.

    Args:
        value: A quantity, or anything that `real` takes.

    Returns:
        The quantity. Where it is not defined, a comparison with it is undecided.

    Example:
        >>> ln(2) >= 0.7
        ≈0.69314718 ≥ 7/10 fails
    """
    return Quantity(reals.ln(real(value).number))


def log2(value: Any) -> Quantity:
    """The logarithm to base 2, as a quantity whose enclosure narrows until a comparison is decided.

    Args:
        value: A quantity, or anything that `real` takes.

    Returns:
        The quantity. Where it is not defined, a comparison with it is undecided.

    Example:
        >>> log2(8) == 3
        3 = 3 holds
    """
    return Quantity(reals.log2(real(value).number))
