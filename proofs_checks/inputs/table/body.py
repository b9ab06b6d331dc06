"""A table's records, turned into exact blocks."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import chain, compress, islice

import numpy as np

from exact.core.block import Block
from proofs_checks.base.errors import InputError
from proofs_checks.inputs.assembly import AS_TYPED, assemble, ratio_blocks, spooled
from proofs_checks.inputs.job import Job, counted, shown
from proofs_checks.inputs.matrix import Matrix
from proofs_checks.inputs.selection import RowPicker
from proofs_checks.inputs.table import plain
from proofs_checks.inputs.table.cells import PADDING, Kind, Ratio, kind
from proofs_checks.inputs.table.heading import Heading, find_heading
from proofs_checks.inputs.table.layout import SUMMARY_ROWS, Labels, find_layout
from proofs_checks.inputs.table.numbers import BadCell, Numbers
from proofs_checks.inputs.table.records import Record, has_data

_SAMPLE_RECORDS = 300
_BATCH_CELLS = 2**16


@dataclass(frozen=True)
class Style:
    """How a format's records are to be taken. `unit` is its word for one of them."""

    unit: str = "line"
    delimiter: str = ""
    point_is_usual: bool = True  # so that 1.234, with no other evidence, is not 1234
    padded: bool = False  # a record may stop before its last, empty cells
    heading: Heading | None = None  # where the format itself says what the header is


def batches(records: Iterable[Record]) -> Iterator[list[Record]]:
    stream = iter(records)
    for first in stream:
        yield [first, *islice(stream, max(_BATCH_CELLS // max(len(first.cells), 1), 8))]


def read_table(job: Job, records: Iterable[Record], style: Style) -> Matrix:
    stream = batches(records)
    head = next(stream, [])
    body = Body(job, head, style)
    return body.matrix(chain.from_iterable(map(body.blocks, chain([head], stream))))


class Body:
    """Takes the layout from the first records. `blocks` is then given all of them, in order."""

    def __init__(self, job: Job, head: list[Record], style: Style) -> None:
        self._job, self._style = job, style
        self.picker = RowPicker(job)
        self._empty_rows = self._incomplete_rows = 0
        sample = list(islice((r for r in head if any(r.cells)), _SAMPLE_RECORDS))
        if not sample:
            raise job.error("it is empty: there are no rows of numbers")
        if style.padded:
            widest = max(record.width for record in sample)
            sample = [r._replace(cells=(r.cells + [""] * widest)[:widest]) for r in sample]
        spaced = style.delimiter == " "
        heading = style.heading or find_heading(job, sample, style.unit, spaced)
        body = sample[heading.start :]
        if not any(map(has_data, sample)) and not style.heading:
            cause = f"{shown(sample[0].cells[0])} is not a number, and there are no rows of numbers"
            raise job.error(cause, f"{style.unit} {sample[0].line}, column 1")
        if not body:
            raise job.error("there is a header, and no rows of numbers below it")
        self._first_line = sample[heading.start - 1].line + 1 if heading.start else 0
        self._numbered = heading.numbered
        self._top_line = 0 if style.heading else body[0].line
        self._layout = find_layout(job, body, heading.width, heading.names, spaced)
        self._numbers = Numbers(job, style.point_is_usual)
        self._labels = Labels(job, self._layout)

    def blocks(self, records: list[Record], comments: Sequence[Record] = ()) -> Iterator[Block]:
        """`comments` are the lines left out from among the records, which must not be rows."""
        if self.picker.done:
            return
        for comment in filter(self._is_labelled_row, comments):
            cause = f"{shown(comment.cells[0])} may start a comment, or be the label of a row"
            raise self._error(comment, 0, f"{cause}; pass --comments or --no-comments")
        records = [record for record in records if record.line >= self._first_line]
        filled = [record for record in records if any(record.cells)]
        self._empty_rows += len(records) - len(filled)
        records = list(compress(filled, self.picker.take(len(filled))))
        if not records:
            return
        columns = list(zip(*map(self._cells, records), strict=True))
        for column in (*self._layout.index, *self._layout.labels):
            self._labels.add(column, columns[column])
        values = self._values(records, columns)
        rows = [row for row in zip(*values, strict=True) if None not in row]
        self._incomplete_rows += len(records) - len(rows)
        if rows:
            flat = chain.from_iterable(chain.from_iterable(rows))
            pairs = np.fromiter(flat, object).reshape(len(rows), -1, 2)
            yield from ratio_blocks(pairs[:, :, 0], pairs[:, :, 1])

    def plain_block(self, text: str) -> Block | None:
        """Whole lines by the quick reader. None leaves them, untouched, to `blocks`."""
        layout = self._layout
        if self._job.options.max_digits < plain.MAX_DIGITS:
            return None
        if self._numbered and f"\n{self._style.delimiter.join(self._numbered)}\n" in f"\n{text}":
            return None
        if not (found := plain.split(text, self._style.delimiter, layout.width)):
            return None
        raw, starts, ends = found
        if (starts[:, layout.empty] != ends[:, layout.empty]).any():
            return None
        data = slice(None) if layout.data == list(range(layout.width)) else layout.data
        block = plain.decimals(raw, starts[:, data], ends[:, data], self._numbers.mark)
        if block is None:
            return None
        kept = self.picker.take(len(block))
        for j in (*layout.index, *layout.labels):
            rows = kept if j in layout.labels else np.flatnonzero(kept)[-SUMMARY_ROWS:]
            spans = zip(starts[rows, j].tolist(), ends[rows, j].tolist(), strict=True)
            self._labels.add(j, [raw[start:end].decode().strip(PADDING) for start, end in spans])
        return block if kept.all() else block[kept]

    def matrix(self, blocks: Iterable[Block]) -> Matrix:
        job, layout = self._job, self._layout
        spool = spooled(job, blocks)
        self.picker.kept_of(self.picker.seen)
        self._labels.finish(self.picker.seen)
        if self._empty_rows:
            job.note(f"left out {counted(self._empty_rows, 'row')} of empty cells")
        job.note_incomplete(self._incomplete_rows)
        names = [layout.names[j] for j in layout.data] if layout.names else []
        return assemble(job, (spool.rows, len(layout.data)), spool.span, AS_TYPED, names)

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
        if not has_data(record):
            cause += "; --rows stops before a footer"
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
                worded = kind(columns[j][fault.position]) not in (Kind.NUMBER, Kind.MISSING)
                if worded:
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
        return f"{header}; --skip-lines ignores lines at the top"

    def _error(self, record: Record, column: int, cause: str) -> InputError:
        names = self._layout.names
        name = f" ({shown(names[column])})" if column < len(names) and names[column] else ""
        place = f"{self._style.unit} {record.line}, column {column + 1}{name}"
        return self._job.error(cause, place)
