"""Whether a first row of numbers names the columns. Where it may do either, the user is asked."""

import math
import re
from collections.abc import Sequence
from itertools import pairwise

from proofs_checks.inputs.job import Job, shown
from proofs_checks.inputs.table.cells import Kind, column_kind, kind
from proofs_checks.inputs.table.records import (
    Record,
    column_of,
    counts_rows,
    default_names,
    is_unnamed,
)

_COLUMN_NAMES = ("id", "index", "name", "label", "date", "time", "sample")
_WHOLE = re.compile(r"-?\d{1,18}", re.ASCII)
_YEAR = re.compile(r"(19|20)\d\d", re.ASCII)
_FLOAT = re.compile(r"-?\d++(?:[.,]\d++|(?=[eE]))(?:[eE][+-]?\d++)?", re.ASCII)
_WHOLE_FLOAT = re.compile(r"-?\d++[.,]0", re.ASCII)

Columns = list[list[str]]


def is_numbered_header(job: Job, records: list[Record], width: int, unit: str) -> bool:
    first, rest = records[0], records[1:]
    if not rest or first.width != width:
        return False
    columns = [column_of(rest, j) for j in range(width)]
    margin = next(j for j in range(width) if first.cells[j] or any(columns[j]))
    cells, columns = first.cells[margin:width], columns[margin:]
    if is_unnamed(cells[0]):
        verdict = _beside_an_index(cells, columns[0], first.quoted)
    elif cells == default_names(len(cells)):
        verdict = _default_names_above(columns)
        if verdict is False:
            job.note(f"kept {unit} {first.line} as data; if it names the columns, pass --header")
    else:
        verdict = False
    alone_in_quotes = first.quoted and not any(record.quoted for record in rest)
    if verdict is False and _may_be_names(cells, columns, alone_in_quotes):
        verdict = None
    if verdict is None:
        cause = f"{shown(', '.join(first.cells))} may be column names or data"
        raise job.error(f"{cause}; pass --header or --no-header", f"{unit} {first.line}")
    return verdict


def _beside_an_index(cells: list[str], index: list[str], quoted: bool) -> bool | None:
    """For a row that starts with an empty corner. None where it is in doubt."""
    names = cells[next((j for j, cell in enumerate(cells) if not is_unnamed(cell)), 0) :]
    counted = all(index) and (counts_rows(index) or column_kind(index) is Kind.WORD)
    distinct = all(map(str.isdigit, index)) and len(set(index)) == len(index)
    if names == default_names(len(names)):
        return True if counted or len(names) >= (2 if distinct else 3) else None
    if counted and quoted:
        return True
    doubtful = counted or (distinct and len(names) > 1 and _rise(names))
    return None if doubtful and len(index) > 1 else False


def _default_names_above(columns: Columns) -> bool | None:
    """For the row 0, 1, 2, … None where it is in doubt."""
    height, width = len(columns[0]), len(columns)
    if height > 1 and any(column_kind(column) is not Kind.NUMBER for column in columns):
        return True
    columns = [[cell for cell in column if kind(cell) is Kind.NUMBER] for column in columns]
    cells = [cell for column in columns for cell in column]
    if len(cells) >= 6 and (floats := list(filter(_all_floats, columns))):
        # A program that writes 3.0 would have written 0.0 too. One that writes 3 may well start
        # a table with 0 or with 0, 1 (a time and a decay), and hardly with 0, 1, 2.
        padded = any(_WHOLE_FLOAT.fullmatch(cell) for column in floats for cell in column)
        telling = (padded or len(floats) > 2) and height > 1
        return True if telling and not _by_formula(columns) else None
    if _by_formula(columns) or width == 1 or (width == 2 and _rise(columns[0], step=0)):
        return False
    coincidence = math.pow(len({*cells, *default_names(min(width, 3))}), min(width, 9))
    outlier = width > 2 and height >= 5 and str(width - 1) not in cells
    return None if coincidence > 300 or outlier else False


def _by_formula(columns: Columns) -> bool:
    """Whether 0, 1, 2, … and the two rows below it go in even steps, across and down."""
    try:
        down = [[j, *map(float, column[:2])] for j, column in enumerate(columns)]
        lines = [*down, *zip(*down, strict=True)]
    except ValueError:
        return False
    return all(len({round(b - a, 9) for a, b in pairwise(line)}) <= 1 for line in lines)


def _may_be_names(cells: list[str], columns: Columns, alone_in_quotes: bool) -> bool:
    numeric = [j for j, column in enumerate(columns) if column_kind(column) is not Kind.WORD]
    over, below = [cells[j] for j in numeric if cells[j]], [columns[j] for j in numeric]
    if not over or not all(kind(cell) is Kind.NUMBER for cell in over):
        return False
    if alone_in_quotes and "," not in "".join(over):
        return True
    if cells[0].lower() in _COLUMN_NAMES and cells[0] not in columns[0]:
        return True
    if len(over) < 2 or not _rise(over):
        return False
    if all(map(_YEAR.fullmatch, over)):
        return not any(_YEAR.fullmatch(column[0]) for column in below)
    if over == default_names(len(over)) and len(over) < len(cells):
        return _default_names_above(below) is not False
    return len(columns[0]) >= 5 and sum(map(_all_floats, below)) > 2


def _rise(cells: Sequence[str], step: int = 1) -> bool:
    """Whether the cells are integers, each at least `step` above the one before."""
    whole = all(map(_WHOLE.fullmatch, cells))
    return whole and all(int(a) + step <= int(b) for a, b in pairwise(cells))


def _all_floats(column: list[str]) -> bool:
    return any(column) and all(_FLOAT.fullmatch(cell) for cell in column if cell)
