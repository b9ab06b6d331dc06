"""The online ℓ∞ coreset.

Woodruff and Yasuda, Algorithm "Online ℓ∞ Subspace Sketch Coreset": keep a row if it is outside
the span of the kept rows, or its score against them is at least 1. The printed test also admits
x = 0, which would keep every row; here zero rows are never kept.
"""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any

from gmpy2 import mpq

from exact.core.block import Block
from exact.core.gram import Gram
from exact.core.kept import check_mergeable
from exact.core.online.greedy import keep_rows, screened
from exact.core.products import congruence, product
from exact.core.result import Result
from exact.core.rows import MatrixLike, blocks, checked_columns, stream, vector
from exact.core.state import State, block_from, gram_from


@dataclass(frozen=True, repr=False)
class Coreset(Result):
    """The kept rows A_S and their indices. `exact_rows` rows needed exact arithmetic."""

    indices: list[int]
    rows: list[list[mpq]]
    exact_rows: int

    def query(self, x: Any) -> mpq:
        """‖A_S x‖∞. The true ‖Ax‖∞ is at least this, and at most √|S| times it."""
        columns = len(self.rows[0]) if self.rows else len(x)
        return _height(Block.of_fractions(self.rows, columns), x)


@dataclass(frozen=True, repr=False)
class QuadraticForm(Result):
    """G_S = A_SᵀA_S, and the number of rows in S."""

    matrix: list[list[mpq]]
    size: int

    def query_squared(self, x: Any) -> mpq:
        """xᵀG_S x. The true ‖Ax‖∞² is at most this, and at least 1/|S| times it."""
        return _form(Block.of_fractions(self.matrix, len(self.matrix)), x)


class LinfCoreset:
    """The streaming form of `linf_coreset`. It holds the kept rows and their Gram matrix.

    How the rows are cut into batches does not change which are kept. For every x,
    ‖A_S x‖∞ ≤ ‖Ax‖∞ ≤ √|S|·‖A_S x‖∞ over the rows so far, and that still holds after a `merge`.

    Args:
        d: The number of columns.

    Returns:
        `result()` gives a `Coreset`, with `indices`, `rows` and `exact_rows`. The object itself has
        `indices`, `rows_seen` and `query(x)`.

    Example:
        >>> import exact
        >>> coreset = exact.LinfCoreset(2).update([[2, 0], [0, 2]]).update([1, 1])
        >>> coreset.merge(exact.LinfCoreset(2).update([0, 1])).indices
        [0, 1, 3]
    """

    def __init__(self, d: int) -> None:
        self.d = checked_columns(d)
        self.rows_seen = 0
        self._gram = Gram(self.d)
        self._indices: list[int] = []
        self._rows: list[Block] = []

    @property
    def indices(self) -> list[int]:
        return list(self._indices)

    def update(self, rows: MatrixLike) -> LinfCoreset:
        """Take in one more row, or a matrix of them."""
        self._take(blocks(rows, self.d))
        return self

    def merge(self, other: LinfCoreset) -> LinfCoreset:
        """Become the union with the coreset of the rows that follow this one's."""
        check_mergeable(self, other, "d")
        self._indices += [self.rows_seen + index for index in other._indices]
        self._rows = self._rows + other._rows
        self._gram.merge(other._gram)
        self._gram.exact_rows += other._gram.exact_rows
        self.rows_seen += other.rows_seen
        return self

    def query(self, x: Any) -> mpq:
        """‖A_S x‖∞."""
        return _height(self._kept(), x)

    def result(self) -> Coreset:
        return Coreset(self.indices, self._kept().fractions(), self._gram.exact_rows)

    def to_state(self) -> State:
        return {
            "d": self.d,
            "rows_seen": self.rows_seen,
            "indices": self.indices,
            "rows": self._kept().fractions(),
            "exact_rows": self._gram.exact_rows,
        }

    @classmethod
    def from_state(cls, state: State) -> LinfCoreset:
        restored = cls(state["d"])
        restored.rows_seen, restored._indices = state["rows_seen"], list(state["indices"])
        restored._rows = [block_from(state["rows"], restored.d)]
        if len(restored._rows[0]) != len(restored._indices):
            raise ValueError("the stored rows and indices differ in number")
        restored._gram = Gram.of(restored._rows, restored.d)
        restored._gram.exact_rows = state["exact_rows"]
        return restored

    def _take(self, parts: Iterable[Block]) -> None:
        for suspects, places, count in screened(self._gram, parts):
            if kept := keep_rows(self._gram, suspects):
                self._indices += [self.rows_seen + place for place in places[kept].tolist()]
                self._rows.append(suspects[kept].dense())
            self.rows_seen += count

    def _kept(self) -> Block:
        return Block.stack(self._rows, self.d)


