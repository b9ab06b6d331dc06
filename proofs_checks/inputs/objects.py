"""Matrices that are already in Python."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import chain, islice
from typing import Any

import numpy as np

from exact.core.block import Array, Block
from exact.core.rows import is_sparse
from proofs_checks.inputs import arrays, assembly, frames
from proofs_checks.inputs.assembly import assemble, batch_rows
from proofs_checks.inputs.job import Job
from proofs_checks.inputs.matrix import Matrix
from proofs_checks.inputs.selection import RowPicker, chosen_columns


def of_object(job: Job, A: Any) -> Matrix:
    if is_sparse(A):
        return arrays.of_scipy(job, A)
    if isinstance(A, np.ndarray):
        return _of_numpy(job, A)
    if hasattr(A, "iloc"):
        return frames.read_frame(job, frames.of_pandas(job, A.to_frame() if A.ndim == 1 else A))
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
    return selected(job, Matrix.of(A, job.name))


def _is_flat(row: Any) -> bool:
    listed = isinstance(row, Sequence) and not isinstance(row, str | bytes)
    return listed or getattr(row, "ndim", 0) == 1


def _of_numpy(job: Job, array: Array) -> Matrix:
    if array.dtype.names and array.ndim == 1:
        frame = frames.of_records(len(array), array.dtype, lambda start, stop: array[start:stop])
        return frames.read_frame(job, frame)
    if array.dtype.kind in "UT":
        array = array.astype(object)
    return arrays.of_dense(job, np.asarray(array) if isinstance(array, np.matrix) else array)


def _of_arrow(job: Job, table: Any) -> Matrix:
    def batches(fields: list[int], height: int) -> Iterator[list[Any]]:
        for start in range(0, len(table), height):
            yield [table.column(field).slice(start, height) for field in fields]

    return frames.read_frame(job, frames.of_arrow(job, table.schema, len(table), batches))


def _of_rows(job: Job, width: int, rows: Iterator[Any]) -> Matrix:
    job.check_shape(1, width)
    kept = chosen_columns(job, width)

    def entries(position: int, row: Any) -> list[Any]:
        if isinstance(row, str | bytes | Mapping | set) or not isinstance(row, Iterable):
            raise job.error("expected a sequence of numbers", f"row {position} (counting from 0)")
        # A copy, since an iterator may fill one buffer again and again.
        if len(values := list(row)) != width:
            cause = f"the row has {len(values)} entries, and the matrix {width} columns"
            raise job.error(cause, f"row {position} (counting from 0)")
        return values

    def batches() -> Iterator[Array]:
        flat = chain.from_iterable(entries(*numbered) for numbered in enumerate(rows))
        while len(batch := np.fromiter(islice(flat, batch_rows(width) * width), object)):
            yield batch.reshape(-1, width)[:, kept]

    decimal = job.options.numbers == "decimal"
    return arrays.of_batches(job, kept, batches(), assembly.SHORTEST if decimal else "exact values")


def selected(job: Job, matrix: Matrix) -> Matrix:
    options, names = job.options, matrix.column_names
    if not options.transpose and {options.columns, options.drop, options.rows, options.numbers} == {
        None
    }:
        if matrix.columns > options.max_columns:
            raise job.past("max_columns", f"a width of {matrix.columns:,} columns")
        return matrix
    kept = chosen_columns(job, matrix.columns, names)
    rows = RowPicker(job).kept_of(matrix.rows)

    def read() -> Iterator[Block]:
        picker = RowPicker(job)
        for block in matrix:
            if (wanted := picker.take(len(block))).any():
                yield block[wanted][:, kept]
            if picker.done:
                return

    chosen = replace(matrix, rows=rows, columns=len(kept), read=read)
    if options.numbers == "decimal" and any(block.holds_floats for block in chosen):
        decimals = chain.from_iterable(
            arrays.exact_blocks(job, block.values) if block.holds_floats else [block]
            for block in chosen
        )
        spool = assembly.spooled(job, decimals)
        chosen = replace(chosen, read=spool.span, numbers=assembly.SHORTEST)
    kept_names = [names[column] for column in kept] if names else []
    return assemble(job, (rows, len(kept)), chosen.read, chosen.numbers, kept_names)
