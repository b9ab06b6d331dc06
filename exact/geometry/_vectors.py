"""Inner products and lengths: exact, or in floats with a proved error."""

from typing import Any

import numpy as np
from flint import fmpq_mat
from gmpy2 import mpq

from exact.core import rounding
from exact.core.block import Block, Floats
from exact.core.products import product
from exact.core.rows import vector
from exact.core.vectors import entries

# Covers an underflow, or a flush to zero, in one entry or one product.
TINY = 2.0**-1000


def heights_of(rows: list[list[mpq]], x: Any) -> list[mpq]:
    """⟨a, x⟩ for each of a result's rows."""
    columns = len(rows[0]) if rows else len(x)
    return entries(product(Block.of_fractions(rows, columns), vector(x, columns, "x").T))


def length_up(heights: list[mpq]) -> mpq:
    """The Euclidean length where it is rational, and otherwise a little more."""
    return rounding.sqrt_up(sum((height**2 for height in heights), mpq(0)))


def as_floats(block: Block) -> Floats:
    """Within six roundings an entry, or underflowed, or infinite."""
    if block.denominator == 1 and not block.holds_objects:
        return block.values.astype(np.float64, copy=False)
    return rounding.scaled_floats(block, 0)


def estimate_product(rows: Block, columns: Block) -> tuple[Floats, Floats]:
    """rows · columns in floats, and a bound on each column's errors. Either may not be finite."""
    left, right = as_floats(rows), as_floats(columns)
    with np.errstate(all="ignore"):
        peak, sums = max(left.max(initial=0), -left.min(initial=0)), np.abs(right).sum(axis=0)
        errors = rounding.gamma(len(right) + 14) * (peak * sums)
        return left @ right, errors + TINY * (len(right) * (1 + peak) + sums)


def short_basis(columns: Block) -> Block:
    """Integer columns with the same span: the echelon form's, if their entries are shorter."""
    echelon, _ = fmpq_mat(columns.T.numerators()).rref()
    found = Block(Block.of_flint(echelon).values).T
    return found if found.peak < columns.peak else columns


def volume_ceiling(gram: Block, k: int) -> mpq:
    """e_k: the k-th elementary symmetric function of a Gram matrix's eigenvalues."""
    whole = gram.integral()
    coefficient = whole.numerators().charpoly().coeffs()[len(whole) - k]
    return mpq(abs(int(coefficient)), whole.denominator**k)
