"""Matrices that are already in Python."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from functools import partial
from itertools import chain, islice
from typing import Any

import numpy as np

from exact.core.block import Array, Block
from exact.core.rows import is_sparse
from proofs_checks.inputs.arrays import dense, frames
from proofs_checks.inputs.arrays.blocks import of_matrix
from proofs_checks.inputs.decoded import SHORTEST, Batch, Columns, Decoded, batch_rows
from proofs_checks.inputs.job import Job
from proofs_checks.inputs.matrix import Matrix


def decode(job: Job, A: Any) -> Decoded:
    if isinstance(A, Matrix):
        return of_matrix(job, A)
    if is_sparse(A):
        return dense.of_scipy(job, A)
    if isinstance(A, np.ndarray):
        return _of_numpy(job, A)
    if hasattr(A, "iloc"):
        return frames.of_frame(job, frames.of_pandas(job, A.to_frame() if A.ndim == 1 else A))
    if hasattr(A, "to_arrow") and hasattr(A, "iter_rows"):  # polars
        A = A.to_arrow()
    if hasattr(A, "column_names") and hasattr(A, "schema"):
        return _of_arrow(job, A)
    for method in ("to_Matrix", "as_explicit", "tolist"):  # sympy, flint, and others' arrays
        A = getattr(A, method)() if hasattr(A, method) else A
    if not isinstance(A, Block | str | bytes | Mapping) and isinstance(A, Iterable):
        rows = iter(A)
        head = list(islice(rows, 1))
        if head and _is_flat(head[0]):
            return _of_rows(job, len(head[0]), chain(head, rows))
        A = chain(head, rows)
    return of_matrix(job, Matrix.of(A, job.name))


def _is_flat(row: Any) -> bool:
    listed = isinstance(row, Sequence) and not isinstance(row, str | bytes)
    return listed or getattr(row, "ndim", 0) == 1


def _of_numpy(job: Job, array: Array) -> Decoded:
    if array.dtype.names and array.ndim == 1:
        frame = frames.of_records(len(array), array.dtype, lambda start, stop: array[start:stop])
        return frames.of_frame(job, frame)
    if array.dtype.kind in "UT":
        array = array.astype(object)
    return dense.of_dense(job, np.asarray(array) if isinstance(array, np.matrix) else array)


def _of_arrow(job: Job, table: Any) -> Decoded:
    def batches(fields: list[int], height: int, row: int) -> frames.Batches:
        for start in range(row, len(table), height):
            yield start, [table.column(field).slice(start, height) for field in fields]

    return frames.of_frame(job, frames.of_arrow(job, table.schema, len(table), batches))


def _of_rows(job: Job, width: int, rows: Iterator[Any]) -> Decoded:
    job.check_shape(1, width)

    def entries(position: int, row: Any) -> list[Any]:
        if isinstance(row, str | bytes | Mapping | set) or not isinstance(row, Iterable):
            raise job.error("expected a sequence of numbers", f"row {position} (counting from 0)")
        # A copy, since an iterator may fill one buffer again and again.
        if len(values := list(row)) != width:
            cause = f"the row has {len(values)} entries, and the matrix {width} columns"
            raise job.error(cause, f"row {position} (counting from 0)")
        return values

    def batches(kept: list[int], _: int) -> Iterator[Batch]:
        flat, first = chain.from_iterable(entries(*numbered) for numbered in enumerate(rows)), 0
        while len(batch := np.fromiter(islice(flat, batch_rows(width) * width), object)):
            table = batch.reshape(-1, width)[:, kept]
            exact = partial(dense.checked_blocks, job, first, table, kept, ())
            yield Batch(first, len(table), exact)
            first += len(table)

    numbers = SHORTEST if job.options.numbers == "decimal" else Matrix.numbers
    return Decoded(None, width, lambda kept: Columns(kept, numbers, partial(batches, kept)))
