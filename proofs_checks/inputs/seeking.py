"""Rows that can be read from any position, without those that precede it."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, replace

from exact.core.block import Block

# Given a row, the blocks from the one that holds it onwards, each with the index of its first row.
Seek = Callable[[int], Iterable[tuple[int, Block]]]


@dataclass(frozen=True)
class Span:
    """Rows `start` to `stop - 1` of a source, as the `read` of a matrix.

    Seeking belongs to `read` and not to the matrix, so that a matrix whose `read` is replaced
    cannot reach the old rows. `remote` is a `seek` that pickles, and works in another process.
    """

    seek: Seek
    start: int
    stop: int
    remote: Seek | None = None
    direct: bool = True  # False where `seek` has to start from the first row

    def __call__(self) -> Iterator[Block]:
        if self.start >= self.stop:
            return
        for first, block in self.seek(self.start):
            if self.start <= first and first + len(block) <= self.stop:
                yield block
            elif first + len(block) > self.start:
                yield block[max(self.start - first, 0) : self.stop - first]
            if first + len(block) >= self.stop:
                return

    def part(self, start: int, stop: int) -> Span:
        return replace(self, start=self.start + start, stop=self.start + stop)


def numbered(blocks: Iterable[Block], first: int = 0) -> Iterator[tuple[int, Block]]:
    for block in blocks:
        yield first, block
        first += len(block)
