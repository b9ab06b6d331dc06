"""The last step of reading: the selected blocks become a `Matrix`."""

from collections.abc import Iterable, Iterator
from dataclasses import replace

import numpy as np

from exact.core.block import Block
from proofs_checks.base.safe_text import printable
from proofs_checks.inputs.decoded import BINARY, BLOCK_ENTRIES, ROUNDED, array_place, batch_rows
from proofs_checks.inputs.job import Job
from proofs_checks.inputs.matrix import Matrix, nearest_floats
from proofs_checks.inputs.seeking import Seek, Span
from proofs_checks.inputs.selection import Selection
from proofs_checks.inputs.spool import Spool


def assemble(job: Job, selection: Selection, remote: Seek | None) -> Matrix:
    """Applies --numbers binary and --transpose. `remote` makes the selection in another process."""
    source, names = selection.columns, selection.names
    columns, numbers = len(source.kept), source.numbers
    if source.cheap:
        read = Span(selection.seek, 0, selection.count())
    else:
        read = _spooled(job, selection.first_pass())
    if source.seeks and not selection.incomplete:
        read = replace(read, remote=remote)
    elif source.cheap:
        read = replace(read, direct=False)
    if read.stop == 0:
        raise job.error("; ".join(["there are no rows of numbers", *job.notes]))
    if (width := read.stop if job.options.transpose else columns) > job.options.max_columns:
        raise job.past("max_columns", f"a width of {width:,} columns")
    if job.options.numbers == "binary" and numbers != BINARY:
        read, numbers = _spooled(job, _rounded(job, read())), ROUNDED
    if job.options.transpose:
        read, names = _spooled(job, _transposed(read, columns)), []
        job.note("transposed, as asked")
    shown = tuple(map(printable, names)) if any(names) else ()
    return Matrix(read.stop, width, read, printable(job.name), numbers, tuple(job.notes), shown)


def _spooled(job: Job, blocks: Iterable[Block]) -> Span:
    spool = Spool()
    for block in _regrouped(blocks):
        job.check_shape(spool.rows + len(block), block.columns)
        spool.append(block)
    return spool.span


def _regrouped(blocks: Iterable[Block]) -> Iterator[Block]:
    """Neighbours of one type and denominator, joined into blocks of the usual height."""
    waiting: list[Block] = []
    height = 0
    for block in filter(len, blocks):
        form = (block.values.dtype, block.denominator)
        if waiting and (
            block.holds_objects or form != (waiting[0].values.dtype, waiting[0].denominator)
        ):
            yield _joined(waiting)
            waiting, height = [], 0
        waiting.append(block)
        height += len(block)
        step = batch_rows(block.columns)
        if height >= step:
            joined, height = _joined(waiting), height % step
            for start in range(0, len(joined) - height, step):
                yield joined[start : start + step]
            waiting = [joined[-height:]] if height else []
    if waiting:
        yield _joined(waiting)


def _joined(blocks: list[Block]) -> Block:
    return Block(np.concatenate([block.values for block in blocks]), blocks[0].denominator)


def _rounded(job: Job, blocks: Iterable[Block]) -> Iterator[Block]:
    seen = 0
    for block in blocks:
        floats = nearest_floats(block)
        for row, column in np.argwhere(np.isinf(floats))[:1]:
            cause = "the entry is too large for a binary float; leave out --numbers binary"
            raise job.error(cause, array_place(seen + row, column))
        yield Block(floats)
        seen += len(block)


def _transposed(read: Span, columns: int) -> Iterator[Block]:
    step = max(1, BLOCK_ENTRIES // read.stop)
    for start in range(0, columns, step):
        # Copies, since a view would keep the whole of each block alive.
        strip = [Block(b.values[:, start : start + step].copy(), b.denominator) for b in read()]
        yield Block.stack(strip, min(step, columns - start)).T
