"""The exact matrix stream that every input becomes."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np
from gmpy2 import mpq

from exact.core import rows as exact_rows
from exact.core.block import Block, Floats
from proofs_checks.base.errors import InputError
from proofs_checks.inputs.seeking import Span, numbered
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
        return Matrix(spool.rows, columns, spool.span, name)

    @staticmethod
    def holding(block: Block, name: str = "matrix") -> Matrix:
        """A block that is already exact and in memory. It may have no rows."""
        return Matrix(len(block), block.columns, lambda: [block], name)

    def __iter__(self) -> Iterator[Block]:
        return exact_rows.blocks(iter(self.read()), self.columns)

    def positioned(self) -> Iterator[tuple[int, Block]]:
        """Each block, with the index of its first row."""
        return numbered(self)

    def floats(self) -> Iterator[Floats]:
        """The rows for the float twin: each entry rounded to nearest, or to an infinity."""
        return map(nearest_floats, self)

    def fractions(self) -> list[list[mpq]]:
        """All rows at once, for a matrix that is small."""
        return [row for block in self for row in block.fractions()]

    def take(self, indices: Sequence[int]) -> Block:
        """The rows at `indices`, in that order."""
        wanted, order = np.unique(np.asarray(indices, np.int64), return_inverse=True)
        if len(wanted) and not 0 <= wanted[0] <= wanted[-1] < self.rows:
            raise IndexError(f"{self.name} has rows 0 to {self.rows - 1}")
        parts, found, scan = [], 0, self.positioned()
        while found < len(wanted):
            if self.seeks:
                scan = numbered(self.between(row := int(wanted[found]), self.rows), row)
            start, block = next(scan)
            reached = int(np.searchsorted(wanted, start + len(block)))
            parts.append(block[wanted[found:reached] - start])
            found = reached
        return Block.stack(parts, self.columns)[order]

    def between(self, start: int, stop: int) -> Matrix:
        """Rows `start` to `stop - 1`, as a matrix of their own."""
        stop = min(stop, self.rows)
        return replace(self, rows=max(stop - start, 0), read=self._span.part(start, stop))

    def portion(self, start: int, stop: int) -> Matrix | None:
        """`between`, for another process: it pickles as a path, and reads only its own rows.

        None where the source does not allow that. A pass over it raises `InputError` if the
        process cannot see the file, or the file has changed.
        """
        if (remote := self._span.remote) is None:
            return None
        return replace(self, read=replace(self._span, seek=remote)).between(start, stop)

    def watched(self, reached: Callable[[int], None]) -> Matrix:
        """The same matrix, which tells `reached` the first row of each block that is read."""
        span = self._span

        def seek(row: int) -> Iterator[tuple[int, Block]]:
            for first, block in span.seek(row):
                reached(max(first - span.start, 0))
                yield first, block

        return replace(self, read=replace(span, seek=seek))

    @property
    def seeks(self) -> bool:
        """Whether a row is reached without reading those before it."""
        return self._span.direct

    @property
    def _span(self) -> Span:
        if isinstance(self.read, Span):
            return self.read
        return Span(lambda _: self.positioned(), 0, self.rows, direct=False)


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
