"""The k-robust directional width E_k: the (k+1)-th largest of the |⟨aᵢ, x⟩|.

Woodruff and Yasuda, Theorem "k-Robust Directional Width in Polynomial Space": k + 1 coresets in
a cascade, each fed the rows that the one before drops.
"""

from dataclasses import dataclass
from typing import Any, Self

import numpy as np
from gmpy2 import mpq

from exact.core.block import Block
from exact.core.kept import check_mergeable
from exact.core.result import Result
from exact.core.rows import MatrixLike, stream
from exact.core.state import State
from exact.enclosure import Enclosure
from exact.geometry._kept import Kept
from exact.geometry._sketch import Sketch, whole_number
from exact.geometry._vectors import heights_of, length_up


@dataclass(frozen=True, repr=False)
class RobustCoreset(Result):
    """The kept rows. `levels` has the indices of each coreset that is not empty."""

    indices: list[int]
    rows: list[list[mpq]]
    k: int
    levels: list[list[int]]
    factor_squared: int

    def width(self, x: Any) -> Enclosure:
        """Bounds on E_k of all rows, or 0 if there are at most k. `lower` is E_k of the kept."""
        heights = dict(zip(self.indices, map(abs, heights_of(self.rows, x)), strict=True))
        lower = sorted(heights.values())[-1 - self.k] if len(heights) > self.k else mpq(0)
        if len(self.levels) <= self.k:
            return Enclosure(lower, lower)
        dropped = min(length_up([heights[index] for index in level]) for level in self.levels)
        return Enclosure(lower, max(lower, dropped))


class RobustWidthSketch(Sketch):
    """The streaming form of `robust_width_coreset`, with its guarantee.

    It holds up to k + 1 coresets. `update(rows)` takes more rows, and `result()` gives what
    `robust_width_coreset` would give for all rows so far. `merge(other)` appends the sketch of the
    rows that follow.

    Args:
        d: The number of columns.
        k: How many outliers to ignore.

    Example:
        >>> import exact
        >>> exact.RobustWidthSketch(1, k=1).update([[8], [4], [2]]).result().indices
        [0, 1]
    """

    _SETTINGS = ("k",)

    def __init__(self, d: int, k: int) -> None:
        super().__init__(d)
        self.k = whole_number("k", k, 0)
        self._levels: list[Kept] = []

    def merge(self, other: Self) -> Self:
        """Become the union, level by level, with the sketch of the rows that follow."""
        check_mergeable(self, other, *self._settings())
        for depth, level in enumerate(other._levels):
            self._level(depth).join(level, self.rows_seen)
        self.rows_seen += other.rows_seen
        return self

    def result(self) -> RobustCoreset:
        levels = [list(level.indices) for level in self._levels]
        found = [index for level in levels for index in level]
        rows = Block.stack((level.rows() for level in self._levels), self.d)
        ordered = rows[np.argsort(np.array(found, np.int64))].fractions()
        return RobustCoreset(sorted(found), ordered, self.k, levels, max([0, *map(len, levels)]))

    def _take(self, block: Block) -> None:
        places = self.rows_seen + np.arange(len(block))
        for depth in range(self.k + 1):
            if depth == len(self._levels) and block.peak == 0:
                return
            if kept := self._level(depth).offer(block, places):
                dropped = np.delete(np.arange(len(block)), kept)
                block, places = block[dropped], places[dropped]

    def _level(self, depth: int) -> Kept:
        if depth == len(self._levels):
            self._levels.append(Kept(self.d))
        return self._levels[depth]

    def _held(self) -> State:
        return {"levels": [level.to_state() for level in self._levels]}

    def _restore(self, state: State) -> None:
        self._levels = [Kept.from_state(level, self.d) for level in state["levels"]]


def robust_width_coreset(A: MatrixLike, k: int) -> RobustCoreset:
    """In one pass, a few rows that give the (k+1)-th largest |⟨aᵢ, x⟩| for every x.

    Each of k + 1 coresets reads the rows that the one before drops. The value on their union is at
    least 1/√factor_squared of the true one (Theorem 1.8).

    Args:
        A: The matrix, or its rows one after another.
        k: How many outliers to ignore.

    Returns:
        A `RobustCoreset`, with the kept `indices` and `rows`, `k`, each coreset's indices as
        `levels`, and the size of the largest as `factor_squared`. Its `width(x)` encloses the true
        value.

    Example:
        >>> import exact
        >>> found = exact.robust_width_coreset([[8], [4], [2], [1]], k=1)
        >>> found.levels, float(found.width([1]).lower)
        ([[0], [1]], 4.0)
    """
    columns, parts = stream(A)
    return RobustWidthSketch(columns, k).update(parts).result()
