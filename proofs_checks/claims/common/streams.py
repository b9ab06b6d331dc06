"""Hands a matrix to the kernel, as the plain arrays that the reader made."""

from collections.abc import Iterable, Iterator, Sequence

import numpy as np

from exact.core.block import Block
from proofs_checks.base.errors import InputError
from proofs_checks.kernel.floats import Array, Refusal, require_standard_mode
from proofs_checks.kernel.matrices import Exact
from proofs_checks.kernel.survey import without
from proofs_checks.runs.run import Part, Run

# Long blocks spare the kernel work on d × d matrices.
_ROWS = 8192
_ENTRIES = 2**21


def standard_mode() -> None:
    """Refuse, and name the mode, unless this thread's floats follow IEEE's defaults."""
    try:
        require_standard_mode()
    except Refusal as refusal:
        raise InputError(str(refusal)) from None


def as_exact(block: Block) -> Exact:
    return Exact.of(block.dense().values, block.denominator)


def as_block(rows: Exact) -> Block:
    """For the twin's code, when it is asked for a hint."""
    if not rows.in_digits and rows.scale.numerator == 1:
        return Block(rows.planes[0], int(rows.scale.denominator))
    whole, unit = rows.integers()
    return Block.of_integers(whole * int(unit.numerator), int(unit.denominator))


def stream(part: Part, start: int = 0, stop: int | None = None) -> Iterator[tuple[Array, Exact]]:
    """Those of the part's rows that are rows `start` to `stop - 1` of the whole matrix."""
    first, last = max(start - part.start, 0), part.matrix.rows
    last = last if stop is None else min(stop - part.start, last)
    if first >= last:
        return
    matrix = part.matrix if last - first == part.matrix.rows else part.matrix.between(first, last)
    size, place = max(min(_ROWS, _ENTRIES // matrix.columns), 1), part.start + first
    for rows in _gathered(matrix.read(), size):
        yield np.arange(place, place := place + len(rows)), rows


def _gathered(blocks: Iterable[Block], size: int) -> Iterator[Exact]:
    held: list[Exact] = []
    for block in blocks:
        for offset in range(0, len(block), size):
            rows = as_exact(block[offset : offset + size])
            if held and (sum(map(len, held)) + len(rows) > size or _kind(rows) != _kind(held[0])):
                yield Exact.stack(held) if len(held) > 1 else held[0]
                held = []
            held.append(Exact(rows.planes.copy(), rows.scale))  # the reader may reuse its buffer
    yield Exact.stack(held)


def _kind(rows: Exact) -> object:
    return rows.planes.dtype, rows.scale


def on_pivots(part: Part, basis: list[int], pivots: list[int]) -> Iterator[tuple[Array, Exact]]:
    """The rows that do not raise the rank, cut to the pivot columns."""
    return ((places, rows.columns(pivots)) for places, rows in without(stream(part), basis))


def rows_at(run: Run, indices: Sequence[int]) -> Exact:
    """The rows at these distinct indices, in the order of the stream."""
    found = [rows for part in run.each_part(_pick, indices) for rows in part if len(rows)]
    return Exact.stack(found or [as_exact(Block.zeros(0, run.matrix.columns))])


def _pick(part: Part, indices: Sequence[int]) -> list[Exact]:
    own = np.array(sorted(i for i in indices if 0 <= i - part.start < part.matrix.rows), np.int64)
    gaps = np.flatnonzero((np.diff(own) > _ROWS) & part.matrix.seeks) + 1
    return [
        rows[np.isin(places, near)]
        for near in np.split(own, gaps)
        if len(near)
        for places, rows in stream(part, int(near[0]), int(near[-1]) + 1)
    ]
