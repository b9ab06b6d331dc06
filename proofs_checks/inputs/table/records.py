"""One row of a table, and what a glance at its cells shows."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from proofs_checks.inputs.table.cells import Kind, kind

_UNNAMED = re.compile(r"|Unnamed: \d+(\.\d+)?")


class Record(NamedTuple):
    """One row of cells. `line` counts from 1; `quoted` says that all its cells were in quotes."""

    line: int
    cells: list[str]
    quoted: bool = False
    opening: str = ""  # the first character of its line

    @property
    def width(self) -> int:
        """The number of cells, without the empty ones at the end."""
        width = len(self.cells)
        while width and not self.cells[width - 1]:
            width -= 1
        return width

    @property
    def filled(self) -> list[str]:
        return [cell for cell in self.cells if cell]


def has_data(record: Record) -> bool:
    return any(kind(cell) not in (Kind.WORD, Kind.MISSING) for cell in record.cells)


def is_unnamed(name: str) -> bool:
    return _UNNAMED.fullmatch(name) is not None


def counts_rows(column: Sequence[str]) -> bool:
    """Whether the cells are 0, 1, 2, … or 1, 2, 3, …"""
    return any(all(c == str(i) for i, c in enumerate(column, first)) for first in (0, 1))


def column_of(records: Sequence[Record], column: int) -> list[str]:
    return [record.cells[column] if column < len(record.cells) else "" for record in records]


def default_names(count: int) -> list[str]:
    """What pandas calls columns that have no names."""
    return [str(column) for column in range(count)]
