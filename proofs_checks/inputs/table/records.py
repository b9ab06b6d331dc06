"""One row of a table, and what a glance at its cells shows."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import IO, NamedTuple

from proofs_checks.inputs.files.text import lines_of
from proofs_checks.inputs.job import Job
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


@dataclass(frozen=True)
class Heading:
    """The data starts at record `start` of the sample. `names` is empty without a header.

    `numbered` holds the cells of an inferred header of numbers, which would pass for data if it
    came again.
    """

    start: int
    width: int
    names: Sequence[str] = ()
    numbered: Sequence[str] = ()


@dataclass(frozen=True)
class Style:
    """How a format's records are to be taken. `unit` is its word for one of them."""

    unit: str = "line"
    delimiter: str = ""
    point_is_usual: bool = True  # so that 1.234, with no other evidence, is not 1234
    padded: bool = False  # a record may stop before its last, empty cells
    heading: Heading | None = None  # where the format itself says what the header is
    declared: bool = False  # and which columns hold numbers


def spaced_records(job: Job, file: IO[bytes], remarks: bool = True) -> Iterator[Record]:
    """Each line that is not blank, cut at white space. With `remarks`, a # ends the line."""
    for number, line in lines_of(job, file):
        if words := (line.partition("#")[0] if remarks else line).split():
            yield Record(number, words)


def has_data(record: Record) -> bool:
    return any(kind(cell) not in (Kind.WORD, Kind.MISSING) for cell in record.cells)


def is_unnamed(name: str) -> bool:
    return _UNNAMED.fullmatch(name) is not None


def row_names(names: Sequence[str]) -> dict[int, str]:
    """The column in which R exports its index, as an optional one of `Decoded`."""
    found = [j for j, name in enumerate(names) if name.lower() in ("rownames", "row.names")]
    return dict.fromkeys(found if len(names) > 1 else [], "the index that R wrote")


def counts_rows(column: Sequence[str]) -> bool:
    """Whether the cells are 0, 1, 2, … or 1, 2, 3, …"""
    return any(all(c == str(i) for i, c in enumerate(column, first)) for first in (0, 1))


def column_of(records: Sequence[Record], column: int) -> list[str]:
    return [record.cells[column] if column < len(record.cells) else "" for record in records]


def default_names(count: int) -> list[str]:
    """What pandas calls columns that have no names."""
    return [str(column) for column in range(count)]
