"""The one-pass sketch of ℓp in ℓq, which trades space d^(q/2+1) for distortion d^((1−q/p)/2).

Woodruff and Yasuda, Algorithm "Streaming ℓp Subspace Sketch Trade-off". Its ℓq sensitivities take
exponential time. Here they give way to a proved overestimate from the ℓp sketch's own weights w:
a row is scaled by τ^(1/q−1/p), with τ = w^(2p/(p−2)). The overestimate's common factor, a power
of T = Στ, is applied once at the end.
"""

from __future__ import annotations

import math
from typing import Any

import numpy as np

from numeric.core.factor import TOLERANCE
from numeric.core.kept import check_mergeable, in_range
from numeric.core.rows import MatrixLike, blocks, stream
from numeric.lp.ledger import Ledger
from numeric.lp.merge_reduce import MergeAndReduce
from numeric.lp.quadratic import LpSketch
from numeric.lp.scaled import ScaledRows


class LpTradeoffSketch:
    """The streaming form of `lp_tradeoff_sketch`, with its guarantee.

    It holds an ℓp sketch, and an ℓq merge-and-reduce of the rows that this has weighted.

    Args:
        d: The number of columns.
        p: A number above 2, up to 1000.
        q: A number strictly between 2 and p.
        eps: The accuracy ε, in (0, 1).
        seed: Both twins make the same draws from it. Sketches that are to merge need different
            seeds.
        oversampling: The constant in a sample's size, which the paper does not state.
        tolerance: A row is taken to lie in the span if it is relatively nearer to it than this.

    Returns:
        An empty sketch. `update(rows)` feeds it, `merge(other)` appends a sketch of later rows, and
        `result()` is what `lp_tradeoff_sketch` gives.

    Example:
        >>> from numeric import LpTradeoffSketch
        >>> LpTradeoffSketch(2, 6, 3).update([[1, 0], [0, 1]]).result().indices
        [0, 1]
    """

    def __init__(
        self,
        d: int,
        p: Any,
        q: Any,
        eps: Any = 0.5,
        *,
        seed: int = 0,
        oversampling: Any = 1,
        tolerance: float = TOLERANCE,
    ) -> None:
        self._sketch = LpSketch(d, p, tolerance=tolerance)
        self.d, self.p = self._sketch.d, self._sketch.p
        self.q = in_range("q", q, f"in (2, p) = (2, {p})", lambda value: 2 < value < self.p)
        self._sample = MergeAndReduce(
            d, q, eps, seed=seed, oversampling=oversampling, tolerance=tolerance
        )

    def update(self, rows: MatrixLike) -> LpTradeoffSketch:
        power = 2 * (self.p - self.q) / (self.q * (self.p - 2))
        for block in blocks(rows, self.d):
            weights = self._sketch._take(block)
            self._sample._take(block, power * np.log2(weights + (weights == 0)))
        return self

    def merge(self, other: LpTradeoffSketch) -> LpTradeoffSketch:
        """Become a sketch of this one's rows followed by the other's, drawn with other seeds."""
        check_mergeable(self, other, "d", "p", "q")
        self._sample.merge(other._sample)
        self._sketch.merge(other._sketch)
        return self

    def result(self) -> ScaledRows:
        gap, slack = 1 - self.q / self.p, 1 + self._sample.eps
        lift = self._sketch._mass_power((1 / 2 - 1 / self.q) * gap)
        return self._sample._result(math.log2(lift), slack * self._sketch._mass_power(gap / 2))

    def to_state(self) -> dict[str, Any]:
        return {"sketch": self._sketch.to_state(), "sample": self._sample.to_state()}

    @classmethod
    def from_state(cls, state: dict[str, Any]) -> LpTradeoffSketch:
        sketch = LpSketch.from_state(state["sketch"])
        sample = MergeAndReduce.from_state(state["sample"])
        restored = cls(sketch.d, sketch.p, sample.p)
        restored._sketch, restored._sample = sketch, sample
        return restored


def lp_tradeoff_sketch(
    A: MatrixLike,
    p: Any,
    q: Any,
    eps: Any = 0.5,
    *,
    seed: int = 0,
    oversampling: Any = 1,
    ledgers: list[Ledger] | None = None,
    tolerance: float = TOLERANCE,
) -> ScaledRows:
    """About d^(q/2) scaled rows whose ℓq norm follows ‖Ax‖_p, in one pass.

    At a large enough constant, most seeds have ‖Ax‖_p ≤ Q(x) ≤ distortion·‖Ax‖_p for all x. The
    distortion is (1+ε)·O(d log n)^((1−q/p)/2).

    Args:
        A: The matrix, or its rows in batches.
        p: A number above 2, up to 1000.
        q: A number strictly between 2 and p.
        eps: The accuracy ε, in (0, 1).
        seed: Both twins make the same draws from it.
        oversampling: The constant in a sample's size, which the paper does not state.
        ledgers: A list that receives a record of each pass's samples, for a checker.
        tolerance: A row is taken to lie in the span if it is relatively nearer to it than this.

    Returns:
        Kept `indices`, their `scales` and unscaled `rows`, the norm `q` and the `distortion`.
        `query(x)` gives Q(x), the ℓq norm of the scaled rows at x.

    Example:
        >>> from numeric import lp_tradeoff_sketch
        >>> found = lp_tradeoff_sketch([[1, k] for k in range(1000)], 6, 3, oversampling="1/256")
        >>> len(found.rows) < 500
        True
    """
    columns, parts = stream(A)
    sketch = LpTradeoffSketch(
        columns, p, q, eps, seed=seed, oversampling=oversampling, tolerance=tolerance
    )
    sketch._sample._record(ledgers)
    return sketch.update(parts).result()
