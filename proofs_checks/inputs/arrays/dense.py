"""Numbers that arrive in binary: numpy arrays, a batch of rows at a time."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from decimal import Decimal
from functools import partial
from typing import Any

import numpy as np

from exact.core.block import Array, Block
from exact.core.scalars import rational
from proofs_checks.inputs.decoded import (
    AS_TYPED,
    BINARY,
    INTEGERS,
    SHORTEST,
    Batch,
    Columns,
    Decoded,
    Mask,
    array_place,
    batch_ends,
    ratio_blocks,
)
from proofs_checks.inputs.job import Job
from proofs_checks.inputs.table.numbers import MISSING_HINT


def matrix_shape(job: Job, shape: Sequence[int]) -> tuple[int, int]:
    if len(shape) == 1:
        job.note("took the vector as one column")
        shape = (shape[0], 1)
    if len(shape) != 2 or min(shape) < 0:
        raise job.error(f"an array of shape {tuple(shape)} is not a matrix")
    job.check_shape(shape[0], shape[1])
    return shape[0], shape[1]


def check_real(job: Job, dtype: np.dtype[Any]) -> None:
    if dtype.kind == "c":
        raise job.error("the entries are complex, and must be real")
    if dtype.kind not in "biufO":
        raise job.error(f"the entries are of type {dtype}, not numbers")


def describe(job: Job, kinds: Iterable[str]) -> str:
    """How entries of these numpy kinds are taken."""
    inexact = set(kinds) - set("biu")
    floats = SHORTEST if job.options.numbers == "decimal" else BINARY
    if "O" in inexact:
        return f"{AS_TYPED}, and {floats}"
    return floats if inexact else INTEGERS


def of_slices(
    job: Job, shape: tuple[int, int], dtype: np.dtype[Any], fetch: Callable[[int, int], Array]
) -> Decoded:
    """`fetch(start, stop)` gives rows, and is cheap enough to call again on every pass."""
    check_real(job, dtype)
    rows, width = shape
    numbers = describe(job, dtype.kind)
    slow = dtype.kind == "O" or dtype.itemsize > 8 or numbers == SHORTEST

    def keep(kept: list[int]) -> Columns:
        everything = kept == list(range(width))

        def exact(start: int, stop: int, wanted: Mask) -> Iterator[Block]:
            array = fetch(start, stop) if everything else fetch(start, stop)[:, kept]
            return checked_blocks(job, start, array, kept, (), wanted)

        def batches(row: int) -> Iterator[Batch]:
            for start, stop in batch_ends(row, rows, width):
                yield Batch(start, stop - start, partial(exact, start, stop))

        return Columns(kept, numbers, batches, seeks=True, cheap=not slow)

    return Decoded(rows, width, keep)


def checked_blocks(
    job: Job, first: int, batch: Array, kept: Sequence[int], names: Sequence[str], wanted: Mask
) -> Iterator[Block]:
    """The wanted rows of a batch that holds the columns `kept`, from row `first` on."""
    missing, fault = _faults(batch)
    if missing is not None:
        if job.options.drop_missing:
            wanted = wanted & ~missing.any(axis=1)
        for row, column in np.argwhere((missing | fault) & wanted[:, None])[:1]:
            gap = f"the value is missing (NaN or empty); {MISSING_HINT}"
            cause = gap if missing[row, column] else "the entry is infinite, and must be finite"
            raise job.error(cause, array_place(first + row, kept[column], names))
    try:
        yield from exact_blocks(job, np.asarray(batch if wanted.all() else batch[wanted]))
    except ValueError:
        for (row, column), value in np.ndenumerate(batch):
            if wanted[row]:
                _check_entry(job, value, array_place(first + row, kept[column], names))
        raise


def _check_entry(job: Job, value: Any, place: str) -> None:
    if isinstance(value, complex | np.complexfloating):
        raise job.error(f"{value} is complex, and entries must be real", place)
    try:
        rational(value)
    except ValueError as error:
        raise job.error(str(error), place) from None


def is_missing(value: Any) -> bool:
    if isinstance(value, float | np.floating):
        return bool(value != value)
    if isinstance(value, Decimal):
        return value.is_nan()
    return value is None or type(value).__name__ in ("NAType", "NaTType", "MaskedConstant")


def _faults(batch: Array) -> tuple[Array | None, Any]:
    """Where entries are missing, or None if all is well, and where they are infinite."""
    masked = np.ma.getmask(batch)
    data = np.asarray(batch)
    if data.dtype.kind == "O":
        return np.vectorize(is_missing, [bool])(data) | masked, False
    if not masked.any() and (data.dtype.kind != "f" or np.isfinite(data).all()):
        return None, False
    return np.isnan(data) | masked, np.isinf(data)


def shortest_decimal(value: Any) -> Any:
    """A finite float as the shortest text that its own type reads back; anything else as it is."""
    if getattr(value, "is_Float", False) and rational(value) == float(value):  # sympy's
        value = float(value)
    if not isinstance(value, float | np.floating) or not np.isfinite(value):
        return value
    return repr(float(value)) if isinstance(value, float) else np.format_float_scientific(value)


def exact_blocks(job: Job, batch: Array) -> Iterator[Block]:
    if not len(batch):
        return
    decimal = job.options.numbers == "decimal" and batch.dtype.kind in "fO"
    if not decimal and (block := _as_it_is(batch)) is not None:
        yield block
        return
    values = list(map(rational, map(shortest_decimal, batch.flat) if decimal else batch.flat))
    numerators = np.array([int(value.numerator) for value in values], object)
    denominators = np.array([int(value.denominator) for value in values], object)
    yield from ratio_blocks(numerators.reshape(batch.shape), denominators.reshape(batch.shape))


def _as_it_is(batch: Array) -> Block | None:
    """Integers and doubles. The twin's own conversion is not used, since the twin is judged."""
    kind, types = batch.dtype.kind, set(map(type, batch.flat)) if batch.dtype.kind == "O" else None
    if types == {float} or (kind == "f" and np.can_cast(batch.dtype, np.float64)):
        doubles = batch.astype(np.float64, copy=False)
        return Block(doubles) if np.isfinite(doubles).all() else None
    if np.can_cast(batch.dtype, np.int64):
        return Block(batch.astype(np.int64, copy=False))
    return Block.of_integers(batch.astype(object)) if kind == "u" or types == {int} else None


def of_dense(job: Job, array: Array) -> Decoded:
    shape = matrix_shape(job, array.shape)
    table = array if array.ndim == 2 else array[:, None]
    return of_slices(job, shape, array.dtype, lambda start, stop: table[start:stop])


def of_scipy(job: Job, matrix: Any) -> Decoded:
    shape = matrix_shape(job, matrix.shape)
    check_real(job, matrix.dtype)
    if matrix.format != "csr":
        job.check_loaded(4 * shape[0], "an index of the rows")
    by_rows = (matrix if matrix.ndim == 2 else matrix.reshape(shape)).tocsr()
    return of_slices(job, shape, by_rows.dtype, lambda start, stop: by_rows[start:stop].toarray())
