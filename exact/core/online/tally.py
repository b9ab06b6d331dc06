"""A running enclosure of Σ min(ℓᵢ, 1) that spends a budget of width where it saves most time."""

from __future__ import annotations

import math
from dataclasses import dataclass, field

import numpy as np
from gmpy2 import mpq

from exact.core import balls, rounding
from exact.core.block import Block
from exact.core.gram import Gram, determinant
from exact.core.lazy_gram import NARROW
from exact.core.online.determinants import running_scores
from exact.core.online.pivots import Run
from exact.core.online.score_sums import CappedSum, beyond_logarithms
from exact.core.whitener import Whitener

_PIVOT_ROWS = 128
# A stream this short is summed as fractions, which keeps small examples exact.
_SHORT_STREAM = 24
_SHORT_BITS = 512
_FINEST_FLOAT_WIDTH = 2.0**-42


@dataclass
class Tally:
    """Covers the rows inside the span of those before them; each other row adds exactly 1.

    Its width stays within `relative_width` of its sum. Zero means exact.
    """

    gram: Gram
    relative_width: float
    rows: int = 0
    new_rows: int = 0
    lower: mpq = field(default_factory=mpq)
    upper: mpq = field(default_factory=mpq)
    # While logarithms are being summed through determinants: the determinant at their start,
    # and a lower bound on what they will add.
    anchor: mpq | None = None
    pending: float = 0.0

    def add(self, block: Block) -> None:
        # Zero rows score exactly 0. Most blocks show in one column that they have none.
        if not block[block.values[:, 0] == 0].nonzero_rows().all():
            block = block[block.nonzero_rows()]
        short = self.rows + len(block) <= _SHORT_STREAM and block.columns <= _SHORT_STREAM
        if self.anchor is not None and self.gram.span.outside(block).any():
            self._settle()
        if new := self.gram.add_new(block):
            block = block[np.delete(np.arange(len(block)), new)]
            self.new_rows += len(new)
            self.rows += len(new)
        count = len(block)
        while len(block):
            # Where runs come out short, most of a long factorisation would be wasted.
            count = self._add_exactly(block) if short else self._add_some(block, 4 * count)
            self.gram.add_spanned(block[:count])
            self.rows += count
            block = block[count:]

    def total(self) -> tuple[mpq, mpq]:
        """Bounds on the sum of all scores so far."""
        self._settle()
        return self.new_rows + self.lower, self.new_rows + self.upper

    def _settle(self) -> None:
        """Add the logarithms that are still owed: Σ ln(1 + ℓᵢ) = ln(det now / det then)."""
        if self.anchor is not None:
            with balls.precision(128):
                growth = balls.ball(determinant(self.gram.core()) / self.anchor - 1)
                self._count(*balls.ends(growth.log1p()))
            self.anchor, self.pending = None, 0.0

    def _add_some(self, rows: Block, longest_run: int) -> int:
        """Count a leading part of `rows` by the cheapest method that is sharp enough."""
        rank = self.gram.rank
        if self.relative_width < _FINEST_FLOAT_WIDTH:
            return self._add_exactly(rows[:_PIVOT_ROWS])
        # A whitener serves a run, so the two should cost about the same.
        head = rows[: max(_PIVOT_ROWS, min(1 << (rank - 1).bit_length(), longest_run))]
        # A sharper whitener is dear, and rows that are plainly capped have no use for it.
        sharpest = min(self.relative_width / 4, 1 / 16)
        run = None
        for accuracy in (1 / 16, 64 * sharpest, sharpest) if rank > NARROW else (1 / 16, sharpest):
            if (whitener := self.gram.filter_for(len(rows), accuracy)) is None:
                return self._add_exactly(head)
            if run is None or run.whitener is not whitener:
                run = Run.of(whitener, whitener.apply(head))
            first = CappedSum.of(run.lower, run.upper)
            if accuracy > sharpest and 2 * first.width > self._allowance(
                len(run.rows), first.lower
            ):
                continue
            typical = (first.upper + first.ones) / len(run.rows)
            if count := self._add_by_logarithms(whitener, rows, typical) or self._add_run(run):
                return count
        assert run is not None
        light = np.searchsorted(np.cumsum(np.minimum(run.upper, 1)), 1)
        return self._add_exactly(head[: max(light, 1)])

    def _add_run(self, run: Run) -> int:
        """Count as many leading rows by their pivots as the width allows."""
        self._settle()
        lower, upper = run.online_scores()
        count = len(lower)
        while count:
            part = CappedSum.of(lower[:count], upper[:count])
            if part.width <= self._allowance(count, part.lower):
                self._count(mpq(part.lower), mpq(part.upper) + part.ones)
                break
            count = 3 * count // 4
        return count

    def _add_by_logarithms(self, whitener: Whitener, rows: Block, typical: float) -> int:
        count, rank = len(rows), self.gram.rank
        if not 2.0**-100 < typical < 1 / 8:
            return 0
        # An exact determinant of high order costs as much as the pivots of many rows.
        if self.anchor is None and self.rows < rank**2:
            return 0
        # A guess at the width, only to choose a length that is likely to pass.
        while 2 * typical**3 * count * (math.sqrt(count) + math.sqrt(rank)) ** 2 / rank > (
            self._allowance(count, typical * count)
        ):
            count //= 2
            if count < _PIVOT_ROWS // 2:
                return 0
        # Starting and ending cost a determinant each, so it is easier to go on than to start.
        if self.anchor is None and count < 3 * _PIVOT_ROWS:
            return 0
        part = beyond_logarithms(whitener, whitener.apply(rows[:count]))
        if part is None or part.upper - part.lower > self._allowance(count, part.least_sum):
            return 0
        if self.anchor is None:
            self.anchor = determinant(self.gram.core())
        self._count(mpq(part.lower), mpq(part.upper))
        self.pending += max(part.least_sum - part.upper, 0)
        return count

    def _add_exactly(self, rows: Block) -> int:
        self._settle()
        self.gram.exact_rows += len(rows)
        for score in running_scores(self.gram.core(), rows[:, self.gram.span.pivots]):
            self._count(min(score, mpq(1)), min(score, mpq(1)))
        return len(rows)

    def _allowance(self, count: int, own_sum: float) -> float:
        """The width that `count` more rows may add: a share of their sum and of the savings."""
        budget = self.relative_width * 0.9
        so_far = self.new_rows + float(self.lower) + self.pending
        savings = budget * so_far - float(self.upper - self.lower)
        # The sum is at least 1, so the bounds' allowance for underflow is always affordable.
        own_sum += count * 2.0**-500
        return budget * own_sum + max(savings, 0) * count / (self.rows / 2 + count)

    def _count(self, lower: mpq, upper: mpq) -> None:
        self.lower += lower
        self.upper += upper
        if self.relative_width:
            bits = 128 - math.frexp(self.relative_width)[1]
            if self.lower.denominator.bit_length() > _SHORT_BITS:
                self.lower = rounding.round_down(self.lower, bits)
            if self.upper.denominator.bit_length() > _SHORT_BITS:
                self.upper = rounding.round_up(self.upper, bits)
