"""Ellipsoids that round the polytope ‖Ax‖∞ ≤ 1, and by polarity the hull conv(±A).

Woodruff and Yasuda, Theorem "Löwner–John Ellipsoids in Polynomial Space" and its corollary. If no
row scores over 1 against M = Σ wᵢaᵢaᵢᵀ, then M rounds both within √Σw. The coreset has weights 1.
The best weights sum to the rank.
"""

import math
from dataclasses import dataclass
from typing import Any

import numpy as np
from gmpy2 import mpq

from exact.core import rounding
from exact.core.block import Array, Block, Floats
from exact.core.gram import Gram, solve
from exact.core.products import product
from exact.core.result import Result
from exact.core.rows import MatrixLike, stream
from exact.core.scalars import rational
from exact.core.vectors import padded, projected
from exact.geometry._design import balanced_weights
from exact.geometry._sketch import CoresetSketch
from exact.geometry._working_set import WorkingSet


@dataclass(frozen=True, repr=False)
class Ellipsoid(Result):
    """E = {x : xᵀ·matrix·x ≤ 1}, with E ⊆ {x : ‖Ax‖∞ ≤ 1} ⊆ √factor_squared·E.

    `matrix` is Σ weights[j]·aaᵀ over the rows at `indices`, and the weights sum to factor_squared.
    """

    factor_squared: mpq
    rank: int
    matrix: list[list[mpq]]
    indices: list[int]
    weights: list[mpq]

    def polar(self) -> list[list[mpq]]:
        """P = matrix⁺. The y in the span with yᵀPy ≤ 1 enclose conv(±A), within the same factor."""
        gram = Gram.of_matrix(Block.of_fractions(self.matrix, len(self.matrix)))
        inverse = solve(gram.core(), Block.identity(gram.rank))
        half = projected(padded(inverse, gram.span), gram.span)
        return projected(padded(half.T, gram.span), gram.span).fractions()


class EllipsoidSketch(CoresetSketch):
    """The streaming form of `streaming_ellipsoid`, with its guarantee.

    It holds the ℓ∞ coreset. `update(rows)` takes more rows, and `result()` gives what
    `streaming_ellipsoid` would give for all rows so far. `merge(other)` appends the sketch of the
    rows that follow.

    Args:
        d: The number of columns.

    Example:
        >>> import exact
        >>> float(exact.EllipsoidSketch(1).update([[3]]).update([[4]]).result().matrix[0][0])
        25.0
    """

    def result(self) -> Ellipsoid:
        gram, indices = self._kept.gram, list(self._kept.indices)
        ones = [mpq(1)] * len(indices)
        return Ellipsoid(mpq(len(indices)), gram.rank, gram.matrix.fractions(), indices, ones)


def streaming_ellipsoid(A: MatrixLike) -> Ellipsoid:
    """In one pass, an ellipsoid E that rounds the polytope K = {x : ‖Ax‖∞ ≤ 1}.

    E is {x : ‖A_S x‖₂ ≤ 1} for the ℓ∞ coreset S, and E ⊆ K ⊆ √|S|·E (Theorem 1.10).

    Args:
        A: The matrix, or its rows one after another.

    Returns:
        An `Ellipsoid`: E's `matrix`, its `rank`, the kept `indices` with their `weights` of 1, and
        `factor_squared` = |S|. Its `polar()` is the ellipsoid around the hull conv(±A).

    Example:
        >>> import exact
        >>> found = exact.streaming_ellipsoid([[3, 0], [0, 3], [2, 2]])
        >>> found.indices, float(found.factor_squared)
        ([0, 1], 2.0)
    """
    columns, parts = stream(A)
    return EllipsoidSketch(columns).update(parts).result()


def minimum_volume_ellipsoid(A: MatrixLike, eps: Any = 0.01) -> Ellipsoid:
    """In several passes, nearly the best ellipsoid E for the polytope K = {x : ‖Ax‖∞ ≤ 1}.

    E ⊆ K ⊆ √factor_squared·E, with factor_squared ≤ (1 + eps)·rank. Its polar is nearly the least
    ellipsoid around conv(±A). A is held only if it is an iterator.

    Args:
        A: The matrix, or its rows one after another.
        eps: How near to the best, from 1e-6 to 1.

    Returns:
        An `Ellipsoid`: E's `matrix`, its `rank`, the `indices` and `weights` of the rows that make
        it, and their sum `factor_squared`. Its `polar()` is the ellipsoid around the hull.

    Example:
        >>> import exact
        >>> found = exact.minimum_volume_ellipsoid([[1, 0], [0, 1], [2, 0], [0, 2]])
        >>> found.indices, round(float(found.factor_squared), 1)
        ([2, 3], 2.0)
    """
    eps = rational(eps)
    if not 1e-6 <= float(min(max(eps, 0), 2)) <= 1:
        raise ValueError(f"eps must be from 1e-6 to 1, not {eps}")
    working = WorkingSet(A)
    if (rank := working.gram.rank) == 0:
        return Ellipsoid(mpq(0), 0, working.gram.matrix.fractions(), [], [])
    whitener, guess = working.gram.whitener(2.0**-30), np.ones(len(working.rows))
    while True:
        guess = np.pad(guess, (0, len(working.rows) - len(guess)))
        guess = balanced_weights(whitener.apply(working.rows), guess, float(eps) / 2)
        trial = _Trial(working.rows, guess, eps)
        if not working.grow(trial.too_high):
            break
    scale = rounding.round_up(mpq(trial.highest), 40)
    chosen = sorted((working.indices[i], scale * w) for i, w in trial.weights.items())
    indices, weights = [index for index, _ in chosen], [weight for _, weight in chosen]
    matrix = trial.gram.matrix.times(scale).fractions()
    return Ellipsoid(sum(weights, mpq(0)), rank, matrix, indices, weights)


class _Trial:
    """Whole weights near a guess, and a proved bound on the scores of the rows seen since."""

    def __init__(self, rows: Block, guess: Floats, eps: mpq) -> None:
        support = np.flatnonzero(guess > 0)
        # Rounding up lowers every score, and adds under eps/16 to the weights' sum.
        unit = 2 ** math.ceil(math.log2(16 * len(support) / eps))
        whole = np.ceil(guess[support] / guess.max() * unit).astype(np.int64)
        self.weights = dict(zip(support.tolist(), whole.tolist(), strict=True))
        rows = rows[support].integral()
        weighted = Block.of_integers(rows.values * whole.astype(object)[:, None], rows.denominator)
        self.gram = Gram.of_matrix(product(rows.T, weighted))
        self._whitener = self.gram.whitener(float(eps) / 64)
        allowed = (1 + eps) * self.gram.rank / sum(self.weights.values())
        self._limit = float(rounding.round_down(allowed, 36))
        self.highest = 0.0

    def too_high(self, block: Block) -> tuple[Array, Floats]:
        upper = self._whitener.enclose_near(block, self._limit)[1]
        self.highest = max(self.highest, float(upper.max(initial=0)))
        positions = np.flatnonzero(upper > self._limit)
        return positions, upper[positions]
