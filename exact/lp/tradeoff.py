"""The one-pass sketch of ℓp in ℓq, which trades space d^(q/2+1) for distortion d^((1−q/p)/2).

Woodruff and Yasuda, Algorithm "Streaming ℓp Subspace Sketch Trade-off". Its ℓq sensitivities take
exponential time. Here they give way to a proved overestimate from the ℓp sketch's own weights w:
a row is scaled by τ^(1/q−1/p), with τ = w^(2p/(p−2)). The overestimate's common factor, a power
of T = Στ, is applied once at the end.
"""

from __future__ import annotations

from typing import Any

from gmpy2 import mpq

from exact.core.kept import check_mergeable, in_range
from exact.core.rows import MatrixLike, blocks, stream
from exact.core.state import State
from exact.lp._scales import ROUNDING, log_of
from exact.lp.ledger import Ledger
from exact.lp.merge_reduce import MergeAndReduce
from exact.lp.quadratic import LpSketch
from exact.lp.scaled import ScaledRows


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

    Returns:
        An empty sketch. `update(rows)` feeds it, `merge(other)` appends a sketch of later rows, and
        `result()` is what `lp_tradeoff_sketch` gives.

    Example:
        >>> from exact import LpTradeoffSketch
        >>> LpTradeoffSketch(2, 6, 3).update([[1, 0], [0, 1]]).result().indices
        [0, 1]
    """

    def __init__(
        self, d: int, p: Any, q: Any, eps: Any = 0.5, *, seed: int = 0, oversampling: Any = 1
    ) -> None:
        self._sketch = LpSketch(d, p)
        self.d, self.p = self._sketch.d, self._sketch.p
        self.q = in_range("q", q, f"in (2, p) = (2, {p})", lambda value: 2 < value < self.p)
        self._sample = MergeAndReduce(d, q, eps, seed=seed, oversampling=oversampling)

    def update(self, rows: MatrixLike) -> LpTradeoffSketch:
        power = float(2 * (self.p - self.q) / (self.q * (self.p - 2)))
        for block in blocks(rows, self.d):
            self._sample._take(block, -power * self._sketch._take(block))
        return self

    def merge(self, other: LpTradeoffSketch) -> LpTradeoffSketch:
        """Become a sketch of this one's rows followed by the other's, drawn with other seeds."""
        check_mergeable(self, other, "d", "p", "q")
        self._sample.merge(other._sample)
        self._sketch.merge(other._sketch)
        return self

    def result(self) -> ScaledRows:
        gap, slack = 1 - self.q / self.p, 1 + self._sample.eps
        lift = self._sketch._mass_power((mpq(1, 2) - 1 / self.q) * gap)
        return self._sample._result(
            log_of(lift), slack * ROUNDING * self._sketch._mass_power(gap / 2)
        )

    def to_state(self) -> State:
        return {"sketch": self._sketch.to_state(), "sample": self._sample.to_state()}

    @classmethod
    def from_state(cls, state: State) -> LpTradeoffSketch:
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

    Returns:
        Kept `indices`, their `scales` and unscaled `rows`, the norm `q` and the `distortion`.
        `query(x)` gives Q(x), the ℓq norm of the scaled rows at x.

    Example:
        >>> from exact import lp_tradeoff_sketch
        >>> found = lp_tradeoff_sketch([[1, k] for k in range(1000)], 6, 3, oversampling="1/256")
        >>> len(found.rows) < 500
        True
    """
    columns, parts = stream(A)
    sketch = LpTradeoffSketch(columns, p, q, eps, seed=seed, oversampling=oversampling)
    sketch._sample._record(ledgers)
    return sketch.update(parts).result()
