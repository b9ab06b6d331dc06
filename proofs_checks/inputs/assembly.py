"""The last steps of every reader: exact blocks become a `Matrix`."""

import math
from collections.abc import Callable, Iterable, Iterator, Sequence

import numpy as np
from gmpy2 import mpz

from exact.core.block import Array, Block
from exact.core.rows import block_rows
from proofs_checks.base.safe_text import printable
from proofs_checks.inputs.job import Job
from proofs_checks.inputs.matrix import Matrix, nearest_floats
from proofs_checks.inputs.spool import Spool

AS_TYPED = "decimals as typed"
INTEGERS = "integers"
BINARY = "binary floats at their exact values"
SHORTEST = "floats as their shortest decimals"
ROUNDED = "rounded to the nearest binary floats"

_BLOCK_ENTRIES = 2**22
_BLOCK_BITS = 2**28
_LONG_BITS = 2**11


def batch_rows(width: int) -> int:
    """Rows to handle at once: a block, or fewer where a block of that width would be large."""
    return max(1, min(block_rows(width), _BLOCK_ENTRIES // max(width, 1)))


def ratio_blocks(numerators: Array, denominators: Array) -> Iterator[Block]:
    """Arrays of Python ints as blocks, cut where one common denominator would fill the memory."""
    common = 1
    for denominator in set(denominators.ravel().tolist()):
        common = math.lcm(common, denominator)
        if len(numerators) > 1 and common.bit_length() * numerators.size > _BLOCK_BITS:
            half = len(numerators) // 2
            yield from ratio_blocks(numerators[:half], denominators[:half])
            yield from ratio_blocks(numerators[half:], denominators[half:])
            return
    yield Block.of_integers(_over(common, numerators, denominators), common)


def _over(common: int, numerators: Array, denominators: Array) -> Array:
    if common.bit_length() <= _LONG_BITS:
        return numerators if common == 1 else numerators * (common // denominators)
    # Python's own long products and quotients take many times as long as GMP's.
    long = mpz(common)
    pairs = zip(numerators.flat, denominators.flat, strict=True)
    return np.array([int(long // q * p) for p, q in pairs], object).reshape(numerators.shape)


def spooled(job: Job, blocks: Iterable[Block]) -> Spool:
    spool = Spool()
    for block in _regrouped(blocks):
        job.check_shape(spool.rows + len(block), block.columns)
        spool.append(block)
    return spool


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


def assemble(
    job: Job,
    shape: tuple[int, int],
    read: Callable[[], Iterable[Block]],
    numbers: str,
    names: Sequence[str] = (),
) -> Matrix:
    """The selected rows and columns, with --numbers binary and --transpose applied."""
    rows, columns = shape
    if rows == 0:
        raise job.error("; ".join(["there are no rows of numbers", *job.notes]))
    if (width := rows if job.options.transpose else columns) > job.options.max_columns:
        raise job.past("max_columns", f"a width of {width:,} columns")
    if job.options.numbers == "binary" and numbers != BINARY:
        read, numbers = spooled(job, _rounded(job, read())).span, ROUNDED
    if job.options.transpose:
        read = spooled(job, _transposed(read, rows, columns)).span
        rows, columns, names = columns, rows, ()
        job.note("transposed, as asked")
    shown = tuple(map(printable, names)) if any(names) else ()
    return Matrix(rows, columns, read, printable(job.name), numbers, tuple(job.notes), shown)


def _rounded(job: Job, blocks: Iterable[Block]) -> Iterator[Block]:
    seen = 0
    for block in blocks:
        floats = nearest_floats(block)
        for row, column in np.argwhere(np.isinf(floats))[:1]:
            cause = "the entry is too large for a binary float; leave out --numbers binary"
            raise job.error(cause, array_place(seen + row, column))
        yield Block(floats)
        seen += len(block)


def _transposed(read: Callable[[], Iterable[Block]], rows: int, columns: int) -> Iterator[Block]:
    step = max(1, _BLOCK_ENTRIES // rows)
    for start in range(0, columns, step):
        # Copies, since a view would keep the whole of each block alive.
        strip = [Block(b.values[:, start : start + step].copy(), b.denominator) for b in read()]
        yield Block.stack(strip, min(step, columns - start)).T


def array_place(row: int, column: int, names: Sequence[str] = ()) -> str:
    name = f" {names[column][:40]!r}" if names else ""
    return f"row {row}, column {column}{name} (counting from 0)"
