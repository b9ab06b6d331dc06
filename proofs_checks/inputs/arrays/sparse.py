"""Exact entries with their places, kept sparse and made dense a block at a time."""

from array import array
from collections.abc import Iterator
from functools import partial

import numpy as np

from exact.core.block import Array, Block
from proofs_checks.inputs.decoded import (
    AS_TYPED,
    Batch,
    Columns,
    Decoded,
    Mask,
    batch_ends,
    batch_rows,
    masked,
    ratio_blocks,
)
from proofs_checks.inputs.job import Job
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

    def decoded(self, height: int, width: int, first_column: int = 0) -> Decoded:
        """Column `first_column` of the entries becomes column 0."""
        self._job.check_shape(height, width)
        return Decoded(height, width, partial(self._columns, height, width, first_column))

    def _columns(self, height: int, width: int, first_column: int, kept: list[int]) -> Columns:
        job, step, chosen = self._job, batch_rows(width), set(kept)
        gaps: dict[int, list[tuple[int, str]]] = {}
        for row, column, place in self._gaps:
            if column - first_column in chosen:
                gaps.setdefault(row // step, []).append((row % step, place))
        rows, columns = np.array(self.rows, np.int64), np.array(self.columns, np.int64)
        order = np.argsort(rows, kind="stable")
        rows, columns = rows[order], columns[order] - first_column
        numerators = np.array(self._numerators, object)[order]
        denominators = np.array(self._denominators, object)[order]
        values = {}
        for batch in np.unique(rows // step).tolist():
            part = slice(*np.searchsorted(rows, [batch * step, (batch + 1) * step]))
            places = rows[part] % step * width + columns[part]
            values[batch] = _summed(places, numerators[part], denominators[part])
        everything = kept == list(range(width))

        def exact(batch: int, wanted: Mask) -> list[Block]:
            complete = wanted.copy()
            for row, place in gaps.get(batch, ()):
                if wanted[row] and not job.options.drop_missing:
                    raise job.error(f"the value is missing; {MISSING_HINT}", place)
                complete[row] = False
            block = _dense(len(wanted), width, values.get(batch))
            return [masked(block if everything else block[:, kept], complete)]

        def batches(row: int) -> Iterator[Batch]:
            for start, stop in batch_ends(row, height, width):
                yield Batch(start, stop - start, partial(exact, start // step))

        return Columns(kept, AS_TYPED, batches, seeks=True, cheap=True, sound=not gaps)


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
