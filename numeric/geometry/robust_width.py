"""The k-robust directional width E_k: the (k+1)-th largest of the |⟨aᵢ, x⟩|.

Woodruff and Yasuda, Theorem "k-Robust Directional Width in Polynomial Space": k + 1 coresets in
a cascade, each fed the rows that the one before drops.
"""

from dataclasses import dataclass
from typing import Any, Self

import numpy as np

from numeric.core.factor import TOLERANCE
from numeric.core.kept import check_mergeable
from numeric.core.result import Result
from numeric.core.rows import Floats, MatrixLike, stream
from numeric.enclosure import Enclosure
from numeric.geometry._kept import Kept, State, heights_of, length
from numeric.geometry._sketch import Sketch, whole_number


@dataclass(frozen=True, repr=False, eq=False)
class RobustCoreset(Result):
    """The kept rows. `levels` has the indices of each coreset that is not empty."""

    indices: list[int]
    rows: Floats
    k: int
    levels: list[list[int]]
    factor_squared: int

    def width(self, x: Any) -> Enclosure:
        """Bounds on E_k of all rows, or 0 if there are at most k. `lower` is E_k of the kept."""
        heights = np.abs(heights_of(self.rows, x))
        lower = float(np.sort(heights)[-1 - self.k]) if len(heights) > self.k else 0.0
        if len(self.levels) <= self.k:
            return Enclosure(lower, lower)
        dropped = min(length(heights[np.isin(self.indices, level)]) for level in self.levels)
        return Enclosure(lower, max(lower, dropped))


class RobustWidthSketch(Sketch):
    """The streaming form of `robust_width_coreset`, with its guarantee.

    It holds up to k + 1 coresets. `update(rows)` takes more rows, and `result()` gives what
    `robust_width_coreset` would give for all rows so far. `merge(other)` appends the sketch of the
    rows that follow.

    Args:
        d: The number of columns.
        k: How many outliers to ignore.
        tolerance: The rank tolerance, as in `rank`.

    Example:
        >>> import numeric
        >>> numeric.RobustWidthSketch(1, k=1).update([[8], [4], [2]]).result().indices
        [0, 1]
    """

    _SETTINGS = ("k", "tolerance")

    def __init__(self, d: int, k: int, *, tolerance: float = TOLERANCE) -> None:
        super().__init__(d)
        self.k, self.tolerance = whole_number("k", k, 0), tolerance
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
        rows = np.concatenate([np.empty((0, self.d)), *(level.rows for level in self._levels)])
        ordered = rows[np.argsort(np.array(found, np.int64))]
        return RobustCoreset(sorted(found), ordered, self.k, levels, max([0, *map(len, levels)]))

    def _take(self, block: Floats) -> None:
        places = self.rows_seen + np.arange(len(block))
        for depth in range(self.k + 1):
            if depth == len(self._levels) and not block.any():
                return
            if kept := self._level(depth).offer(block, places):
                block, places = np.delete(block, kept, axis=0), np.delete(places, kept)

    def _level(self, depth: int) -> Kept:
        if depth == len(self._levels):
            self._levels.append(Kept(self.d, self.tolerance))
        return self._levels[depth]

    def _held(self) -> State:
        return {"levels": [level.to_state() for level in self._levels]}

    def _restore(self, state: State) -> None:
        self._levels = [Kept.from_state(level, self.d) for level in state["levels"]]


def robust_width_coreset(A: MatrixLike, k: int, *, tolerance: float = TOLERANCE) -> RobustCoreset:
    """In one pass, a few rows that give the (k+1)-th largest |⟨aᵢ, x⟩| for every x.

    Each of k + 1 coresets reads the rows that the one before drops. The value on their union is at
    least 1/√factor_squared of the true one (Theorem 1.8). In float64 this holds unless rounding
    misleads it.

    Args:
        A: The matrix, or its rows one after another.
        k: How many outliers to ignore.
        tolerance: The rank tolerance, as in `rank`.

    Returns:
        A `RobustCoreset`, with the kept `indices` and `rows`, `k`, each coreset's indices as
        `levels`, and the size of the largest as `factor_squared`. Its `width(x)` encloses the true
        value.

    Example:
        >>> import numeric
        >>> found = numeric.robust_width_coreset([[8], [4], [2], [1]], k=1)
        >>> found.levels, float(found.width([1]).lower)
        ([[0], [1]], 4.0)
    """
    columns, parts = stream(A)
    return RobustWidthSketch(columns, k, tolerance=tolerance)._read(parts).result()
