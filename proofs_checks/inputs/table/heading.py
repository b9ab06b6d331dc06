"""Where a table's data starts: below its titles and its header, and never further down."""

import math
import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import NamedTuple

from proofs_checks.errors import InputError
from proofs_checks.inputs.job import Job, shown
from proofs_checks.inputs.table.cells import Kind, column_kind, is_numeric, kind


class Record(NamedTuple):
    """One row of cells. `line` counts from 1; `quoted` says that all its cells were in quotes."""

    line: int
    cells: list[str]
    quoted: bool = False
    indented: bool = False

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
    """The data starts at record `start` of the sample. `names` is empty without a header."""

    start: int
    width: int
    names: Sequence[str] = ()


_UNNAMED = re.compile(r"|Unnamed: \d+(\.\d+)?")
_MISTYPED_NUMBER = re.compile(r"[-+−.,]*\d.*|[OolI][\d.,]+")
_TITLE = re.compile(r"\W*[^\W\d]{2}.*|.*[^\W\d]{4}.*|[^\x00-\x7f].*", re.DOTALL)
_COLUMN_NAMES = ("id", "index", "name", "label", "date", "time", "sample")
_SMALL = re.compile(r"-?\d{1,18}", re.ASCII)
_RULE = re.compile(r":?[-=_]{3,}:?")


def is_unnamed(name: str) -> bool:
    return _UNNAMED.fullmatch(name) is not None


def counts_rows(column: Sequence[str]) -> bool:
    """Whether the cells are 0, 1, 2, … or 1, 2, 3, …"""
    return any(all(c == str(i) for i, c in enumerate(column, first)) for first in (0, 1))


def column_of(records: Sequence[Record], column: int) -> list[str]:
    return [record.cells[column] if column < len(record.cells) else "" for record in records]


def find_heading(job: Job, sample: list[Record], unit: str, spaced: bool) -> Heading:
    """`unit` is the word for a record. Where cells are `spaced`, a title falls into many."""
    if job.options.header is False:
        return Heading(0, _width(sample))
    start = _first_with_data(sample)
    body = sample[start:]
    width = _width(body)
    numeric = [j for j in range(width) if column_kind(column_of(body, j)) is not Kind.WORD]
    header = _header(sample[:start], body, width, numeric)
    if header is None and start and _names_all_but_first(job, sample[start - 1], body, spaced):
        _note_titles(job, sample[: start - 1], unit)
        return Heading(start, width, ["", *sample[start - 1].cells[: width - 1]])
    if header is None:
        titles = 0
        while titles < start and _is_title(sample[titles], width, numeric, spaced):
            titles += 1
        if not job.options.header and not _is_numbered_header(job, sample[titles:], numeric, unit):
            _note_titles(job, sample[:titles], unit)
            return Heading(titles, width)
        header = titles
    _note_titles(job, sample[:header], unit)
    job.note(f"took {unit} {sample[header].line} as the header")
    width = max(width, sample[header].width)
    below = sample[header + 1 : header + 2]
    underlined = bool(below) and all(map(_RULE.fullmatch, below[0].filled))
    return Heading(header + 1 + underlined, width, (sample[header].cells + [""] * width)[:width])


def _width(body: list[Record]) -> int:
    """That of the first row, unless most rows agree on another."""
    length, count = Counter(len(record.cells) for record in body).most_common(1)[0]
    length = length if 2 * count > len(body) else len(body[0].cells)
    return max(record.width for record in body if len(record.cells) == length)


def has_data(record: Record) -> bool:
    return any(kind(cell) not in (Kind.WORD, Kind.MISSING) for cell in record.cells)


def _first_with_data(sample: list[Record]) -> int:
    """The first record with a number in it, unless that is the 3 of "Table 3"."""
    with_data = [(i, record) for i, record in enumerate(sample) if has_data(record)]
    if not with_data:
        return len(sample) - 1
    worded = [kind(record.filled[0]) is Kind.WORD for _, record in with_data]
    labelled = 2 * sum(worded) > len(worded)
    usual = Counter(record.width for _, record in reversed(with_data)).most_common(1)[0][0]
    return next(
        position
        for (position, record), word_first in zip(with_data, worded, strict=True)
        if not word_first or (labelled and record.width == usual)
    )


def _header(above: list[Record], body: list[Record], width: int, numeric: list[int]) -> int | None:
    """The first record that names every column, so that words further down are errors."""
    named = [i for i, record in enumerate(above) if _holds_names(record, numeric)]
    full = [i for i in named if width <= above[i].width <= max(len(body[0].cells), width)]
    for position, following in zip(full, [*full[1:], None], strict=False):
        set_apart = following is not None and above[position + 1].line > above[position].line + 1
        if not (set_apart and len(numeric) > 1):
            return position
    if named and named[-1] == len(above) - 1:
        last = above[-1]
        if len(last.filled) > 1 and len(last.cells) >= width > last.width:
            return named[-1]
    return None


