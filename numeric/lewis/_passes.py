"""What the multi-pass algorithms share: the first pass, a reweighting pass, and monomial rows."""

import math
from collections.abc import Callable, Iterable, Iterator
from itertools import combinations_with_replacement

import numpy as np

from numeric.core.factor import Factor
from numeric.core.rows import Floats, MatrixLike, blocks, stream

# The form has this many rows and columns at most.
_MOST_MONOMIALS = 2500


def monomials(rows: Floats, degree: int) -> Floats:
    """Each row's products of `degree` entries: a^⊗k without its repeated columns."""
    if degree == 1:
        return rows
    if degree > _MOST_MONOMIALS or math.comb(rows.shape[1] + degree - 1, degree) > _MOST_MONOMIALS:
        raise ValueError(
            f"the monomials of degree {degree} in {rows.shape[1]} columns are too many or too long"
        )
    factors = np.array(list(combinations_with_replacement(range(rows.shape[1]), degree))).T
    with np.errstate(over="raise", under="ignore"):
        return np.asarray(math.prod(rows[:, columns] for columns in factors))


def first_pass(A: MatrixLike, degree: int, tolerance: float) -> tuple[int, int, Factor]:
    """The number of rows and of columns, and the monomial rows' factor."""
    columns, parts = stream(A)
    rows, factor = 0, Factor(monomials(np.zeros((0, columns)), degree).shape[1], tolerance)
    for part in parts:
        factor.add(monomials(part, degree))
        rows += len(part)
    return rows, columns, factor


def spanned(A: MatrixLike, columns: int, degree: int, form: Factor) -> Iterator[Floats]:
    """One more pass. A row that the form has never met has no score against it."""
    seen = 0
    for part in blocks(A, columns):
        part = monomials(part, degree)
        if len(outside := np.flatnonzero(form.outside(part))):
            raise ValueError(f"row {seen + outside[0]} is outside the span of the first pass")
        seen += len(part)
        yield part


def reweighted(
    parts: Iterable[Floats], rows: int, like: Factor, weights: Callable[[Floats], Floats]
) -> Factor:
    """The factor of Σ uᵢ·aᵢaᵢᵀ over one pass of `rows` rows, which span what `like` spans."""
    total, seen = like.emptied(), 0
    for part in parts:
        total.add_spanned(part * np.sqrt(weights(part))[:, None])
        seen += len(part)
    if seen != rows:
        raise ValueError(f"the stream gave {rows} rows in its first pass, and then {seen}")
    return total


def rounded_power(numbers: Floats, exponent: float, bits: int) -> Floats:
    """Each power, rounded up to `bits` bits after its leading one."""
    with np.errstate(all="ignore"):
        # A score of exactly 1 is common, and its last bit must not cost a whole step.
        halves, exponents = np.frexp(numbers**exponent * (1 - 2.0**-40))
        rounded = np.ldexp(np.ceil(np.ldexp(halves, bits + 1)), exponents - bits - 1)
    if not np.isfinite(rounded).all():
        raise OverflowError("a row's weight is past float64's range")
    return np.asarray(rounded)


def matrix_of(form: Factor) -> Floats:
    with np.errstate(over="raise", under="ignore"):
        return form.root().T @ form.root()


def doublings(rows: int, rank: int) -> int:
    """⌈log₂(n/r)⌉."""
    return (-(-rows // rank) - 1).bit_length()
