"""Ellipsoids that round the polytope ‖Ax‖∞ ≤ 1, and by polarity the hull conv(±A).

Woodruff and Yasuda, Theorem "Löwner–John Ellipsoids in Polynomial Space" and its corollary. If no
row scores over 1 against M = Σ wᵢaᵢaᵢᵀ, then M rounds both within √Σw. The coreset has weights 1.
The best weights sum to the rank.
"""

from dataclasses import dataclass, field
from typing import Any

import numpy as np

from numeric.core.factor import TOLERANCE, Factor
from numeric.core.result import Result
from numeric.core.rows import Floats, MatrixLike, finite, real, stream
from numeric.geometry._design import balanced_weights
from numeric.geometry._sketch import CoresetSketch
from numeric.geometry._working_set import WorkingSet

# Without rounding, m whitened rows have a condition number of at most √m.
_WHITE = 1e3


@dataclass(frozen=True, repr=False, eq=False)
class Ellipsoid(Result):
    """E = {x : xᵀ·matrix·x ≤ 1}, with E ⊆ {x : ‖Ax‖∞ ≤ 1} ⊆ √factor_squared·E.

    `matrix` is Σ weights[j]·aaᵀ over the rows at `indices`, and the weights sum to factor_squared.
    """

    factor_squared: float
    rank: int
    matrix: Floats
    indices: list[int]
    weights: Floats
    # W with WWᵀ = matrix⁺, from the QR factor: inverting `matrix` would lose twice the digits.
    _whitener: Floats = field(repr=False)

    def polar(self) -> Floats:
        """P = matrix⁺. The y in the span with yᵀPy ≤ 1 enclose conv(±A), within the same factor."""
        with np.errstate(all="ignore"):
            return np.asarray(finite(self._whitener @ self._whitener.T, "the polar's matrix"))


class EllipsoidSketch(CoresetSketch):
    """The streaming form of `streaming_ellipsoid`, with its guarantee.

    It holds the ℓ∞ coreset. `update(rows)` takes more rows, and `result()` gives what
    `streaming_ellipsoid` would give for all rows so far. `merge(other)` appends the sketch of the
    rows that follow.

    Args:
        d: The number of columns.
        tolerance: The rank tolerance, as in `rank`.

    Example:
        >>> import numeric
        >>> float(numeric.EllipsoidSketch(1).update([[3]]).update([[4]]).result().matrix[0][0])
        25.0
    """

    def result(self) -> Ellipsoid:
        kept = self._kept
        return _weighted(kept.rows, kept.indices, np.ones(len(kept.rows)), kept.factor.whitener())


def streaming_ellipsoid(A: MatrixLike, *, tolerance: float = TOLERANCE) -> Ellipsoid:
    """In one pass, an ellipsoid E that rounds the polytope K = {x : ‖Ax‖∞ ≤ 1}.

    E is {x : ‖A_S x‖₂ ≤ 1} for the ℓ∞ coreset S, and E ⊆ K ⊆ √|S|·E (Theorem 1.10). In float64 this
    holds unless rounding misleads it.

    Args:
        A: The matrix, or its rows one after another.
        tolerance: The rank tolerance, as in `rank`.

    Returns:
        An `Ellipsoid`: E's `matrix`, its `rank`, the kept `indices` with their `weights` of 1, and
        `factor_squared` = |S|. Its `polar()` is the ellipsoid around the hull conv(±A).

    Example:
        >>> import numeric
        >>> found = numeric.streaming_ellipsoid([[3, 0], [0, 3], [2, 2]])
        >>> found.indices, float(found.factor_squared)
        ([0, 1], 2.0)
    """
    columns, parts = stream(A)
    return EllipsoidSketch(columns, tolerance=tolerance)._read(parts).result()


def minimum_volume_ellipsoid(
    A: MatrixLike, eps: Any = 0.01, *, tolerance: float = TOLERANCE
) -> Ellipsoid:
    """In several passes, nearly the best ellipsoid E for the polytope K = {x : ‖Ax‖∞ ≤ 1}.

    E ⊆ K ⊆ √factor_squared·E, with factor_squared ≤ (1 + eps)·rank. Its polar is nearly the least
    ellipsoid around conv(±A). A is held only if it is an iterator. In float64 this holds unless
    rounding misleads it.

    Args:
        A: The matrix, or its rows one after another.
        eps: How near to the best, from 1e-6 to 1.
        tolerance: The rank tolerance, as in `rank`.

    Returns:
        An `Ellipsoid`: E's `matrix`, its `rank`, the `indices` and `weights` of the rows that make
        it, and their sum `factor_squared`. Its `polar()` is the ellipsoid around the hull.

    Example:
        >>> import numeric
        >>> found = numeric.minimum_volume_ellipsoid([[1, 0], [0, 1], [2, 0], [0, 2]])
        >>> found.indices, round(float(found.factor_squared), 1)
        ([2, 3], 2.0)
    """
    eps = real(eps)
    if not 1e-6 <= eps <= 1:
        raise ValueError(f"eps must be from 1e-6 to 1, not {eps}")
    working = WorkingSet(A, tolerance)
    weights = np.ones(len(working.rows))
    if (rank := working.factor.rank) == 0:
        return _weighted(working.rows, [], weights, working.factor.whitener())
    while True:
        points = finite(working.factor.whiten(working.rows), "a score")
        if not np.linalg.cond(points) < _WHITE:
            raise FloatingPointError("the rows' thinnest direction is lost to rounding")
        weights = balanced_weights(
            points, np.pad(weights, (0, len(points) - len(weights))), eps / 2
        )
        trial = _Trial(working.factor, points, weights)
        if not working.grow(trial.scores, (1 + eps) * rank):
            break
    order = [place for place in np.argsort(working.indices).tolist() if weights[place] > 0]
    indices, scale = [working.indices[place] for place in order], trial.highest
    return _weighted(
        working.rows[order], indices, scale * weights[order], trial.whitener / scale**0.5
    )


class _Trial:
    """Scores against weighted points, and the highest of those seen."""

    def __init__(self, factor: Factor, points: Floats, weights: Floats) -> None:
        triangle = np.linalg.qr(np.sqrt(weights)[:, None] * points, mode="r")
        self.whitener = factor.whitener() @ np.linalg.inv(triangle)
        self.highest = 0.0

    def scores(self, block: Floats) -> Floats:
        whitened = block @ self.whitener
        found: Floats = finite(np.einsum("ij,ij->i", whitened, whitened), "a score")
        self.highest = max(self.highest, float(found.max()))
        return found


def _weighted(rows: Floats, indices: list[int], weights: Floats, whitener: Floats) -> Ellipsoid:
    with np.errstate(all="ignore"):
        matrix = finite(rows.T @ (weights[:, None] * rows), "the ellipsoid's matrix")
    rank = whitener.shape[1]
    return Ellipsoid(float(weights.sum()), rank, matrix, list(indices), weights, whitener)