def _holds_names(record: Record, numeric: list[int]) -> bool:
    over = [record.cells[j] for j in numeric if j < len(record.cells)]
    words = [cell for cell in over if kind(cell) is Kind.WORD]
    mistyped = len(words) == 1 and _MISTYPED_NUMBER.fullmatch(words[0])
    return bool(words) and not mistyped and not any(map(is_numeric, record.cells))


def _names_all_but_first(job: Job, record: Record, body: list[Record], spaced: bool) -> bool:
    """R's write.table gives the row names no name of their own."""
    width = _width(body)
    if record.width != width - 1 or len(record.cells) >= width or has_data(record):
        return False
    first = column_of(body, 0)
    if (job.options.header or record.quoted) and (width > 2 or counts_rows(first)):
        return True
    if column_kind(first) is Kind.WORD:
        return width > 2
    if spaced and record.indented and first[0] == "0" and len(body) > 1 and counts_rows(first):
        return True  # as pandas prints a frame
    if len(body) > 2 and counts_rows(first) and (spaced or width > 2):
        cause = "it may be a title, or a header that leaves out a first column of row numbers"
        fix = f"pass --skip-lines {record.line} for a title, or --header"
        raise job.error(f"{cause}; {fix}", f"line {record.line}")
    return False


def _is_title(record: Record, width: int, numeric: list[int], spaced: bool) -> bool:
    filled, labelled = record.filled, 0 not in numeric
    if kind(filled[0]) is not Kind.WORD or not _TITLE.fullmatch(" ".join(filled)[:200]):
        return False
    if not spaced:
        return len(filled) == 1 < width and not (labelled and len(record.cells) >= width)
    numbers = sum(map(is_numeric, filled))
    return len(filled) != width and not (numbers and (labelled or 2 * numbers > len(filled)))


def _note_titles(job: Job, titles: list[Record], unit: str) -> None:
    if titles:
        more = f", to {unit} {titles[-1].line}" if len(titles) > 1 else ""
        text = shown(" ".join(titles[0].filled))
        job.note(f"left out a title: {unit} {titles[0].line}, {text}{more}")


def _is_numbered_header(job: Job, records: list[Record], numeric: list[int], unit: str) -> bool:
    """A header of numbers is taken only beside an index's empty corner, and else asked about."""
    first, rest = records[0], records[1:]
    cells = first.cells[: first.width]
    if not rest or len(cells) != rest[0].width:
        return False
    unsure = _unsure(job, first, unit)
    corner = next(j for j, cell in enumerate([*cells, "end"]) if not is_unnamed(cell))
    index = column_of(rest, 0)
    if corner and all(index):
        indexed = counts_rows(index) or column_kind(index) is Kind.WORD
        whole = all(cell.isdigit() for cell in index) and len(set(index)) == len(index)
        defaults = cells[corner:] == [str(j) for j in range(len(cells) - corner)]
        if (indexed and (defaults or first.quoted)) or (whole and defaults and len(cells) > 2):
            return True
        if indexed and len(rest) > 1:
            raise unsure
    over = [cells[j] for j in numeric if j < len(cells) and cells[j]]
    if not over or not all(kind(cell) is Kind.NUMBER for cell in over):
        return False
    if first.quoted and not any(record.quoted for record in rest) and "," not in "".join(over):
        raise unsure
    if cells[0].lower() in _COLUMN_NAMES and cells[0] not in index:
        raise unsure
    below = [[r.cells[j] for j in numeric if j < len(r.cells) and r.cells[j]] for r in rest]
    if _are_years(over) and not any(_is_year(cell) for cell in below[0]):
        raise unsure
    if over == [str(j) for j in range(len(over))]:
        if _unlike_data(len(over), below):
            raise unsure
        if len(over) > 1:
            job.note(f"kept {unit} {first.line} as data; if 0, 1, … are names, pass --header")
    return False


def _unsure(job: Job, record: Record, unit: str) -> InputError:
    cause = f"{shown(', '.join(record.cells))} may be column names or data"
    return job.error(f"{cause}; pass --header or --no-header", f"{unit} {record.line}")


def _is_year(cell: str) -> bool:
    return re.fullmatch(r"(19|20)\d\d", cell, re.ASCII) is not None


def _are_years(cells: list[str]) -> bool:
    return len(cells) > 1 and all(map(_is_year, cells)) and cells == sorted(set(cells))


def _unlike_data(width: int, rows: list[list[str]]) -> bool:
    """Whether a first row 0, 1, 2, … would be a great coincidence above these rows."""
    cells = [cell for row in rows for cell in row]
    if len(cells) >= 6 and all("." in cell for cell in cells):
        return True
    if width <= 2:
        return False
    if all(len(row) == width and all(map(_SMALL.fullmatch, row)) for row in rows[:2]):
        top = [list(range(width)), *([int(cell) for cell in row] for row in rows[:2])]
        lines = [*top, *map(list, zip(*top, strict=True))]
        if all(len({b - a for a, b in pairwise(line)}) == 1 for line in lines):
            return False  # a table made by a formula
    return math.pow(len(set(cells) | {"0", "1", "2"}), min(width, 9)) > 300
