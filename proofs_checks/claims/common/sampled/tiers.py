"""An audit of merge-and-reduce from its ledger, and how many rows it may hold."""

from collections import defaultdict
from dataclasses import dataclass
from itertools import count
from typing import Any

import numpy as np
from gmpy2 import isqrt, mpq

from exact.core.block import Block
from exact.core.lewis import logarithms
from exact.core.lewis.monomials import monomial_count, monomials
from exact.core.online.window import scaled_rows
from exact.lp.ledger import Ledger
from proofs_checks.claims.common.finding import violated
from proofs_checks.claims.common.reals import Real
from proofs_checks.claims.common.sampled.constants import Wrong
from proofs_checks.claims.common.sampled.draws import (
    ROUNDING,
    Weights,
    audit_sample,
    insist_near,
    positive_logs,
    sample_size,
)

# A thinner constant drops hardly more, and each further sample takes as long as the first.
_MOST_SAMPLES = 20


@dataclass(frozen=True)
class Tiers:
    """The rule of merge-and-reduce for ℓp, which samples the rows' tensor powers of `degree`."""

    columns: int
    p: mpq
    eps: mpq
    degree: int = 1

    def lowest(self, rows: int) -> Real:
        """The constant at which the first tier is sampled about `_MOST_SAMPLES` times."""
        return max(mpq(rows, 2 * _MOST_SAMPLES), 2 * self._width) / self._size(0, self._width)

    def most_rows(self, rows: int, constant: mpq) -> int:
        """The B of lp.merge-and-reduce, with each rounding upwards."""
        best, entering, below = rows, rows, 0
        for tier in count():
            least, most = self._capacity(tier, constant)
            if (below := below + most) >= best:
                break
            sample = constant * self._size(tier, self._width).ends(64)[1]
            mean = int(mpq(9, 8) * sample * (entering // least)) + 1
            entering = min(entering, mean + int(isqrt(2 * mean * (tier + 3))) + tier + 4)
            best = min(best, below + entering)
        return best

    def audit(self, rows: Block, ledger: Ledger, output: Any, constant: mpq) -> None:
        """Follows each row from its entry to `output`, through every sample that it was in."""
        logs, waiting = np.array(ledger.entry_logs), np.flatnonzero(rows.nonzero_rows()).tolist()
        if len(logs) != len(rows):
            raise Wrong(violated("not every row entered", entered=len(logs), rows=len(rows)))
        if len({step.seed for step in ledger.reductions}) < len(ledger.reductions):
            raise Wrong(violated("two samples share their draws"))
        held: dict[int, list[int]] = defaultdict(list)
        for step in ledger.reductions:
            least, most = self._capacity(step.tier, constant)
            if step.tier == 0:
                self._insist_room(held, constant)
                held[0], waiting = (
                    waiting[: min(len(step.indices), most)],
                    waiting[len(step.indices) :],
                )
            if step.indices != held.pop(step.tier, []) or len(step.indices) < least:
                fault = f"tier {step.tier} is sampled with other rows than it should hold"
                raise Wrong(violated(fault, rows=len(step.indices), full_at=least))
            names = np.array(step.indices)
            self._insist_scales(names, step.scales, logs[names], len(rows))
            lifted = monomials(scaled_rows(rows[names], step.scales), self.degree)
            weights = Weights.of(lifted, self.p / self.degree)
            size = constant * self._size(step.tier, weights.rank)
            inverses = audit_sample(weights, size, step.seed, step.sample, step.indices)
            kept = names[np.array(step.sample.indices, np.intp)]
            logs[kept] += inverses / float(self.p)
            held[step.tier + 1] += kept.tolist()
        held[0] = waiting
        self._insist_room(held, constant)
        left = sorted(index for tier in held.values() for index in tier)
        if list(output.indices) != left:
            row = min(set(left) ^ set(output.indices), default=None)
            raise Wrong(violated("the rows given are not those that the samples kept", row=row))
        lift = logarithms.log2_of([1 + self.eps / 2])[0] / self.degree if ledger.reductions else 0
        self._insist_scales(left, output.scales, logs[left] + ledger.last_log + lift, len(rows))

    @property
    def _width(self) -> int:
        return monomial_count(self.columns, self.degree)

    def _size(self, tier: int, rank: int) -> Real:
        return sample_size(rank, self.p / self.degree, 3 * self.eps / (4 * (tier + 3) * (tier + 4)))

    def _capacity(self, tier: int, constant: mpq) -> tuple[int, int]:
        least, most = (constant * self._size(tier, self._width)).ends(64)
        return 2 * max(int(least), self._width), 2 * max(
            int(most * (1 + mpq(1, 2**29))), self._width
        )

    def _insist_room(self, held: dict[int, list[int]], constant: mpq) -> None:
        for tier, indices in held.items():
            if len(indices) >= (most := self._capacity(tier, constant)[1]):
                fault = f"tier {tier} is full, and is not sampled"
                raise Wrong(violated(fault, rows=len(indices), full_at=most))

    def _insist_scales(self, indices: Any, scales: Any, expected: Any, rows: int) -> None:
        logs = positive_logs("scale", scales, list(indices), rows)
        fault = "row {}'s scale does not follow from the probabilities with which it was kept"
        insist_near(fault, indices, logs, expected, ROUNDING)


def most_held(ledger: Ledger) -> int:
    """The most rows that the tiers held at any moment."""
    held = most = 0
    for step in ledger.reductions:
        held += len(step.indices) * (step.tier == 0)
        most, held = max(most, held), held - len(step.indices) + len(step.sample.indices)
    return max(most, len(ledger.result.indices) if ledger.result else 0)
