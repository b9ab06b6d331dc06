"""An ellipsoid that grows by the least amount that takes in each row.

This is our variant of the rule of Makarychev, Manoj and Ovsiankin (COLT 2022), with which Woodruff
and Yasuda compare their Theorem 1.10. Theirs starts from a ball that is known to lie inside the
hull. This one starts from nothing, and so works at any rank.
"""

from collections.abc import Iterator
from typing import Self

import numpy as np
from gmpy2 import mpq

from exact.core.block import Block
from exact.core.gram import Gram
from exact.core.kept import check_mergeable
from exact.core.products import gram_of
from exact.core.rows import MatrixLike, stream
from exact.core.scalars import rational
from exact.core.state import State, gram_from
from exact.geometry._sketch import Sketch
from exact.geometry.ellipsoid import Ellipsoid

# A smaller weight would only lengthen the matrix's entries.
_LEAST_WEIGHT = mpq(1, 2**16)
_WINDOW = 64


class GreedyEllipsoidSketch(Sketch):
    """The streaming form of `greedy_ellipsoid`.

    It holds the d×d matrix and no row. It also holds the index and the weight of each row that
    it has used, which are the proof of its factor.

    Args:
        d: The number of columns.

    Example:
        >>> import exact
        >>> sketch = exact.GreedyEllipsoidSketch(1).update([[3]]).update([[4]])
        >>> print(sketch.result().factor_squared)
        3/2
    """

    def __init__(self, d: int) -> None:
        super().__init__(d)
        self._gram = Gram(self.d)
        self._weights: dict[int, mpq] = {}

    def merge(self, other: Self) -> Self:
        """Add the sketch of the rows that follow this one's. The matrices and the factors add."""
        check_mergeable(self, other, "d")
        self._gram.add_matrix(other._gram.matrix)
        self._weights |= {self.rows_seen + index: w for index, w in other._weights.items()}
        self.rows_seen += other.rows_seen
        return self

    def result(self) -> Ellipsoid:
        indices, weights = list(self._weights), list(self._weights.values())
        matrix = self._gram.matrix.fractions()
        return Ellipsoid(sum(weights, mpq(0)), self._gram.rank, matrix, indices, weights)

    def _take(self, block: Block) -> None:
        for start, run, new in self._gram.walk(block):
            used = dict.fromkeys(range(len(run)), mpq(1)) if new else dict(self._grow(run))
            self._weights |= {self.rows_seen + start + place: w for place, w in used.items()}

    def _grow(self, rows: Block) -> Iterator[tuple[int, mpq]]:
        """Take in rows of the span, and yield the position and the weight of each that is used."""
        # The matrix only grows, so a row that is inside now needs no second look.
        suspects = self._gram.suspects(rows)
        while len(suspects):
            hit = self._gram.first_reaching_one(rows[suspects[:_WINDOW]].dense(), ties=False)
            if hit is None:
                suspects = suspects[_WINDOW:]
                continue
            row = rows[suspects[hit : hit + 1]].dense()
            weight = self._weight_of(row)
            self._gram.add_matrix(gram_of(row).times(weight))
            yield int(suspects[hit]), weight
            suspects = suspects[hit + 1 :]

    def _weight_of(self, row: Block) -> mpq:
        [lower], [upper] = self._gram.enclose(row)
        if np.isfinite(upper) and _weight(mpq(lower)) == _weight(mpq(upper)):
            return _weight(mpq(upper))
        return _weight(self._gram.exact_scores(row)[0])

    def _held(self) -> State:
        found = self.result()
        return {"matrix": found.matrix, "indices": found.indices, "weights": found.weights}

    def _restore(self, state: State) -> None:
        self._gram = gram_from(state["matrix"], self.d)
        self._weights = dict(zip(state["indices"], map(rational, state["weights"]), strict=True))
        if len(self._weights) < self._gram.rank or min(self._weights.values(), default=1) <= 0:
            raise ValueError("the stored matrix needs a positive weight for each row that it used")


def greedy_ellipsoid(A: MatrixLike) -> Ellipsoid:
    """In one pass, a matrix Q with ‖Ax‖∞² ≤ xᵀQx ≤ factor_squared·‖Ax‖∞² for all x.

    A row outside the span of Q gets the weight 1. A row a with the score u = aᵀQ⁺a > 1 gets the
    least power of 2 that is at least 1 − 1/u and at least 2⁻¹⁶, and weight·aaᵀ is added to Q. The
    weights sum to at most r + (1 + 2⁻¹⁶)·ln(pdet(Q)/V), where r is the rank and V the squared
    volume of the rows that raised it.

    Args:
        A: The rows.

    Returns:
        An `Ellipsoid`: Q as `matrix`, its `rank`, the `indices` and `weights` of the rows used, and
        their sum `factor_squared`. Its `polar()` is the ellipsoid around the hull conv(±A).

    Example:
        >>> import exact
        >>> found = exact.greedy_ellipsoid([[3], [4], [2]])
        >>> print(found.matrix[0][0], found.factor_squared)
        17 3/2
    """
    columns, parts = stream(A)
    return GreedyEllipsoidSketch(columns).update(parts).result()


def _weight(score: mpq) -> mpq:
    """With the weight w the row's score becomes score/(1 + w·score), which must be at most 1."""
    weight = mpq(1)
    while weight > _LEAST_WEIGHT and score <= 1 + score * weight / 2:
        weight /= 2
    return weight
