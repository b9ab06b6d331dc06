"""Exact entries with their places, kept sparse and made dense a block at a time."""

from array import array
from collections.abc import Iterator

import numpy as np

from exact.core.block import Array, Block
from proofs_checks.inputs.assembly import AS_TYPED, assemble, batch_rows, ratio_blocks
from proofs_checks.inputs.job import Job
from proofs_checks.inputs.matrix import Matrix
from proofs_checks.inputs.selection import RowPicker, chosen_columns
from proofs_checks.inputs.table import cells
from proofs_checks.inputs.table.cells import Kind, Ratio
from proofs_checks.inputs.table.numbers import MISSING_HINT


class Entries:
    """Entries that share a place add up."""

    def __init__(self, job: Job) -> None:
        self.rows, self.columns = array("q"), array("q")
        self._job = job
        self._numerators: list[int] = []
        self._denominators: list[int] = []
        self._gaps: list[tuple[int, int, str]] = []

    def value(self, text: str, place: str) -> Ratio | None:
        """None for a missing value. These formats know no separators and no fractions."""
        try:
            if "," in text or "'" in text or "/" in text:
                raise ValueError(f"{text[:40]!r} is not a number in this format")
            return cells.parse(text, ".", self._job.options)
        except ValueError as error:
            if cells.kind(text) is Kind.MISSING:
                return None
            raise self._job.error(str(error), place) from None

    def add(self, row: int, column: int, value: Ratio | None, place: str) -> None:
        if value is None:
            self._gaps.append((row, column, place))
        elif value[0]:
            self.rows.append(row)
            self.columns.append(column)
            self._numerators.append(value[0])
            self._denominators.append(value[1])

    def matrix(self, height: int, width: int, first_column: int = 0) -> Matrix:
        """Column `first_column` of the entries becomes column 0."""
        job = self._job
        job.check_shape(height, width)
        kept = chosen_columns(job, width)
        asked = RowPicker(job).kept_of(height)
        dropped = self._incomplete_rows({column + first_column for column in kept})
        rows, columns = np.array(self.rows, np.int64), np.array(self.columns, np.int64)
        order = np.argsort(rows, kind="stable")
        rows, columns = rows[order], columns[order] - first_column
        numerators = np.array(self._numerators, object)[order]
        denominators = np.array(self._denominators, object)[order]
        step = batch_rows(width)
        values = {}
        for batch in np.unique(rows // step).tolist():
            part = slice(*np.searchsorted(rows, [batch * step, (batch + 1) * step]))
            places = rows[part] % step * width + columns[part]
            values[batch] = _summed(places, numerators[part], denominators[part])
        everything = kept == list(range(width))

        def read() -> Iterator[Block]:
            picker = RowPicker(job)
            while not picker.done and (start := picker.seen) < height:
                wanted = picker.take(min(step, height - start))
                wanted[dropped[(start <= dropped) & (dropped < start + step)] - start] = False
                if wanted.any():
                    block = _dense(len(wanted), width, values.get(start // step))
                    block = block if wanted.all() else block[wanted]
                    yield block if everything else block[:, kept]

        return assemble(job, (asked - len(dropped), len(kept)), read, AS_TYPED)

    def _incomplete_rows(self, columns: set[int]) -> Array:
        picker = RowPicker(self._job)
        gaps = [gap for gap in self._gaps if gap[1] in columns and picker.keeps(gap[0])]
        if gaps and not self._job.options.drop_missing:
            raise self._job.error(f"the value is missing; {MISSING_HINT}", gaps[0][2])
        rows = np.unique(np.array([row for row, _, _ in gaps], np.int64))
        self._job.note_incomplete(len(rows))
        return rows


def _summed(places: Array, numerators: Array, denominators: Array) -> tuple[Array, Block]:
    (whole,) = ratio_blocks(numerators[None], denominators[None])
    distinct, slots = np.unique(places, return_inverse=True)
    if len(distinct) == len(places):
        return places, whole
    sums = np.zeros(len(distinct), object)
    np.add.at(sums, slots, whole.values[0].astype(object))
    return distinct, Block.of_integers(sums[None], whole.denominator)


def _dense(height: int, width: int, entries: tuple[Array, Block] | None) -> Block:
    if entries is None:
        return Block.zeros(height, width)
    places, block = entries
    values = np.zeros(height * width, block.values.dtype)
    values[places] = block.values[0]
    return Block(values.reshape(height, width), block.denominator)
