"""A Gram matrix whose latest rows are summed in floats at once, and exactly only on demand."""

from __future__ import annotations

from dataclasses import dataclass, field, replace

import numpy as np

from exact.core import rounding
from exact.core.block import Block, Floats
from exact.core.products import gram_of
from exact.core.whitener import Scaled

# For this few columns, the exact sum is cheap enough to keep up to date, once there are more
# rows than columns.
NARROW = 64
# Rows wait until they number this many, or this many for each column if that is more.
_MAX_WAITING, _MAX_WAITING_A_COLUMN = 4096, 8
# Short sums have a small error bound.
_SUMMED_AT_ONCE = 512
# With the diagonal within 2 to this power either way, no underflow or overflow matters.
_RANGE = 400
_EXACT_SUMS = 2**52


@dataclass(eq=False)
class LazyGram:
    """`summed` + WᵀW, with W the `waiting` rows. The matrix that it stands for never changes."""

    columns: int
    summed: Block | None = None
    waiting: tuple[Block, ...] = ()
    waiting_rows: int = 0
    # `summed` and the first few waiting blocks in floats, with the roundings and the blocks.
    _so_far: tuple[Floats, int, int] | None = field(default=None, repr=False)

    def plus(self, rows: Block) -> LazyGram:
        if len(rows) == 0:
            return self
        count = self.waiting_rows + len(rows)
        if self.columns <= NARROW and (self.summed is not None or count > self.columns):
            return LazyGram(self.columns, self.matrix() + gram_of(rows))
        grown = replace(self, waiting=(*self.waiting, rows.dense().copy()), waiting_rows=count)
        full = count > max(_MAX_WAITING, _MAX_WAITING_A_COLUMN * self.columns)
        return grown.settled() if full else grown

    def settled(self) -> LazyGram:
        """The same matrix with no row waiting."""
        return LazyGram(self.columns, self.matrix()) if self.waiting else self

    def matrix(self) -> Block:
        if not self.waiting:
            return self.summed or Block.zeros(self.columns, self.columns)
        parts = [*self.waiting, *filter(None, [self.summed])]
        whole = all(part.values.dtype == np.int64 and part.denominator == 1 for part in parts)
        # No partial sum is above the largest entry of the diagonal, so then none was rounded.
        if whole and self._so_far and self._in_floats()[0].diagonal().max() < _EXACT_SUMS:
            return Block(self._in_floats()[0].astype(np.int64))
        added = gram_of(Block.stack(self.waiting, self.columns))
        return added if self.summed is None else self.summed + added

    def all_rows(self) -> Block | None:
        """The rows, if none has been summed yet."""
        return Block.stack(self.waiting, self.columns) if self.summed is None else None

    def bits(self) -> int:
        """About how long the matrix's entries are, over their common denominator."""
        lengths = [2 * part.integral().peak.bit_length() for part in self.waiting]
        return int(max([*lengths, self.summed.peak.bit_length() if self.summed else 0]))

    def scaled(self, pivots: list[int]) -> Scaled | None:
        """The matrix on `pivots`. None where the exact sum is needed, or costs nothing more."""
        if not self.waiting:
            return None
        floats, roundings = self._in_floats()
        floats = floats if len(pivots) == self.columns else floats[pivots].take(pivots, axis=1)
        diagonal = floats.diagonal()
        if not ((diagonal > 2.0**-_RANGE) & (diagonal < 2.0**_RANGE)).all():
            return None
        # The margin keeps the true diagonal under 1 too.
        exponents = (np.frexp(diagonal * (1 + 2.0**-10))[1].astype(np.int64) + 1) // 2
        scales = np.ldexp(1.0, -exponents)
        with np.errstate(under="ignore"):
            floats = floats * scales
            floats *= scales[:, None]
        return Scaled(floats, exponents, roundings)

    def _in_floats(self) -> tuple[Floats, int]:
        """An entry errs by that many roundings of the geometric mean of its diagonal entries."""
        if self._so_far is not None:
            floats, roundings, done = self._so_far
        elif self.summed is None:
            floats, roundings, done = np.zeros((self.columns, self.columns)), 0, 0
        else:
            floats, roundings, done = rounding.scaled_floats(self.summed, 0), 6, 0
        for block in self.waiting[done:]:
            for start in range(0, len(block), _SUMMED_AT_ONCE):
                part = block[start : start + _SUMMED_AT_ONCE].widened()
                rows = part.values if part.holds_floats else rounding.scaled_floats(part, 0)
                with np.errstate(all="ignore"):
                    floats = rows.T @ rows + floats
                roundings = max(roundings, len(rows) + 12) + 1
        self._so_far = floats, roundings, len(self.waiting)
        return floats, roundings
