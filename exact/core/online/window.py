"""Proved scores of consecutive rows, each against G + Σ cⱼaⱼaⱼᵀ over the rows before it.

Floats guess the solution of each row's linear system, and its residual bounds the error.
docs/internals/spectral.md has the derivation.
"""

from collections.abc import Sequence
from functools import cache

import numpy as np
from gmpy2 import mpq

from exact.core import rounding
from exact.core.block import Array, Block, Floats
from exact.core.gram import Gram
from exact.core.products import product
from exact.core.whitener import UNDERFLOW

WINDOW_ROWS = 96
_ACCURACY = 2.0**-26
# The bounds assume that the whitened matrix has no eigenvalue under this, and then check it.
_LEAST_EIGENVALUE = 2.0**-20
_LARGEST = 2.0**100
# The rows after this much weighted score would get wide bounds, and are left to the next window.
_MAX_MASS = 2.0**12


class Window:
    """Rows in the span of `gram`, whose rank is positive.

    The coefficients cⱼ all have one sign. Each float is within 2⁻⁵⁰ of the true one relatively,
    or within 2⁻¹⁰⁰⁰ absolutely.
    """

    def __init__(self, gram: Gram, rows: Block) -> None:
        self._whitener = gram.whitener(_ACCURACY)
        whitened = self._whitener.apply(rows)
        # Bounds on the scores against G alone.
        self.lower, self.upper = self._whitener.enclose(whitened)
        self._rows = whitened[: leading(self.upper <= _LARGEST)]

    def estimates(self, coefficients: Floats) -> Floats:
        """A guess at each row's score, with no proof."""
        scores = self.upper.copy()
        with np.errstate(all="ignore"):
            solved = self._solutions(coefficients)
            scores[: len(solved)] = _dots(solved, self._rows[: len(solved)])
        return np.where(scores >= 0, scores, 0)

    def bounds(self, coefficients: Floats) -> tuple[Floats, Floats]:
        """Lower and upper bounds on the scores of the leading rows: at least the first."""
        with np.errstate(all="ignore"):
            solved = self._solutions(coefficients)
            count, rank = solved.shape
            rows, scales, stale = self._rows[:count], coefficients[:count], self.upper[:count]
            links = (solved @ rows.T) * scales * _before(count)
            residuals = rows - solved - links @ rows
            gamma = rounding.gamma(count + rank + 16)
            eta = self._whitener.row_error() + gamma
            mass, lengths = _before(count) @ (np.abs(scales) * stale), _lengths(solved)
            row_error = 2 * eta * np.sqrt(stale)
            matrix_error = self._whitener.delta + 4 * eta * (1 + mass)
            residual = _lengths(residuals) + row_error + matrix_error * lengths
            error = 2 * ((row_error + residual) * lengths + residual**2 / _LEAST_EIGENVALUE)
            centres = _dots(solved, rows)
            lower, upper = np.maximum(centres - error, 0), centres + error
            # A negative update leaves at least this share of the matrix.
            shares = np.maximum(1 + np.minimum(scales, 0) * upper * (1 + gamma) - gamma, 0)
            definite = leading(np.cumprod(shares) >= 2 * _LEAST_EIGENVALUE) + 1
        count = min(definite, leading(np.isfinite(upper)))
        if count <= 1:
            return self.lower[:1], self.upper[:1]
        lower[0], upper[0] = self.lower[0], self.upper[0]
        return lower[:count], upper[:count]

    def _solutions(self, coefficients: Floats) -> Floats:
        """Guesses at (I + Σ cⱼyⱼyⱼᵀ)⁻¹yᵢ, from the Cholesky factor of I ± YYᵀ with Y scaled."""
        from scipy.linalg import blas, lapack

        sizes = np.abs(coefficients[: len(self._rows)])
        light = np.cumsum(sizes * self.upper[: len(sizes)]) <= _MAX_MASS
        count = min(leading(light) + 1, leading(sizes <= _LARGEST))
        if count == 0:
            return self._rows[:0]
        roots = np.sqrt(np.maximum(sizes[:count], 1 / _LARGEST**2))[:, None]
        scaled = self._rows[:count] * roots
        kernel = scaled @ (-scaled if coefficients[0] < 0 else scaled).T
        kernel.flat[:: count + 1] += 1
        factor, failed = lapack.dpotrf(kernel.T, overwrite_a=True, clean=False)
        count = failed or count
        unit = factor[:count, :count] / factor.diagonal()[:count, None]
        solved = blas.dtrsm(1.0, unit, scaled[:count], trans_a=True, diag=True)
        return np.asarray(solved / roots[:count])


def weighted_gram(rows: Block, weights: Sequence[mpq], which: Array | None = None) -> Block:
    """Σ wᵢaᵢaᵢᵀ. Row i has `weights[i]`, or `weights[which[i]]` if `which` is given."""
    return product(rows.T, scaled_rows(rows, weights, which))


def scaled_rows(rows: Block, weights: Sequence[mpq], which: Array | None = None) -> Block:
    """Each row times its weight, chosen as in `weighted_gram`."""
    rows, column = rows.integral(), Block.of_fractions([weights], len(weights)).T
    values = column.values if which is None else column.values[which]
    if rows.peak.bit_length() + column.peak.bit_length() > 62:
        values = values.astype(object)
    return Block(rows.values * values, rows.denominator * column.denominator)


def leading(holds: Array) -> int:
    """How many entries are true before the first false one."""
    return len(holds) if holds.all() else int(holds.argmin())


@cache
def _before(count: int) -> Floats:
    return np.tri(count, k=-1)


def _dots(left: Floats, right: Floats) -> Floats:
    return np.asarray(np.einsum("ij,ij->i", left, right))


def _lengths(rows: Floats) -> Floats:
    return np.asarray(np.sqrt(_dots(rows, rows) + UNDERFLOW))
