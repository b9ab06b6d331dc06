"""The online scores of a run of whitened rows Y, from one factorisation of K = I + YYᵀ.

The pivots of K are the numbers 1 + ℓᵢ. Floats guess a Cholesky factor, and its residual bounds
every pivot's error. docs/internals/filter.md derives the bound.
"""

from dataclasses import dataclass

import numpy as np

from exact.core import rounding
from exact.core.block import Array, Floats
from exact.core.whitener import Whitener

# The pivots' error grows with the scores so far. Past this sum it leaves nothing to prove.
_MAX_MASS = 2.0**36
_PANEL_ROWS = 128


@dataclass(frozen=True)
class Run:
    """Whitened rows, with bounds on their scores against the Gram matrix before them."""

    whitener: Whitener
    rows: Floats
    lower: Floats
    upper: Floats

    @staticmethod
    def of(whitener: Whitener, whitened: Floats) -> "Run":
        """The leading rows that one factorisation can serve: at least the first."""
        lower, upper = whitener.enclose(whitened)
        count = int(np.searchsorted(np.cumsum(np.minimum(upper, _MAX_MASS)), _MAX_MASS)) + 1
        return Run(whitener, whitened[:count], lower[:count], upper[:count])

    def online_scores(self) -> tuple[Floats, Floats]:
        """Bounds on each row's score once all the rows before it have been added."""
        from scipy.linalg import lapack

        with np.errstate(all="ignore"):
            kernel = self._kernel()
            factor = lapack.dpotrf(kernel.T, lower=True, clean=False)[0].T
            return self._bounds(kernel, factor, np.arange(len(kernel)))

    def greedy_scores(self) -> tuple[Array, Floats, Floats]:
        """A guess at the rows that reach 1, and bounds on all scores if just those are added."""
        with np.errstate(all="ignore"):
            kernel = self._kernel()
            factor, added = _skipping_cholesky(kernel)
            return added, *self._bounds(kernel, factor, added)

    def _kernel(self) -> Floats:
        """The upper triangle of K."""
        from scipy.linalg import blas

        kernel = blas.dsyrk(1.0, self.rows.T, trans=True, lower=True).T
        kernel.flat[:: len(kernel) + 1] += 1
        return np.asarray(kernel)

    def _bounds(self, kernel: Floats, factor: Floats, added: Array) -> tuple[Floats, Floats]:
        """`factor` is any matrix with a row for each `added` row, and is read from there on."""
        count = len(kernel)
        lengths, misses = _column_sums(kernel, factor, added)
        pivots = kernel.diagonal() - lengths
        pivots[added] = factor[np.arange(len(added)), added] ** 2
        terms = np.array([self.upper, lengths + kernel.diagonal(), misses])
        # For each row, the sums over the added rows before it.
        steps = np.zeros((len(terms), count + 1))
        steps[:, added + 1] = terms[:, added]
        before = np.cumsum(steps[:, :count], axis=1)
        error = pivot_error(self.whitener, len(added), *(before + terms))
        error[~(error < 1 / 8)] = np.nan
        widen = self.whitener.score_error()
        # The rows before it can shrink a score by at most this factor.
        shrunk = self.lower / ((1 + before[0]) * (1 + rounding.gamma(count + 4)))
        return (
            np.fmax(shrunk, (pivots * (1 - error) - 1) * (1 - widen)),
            np.fmin(self.upper, (pivots * (1 + error) - 1) * (1 + widen)),
        )


def pivot_error(
    whitener: Whitener, terms: int, mass: Floats, sizes: Floats, misses: Floats
) -> Floats:
    """The relative error of a pivot, from sums over its row and the added rows before it.

    They are sums of the first scores, of the diagonals of K and of the factor's square, and of
    the squares in the residual's upper triangle.
    """
    measured = np.sqrt(2 * misses) + rounding.gamma(terms + 4) * sizes
    formed = rounding.gamma(len(whitener.pivots) + 2) * (mass + 1)
    return np.asarray(1.25 * (measured + formed + 2.125 * whitener.row_error() * np.sqrt(mass)))


def _column_sums(kernel: Floats, factor: Floats, added: Array) -> tuple[Floats, Floats]:
    """The squares in each column of the factor, and of its residual in the upper triangle.

    Going by panels of rows leaves out most of the products with zeros.
    """
    read = np.arange(len(kernel)) >= added[:, None]
    factor, misses = np.where(read, factor, 0), np.zeros(len(kernel))
    for start in range(0, len(added), _PANEL_ROWS):
        panel, first = slice(start, start + _PANEL_ROWS), added[start]
        above = factor[: panel.stop]
        residual = above[:, added[panel]].T @ above[:, first:]
        residual -= kernel[added[panel], first:]
        residual[~read[panel, first:]] = 0
        misses[first:] += np.einsum("ij,ij->j", residual, residual)
    return np.einsum("ij,ij->j", factor, factor), misses


def _skipping_cholesky(kernel: Floats) -> tuple[Floats, Array]:
    """A factorisation that passes over each row whose pivot is under 2, and the rows it takes."""
    factor, pivots = np.zeros(kernel.shape), kernel.diagonal().copy()
    added: list[int] = []
    for i in range(len(kernel)):
        if pivots[i] >= 2:
            above = factor[: len(added), i:]
            row = (kernel[i, i:] - above[:, 0] @ above) / np.sqrt(pivots[i])
            factor[len(added), i:] = row
            pivots[i:] -= row * row
            added.append(i)
    return factor[: len(added)], np.array(added, np.intp)
