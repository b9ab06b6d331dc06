"""A store for blocks that were read once and are needed for several passes."""

import marshal
import os
import tempfile
import threading
import weakref
from bisect import bisect_right
from collections.abc import Iterator
from typing import IO

import numpy as np

from exact.core.block import Block
from proofs_checks.inputs.seeking import Span

MEMORY_BYTES = 16 * 2**20


class Spool:
    """Holds the first blocks in memory, and the rest in a nameless temporary file."""

    def __init__(self) -> None:
        self.rows = 0
        self._starts: list[int] = []
        self._held: list[Block] = []
        self._held_bytes = 0
        self._file: IO[bytes] | None = None
        self._extents: list[tuple[int, int]] = []
        self._lock = threading.Lock()

    def append(self, block: Block) -> None:
        self._starts.append(self.rows)
        self.rows += len(block)
        entry_bytes = 40 + block.peak.bit_length() // 8 if block.holds_objects else 8
        self._held_bytes += block.values.size * entry_bytes
        if self._held_bytes <= MEMORY_BYTES:
            # A copy, since the block may be a view of a buffer that its source fills again.
            self._held.append(Block(block.values.copy(), block.denominator))
            return
        if self._file is None:
            self._file = tempfile.TemporaryFile()  # noqa: SIM115 (closed with the spool)
            weakref.finalize(self, self._file.close)
        values = block.values
        if values.dtype.kind == "i":
            values = values.astype(np.min_scalar_type(-min(block.peak + 1, 2**63)))
        payload = values.ravel().tolist() if block.holds_objects else values.tobytes()
        record = marshal.dumps((values.dtype.str, values.shape, block.denominator, payload))
        self._extents.append((self._file.seek(0, os.SEEK_END), len(record)))
        self._file.write(record)

    @property
    def span(self) -> Span:
        """The rows appended so far."""
        return Span(self._seek, 0, self.rows)

    def _seek(self, row: int) -> Iterator[tuple[int, Block]]:
        for index in range(bisect_right(self._starts, row) - 1, len(self._starts)):
            yield self._starts[index], self._block(index)

    def _block(self, index: int) -> Block:
        if index < len(self._held):
            return self._held[index]
        offset, size = self._extents[index - len(self._held)]
        assert self._file is not None
        with self._lock:
            self._file.seek(offset)
            record = self._file.read(size)
        dtype, shape, denominator, payload = marshal.loads(record)
        plain = isinstance(payload, bytes)
        values = np.frombuffer(payload, dtype) if plain else np.array(payload, object)
        values = values.astype(np.int64, copy=False) if values.dtype.kind == "i" else values
        return Block(values.reshape(shape), denominator)
