"""Which of a table's columns hold the matrix."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field, replace

from proofs_checks.inputs.choices import column_title
from proofs_checks.inputs.job import Job, counted, shown
from proofs_checks.inputs.table.cells import Census, Kind, column_kind, kind
from proofs_checks.inputs.table.records import Record, column_of, counts_rows, is_unnamed

_DATED = re.compile(r"(.*[\W_])?(date|datetime|datum|fecha)([\W_].*)?", re.IGNORECASE)
_SUMMARY = re.compile(r"(?i:(grand )?totals?|sum|summe|gesamt|mean|average):?|All")
_PERIOD = re.compile(r"(19|20)\d\d/(\d\d?|(19|20)\d\d)|(1[0-2]|\d)/(19|20)\d\d")

SUMMARY_ROWS = 3


@dataclass(frozen=True)
class Layout:
    """Positions count every cell of a record. The first `margin` are an index, or empty."""

    width: int
    names: Sequence[str]
    margin: int
    empty: list[int]
    data: list[int] = field(default_factory=list)
    booleans: list[int] = field(default_factory=list)
    labels: list[int] = field(default_factory=list)

    @property
    def index(self) -> list[int]:
        return [column for column in range(self.margin) if column not in self.empty]

    def title(self, column: int) -> str:
        return column_title(column - self.margin, self.names[self.margin :])


def find_margin(job: Job, body: list[Record], width: int, names: Sequence[str]) -> Layout:
    """The columns that are no part of the table, which positions therefore do not count."""
    columns = [column_of(body, j) for j in range(width)]
    unnamed = [not names or is_unnamed(names[j]) for j in range(width)]
    blank = [unnamed[j] and not any(columns[j]) for j in range(width)]
    if names:
        margin = unnamed.index(False) if False in unnamed else 0
        empty = [j for j in range(width) if blank[j]]
    else:
        margin = blank.index(False) if False in blank and len(body) > 1 else 0
        empty = list(range(margin))
        margin = margin or int(width > 1 and _has_row_names(body))
    if indexes := [j for j in range(margin) if j not in empty]:
        job.note(f"left out the index: {counted(len(indexes), 'unnamed column')} at the left")
    if empty:
        job.note(f"left out {counted(len(empty), 'empty column')}")
    return Layout(width, names, margin, empty)


def find_data(
    job: Job, body: list[Record], bare: Layout, chosen: list[int], spaced: bool
) -> Layout:
    """Judged from the first records; the reading of the rest holds each column to it."""
    width, names, empty = bare.width, bare.names, bare.empty
    columns = [column_of(body, j) for j in range(width)]
    kinds = {j: column_kind(columns[j]) for j in chosen if j not in empty}
    labels = [j for j in kinds if kinds[j] is Kind.WORD]
    # A word is an error where it was asked for, or where no second row shows it to be a label.
    if job.options.columns is not None or len(labels) == len(kinds) or len(body) + bool(names) < 2:
        labels = []
    labels = [j for j in labels if not _one_mistyped_number(columns[j])]
    data = [j for j in chosen if j in kinds and j not in labels]
    if not data:
        raise job.error("no columns are left")
    booleans = [j for j in data if kinds[j] is Kind.BOOLEAN]
    layout = replace(bare, data=data, booleans=booleans, labels=labels)
    for column in booleans:
        job.note(f"took true and false as 1 and 0 in {layout.title(column)}")
    for column in data:
        if names and _DATED.fullmatch(names[column][:100]):
            job.note(f"kept {layout.title(column)}, which holds numbers; --drop leaves it out")
    if not names and all(len(record.cells) > width for record in body):
        job.note("took the separator at the end of each line for no column")
    if job.options.columns is None and len(body) > 1:
        _question_columns(job, layout, columns, spaced)
    return layout


def _has_row_names(body: list[Record]) -> bool:
    """R's write.table puts its row numbers in quotes, and no other number."""
    names = column_of(body, 0)
    quoted = all(record.opening == '"' and not record.quoted for record in body)
    return quoted and all(map(str.isdigit, names)) and len(set(names)) == len(names) > 1


def _question_columns(job: Job, layout: Layout, columns: list[list[str]], spaced: bool) -> None:
    """Columns of numbers that may be no part of the matrix."""
    first, *others = layout.data
    for column in layout.data if layout.names else ():
        if all(map(_PERIOD.fullmatch, columns[column])):
            cause = f"{layout.title(column)} may hold dates or fractions"
            fix = f"--drop {column - layout.margin} leaves it out, and --columns : keeps it"
            raise job.error(f"{cause}, such as {shown(columns[column][0])}; {fix}")
    counter = columns[first]
    if layout.index or first != layout.margin or not others or len(counter) < 3:
        return
    if counts_rows(counter):
        floats = any(_written_by_python(columns[column]) for column in others)
        # Between spaces, it is more likely the step of a simulation than the work of pandas.
        if floats and counter[0] == "0" and not layout.names and not spaced:
            cause = f"{layout.title(first)} counts the rows, and may be an index or data"
            raise job.error(f"{cause}; --drop 0 leaves it out, and --columns : keeps it")
        hint = "if it is an index, pass --drop 0"
        job.note(f"kept {layout.title(first)}, which counts the rows; {hint}")


def _written_by_python(column: list[str]) -> bool:
    pointed = [cell.replace(",", ".") for cell in column if cell]
    try:
        return any(column) and all(repr(float(cell)) == cell for cell in pointed)
    except ValueError:
        return False


class Labels:
    """Watches the columns that were left out as labels or as an index, to the end of the table."""

    def __init__(self, job: Job, layout: Layout) -> None:
        self._job, self._layout = job, layout
        self._censuses = {column: Census() for column in layout.labels}
        self._last: dict[int, list[str]] = {}

    def add(self, column: int, cells: Sequence[str]) -> None:
        """Of an index, the last few cells are enough."""
        if column in self._censuses:
            self._censuses[column].add(cells)
        # A label that recurs, such as a grade, names no summary.
        last = [cell if cells.count(cell) == 1 else "" for cell in cells[-SUMMARY_ROWS:]]
        self._last[column] = [*self._last.get(column, []), *last][-SUMMARY_ROWS:]

    def finish(self, rows: int) -> None:
        job, layout = self._job, self._layout
        for column, census in self._censuses.items():
            title = layout.title(column)
            if census.numbers and not census.labels:
                cause = f"{title} starts with words, and has {counted(census.numbers, 'number')}"
                raise job.error(f"{cause}; if it is not data, pass --drop {column - layout.margin}")
            job.note(census.note(title))
        for last in self._last.values() if job.options.rows is None else ():
            for row, label in enumerate(last, rows - len(last)):
                if row and _SUMMARY.fullmatch(label):
                    cause = f"the row labelled {shown(label)} may be a summary of those above it"
                    raise job.error(f"{cause}; --rows :{row} leaves it out, and --rows : keeps it")


def _one_mistyped_number(column: list[str]) -> bool:
    """The only word has a digit first, and lacks the two marks of a date."""
    cell, *others = (cell for cell in column if kind(cell) is Kind.WORD)
    return not others and cell.lstrip("+-.")[:1].isdigit() and sum(map(cell.count, "-/.:")) < 2
