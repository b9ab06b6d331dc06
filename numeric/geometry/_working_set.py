"""The rows on which an offline problem is solved, grown by passes over the whole matrix."""

from collections.abc import Callable

import numpy as np

from numeric.core.rows import Floats, MatrixLike, rereadable, stream
from numeric.geometry._kept import Kept


class WorkingSet:
    """Starts as the ℓ∞ coreset, whose `factor` whitens every row to length ≤ 1."""

    def __init__(self, A: MatrixLike, tolerance: float) -> None:
        self._matrix = rereadable(A)
        columns, parts = stream(self._matrix)
        kept, start = Kept(columns, tolerance), 0
        for block in parts:
            kept.offer(block, start + np.arange(len(block)))
            start += len(block)
        self.factor, self.indices, self.rows = kept.factor, kept.indices, kept.rows
        self.passes = 1

    def grow(self, measure: Callable[[Floats], Floats], limit: float) -> bool:
        """Add the new rows whose measure is most over `limit`, and say if there were any."""
        rows, indices, badness = self.rows[:0], np.zeros(0, np.int64), np.zeros(0)
        start, room = 0, 4 * self.factor.rank + 16
        for block in stream(self._matrix)[1]:
            with np.errstate(all="ignore"):
                found = measure(block)
            over = np.flatnonzero(found > limit)
            over = over[~np.isin(start + over, self.indices)]
            badness = np.concatenate([badness, found[over]])
            order = np.argsort(-badness, kind="stable")[:room]
            rows = np.concatenate([rows, block[over]])[order]
            indices = np.concatenate([indices, start + over])[order]
            badness, start = badness[order], start + len(block)
        self.passes += 1
        self.indices += indices.tolist()
        self.rows = np.concatenate([self.rows, rows])
        return len(indices) > 0
