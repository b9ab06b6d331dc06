"""The online ℓ∞ coreset.

Woodruff and Yasuda, Algorithm "Online ℓ∞ Subspace Sketch Coreset": keep a row if it is outside
the span of the kept rows, or its score against them is at least 1.
A score within 2⁻⁴⁰ of 1 counts as a tie, and ties keep.
"""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

import numpy as np

from numeric.core.factor import TOLERANCE, Factor
from numeric.core.greedy import keep_rows
from numeric.core.kept import check_mergeable
from numeric.core.result import Result
from numeric.core.rows import Floats, MatrixLike, blocks, checked_columns, dense, stream, vector


@dataclass(frozen=True, repr=False, eq=False)
class Coreset(Result):
    """The rows A_S that the keep rule has kept.

    Attributes:
        indices: Their positions in the stream, from 0 and rising.
        rows: The rows themselves, as an array.
        exact_rows: Always 0.

    Example:
        >>> import numeric
        >>> numeric.linf_coreset([[1, 0], [0, 1], [0.5, 0.5], [2, 0]]).query([1, 1])
        2.0
    """

    indices: list[int]
    rows: Floats
    exact_rows: int

    def query(self, x: Any) -> float:
        """‖A_S x‖∞. The true ‖Ax‖∞ is at least this, and at most √|S| times it."""
        return float(np.abs(self.rows @ vector(x, self.rows.shape[1], "x")).max(initial=0))


@dataclass(frozen=True, repr=False, eq=False)
class QuadraticForm(Result):
    """The Gram matrix of the rows that the keep rule has kept.

    Attributes:
        matrix: G_S = A_SᵀA_S, as a d × d array.
        size: The number of rows in S.

    Example:
        >>> import numeric
        >>> round(numeric.linf_quadratic_form([[2], [1]]).query_squared([3]), 9)
        36.0
    """

    matrix: Floats
    size: int

    def query_squared(self, x: Any) -> float:
        """xᵀG_S x. The true ‖Ax‖∞² is at most this, and at least 1/|S| times it."""
        point = vector(x, len(self.matrix), "x")
        return float(point @ self.matrix @ point)


class LinfCoreset:
    """The online ℓ∞ coreset of a stream. It holds the kept rows and their QR factor.

    `update(rows)` takes more rows, and `merge(other)` appends another stream's coreset. `indices`
    lists the kept rows, and `result()` gives a `Coreset` with the guarantee of `linf_coreset`.

    Args:
        d: The number of columns.
        tolerance: The rank tolerance, as in `rank`.

    Example:
        >>> import numeric
        >>> numeric.LinfCoreset(1).update([[2], [1]]).update([[3]]).indices
        [0, 2]
    """

    def __init__(self, d: int, *, tolerance: float = TOLERANCE) -> None:
        self.d = checked_columns(d)
        self.rows_seen = 0
        self._factor = Factor(self.d, tolerance)
        self._indices: list[int] = []
        self._rows = [np.empty((0, self.d))]

    @property
    def indices(self) -> list[int]:
        return list(self._indices)

    def update(self, rows: MatrixLike) -> LinfCoreset:
        for block in blocks(rows, self.d):
            self._take(block)
        return self

    def merge(self, other: LinfCoreset) -> LinfCoreset:
        """Become the union with the coreset of the rows that follow this one's."""
        check_mergeable(self, other, "d")
        self._indices += [self.rows_seen + index for index in other._indices]
        self._factor.add(np.concatenate(other._rows))
        self._rows = self._rows + other._rows
        self.rows_seen += other.rows_seen
        return self

    def query(self, x: Any) -> float:
        """‖A_S x‖∞."""
        return self.result().query(x)

    def result(self) -> Coreset:
        return Coreset(self.indices, np.concatenate(self._rows), 0)

    def to_state(self) -> dict[str, Any]:
        return {
            "d": self.d,
            "rows_seen": self.rows_seen,
            "indices": self.indices,
            "rows": np.concatenate(self._rows).tolist(),
            "factor": self._factor.to_state(),
        }

    @classmethod
    def from_state(cls, state: dict[str, Any]) -> LinfCoreset:
        restored = cls(state["d"])
        restored.rows_seen, restored._indices = state["rows_seen"], list(state["indices"])
        shape = (len(restored._indices), restored.d)
        restored._rows = [np.array(state["rows"], np.float64).reshape(shape)]
        restored._factor = Factor.from_state(state["factor"], restored.d)
        return restored

    def _take(self, block: Any) -> None:
        if kept := keep_rows(self._factor, block):
            self._indices += [self.rows_seen + position for position in kept]
            self._rows.append(dense(block[kept]))
        self.rows_seen += block.shape[0]


