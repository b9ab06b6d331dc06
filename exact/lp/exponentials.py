"""ℓp from ℓ∞, by exponential random variables.

Woodruff and Yasuda mention the reduction in "Our Contributions". Row i is divided by Eᵢ^(1/p), with
Eᵢ a standard exponential variable, and the ℓ∞ coreset takes the result. The constants are ours.
"""

from __future__ import annotations

from typing import Any

import numpy as np
from gmpy2 import mpq

from exact.core import balls, rounding
from exact.core.block import Block, Floats
from exact.core.gram import Gram
from exact.core.kept import Kept, check_mergeable, checked_seed, in_range, row_draws
from exact.core.lewis.logarithms import power_above
from exact.core.lewis.ranges import MAX_P
from exact.core.online.greedy import keep_rows
from exact.core.online.window import scaled_rows
from exact.core.rows import MatrixLike, blocks, checked_columns, stream
from exact.core.state import State
from exact.lp._scales import ROUNDING, exponential_logs, float_scales, scaled, scales_of
from exact.lp._seeds import merged_seeds
from exact.lp.scaled import ScaledRows

_FIRST_RUN = 256


class ExponentialSketch:
    """The streaming form of `exponential_sketch`, with its guarantee.

    It holds the ℓ∞ coreset of the scaled rows.

    Args:
        d: The number of columns.
        p: A number from 1 to 1000.
        seed: Both twins make the same draws from it. Sketches that are to merge need different
            seeds.

    Returns:
        An empty sketch. `update(rows)` feeds it, `merge(other)` appends a sketch of later rows, and
        `result()` is what `exponential_sketch` gives.

    Example:
        >>> from exact import ExponentialSketch
        >>> ExponentialSketch(2, 3).update([[1, 0], [0, 1]]).result().indices
        [0, 1]
    """

    def __init__(self, d: int, p: Any, *, seed: int = 0) -> None:
        self.d, self.seed = checked_columns(d), checked_seed(seed)
        self.p = in_range("p", p, f"in [1, {MAX_P}]", lambda value: 1 <= value <= MAX_P)
        self._kept, self._gram = Kept(self.d), Gram(self.d)
        self._merged_seeds: list[int] = []

    def update(self, rows: MatrixLike) -> ExponentialSketch:
        for block in blocks(rows, self.d):
            logs = exponential_logs(row_draws(self.seed, self._kept.rows_seen, len(block)), self.p)
            start = 0
            while start < len(block):
                # The screen is as stale as the rows before it, so a run is no longer than those.
                run = slice(start, start + max(self._kept.rows_seen, _FIRST_RUN))
                self._take(block[run], logs[run])
                start = run.stop
        return self

    def merge(self, other: ExponentialSketch) -> ExponentialSketch:
        """Become the union with a sketch of the rows that follow, drawn with other seeds."""
        check_mergeable(self, other, "d", "p")
        self._merged_seeds = merged_seeds(self, other)
        self._gram.add_matrix(other._gram.matrix)
        self._kept.extend(other._kept)
        return self

    def result(self) -> ScaledRows:
        indices, scales, rows = self._kept.contents()
        shrink, stretch = _factors(max(self._gram.rank, 1), self.p)
        distortion = shrink * stretch * rounding.sqrt_up(mpq(max(len(indices), 1)))
        scales = [shrink * scale for scale in scales]
        return ScaledRows(indices, scales, rows, mpq(2), rounding.round_up(distortion, 40))

    def to_state(self) -> State:
        seeds = {"seed": self.seed, "merged_seeds": list(self._merged_seeds)}
        return {"d": self.d, "p": self.p, **seeds, "kept": self._kept.to_state()}

    @classmethod
    def from_state(cls, state: State) -> ExponentialSketch:
        restored = cls(state["d"], state["p"], seed=state["seed"])
        restored._merged_seeds = list(map(checked_seed, state["merged_seeds"]))
        restored._kept = kept = Kept.from_state(state["kept"], restored.d)
        restored._gram.add(scaled_rows(kept.rows(), kept.weights))
        return restored

    def _take(self, rows: Block, logs: Floats) -> None:
        """Scaled doubles are long integers, so only the rows that may be kept are scaled."""
        # A scale's square is an exact float, and rounding takes no product from 1 up below 1.
        with np.errstate(over="ignore", under="ignore"):
            small = self._gram.enclose(rows)[1] * float_scales(logs) ** 2 < 1
        suspects = np.flatnonzero(~small | self._gram.span.outside(rows))
        if len(suspects):
            suspects = suspects[keep_rows(self._gram, scaled(rows[suspects], logs[suspects]))]
        self._kept.take(rows, suspects.tolist(), scales_of(logs[suspects]))


def exponential_sketch(A: MatrixLike, p: Any, *, seed: int = 0) -> ScaledRows:
    """The ℓ∞ coreset of randomly scaled rows, whose ℓ2 norm follows ‖Ax‖_p.

    For 2/3 of the seeds, ‖Ax‖_p ≤ Q(x) ≤ distortion·‖Ax‖_p for all x. It keeps O(d log n) rows, and
    the distortion is a polynomial in d and log n.

    Args:
        A: The matrix, or its rows in batches.
        p: A number from 1 to 1000.
        seed: Both twins make the same draws from it.

    Returns:
        Kept `indices`, their `scales` and unscaled `rows`, the norm `q` and the `distortion`.
        `query(x)` gives Q(x), the ℓq norm of the scaled rows at x. Here q is 2.

    Example:
        >>> from exact import exponential_sketch
        >>> len(exponential_sketch([[1, k] for k in range(1000)], 3).indices) < 50
        True
    """
    columns, parts = stream(A)
    return ExponentialSketch(columns, p, seed=seed).update(parts).result()


def _factors(rank: int, p: mpq) -> tuple[mpq, mpq]:
    """How far the scaled ℓ∞ norm may fall below ‖Ax‖_p, and rise above it, but for 1/6 each."""
    stretch = ROUNDING * power_above(6, 1 / p) * power_above(rank, max(1 / p, mpq(1, 2)))
    with balls.precision(64):
        rarity = balls.ends(4 * rank * balls.ball(6 * rank * stretch).log())[1]
    return 2 * power_above(rarity, 1 / p), stretch
