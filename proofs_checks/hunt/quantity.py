"""The numbers of a conjecture: Python's operators, with every comparison decided rigorously."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property
from typing import Any

from exact.core.result import scientific
from exact.core.scalars import rational
from proofs_checks.claims import reals
from proofs_checks.claims.finding import Comparison, Inequality, decide
from proofs_checks.claims.reals import Real, TooWide

# A tie between irrational values costs this many bits on every try, and is never decided.
PRECISION = 4096
# A float with more digits than anyone types is the result of a rounded computation.
_TYPED_DIGITS = 12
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

    def __sub__(self, other: Any) -> Quantity:
        return self + -real(other)

    def __rsub__(self, other: Any) -> Quantity:
        return real(other) - self

    def __truediv__(self, other: Any) -> Quantity:
        return Quantity(self.number / real(other).number)

    def __rtruediv__(self, other: Any) -> Quantity:
        return real(other) / self

    def __pow__(self, exponent: Any) -> Quantity:
        return Quantity(self.number ** real(exponent).number)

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

    def __repr__(self) -> str:
        word = {True: "holds", False: "fails", None: "is undecided"}[self.holds]
        return f"{self.left!r} {self.relation} {self.right!r} {word}"


def real(value: Any) -> Quantity:
    """An exact scalar, text such as "1/3", a short float as it is typed, or an enclosure."""
    if isinstance(value, Quantity):
        return value
    if hasattr(value, "lower") and hasattr(value, "upper") and not isinstance(value, str):
        return Quantity(Real.between(value.lower, value.upper))
    if isinstance(value, float):
        typed = f"{value:.{_TYPED_DIGITS}g}"
        if float(typed) != value:
            advice = 'use real("1/3"), or sqrt, ln and log2 from proofs_checks.hunt'
            raise TypeError(f"{value} is a rounded float; {advice}")
        value = typed
    return Quantity(Real.of(rational(value)))


def sqrt(value: Any) -> Quantity:
    return Quantity(reals.sqrt(real(value).number))


def ln(value: Any) -> Quantity:
    return Quantity(reals.ln(real(value).number))


def log2(value: Any) -> Quantity:
    return Quantity(reals.log2(real(value).number))
