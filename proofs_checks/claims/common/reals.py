"""Real numbers as rational intervals that narrow with the precision asked for.

A result that is rational stays a single point, so that ties are decided.
"""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from flint import arb
from gmpy2 import iroot, mpq

from exact.core import balls
from exact.core.scalars import rational

Ends = tuple[mpq, mpq]


class TooWide(ArithmeticError):
    """At this precision an interval reaches outside the domain of what is done to it."""


@dataclass(frozen=True)
class Real:
    """`ends(bits)` encloses the number."""

    ends: Callable[[int], Ends]

    @staticmethod
    def of(value: Any) -> Real:
        """A Real, an exact scalar, or a float at its exact value."""
        return value if isinstance(value, Real) else Real.between(value, value)

    @staticmethod
    def between(lower: Any, upper: Any) -> Real:
        fixed = rational(lower), rational(upper)
        if fixed[0] > fixed[1]:
            raise ValueError("an enclosure's lower end is above its upper end")
        return Real(lambda _: fixed)

    @staticmethod
    def of_ball(compute: Callable[[], arb]) -> Real:
        """What `compute` gives at Arb's present precision."""
        return Real(lambda bits: _ball_ends(compute, bits))

    def __add__(self, other: Any) -> Real:
        return self._corners(other, lambda x, y, _: (x + y, x + y))

    def __mul__(self, other: Any) -> Real:
        return self._corners(other, lambda x, y, _: (x * y, x * y))

    __radd__ = __add__
    __rmul__ = __mul__

    def __sub__(self, other: Any) -> Real:
        return self._corners(other, lambda x, y, _: (x - y, x - y))

    def __rsub__(self, other: Any) -> Real:
        return Real.of(other).__sub__(self)

    def __truediv__(self, other: Any) -> Real:
        def inverse(bits: int) -> Ends:
            lower, upper = Real.of(other).ends(bits)
            if lower <= 0 <= upper:
                raise TooWide
            return 1 / upper, 1 / lower

        return self * Real(inverse)

    def __rtruediv__(self, other: Any) -> Real:
        return Real.of(other) / self

    def __pow__(self, exponent: Any) -> Real:
        """For a base that is not negative."""
        return self._corners(exponent, _power)

    def _corners(self, other: Any, apply: Callable[[mpq, mpq, int], Ends]) -> Real:
        """For a function that is monotone in each argument while the other is held."""

        def ends(bits: int) -> Ends:
            mine, theirs = set(self.ends(bits)), set(Real.of(other).ends(bits))
            found = [apply(x, y, bits) for x in mine for y in theirs]
            return min(lower for lower, _ in found), max(upper for _, upper in found)

        return Real(ends)


def sqrt(value: Any) -> Real:
    return Real.of(value)._corners(mpq(1, 2), _power)


def ln(value: Any) -> Real:
    return Real.of(value)._corners(0, lambda x, _, bits: _ln(x, bits))


def log2(value: Any) -> Real:
    return Real.of(value)._corners(0, lambda x, _, bits: _log2(x, bits))


def _ln(x: mpq, bits: int) -> Ends:
    if x <= 0:
        raise TooWide
    near_one = abs(x - 1) < mpq(1, 2)
    return _ball_ends(lambda: balls.ball(x - 1).log1p() if near_one else balls.ball(x).log(), bits)


def _log2(x: mpq, bits: int) -> Ends:
    exponent = mpq(x.numerator.bit_length() - x.denominator.bit_length())
    if x == mpq(2) ** int(exponent):
        return exponent, exponent
    return (ln(x) / ln(2)).ends(bits)


def _power(base: mpq, exponent: mpq, bits: int) -> Ends:
    if base < 0 or (base == 0 and exponent <= 0):
        raise TooWide
    if base in (0, 1):
        return base, base
    size = base.numerator.bit_length() + base.denominator.bit_length()
    if exponent.denominator <= size and abs(exponent) * size <= 2**24:
        degree = int(exponent.denominator)
        top, top_exact = iroot(base.numerator, degree)
        bottom, bottom_exact = iroot(base.denominator, degree)
        if top_exact and bottom_exact:
            point = mpq(top, bottom) ** int(exponent.numerator)
            return point, point
    return _ball_ends(lambda: balls.ball(base) ** balls.ball(exponent), bits)


def _ball_ends(compute: Callable[[], arb], bits: int) -> Ends:
    with balls.precision(bits):
        found = compute()
        if not found.is_finite():
            raise TooWide
        return balls.ends(found)