class LinfQuadraticForm:
    """The streaming form of `linf_quadratic_form`. It holds O(d²) numbers, whatever |S| is.

    How the rows are cut into batches does not change the result. For every x,
    ‖Ax‖∞² ≤ xᵀG_S x ≤ |S|·‖Ax‖∞² over the rows so far, and that still holds after a `merge`.

    Args:
        d: The number of columns.

    Returns:
        `result()` gives a `QuadraticForm`, with `matrix` and `size`. The object itself has
        `query_squared(x)`.

    Example:
        >>> import exact
        >>> form = exact.LinfQuadraticForm(2).update([[2, 0], [0, 2]]).update([1, 1])
        >>> print(form.query_squared([1, 1]))
        8
    """

    def __init__(self, d: int) -> None:
        self.d = checked_columns(d)
        self._size = 0
        self._gram = Gram(self.d)

    def update(self, rows: MatrixLike) -> LinfQuadraticForm:
        """Take in one more row, or a matrix of them."""
        for suspects, _, _ in screened(self._gram, blocks(rows, self.d)):
            self._size += len(keep_rows(self._gram, suspects))
        return self

    def merge(self, other: LinfQuadraticForm) -> LinfQuadraticForm:
        """Become the form of the union with the rows that `other` has kept."""
        check_mergeable(self, other, "d")
        self._gram.merge(other._gram)
        self._size += other._size
        return self

    def query_squared(self, x: Any) -> mpq:
        """xᵀG_S x."""
        return _form(self._gram.matrix, x)

    def result(self) -> QuadraticForm:
        return QuadraticForm(self._gram.matrix.fractions(), self._size)

    def to_state(self) -> State:
        return {"d": self.d, "size": self._size, "gram": self._gram.matrix.fractions()}

    @classmethod
    def from_state(cls, state: State) -> LinfQuadraticForm:
        restored = cls(state["d"])
        restored._size, restored._gram = state["size"], gram_from(state["gram"], restored.d)
        return restored


def linf_coreset(A: MatrixLike) -> Coreset:
    """The online ℓ∞ coreset: a few rows A_S that stand in for A in every direction.

    A row is kept if it is outside the span of the rows kept so far, or if its leverage score
    against them is at least 1. Each decision is exact, ties included. For every x,
    ‖A_S x‖∞ ≤ ‖Ax‖∞ ≤ √|S|·‖A_S x‖∞, and for integer entries |S| is O(d log n).

    Args:
        A: The matrix, such as nested lists, an array or an iterator of rows. It is read once.

    Returns:
        A `Coreset`. `indices` and `rows` are the kept rows, and `query(x)` is ‖A_S x‖∞.
        `exact_rows` counts the rows that floats could not decide.

    Example:
        >>> import exact
        >>> coreset = exact.linf_coreset([[2, 0], [0, 2], [1, 1], [0, 3]])
        >>> print(coreset.indices, coreset.query([1, 1]))
        [0, 1, 3] 3
    """
    columns, parts = stream(A)
    return LinfCoreset(columns).update(parts).result()


def linf_quadratic_form(A: MatrixLike) -> QuadraticForm:
    """The Gram matrix G_S of the rows that `linf_coreset` keeps, without the rows.

    For every x, ‖Ax‖∞² ≤ xᵀG_S x ≤ |S|·‖Ax‖∞².

    Args:
        A: The matrix, such as nested lists, an array or an iterator of rows. It is read once.

    Returns:
        A `QuadraticForm`. `matrix` is G_S, `size` is |S|, and `query_squared(x)` is xᵀG_S x.

    Example:
        >>> import exact
        >>> form = exact.linf_quadratic_form([[2, 0], [0, 2], [1, 1], [0, 3]])
        >>> print(form.size, form.query_squared([1, 1]))
        3 17
    """
    columns, parts = stream(A)
    return LinfQuadraticForm(columns).update(parts).result()


def _height(rows: Block, x: Any) -> mpq:
    return product(rows, vector(x, rows.columns, "x").T).largest_entry()


def _form(matrix: Block, x: Any) -> mpq:
    return congruence(matrix, vector(x, matrix.columns, "x").T).entry(0, 0)