class LinfQuadraticForm:
    """The keep rule of `LinfCoreset`, holding only a factor of G_S and not the kept rows.

    `update(rows)` takes more rows, `merge(other)` adds another stream's form, and `result()` gives
    a `QuadraticForm`.

    Args:
        d: The number of columns.
        tolerance: The rank tolerance, as in `rank`.

    Example:
        >>> import numeric
        >>> numeric.LinfQuadraticForm(1).update([[2], [1], [3]]).result().size
        2
    """

    def __init__(self, d: int, *, tolerance: float = TOLERANCE) -> None:
        self.d = checked_columns(d)
        self._size = 0
        self._factor = Factor(self.d, tolerance)

    def update(self, rows: MatrixLike) -> LinfQuadraticForm:
        for block in blocks(rows, self.d):
            self._size += len(keep_rows(self._factor, block))
        return self

    def merge(self, other: LinfQuadraticForm) -> LinfQuadraticForm:
        check_mergeable(self, other, "d")
        self._factor.merge(other._factor)
        self._size += other._size
        return self

    def query_squared(self, x: Any) -> float:
        """xᵀG_S x."""
        image = self._factor.root() @ vector(x, self.d, "x")
        return float(image @ image)

    def result(self) -> QuadraticForm:
        with np.errstate(all="ignore"):
            root = self._factor.root()
            return QuadraticForm(root.T @ root, self._size)

    def to_state(self) -> dict[str, Any]:
        return {"d": self.d, "size": self._size, "factor": self._factor.to_state()}

    @classmethod
    def from_state(cls, state: dict[str, Any]) -> LinfQuadraticForm:
        restored = cls(state["d"])
        restored._size = state["size"]
        restored._factor = Factor.from_state(state["factor"], restored.d)
        return restored


def linf_coreset(A: MatrixLike, *, tolerance: float = TOLERANCE) -> Coreset:
    """The online ℓ∞ coreset of A: a few rows that stand for all of them in every direction.

    A row is kept if it is outside the span of the rows kept before it, or scores at least 1 against
    them. Unless rounding misleads the rule, ‖A_S x‖∞ ≤ ‖Ax‖∞ ≤ √|S|·‖A_S x‖∞ for every x.

    Args:
        A: The matrix, or its rows one after another.
        tolerance: The rank tolerance, as in `rank`.

    Returns:
        A `Coreset`, with the kept `indices` and `rows`.

    Example:
        >>> import numeric
        >>> numeric.linf_coreset([[1, 0], [0, 1], [0.5, 0.5], [2, 0]]).indices
        [0, 1, 3]
    """
    columns, parts = stream(A)
    coreset = LinfCoreset(columns, tolerance=tolerance)
    for block in parts:
        coreset._take(block)
    return coreset.result()


def linf_quadratic_form(A: MatrixLike, *, tolerance: float = TOLERANCE) -> QuadraticForm:
    """The Gram matrix G_S of the rows that `linf_coreset` keeps, without holding those rows.

    Unless rounding misleads the rule, ‖Ax‖∞² ≤ xᵀG_S x ≤ |S|·‖Ax‖∞² for every x.

    Args:
        A: The matrix, or its rows one after another.
        tolerance: The rank tolerance, as in `rank`.

    Returns:
        A `QuadraticForm`, with G_S as `matrix` and |S| as `size`.

    Example:
        >>> import numeric
        >>> numeric.linf_quadratic_form([[2], [1], [3]]).matrix.round(9).tolist()
        [[13.0]]
    """
    columns, parts = stream(A)
    return LinfQuadraticForm(columns, tolerance=tolerance).update(parts).result()
