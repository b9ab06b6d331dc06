"""One pass with distortion 1 + ε, by merging and reducing Lewis-weight samples.

Woodruff and Yasuda, Theorem 3.17. A stream's length is unknown, so in place of ε/log n the k-th
tier, from 0, is sampled to within 3ε/(4(k+3)(k+4)). These add up to ε/4.
"""

from __future__ import annotations

import math
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from numeric.core.factor import TOLERANCE
from numeric.core.kept import (
    check_mergeable,
    checked_eps,
    checked_oversampling,
    checked_seed,
    in_range,
)
from numeric.core.rows import Floats, MatrixLike, blocks, checked_columns, stream
from numeric.lewis._draws import rate_for
from numeric.lewis._passes import monomials
from numeric.lewis.sampling import lewis_sample
from numeric.lp._levels import MAX_P
from numeric.lp._scales import scaled, scales_of
from numeric.lp._seeds import merged_seeds
from numeric.lp.ledger import Ledger, Reduction
from numeric.lp.scaled import ScaledRows

_SETTINGS = ("d", "p", "eps", "seed", "oversampling")


@dataclass(frozen=True)
class _Part:
    """Rows of the input, their indices, and the logarithms of their scales."""

    indices: NDArray[np.int64]
    logs: Floats
    rows: Floats

    def __len__(self) -> int:
        return len(self.indices)

    def __getitem__(self, which: Any) -> _Part:
        return _Part(self.indices[which], self.logs[which], self.rows[which])


class MergeAndReduce:
    """The streaming form of `merge_and_reduce`, with its guarantee.

    It holds O(log n) tiers of rows. A full tier is sampled down to about half, into the next.

    Args:
        d: The number of columns.
        p: A number above 0, up to 1000.
        eps: The accuracy ε, in (0, 1).
        seed: Both twins make the same draws from it. Sketches that are to merge need different
            seeds.
        oversampling: The constant in a sample's size, which the paper does not state.
        tolerance: A row is taken to lie in the span if it is relatively nearer to it than this.

    Returns:
        An empty sketch. `update(rows)` feeds it, `merge(other)` appends a sketch of later rows, and
        `result()` is what `merge_and_reduce` gives.

    Example:
        >>> from numeric import MergeAndReduce
        >>> MergeAndReduce(2, 3).update([[1, 0], [0, 0], [0, 1]]).result().indices
        [0, 2]
    """

    def __init__(
        self,
        d: int,
        p: Any,
        eps: Any = 0.5,
        *,
        seed: int = 0,
        oversampling: Any = 1,
        tolerance: float = TOLERANCE,
    ) -> None:
        self.d, self.eps, self.seed = checked_columns(d), checked_eps(eps), checked_seed(seed)
        self.p = in_range("p", p, f"in (0, {MAX_P}]", lambda value: 0 < value <= MAX_P)
        self.oversampling = checked_oversampling(oversampling)
        self._tolerance = tolerance
        self.rows_seen = self._reductions = 0
        self._tiers: list[list[_Part]] = [[]]
        self._merged_seeds: list[int] = []
        # The samples keep the ℓ_(p/k) norms of the rows' k-th tensor powers, for this k.
        self._degree = 1
        self._ledger: Ledger | None = None

    def update(self, rows: MatrixLike) -> MergeAndReduce:
        for block in blocks(rows, self.d):
            self._take(block, np.zeros(len(block)))
        return self

    def merge(self, other: MergeAndReduce) -> MergeAndReduce:
        """Become a sketch of this one's rows followed by the other's, drawn with other seeds."""
        check_mergeable(self, other, "d", "p", "eps", "oversampling")
        self._merged_seeds = merged_seeds(self, other)
        theirs = [other._joined(parts) for parts in other._tiers]
        self._reductions += other._reductions
        for tier, part in enumerate(theirs):
            self._push(tier, _Part(part.indices + self.rows_seen, part.logs, part.rows))
        self.rows_seen += other.rows_seen
        return self

    def result(self) -> ScaledRows:
        return self._result(0, 1 + self.eps)

    def to_state(self) -> dict[str, Any]:
        tiers = [
            {"indices": t.indices.tolist(), "logs": t.logs.tolist(), "rows": t.rows.tolist()}
            for t in map(self._joined, self._tiers)
        ]
        counts = {"rows_seen": self.rows_seen, "reductions": self._reductions}
        settings = {name: getattr(self, name) for name in _SETTINGS}
        held = {"merged_seeds": list(self._merged_seeds), "tiers": tiers}
        return settings | counts | {"tolerance": self._tolerance} | held

    @classmethod
    def from_state(cls, state: dict[str, Any]) -> MergeAndReduce:
        restored = cls(**{name: state[name] for name in (*_SETTINGS, "tolerance")})
        restored.rows_seen, restored._reductions = state["rows_seen"], state["reductions"]
        restored._merged_seeds = list(map(checked_seed, state["merged_seeds"]))
        restored._tiers = []
        for tier in state["tiers"]:
            indices, logs = np.array(tier["indices"], np.int64), np.array(tier["logs"], np.float64)
            rows = np.array(tier["rows"], np.float64).reshape(-1, restored.d)
            if not len(indices) == len(logs) == len(rows):
                raise ValueError("each stored row needs one index and one scale")
            restored._tiers.append([_Part(indices, logs, rows)])
        return restored

    def _record(self, ledgers: list[Ledger] | None, forms: Any = ()) -> MergeAndReduce:
        if ledgers is not None:
            self._ledger = Ledger(forms=forms)
            ledgers.append(self._ledger)
        return self

    def _take(self, block: Floats, logs: Floats) -> None:
        """Fill the first tier to the brim each time, so that the caller's cuts do not matter."""
        nonzero = np.flatnonzero(block.any(axis=1))
        rest = _Part(np.arange(len(block)) + self.rows_seen, logs, block)
        self.rows_seen += len(block)
        if self._ledger is not None:
            self._ledger.entry_logs += logs.tolist()
        while len(nonzero):
            room = min(max(self._capacity(0) - sum(map(len, self._tiers[0])), 1), len(nonzero))
            self._push(0, rest[nonzero[:room]])
            nonzero = nonzero[room:]

    def _push(self, tier: int, part: _Part) -> None:
        if tier == len(self._tiers):
            self._tiers.append([])
        self._tiers[tier].append(part)
        if sum(map(len, self._tiers[tier])) < self._capacity(tier):
            return
        full = self._joined(self._tiers[tier])
        seed = int(np.random.SeedSequence([self.seed, self._reductions]).generate_state(1)[0])
        rows, accuracy = monomials(scaled(full.rows, full.logs), self._degree), self._accuracy(tier)
        sample = lewis_sample(
            rows,
            self.p / self._degree,
            accuracy,
            oversampling=self.oversampling,
            seed=seed,
            tolerance=self._tolerance,
        )
        if self._ledger is not None:
            step = Reduction(tier, seed, full.indices.tolist(), scales_of(full.logs), sample)
            self._ledger.reductions.append(step)
        kept = full[np.array(sample.indices, np.intp)]
        logs = kept.logs + np.log2(sample.weights) / self.p
        self._tiers[tier], self._reductions = [], self._reductions + 1
        self._push(tier + 1, _Part(kept.indices, logs, kept.rows))

    def _accuracy(self, tier: int) -> float:
        return 3 * self.eps / (4 * (tier + 3) * (tier + 4))

    def _capacity(self, tier: int) -> int:
        """Twice a sample's size. The nudge makes both twins round a whole number alike."""
        width = math.comb(self.d + self._degree - 1, self._degree)
        rate = rate_for(width, self.p / self._degree, self._accuracy(tier), self.oversampling)
        return 2 * max(math.floor(width * rate * (1 + 2**-30)), width)

    def _joined(self, parts: list[_Part]) -> _Part:
        indices = np.concatenate([np.empty(0, np.int64), *(part.indices for part in parts)])
        logs = np.concatenate([np.empty(0), *(part.logs for part in parts)])
        rows = np.concatenate([np.empty((0, self.d)), *(part.rows for part in parts)])
        return _Part(indices, logs, rows)

    def _result(self, log: float, distortion: float) -> ScaledRows:
        """All tiers times 2^log. Samples err both ways, so they are lifted by 1 + ε/2."""
        held = self._joined([part for parts in self._tiers for part in parts])
        held = held[np.argsort(held.indices)]
        lift = math.log2(1 + self.eps / 2) / self._degree if self._reductions else 0
        scales = scales_of(held.logs + log + lift)
        found = ScaledRows(held.indices.tolist(), scales, held.rows, self.p, distortion)
        if self._ledger is not None:
            self._ledger.last_log, self._ledger.result = log, found
        return found


