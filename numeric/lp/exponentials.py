"""ℓp from ℓ∞, by exponential random variables.

Woodruff and Yasuda mention the reduction in "Our Contributions". Row i is divided by Eᵢ^(1/p), with
Eᵢ a standard exponential variable, and the ℓ∞ coreset takes the result. The constants are ours.
"""

from __future__ import annotations

import math
from typing import Any

import numpy as np

from numeric.core.factor import TOLERANCE, Factor
from numeric.core.greedy import keep_rows
from numeric.core.kept import Kept, check_mergeable, checked_seed, in_range, row_draws
from numeric.core.rows import MatrixLike, blocks, checked_columns, stream
from numeric.lp._levels import MAX_P
from numeric.lp._scales import exponential_logs, scaled, scales_of
from numeric.lp._seeds import merged_seeds
from numeric.lp.scaled import ScaledRows


class ExponentialSketch:
    """The streaming form of `exponential_sketch`, with its guarantee.

    It holds the ℓ∞ coreset of the scaled rows.

    Args:
        d: The number of columns.
        p: A number from 1 to 1000.
        seed: Both twins make the same draws from it. Sketches that are to merge need different
            seeds.
        tolerance: A row is taken to lie in the span if it is relatively nearer to it than this.

    Returns:
        An empty sketch. `update(rows)` feeds it, `merge(other)` appends a sketch of later rows, and
        `result()` is what `exponential_sketch` gives.

    Example:
        >>> from numeric import ExponentialSketch
        >>> ExponentialSketch(2, 3).update([[1, 0], [0, 1]]).result().indices
        [0, 1]
    """

    def __init__(self, d: int, p: Any, *, seed: int = 0, tolerance: float = TOLERANCE) -> None:
        self.d, self.seed = checked_columns(d), checked_seed(seed)
        self.p = in_range("p", p, f"in [1, {MAX_P}]", lambda value: 1 <= value <= MAX_P)
        self._kept, self._factor = Kept(self.d), Factor(self.d, tolerance)
        self._merged_seeds: list[int] = []

    def update(self, rows: MatrixLike) -> ExponentialSketch:
        for block in blocks(rows, self.d):
            logs = exponential_logs(row_draws(self.seed, self._kept.rows_seen, len(block)), self.p)
            kept = keep_rows(self._factor, scaled(block, logs))
            self._kept.take(block, kept, scales_of(logs[np.array(kept, np.intp)]).tolist())
        return self

    def merge(self, other: ExponentialSketch) -> ExponentialSketch:
        """Become the union with a sketch of the rows that follow, drawn with other seeds."""
        check_mergeable(self, other, "d", "p")
        self._merged_seeds = merged_seeds(self, other)
        self._factor.merge(other._factor)
        self._kept.extend(other._kept)
        return self

    def result(self) -> ScaledRows:
        indices, scales, rows = self._kept.contents()
        shrink, stretch = _factors(max(self._factor.rank, 1), self.p)
        distortion = shrink * stretch * math.sqrt(max(len(indices), 1))
        return ScaledRows(indices, shrink * scales, rows, 2.0, distortion)

    def to_state(self) -> dict[str, Any]:
        held = {"kept": self._kept.to_state(), "factor": self._factor.to_state()}
        seeds = {"seed": self.seed, "merged_seeds": list(self._merged_seeds)}
        return {"d": self.d, "p": self.p, **seeds, **held}

    @classmethod
    def from_state(cls, state: dict[str, Any]) -> ExponentialSketch:
        restored = cls(state["d"], state["p"], seed=state["seed"])
        restored._merged_seeds = list(map(checked_seed, state["merged_seeds"]))
        restored._kept = Kept.from_state(state["kept"], restored.d)
        restored._factor = Factor.from_state(state["factor"], restored.d)
        return restored


def exponential_sketch(
    A: MatrixLike, p: Any, *, seed: int = 0, tolerance: float = TOLERANCE
) -> ScaledRows:
    """The ℓ∞ coreset of randomly scaled rows, whose ℓ2 norm follows ‖Ax‖_p.

    For 2/3 of the seeds, ‖Ax‖_p ≤ Q(x) ≤ distortion·‖Ax‖_p for all x. It keeps O(d log n) rows, and
    the distortion is a polynomial in d and log n.

    Args:
        A: The matrix, or its rows in batches.
        p: A number from 1 to 1000.
        seed: Both twins make the same draws from it.
        tolerance: A row is taken to lie in the span if it is relatively nearer to it than this.

    Returns:
        Kept `indices`, their `scales` and unscaled `rows`, the norm `q` and the `distortion`.
        `query(x)` gives Q(x), the ℓq norm of the scaled rows at x. Here q is 2.

    Example:
        >>> from numeric import exponential_sketch
        >>> len(exponential_sketch([[1, k] for k in range(1000)], 3).indices) < 50
        True
    """
    columns, parts = stream(A)
    return ExponentialSketch(columns, p, seed=seed, tolerance=tolerance).update(parts).result()


def _factors(rank: int, p: float) -> tuple[float, float]:
    """How far the scaled ℓ∞ norm may fall below ‖Ax‖_p, and rise above it, but for 1/6 each."""
    stretch = 6 ** (1 / p) * rank ** max(1 / p, 1 / 2)
    rarity = 4 * rank * math.log(6 * rank * stretch)
    return 2 * rarity ** (1 / p), stretch
