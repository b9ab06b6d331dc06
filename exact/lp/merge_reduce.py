"""One pass with distortion 1 + ε, by merging and reducing Lewis-weight samples.

Woodruff and Yasuda, "One Pass Streaming Subspace Sketch: (1+ε) Distortion, d^(p/2+1) Space". A
stream's length is unknown, so in place of ε/log n the k-th tier, from 0, is sampled to within
3ε/(4(k+3)(k+4)). These add up to ε/4.
"""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

import numpy as np
from gmpy2 import mpq

from exact.core.block import Array, Block, Floats
from exact.core.kept import (
    check_mergeable,
    checked_eps,
    checked_oversampling,
    checked_seed,
    in_range,
)
from exact.core.lewis import logarithms
from exact.core.rows import MatrixLike, blocks, checked_columns, stream
from exact.core.state import State, block_from
from exact.lewis._draws import rate_for
from exact.lewis.sampling import lewis_sample
from exact.lp._levels import MAX_P
from exact.lp._scales import log_of, scaled, scales_of, shared_fractions
from exact.lp._seeds import merged_seeds
from exact.lp.scaled import ScaledRows

_SETTINGS = ("d", "p", "eps", "seed", "oversampling")


@dataclass(frozen=True)
class _Part:
    """Rows of the input, their indices, and the logarithms of their scales."""

    indices: Array
    logs: Floats
    rows: Block

    def __len__(self) -> int:
        return len(self.indices)

    def __getitem__(self, which: Any) -> _Part:
        return _Part(self.indices[which], self.logs[which], self.rows[which])


class MergeAndReduce:
    """Holds O(log n) tiers of rows. A full tier is sampled down to about half, into the next.

    The paper states no constant for a sample's size; `oversampling` is that of `lewis_sample`.
    """

    def __init__(
        self, d: int, p: Any, eps: Any = 0.5, *, seed: int = 0, oversampling: Any = 1
    ) -> None:
        self.d, self.eps, self.seed = checked_columns(d), checked_eps(eps), checked_seed(seed)
        self.p = in_range("p", p, f"in (0, {MAX_P}]", lambda value: 0 < value <= MAX_P)
        self.oversampling = checked_oversampling(oversampling)
        self.rows_seen = self._reductions = 0
        self._tiers: list[list[_Part]] = [[]]
        self._merged_seeds: list[int] = []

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

    def to_state(self) -> State:
        tiers = [
            {"indices": t.indices.tolist(), "logs": t.logs.tolist(), "rows": t.rows.fractions()}
            for t in map(self._joined, self._tiers)
        ]
        counts = {"rows_seen": self.rows_seen, "reductions": self._reductions}
        held = {"merged_seeds": list(self._merged_seeds), "tiers": tiers}
        return {name: getattr(self, name) for name in _SETTINGS} | counts | held

    @classmethod
    def from_state(cls, state: State) -> MergeAndReduce:
        restored = cls(**{name: state[name] for name in _SETTINGS})
        restored.rows_seen, restored._reductions = state["rows_seen"], state["reductions"]
        restored._merged_seeds = list(map(checked_seed, state["merged_seeds"]))
        restored._tiers = []
        for tier in state["tiers"]:
            indices, logs = np.array(tier["indices"], np.int64), np.array(tier["logs"], np.float64)
            rows = block_from(tier["rows"], restored.d)
            if not len(indices) == len(logs) == len(rows):
                raise ValueError("each stored row needs one index and one scale")
            restored._tiers.append([_Part(indices, logs, rows)])
        return restored

    def _take(self, block: Block, logs: Floats) -> None:
        """Fill the first tier to the brim each time, so that the caller's cuts do not matter."""
        nonzero = np.flatnonzero(block.nonzero_rows())
        rest = _Part(np.arange(len(block)) + self.rows_seen, logs, block)
        self.rows_seen += len(block)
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
        rows, accuracy = scaled(full.rows, full.logs), self._accuracy(tier)
        sample = lewis_sample(rows, self.p, accuracy, oversampling=self.oversampling, seed=seed)
        kept = full[np.array(sample.indices, np.intp)]
        logs = kept.logs + logarithms.log2_of(sample.weights) / float(self.p)
        self._tiers[tier], self._reductions = [], self._reductions + 1
        self._push(tier + 1, _Part(kept.indices, logs, kept.rows))

    def _accuracy(self, tier: int) -> mpq:
        return 3 * self.eps / (4 * (tier + 3) * (tier + 4))

    def _capacity(self, tier: int) -> int:
        """Twice a sample's size. The nudge makes both twins round a whole number alike."""
        rate = rate_for(self.d, self.p, self._accuracy(tier), self.oversampling)
        return 2 * max(int(self.d * rate * (1 + mpq(1, 2**30))), self.d)

    def _joined(self, parts: list[_Part]) -> _Part:
        indices = np.concatenate([np.empty(0, np.int64), *(part.indices for part in parts)])
        logs = np.concatenate([np.empty(0), *(part.logs for part in parts)])
        return _Part(indices, logs, Block.stack((part.rows for part in parts), self.d))

    def _result(self, log: float, distortion: mpq) -> ScaledRows:
        """All tiers times 2^log. Samples err both ways, so they are lifted by 1 + ε/2."""
        held = self._joined([part for parts in self._tiers for part in parts])
        held = held[np.argsort(held.indices)]
        scales = scales_of(held.logs + log + (log_of(1 + self.eps / 2) if self._reductions else 0))
        rows = shared_fractions(held.rows)
        return ScaledRows(held.indices.tolist(), scales, rows, self.p, distortion)


def merge_and_reduce(
    A: MatrixLike, p: Any, eps: Any = 0.5, *, seed: int = 0, oversampling: Any = 1
) -> ScaledRows:
    """Scaled rows whose ℓp norm aims at [1, 1 + ε] times ‖Ax‖_p, for any p > 0."""
    columns, parts = stream(A)
    sketch = MergeAndReduce(columns, p, eps, seed=seed, oversampling=oversampling)
    return sketch.update(parts).result()
