"""Which of a table's columns hold the matrix."""

import re
from collections.abc import Sequence
from dataclasses import dataclass

from proofs_checks.inputs.job import Job, counted, shown
from proofs_checks.inputs.selection import chosen_columns, column_title
from proofs_checks.inputs.table.cells import Census, Kind, column_kind, kind
from proofs_checks.inputs.table.heading import Record, column_of, counts_rows, is_unnamed

_DATED = re.compile(r"(.*[\W_])?(date|datetime|datum|fecha)([\W_].*)?", re.IGNORECASE)
_SUMMARY = re.compile(r"((grand )?totals?|sum|summe|gesamt|mean|average):?", re.IGNORECASE)


@dataclass(frozen=True)
class Layout:
    """Positions count every cell of a record. The first `margin` are an index, or empty."""

    width: int
    names: Sequence[str]
    margin: int
    data: list[int]
    booleans: list[int]
    labels: list[int]
    empty: list[int]

    def title(self, column: int) -> str:
        return column_title(column - self.margin, self.names[self.margin :])


def find_layout(job: Job, body: list[Record], width: int, names: Sequence[str]) -> Layout:
    """Judged from the first records; the reading of the rest holds each column to it."""
    columns = [column_of(body, j) for j in range(width)]
    unnamed = [not names or is_unnamed(names[j]) for j in range(width)]
    blank = [unnamed[j] and not any(columns[j]) for j in range(width)]
    if names:
        margin = unnamed.index(False) if False in unnamed else 0
        empty = [j for j in range(width) if blank[j]]
    else:
        margin = blank.index(False) if False in blank and len(body) > 1 else 0
        empty = list(range(margin))
    if indexes := [j for j in range(margin) if j not in empty]:
        job.note(f"left out the index: {counted(len(indexes), 'unnamed column')} at the left")
    if empty:
        job.note(f"left out {counted(len(empty), 'empty column')}")
    chosen = [margin + j for j in chosen_columns(job, width - margin, names[margin:])]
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
    layout = Layout(width, names, margin, data, booleans, labels, empty)
    for column in booleans:
        job.note(f"took true and false as 1 and 0 in {layout.title(column)}")
    for column in data:
        if names and _DATED.fullmatch(names[column][:100]):
            job.note(f"kept {layout.title(column)}, which holds numbers; --drop leaves it out")
    if not names and all(len(record.cells) > width for record in body):
        job.note("took the separator at the end of each line for no column")
    asked = job.options.columns is not None
    if data[0] == 0 and len(data) > 1 and len(body) > 2 and counts_rows(columns[0]) and not asked:
        job.note(f"kept {layout.title(0)}, which counts the rows; if it is an index, pass --drop 0")
    return layout


class Labels:
    """Watches the columns that were left out as labels, to the end of the table."""

    def __init__(self, job: Job, layout: Layout) -> None:
        self._job, self._layout = job, layout
        self._censuses = {column: Census() for column in layout.labels}
        self._last: dict[int, str] = {}

    def add(self, column: int, cells: Sequence[str]) -> None:
        self._censuses[column].add(cells)
        if cells:  # a label that recurs, such as a grade, names no summary
            self._last[column] = cells[-1] if cells.count(cells[-1]) == 1 else ""

    def finish(self, rows: int) -> None:
        job, layout = self._job, self._layout
        for column, census in self._censuses.items():
            title, last = layout.title(column), self._last.get(column, "")
            if census.numbers and not census.labels:
                cause = f"{title} starts with words, and has {counted(census.numbers, 'number')}"
                raise job.error(f"{cause}; if it is not data, pass --drop {column - layout.margin}")
            if _SUMMARY.fullmatch(last) and census.example != last and job.options.rows is None:
                cause = f"the last row is labelled {shown(last)}, and may be a summary of the rest"
                raise job.error(f"{cause}; --rows :{rows - 1} leaves it out, and --rows : keeps it")
            job.note(census.note(title))


def _one_mistyped_number(column: list[str]) -> bool:
    """The only word has a digit first, and lacks the two marks of a date."""
    cell, *others = (cell for cell in column if kind(cell) is Kind.WORD)
    return not others and cell.lstrip("+-.")[:1].isdigit() and sum(map(cell.count, "-/.:")) < 2
