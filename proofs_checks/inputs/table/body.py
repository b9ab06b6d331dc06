"""A table's records, turned into exact blocks."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import replace
from functools import partial
from itertools import chain, compress, islice

import numpy as np

from exact.core.block import Array, Block
from proofs_checks.base.errors import InputError
from proofs_checks.inputs.choices import RowChoice
from proofs_checks.inputs.decoded import (
    AS_TYPED,
    Batch,
    Columns,
    Decoded,
    Mask,
    masked,
    ratio_blocks,
)
from proofs_checks.inputs.job import Job, counted, shown
from proofs_checks.inputs.table import plain
from proofs_checks.inputs.table.cells import PADDING, Kind, Ratio, Unreadable, column_kind, kind
from proofs_checks.inputs.table.heading import find_heading, telling
from proofs_checks.inputs.table.layout import SUMMARY_ROWS, Labels, Layout, find_data, find_margin
from proofs_checks.inputs.table.numbers import BadCell, Numbers
from proofs_checks.inputs.table.records import Record, Style, column_of, has_data, row_names
from proofs_checks.inputs.table.tags import Tags

_SAMPLE_RECORDS = 300
_BATCH_CELLS = 2**16


def decode_table(job: Job, records: Iterable[Record], style: Style) -> Decoded:
    groups = _grouped(iter(records))
    body = Body(job, head := next(groups, []), style)

    def batches() -> Iterator[Batch]:
        yield body.batch(head)
        for group in groups:
            # Joined again, by a character that text cannot hold, they may suit the quick reader.
            lines = ("\0".join(record.cells) + "\n" for record in group)
            quick = style.declared and '"' not in (text := "".join(lines))
            yield (quick and body.plain_batch(text, "\0")) or body.batch(group)

    return body.decoded(batches())


def _grouped(records: Iterator[Record]) -> Iterator[list[Record]]:
    for first in records:
        group, cells = [first], len(first.cells)
        while (cells < _BATCH_CELLS or len(group) <= 8) and (record := next(records, None)):
            group.append(record)
            cells += len(record.cells)
        yield group


class Body:
    """Takes the layout from the first records. `batch` is then given all of them, in order."""

    def __init__(self, job: Job, head: list[Record], style: Style) -> None:
        self._job, self._style = job, style
        self._seen = self._empty_rows = 0
        self._numbers = Numbers(job, style.point_is_usual)
        sample = list(islice((r for r in head if any(r.cells)), _SAMPLE_RECORDS))
        if not sample:
            raise job.error("it is empty: there are no rows of numbers")
        if style.padded:
            widest = max(record.width for record in sample)
            sample = [r._replace(cells=(r.cells + [""] * widest)[:widest]) for r in sample]
        heading = style.heading or find_heading(job, sample, style)
        body = sample[heading.start :]
        if not any(map(has_data, sample)) and not style.heading:
            cause = f"{shown(sample[0].cells[0])} is not a number, and there are no rows of numbers"
            raise job.error(cause, f"{style.unit} {sample[0].line}, column 1")
        if not body:
            raise job.error("there is a header, and no rows of numbers below it")
        self._first_line = sample[heading.start - 1].line + 1 if heading.start else 0
        self._numbered = heading.numbered
        self._top_line = 0 if style.heading else body[0].line
        self._sample = telling(job, body, style)
        self._layout = Layout(heading.width, heading.names, 0, [])
        if not style.declared:
            self._layout = find_margin(job, self._sample, heading.width, heading.names)

    def decoded(
        self, batches: Iterable[Batch], at_end: Callable[[], None] = lambda: None
    ) -> Decoded:
        """`batches` must be lazy: it is drawn from only when the columns have been chosen."""
        margin, names = self._layout.margin, self._layout.names[self._layout.margin :]
        # Row names that are words are labels like any others, and are watched as such.
        optional = {
            j: reason
            for j, reason in row_names(names).items()
            if column_kind(column_of(self._sample, margin + j)) is not Kind.WORD
        }
        keep = partial(self._keep, batches, at_end)
        return Decoded(None, self._layout.width - margin, keep, names, optional)

    def _keep(
        self, batches: Iterable[Batch], at_end: Callable[[], None], kept: list[int]
    ) -> Columns:
        job, bare, spaced = self._job, self._layout, self._style.delimiter == " "
        chosen = [bare.margin + j for j in kept]
        if self._style.declared:
            self._layout = layout = replace(bare, data=chosen)
        else:
            self._layout = layout = find_data(job, self._sample, bare, chosen, spaced)
        self._labels = Labels(job, layout)
        tagged = 0 in layout.labels and not layout.names and job.options.rows is None
        self._tags = Tags(job) if tagged else None
        data = [j - layout.margin for j in layout.data]
        return Columns(data, AS_TYPED, lambda _: batches, finish=partial(self._finish, at_end))

    def batch(self, records: list[Record], comments: Sequence[Record] = ()) -> Batch:
        """`comments` are the lines left out from among the records, which must not be rows."""
        for comment in filter(self._is_labelled_row, comments):
            cause = f"{shown(comment.cells[0])} may start a comment, or be the label of a row"
            raise self._error(comment, 0, f"{cause}; pass --comments or --no-comments")
        records = [record for record in records if record.line >= self._first_line]
        filled = [record for record in records if any(record.cells)]
        self._empty_rows += len(records) - len(filled)
        first, self._seen = self._seen, self._seen + len(filled)
        return Batch(first, len(filled), partial(self._blocks, filled))

    def _blocks(self, records: list[Record], wanted: Mask) -> Iterator[Block]:
        records = list(compress(records, wanted))
        columns = list(zip(*map(self._cells, records), strict=True))
        for column in (*self._layout.index, *self._layout.labels):
            self._labels.add(column, columns[column])
        rows = list(zip(*self._values(records, columns), strict=True))
        if any(complete := [None not in row for row in rows]):
            flat = chain.from_iterable(chain.from_iterable(compress(rows, complete)))
            pairs = np.fromiter(flat, object).reshape(sum(complete), -1, 2)
            tags = compress(columns[0], complete)
            for block in ratio_blocks(pairs[:, :, 0], pairs[:, :, 1]):
                if self._tags:
                    self._tags.add(list(islice(tags, len(block))), block)
                yield block

    def plain_batch(self, text: str, delimiter: str) -> Batch | None:
        """Whole lines by the quick reader. None leaves them, untouched, to `batch`."""
        layout = self._layout
        if self._job.options.max_digits < plain.MAX_DIGITS:
            return None
        if self._numbered and f"\n{delimiter.join(self._numbered)}\n" in f"\n{text}":
            return None
        if not (found := plain.split(text, delimiter, layout.width)):
            return None
        raw, starts, ends = found
        if (starts[:, layout.empty] != ends[:, layout.empty]).any():
            return None
        data = slice(None) if layout.data == list(range(layout.width)) else layout.data
        block = plain.decimals(raw, starts[:, data], ends[:, data], self._numbers.mark)
        if block is None:
            return None
        first, self._seen = self._seen, self._seen + len(block)
        return Batch(first, len(block), partial(self._plain_blocks, block, raw, starts, ends))

    def _plain_blocks(
        self, block: Block, raw: bytes, starts: Array, ends: Array, wanted: Mask
    ) -> list[Block]:
        layout, block = self._layout, masked(block, wanted)
        for j in (*layout.index, *layout.labels):
            rows = wanted if j in layout.labels else np.flatnonzero(wanted)[-SUMMARY_ROWS:]
            spans = zip(starts[rows, j].tolist(), ends[rows, j].tolist(), strict=True)
            cells = [raw[start:end].decode().strip(PADDING) for start, end in spans]
            self._labels.add(j, cells)
            if self._tags and j == 0:
                self._tags.add(cells, block)
        return [block]

    def _finish(self, at_end: Callable[[], None], rows: int) -> None:
        at_end()
        self._labels.finish(rows)
        if self._tags:
            self._tags.check(len(self._layout.data))
        if self._empty_rows:
            self._job.note(f"left out {counted(self._empty_rows, 'row')} of empty cells")

    def _is_labelled_row(self, record: Record) -> bool:
        layout, cells = self._layout, record.cells
        fits = record.line >= self._first_line and record.width <= layout.width <= len(cells)
        kinds = {kind(cells[j]) for j in layout.data} if fits and 0 not in layout.data else set()
        return Kind.WORD not in kinds and bool(kinds - {Kind.MISSING})

    def _cells(self, record: Record) -> list[str]:
        cells, width = record.cells, self._layout.width
        if cells == self._numbered:
            cause = "the row repeats the header; leave it out, or pass --header if it is data"
            raise self._error(record, 0, cause)
        if len(cells) == width:
            return cells
        if record.width <= width and (len(cells) > width or self._style.padded):
            return (cells + [""] * width)[:width]
        count = max(record.width, min(len(cells), width))
        cause = f"the row has {counted(count, 'cell')}, and the table {counted(width, 'column')}"
        if self._style.delimiter:
            cause += f" (split at {shown(self._style.delimiter)}; --delimiter changes that)"
        if not (has_data(record) or self._style.declared or self._in_preamble(record)):
            cause += "; --rows stops before a footer"
        elif not self._style.declared and RowChoice(self._job).stored(0) >= len(self._sample):
            cause += f"; --skip-lines {record.line - 1} starts a table here"
        raise self._error(record, min(count, width), cause + self._top_hint(record))

    def _values(
        self, records: list[Record], columns: list[tuple[str, ...]]
    ) -> list[list[Ratio | None]]:
        """The data columns' values. Of several faults, the first in the file is reported."""
        layout = self._layout
        self._numbers.settle(chain.from_iterable(columns[j] for j in layout.data))
        values, faults = [], []
        for j in layout.empty:
            stray = [i for i, cell in enumerate(columns[j]) if cell][:1]
            faults += [(i, j, "the column is empty in the rows above this one") for i in stray]
        for j in layout.data:
            try:
                values.append(self._numbers.column(columns[j], j in layout.booleans))
            except BadCell as fault:
                cause = str(fault)
                cell = columns[j][fault.position]
                worded = kind(cell) not in (Kind.NUMBER, Kind.MISSING)
                if worded and not isinstance(cell, Unreadable):
                    cause += self._top_hint(records[fault.position])
                if worded or not any(columns[j]):
                    cause += f"; --drop {j - layout.margin} leaves out the whole column"
                faults.append((fault.position, j, cause))
        if faults:
            position, column, cause = min(faults)
            raise self._error(records[position], column, cause)
        return values

    def _top_hint(self, record: Record) -> str:
        if record.line != self._top_line:
            return ""
        header = "" if self._layout.names else "; --header takes this row as names"
        return header + "; --skip-lines ignores lines at the top" * (not self._in_preamble(record))

    def _in_preamble(self, record: Record) -> bool:
        return bool(self._job.advice and self._job.advice(f"line {record.line}"))

    def _error(self, record: Record, column: int, cause: str) -> InputError:
        names = self._layout.names
        name = f" ({shown(names[column])})" if column < len(names) and names[column] else ""
        place = f"{self._style.unit} {record.line}, column {column + 1}{name}"
        return self._job.error(cause, place)
