"""A `Matrix` that is at hand, from which rows and columns are to be chosen."""

from collections.abc import Iterator
from functools import partial

from exact.core.block import Block
from proofs_checks.inputs.arrays.dense import exact_blocks
from proofs_checks.inputs.choices import RowChoice
from proofs_checks.inputs.decoded import SHORTEST, Batch, Columns, Decoded, Mask, masked
from proofs_checks.inputs.job import Job
from proofs_checks.inputs.matrix import Matrix


def of_matrix(job: Job, matrix: Matrix) -> Decoded:
    def keep(kept: list[int]) -> Columns:
        asked = matrix.between(0, RowChoice(job).end)
        decimal = job.options.numbers == "decimal" and any(block.holds_floats for block in asked)
        everything = kept == list(range(matrix.columns))

        def exact(block: Block, wanted: Mask) -> Iterator[Block]:
            part = masked(block if everything else block[:, kept], wanted)
            yield from exact_blocks(job, part.values) if decimal and part.holds_floats else [part]

        def batches(row: int) -> Iterator[Batch]:
            for first, block in matrix.between(row, matrix.rows).positioned():
                yield Batch(row + first, len(block), partial(exact, block))

        numbers = SHORTEST if decimal else matrix.numbers
        return Columns(kept, numbers, batches, matrix.seeks, cheap=not decimal, sound=True)

    return Decoded(matrix.rows, matrix.columns, keep, matrix.column_names)
