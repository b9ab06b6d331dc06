"""The exact matrix stream that every input becomes."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np

from exact.core import rows as exact_rows
from exact.core.block import Block, Floats
from proofs_checks.base.errors import InputError
from proofs_checks.inputs.spool import Spool


@dataclass(frozen=True)
class Matrix:
    """A matrix that can be read in blocks any number of times. The exact twin takes it as `A`.

    `numbers` says how the entries were taken, and `notes` what was left out; reports show both.
    """

    rows: int
    columns: int
    read: Callable[[], Iterable[Block]]
    name: str = "matrix"
    numbers: str = "exact values"
    notes: tuple[str, ...] = ()
    column_names: tuple[str, ...] = ()

    @staticmethod
    def of(A: exact_rows.MatrixLike, name: str = "matrix") -> Matrix:
        """Anything that the twins take. It is read once here, so bad entries are found at once."""
        spool = Spool()
        try:
            columns, blocks = exact_rows.stream(A)
            for block in blocks:
                spool.append(block)
        except InputError:
            raise
        except (TypeError, ValueError) as error:
            raise InputError(f"{name}: {error}") from None
        if spool.rows == 0:
            raise InputError(f"{name}: the matrix has no rows")
        return Matrix(spool.rows, columns, spool.__iter__, name)

    @staticmethod
    def holding(block: Block, name: str = "matrix") -> Matrix:
        """A block that is already exact and in memory. It may have no rows."""
        return Matrix(len(block), block.columns, lambda: [block], name)

    def __iter__(self) -> Iterator[Block]:
        return exact_rows.blocks(iter(self.read()), self.columns)

    def positioned(self) -> Iterator[tuple[int, Block]]:
        """Each block, with the index of its first row."""
        start = 0
        for block in self:
            yield start, block
            start += len(block)

    def floats(self) -> Iterator[Floats]:
        """The rows for the float twin: each entry rounded to nearest, or to an infinity."""
        return map(nearest_floats, self)

    def take(self, indices: Sequence[int]) -> Block:
        """The rows at `indices`, in that order."""
        wanted, order = np.unique(np.asarray(indices, np.int64), return_inverse=True)
        if len(wanted) and not 0 <= wanted[0] <= wanted[-1] < self.rows:
            raise IndexError(f"{self.name} has rows 0 to {self.rows - 1}")
        parts = []
        for start, block in self.positioned():
            low, high = np.searchsorted(wanted, [start, start + len(block)])
            parts.append(block[wanted[low:high] - start])
            if high == len(wanted):
                break
        return Block.stack(parts, self.columns)[order]

    def between(self, start: int, stop: int) -> Matrix:
        """Rows `start` to `stop - 1`, as a matrix of their own."""
        stop = min(stop, self.rows)

        def read() -> Iterator[Block]:
            for first, block in self.positioned():
                if first + len(block) > start:
                    yield block[max(start - first, 0) : stop - first]
                if first + len(block) >= stop:
                    return

        return replace(self, rows=max(stop - start, 0), read=read)


def nearest_floats(block: Block) -> Floats:
    if block.holds_floats:
        return block.values
    if not block.holds_objects and block.denominator == 1:
        return block.values.astype(np.float64)
    if not block.holds_objects and max(block.peak, block.denominator) <= 2**53:
        return np.asarray(block.values / block.denominator)
    quotients = [_quotient(x, block.denominator) for x in block.values.ravel().tolist()]
    return np.array(quotients, np.float64).reshape(block.values.shape)


def _quotient(numerator: int, denominator: int) -> float:
    try:
        return numerator / denominator
    except OverflowError:
        return math.inf if numerator > 0 else -math.inf
