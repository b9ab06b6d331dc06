"""The online ℓ∞ coreset.

Woodruff and Yasuda, Algorithm "Online ℓ∞ Subspace Sketch Coreset": keep a row if it is outside
the span of the kept rows, or its score against them is at least 1. The printed test also admits
x = 0, which would keep every row; here zero rows are never kept.
"""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

from gmpy2 import mpq

from exact.core.block import Block
from exact.core.gram import Gram
from exact.core.kept import check_mergeable
from exact.core.online.greedy import keep_rows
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
    """Holds the kept rows and their Gram matrix."""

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
        for block in blocks(rows, self.d):
            self._take(block)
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

    def _take(self, block: Block) -> None:
        if kept := keep_rows(self._gram, block):
            self._indices += [self.rows_seen + position for position in kept]
            self._rows.append(block[kept].dense())
        self.rows_seen += len(block)

    def _kept(self) -> Block:
        return Block.stack(self._rows, self.d)


class LinfQuadraticForm:
    """The same rule, holding only G_S: a factor log n fewer bits."""

    def __init__(self, d: int) -> None:
        self.d = checked_columns(d)
        self._size = 0
        self._gram = Gram(self.d)

    def update(self, rows: MatrixLike) -> LinfQuadraticForm:
        for block in blocks(rows, self.d):
            self._size += len(keep_rows(self._gram, block))
        return self

    def merge(self, other: LinfQuadraticForm) -> LinfQuadraticForm:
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
    """The rows of A that the rule keeps."""
    columns, parts = stream(A)
    return LinfCoreset(columns).update(parts).result()


def linf_quadratic_form(A: MatrixLike) -> QuadraticForm:
    """The Gram matrix of the rows of A that the rule keeps."""
    columns, parts = stream(A)
    return LinfQuadraticForm(columns).update(parts).result()


def _height(rows: Block, x: Any) -> mpq:
    return product(rows, vector(x, rows.columns, "x").T).largest_entry()


def _form(matrix: Block, x: Any) -> mpq:
    return congruence(matrix, vector(x, matrix.columns, "x").T).entry(0, 0)
