"""The rows on which an offline problem is solved, grown by passes over the whole matrix."""

from collections.abc import Callable

import numpy as np

from exact.core.block import Array, Block, Floats
from exact.core.rows import MatrixLike, rereadable, stream
from exact.geometry._kept import Kept


class WorkingSet:
    """Starts as the ℓ∞ coreset, whose Gram matrix `gram` whitens every row to length ≤ 1."""

    def __init__(self, A: MatrixLike) -> None:
        self._matrix = rereadable(A)
        columns, parts = stream(self._matrix)
        kept, start = Kept(columns), 0
        for block in parts:
            kept.offer(block, start + np.arange(len(block)))
            start += len(block)
        self.gram, self.indices, self.rows = kept.gram, kept.indices, kept.rows()
        self.passes = 1

    def grow(self, offenders: Callable[[Block], tuple[Array, Floats]]) -> bool:
        """Add the worst rows, and say if there were any.

        `offenders` gives the positions in a block of the rows that are wanted, and how badly.
        """
        columns, parts = stream(self._matrix)
        rows, indices, badness = Block.zeros(0, columns), np.zeros(0, np.int64), np.zeros(0)
        start, room = 0, 4 * self.gram.rank + 16
        for block in parts:
            positions, found = offenders(block)
            worst = np.argsort(-found, kind="stable")[:room]
            badness = np.concatenate([badness, found[worst]])
            order = np.argsort(-badness, kind="stable")[:room]
            rows = Block.stack([rows, block[positions[worst]]], columns)[order]
            indices = np.concatenate([indices, start + positions[worst]])[order]
            badness, start = badness[order], start + len(block)
        self.passes += 1
        self.indices += indices.tolist()
        self.rows = Block.stack([self.rows, rows], columns)
        return len(indices) > 0
