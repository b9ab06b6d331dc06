"""The one-pass deterministic ℓp sketch, for p > 2.

Woodruff and Yasuda, Algorithm "Streaming ℓp Subspace Sketch". A stream's length is unknown, so
the score of row i is held above 1/(i + 1)² in place of 1/n. Zero rows get the weight 0.
"""

from __future__ import annotations

from collections import Counter
from dataclasses import dataclass
from functools import partial
from typing import Any

import numpy as np

from numeric.core.factor import TOLERANCE, Factor
from numeric.core.kept import check_mergeable
from numeric.core.result import Result
from numeric.core.rows import Floats, MatrixLike, blocks, checked_columns, stream, vector
from numeric.core.window import reweigh
from numeric.lp._levels import checked_p, levels_of, mass_power, weights_of


@dataclass(frozen=True, repr=False, eq=False)
class LpForm(Result):
    """Q = Σ wᵢ²aᵢaᵢᵀ, with ‖Ax‖_p ≤ √(xᵀQx) ≤ distortion·‖Ax‖_p for all x.

    `level_counts[k]` rows have the weight 2⁻ᵏ. `distortion` is T^(1/2−1/p), where
    T = Σ wᵢ^(2p/(p−2)).
    """

    matrix: Floats
    distortion: float
    level_counts: list[int]

    def query_squared(self, x: Any) -> float:
        """xᵀQx."""
        point = vector(x, len(self.matrix), "x")
        return float(point @ self.matrix @ point)


class LpSketch:
    """The streaming form of `lp_sketch`, with its guarantee.

    It holds Q, and a count of the rows at each weight.

    Args:
        d: The number of columns.
        p: A number above 2, up to 1000.
        tolerance: A row is taken to lie in the span if it is relatively nearer to it than this.

    Returns:
        An empty sketch. `update(rows)` feeds it, `merge(other)` appends a sketch of later rows, and
        `result()` is what `lp_sketch` gives.

    Example:
        >>> from numeric import LpSketch
        >>> LpSketch(1, 4).update([[4], [1]]).result().level_counts
        [1, 1]
    """

    def __init__(self, d: int, p: Any, *, tolerance: float = TOLERANCE) -> None:
        self.d, self.p = checked_columns(d), checked_p(p)
        self.rows_seen = 0
        self._factor = Factor(self.d, tolerance)
        self._counts: Counter[int] = Counter()

    def update(self, rows: MatrixLike) -> LpSketch:
        for block in blocks(rows, self.d):
            self._take(block)
        return self

    def merge(self, other: LpSketch) -> LpSketch:
        """Become a sketch of both streams. Q and T add."""
        check_mergeable(self, other, "d", "p")
        self._factor.merge(other._factor)
        self._counts = self._counts + other._counts
        self.rows_seen += other.rows_seen
        return self

    def result(self) -> LpForm:
        distortion = self._mass_power(1 / 2 - 1 / self.p)
        with np.errstate(all="ignore"):
            root = self._factor.root()
            matrix = root.T @ root
        if not np.isfinite(matrix).all():
            raise OverflowError("Q is past float64's range")
        return LpForm(matrix, distortion, self._level_counts())

    def to_state(self) -> dict[str, Any]:
        return {
            "d": self.d,
            "p": self.p,
            "rows_seen": self.rows_seen,
            "factor": self._factor.to_state(),
            "level_counts": self._level_counts(),
        }

    @classmethod
    def from_state(cls, state: dict[str, Any]) -> LpSketch:
        restored = cls(state["d"], state["p"])
        restored.rows_seen = state["rows_seen"]
        restored._factor = Factor.from_state(state["factor"], restored.d)
        restored._counts = +Counter(dict(enumerate(state["level_counts"])))
        return restored

    def _take(self, block: Floats) -> Floats:
        """Each row's weight."""
        weights, rule = np.zeros(len(block)), partial(weights_of, self.p, self.rows_seen)
        for positions, scales, _ in reweigh(self._factor, block, rule):
            weights[positions] = scales
        self._counts.update(levels_of(weights[weights > 0]).tolist())
        self.rows_seen += len(block)
        return weights

    def _mass_power(self, exponent: float) -> float:
        return mass_power(self._counts, self.p, exponent)

    def _level_counts(self) -> list[int]:
        return [self._counts[level] for level in range(max(self._counts, default=-1) + 1)]


def lp_sketch(A: MatrixLike, p: Any, *, tolerance: float = TOLERANCE) -> LpForm:
    """A d × d form Q whose root follows ‖Ax‖_p, in one pass and without chance.

    ‖Ax‖_p ≤ √(xᵀQx) ≤ distortion·‖Ax‖_p for all x, and the distortion is O((d log n)^(1/2−1/p)).

    Args:
        A: The matrix, or its rows in batches.
        p: A number above 2, up to 1000.
        tolerance: A row is taken to lie in the span if it is relatively nearer to it than this.

    Returns:
        The `matrix` Q, the `distortion`, and `level_counts`, whose entry k counts the rows of
        weight 2⁻ᵏ. `query_squared(x)` gives xᵀQx.

    Example:
        >>> from numeric import lp_sketch
        >>> round(float(lp_sketch([[3, 4]], 4).query_squared([1, 1])), 6)
        49.0
    """
    columns, parts = stream(A)
    return LpSketch(columns, p, tolerance=tolerance).update(parts).result()


def lp_sketch_weights(A: MatrixLike, p: Any, *, tolerance: float = TOLERANCE) -> Floats:
    """The weight that `lp_sketch` gives each row, which the sketch does not store.

    Q is the sum of w²·aaᵀ, and the weights certify its bounds.

    Args:
        A: The matrix, or its rows in batches.
        p: A number above 2, up to 1000.
        tolerance: A row is taken to lie in the span if it is relatively nearer to it than this.

    Returns:
        A power of 2 for each row, and 0 for a zero row.

    Example:
        >>> from numeric import lp_sketch_weights
        >>> [float(w) for w in lp_sketch_weights([[4], [1], [0]], 4)]
        [1.0, 0.5, 0.0]
    """
    columns, parts = stream(A)
    sketch = LpSketch(columns, p, tolerance=tolerance)
    return np.concatenate([np.empty(0), *map(sketch._take, parts)])