def merge_and_reduce(
    A: MatrixLike,
    p: Any,
    eps: Any = 0.5,
    *,
    seed: int = 0,
    oversampling: Any = 1,
    ledgers: list[Ledger] | None = None,
    tolerance: float = TOLERANCE,
) -> ScaledRows:
    """Scaled rows whose ℓp norm is within 1 + ε of ‖Ax‖_p, in one pass.

    At a large enough constant, most seeds have ‖Ax‖_p ≤ Q(x) ≤ (1+ε)·‖Ax‖_p for all x. It holds
    d^max(1, p/2) rows up to logarithms.

    Args:
        A: The matrix, or its rows in batches.
        p: A number above 0, up to 1000.
        eps: The accuracy ε, in (0, 1).
        seed: Both twins make the same draws from it.
        oversampling: The constant in a sample's size, which the paper does not state. At 1, no row
            of a short matrix is dropped.
        ledgers: A list that receives a record of each pass's samples, for a checker.
        tolerance: A row is taken to lie in the span if it is relatively nearer to it than this.

    Returns:
        Kept `indices`, their `scales` and unscaled `rows`, the norm `q` and the `distortion`.
        `query(x)` gives Q(x), the ℓq norm of the scaled rows at x. Here q is p.

    Example:
        >>> from numeric import merge_and_reduce
        >>> len(merge_and_reduce([[1, k] for k in range(1000)], 3, oversampling="1/256").rows) < 500
        True
    """
    columns, parts = stream(A)
    sketch = MergeAndReduce(
        columns, p, eps, seed=seed, oversampling=oversampling, tolerance=tolerance
    )
    return sketch._record(ledgers).update(parts).result()
