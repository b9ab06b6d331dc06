"""An ellipsoid that grows by the least amount that takes in each row.

This is our variant of the rule of Makarychev, Manoj and Ovsiankin (COLT 2022), with which Woodruff
and Yasuda compare their Theorem 1.10. Theirs starts from a ball that is known to lie inside the
hull. This one starts from nothing, and so works at any rank.
"""

import math
from collections.abc import Iterator
from typing import Self

import numpy as np

from numeric.core.factor import TOLERANCE, Factor
from numeric.core.kept import check_mergeable
from numeric.core.rows import Floats, MatrixLike, finite, stream
from numeric.geometry._kept import State
from numeric.geometry._sketch import Sketch
from numeric.geometry.ellipsoid import Ellipsoid

_LEAST_WEIGHT = 2.0**-16
_WINDOW = 64


class GreedyEllipsoidSketch(Sketch):
    """The streaming form of `greedy_ellipsoid`.

    It holds a QR factor of the d×d matrix and no row. It also holds the index and the weight of
    each row that it has used, with which its factor can be checked.

    Args:
        d: The number of columns.
        tolerance: The share of a row that must be new for it to count as outside the span.

    Example:
        >>> import numeric
        >>> sketch = numeric.GreedyEllipsoidSketch(1).update([[3]]).update([[4]])
        >>> sketch.result().factor_squared
        1.5
    """

    def __init__(self, d: int, *, tolerance: float = TOLERANCE) -> None:
        super().__init__(d)
        self.tolerance = tolerance
        self._factor = Factor(self.d, tolerance)
        self._weights: dict[int, float] = {}

    def merge(self, other: Self) -> Self:
        """Add the sketch of the rows that follow this one's. The matrices and the factors add."""
        check_mergeable(self, other, *self._settings())
        self._factor.merge(other._factor)
        self._weights |= {self.rows_seen + index: w for index, w in other._weights.items()}
        self.rows_seen += other.rows_seen
        return self

    def result(self) -> Ellipsoid:
        factor, weights = self._factor, np.array(list(self._weights.values()))
        with np.errstate(all="ignore"):
            matrix = finite(factor.root().T @ factor.root(), "the ellipsoid's matrix")
        indices, total = list(self._weights), float(weights.sum())
        return Ellipsoid(total, factor.rank, matrix, indices, weights, factor.whitener())

    def _take(self, block: Floats) -> None:
        for start, run, new in self._factor.walk(block):
            used = dict.fromkeys(range(len(run)), 1.0) if new else dict(self._grow(run))
            self._weights |= {self.rows_seen + start + place: w for place, w in used.items()}

    def _grow(self, rows: Floats) -> Iterator[tuple[int, float]]:
        """Take in rows of the span, and yield the position and the weight of each that is used."""
        # A repeated row scores exactly 1, and rounding alone should not bring it in again.
        limit = 1 + self.tolerance
        suspects = np.flatnonzero(~(self._factor.scores(rows) <= limit))
        while len(suspects):
            scores = self._factor.scores(rows[suspects[:_WINDOW]])
            if len(hits := np.flatnonzero(~(scores <= limit))) == 0:
                suspects = suspects[_WINDOW:]
                continue
            place, weight = int(suspects[hits[0]]), _weight(float(scores[hits[0]]) / limit)
            self._factor.add_spanned(math.sqrt(weight) * rows[place : place + 1])
            yield place, weight
            suspects = suspects[hits[0] + 1 :]

    def _held(self) -> State:
        indices, weights = list(self._weights), list(self._weights.values())
        return {"factor": self._factor.to_state(), "indices": indices, "weights": weights}

    def _restore(self, state: State) -> None:
        self._factor = Factor.from_state(state["factor"], self.d)
        self._weights = dict(zip(state["indices"], map(float, state["weights"]), strict=True))
        if len(self._weights) < self._factor.rank or min(self._weights.values(), default=1) <= 0:
            raise ValueError("the stored matrix needs a positive weight for each row that it used")


def greedy_ellipsoid(A: MatrixLike, *, tolerance: float = TOLERANCE) -> Ellipsoid:
    """In one pass, a matrix Q with ‖Ax‖∞² ≤ xᵀQx ≤ factor_squared·‖Ax‖∞², up to the tolerance.

    A row outside the span of Q gets the weight 1. A row a with the score u = aᵀQ⁺a > 1 gets the
    least power of 2 that is at least 1 − 1/u and at least 2⁻¹⁶, and weight·aaᵀ is added to Q. The
    weights sum to at most r + (1 + 2⁻¹⁶)·ln(pdet(Q)/V), where r is the rank and V the squared
    volume of the rows that raised it.

    Args:
        A: The rows.
        tolerance: The share of a row that must be new for it to count as outside the span. A
            score within this of 1 counts as 1.

    Returns:
        An `Ellipsoid`: Q as `matrix`, its `rank`, the `indices` and `weights` of the rows used, and
        their sum `factor_squared`. Its `polar()` is the ellipsoid around the hull conv(±A).

    Example:
        >>> import numeric
        >>> found = numeric.greedy_ellipsoid([[3], [4], [2]])
        >>> print(found.matrix.round(9), found.factor_squared)
        [[17.]] 1.5
    """
    columns, parts = stream(A)
    return GreedyEllipsoidSketch(columns, tolerance=tolerance)._read(parts).result()


def _weight(score: float) -> float:
    """With the weight w the row's score becomes score/(1 + w·score), which must be at most 1."""
    weight = 1.0
    while weight > _LEAST_WEIGHT and 1 - 1 / score <= weight / 2:
        weight /= 2
    return weight
