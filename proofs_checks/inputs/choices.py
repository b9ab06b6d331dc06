"""The lists that --rows, --columns and --drop take."""

import re
import sys
from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from proofs_checks.inputs.job import Job, counted, listed, shown

_POSITION = re.compile(r"-?\d{1,18}", re.ASCII)
_SLICE = re.compile(r"(-?\d{1,18})?:(-?\d{1,18})?", re.ASCII)
_SPAN = re.compile(r"(\d{1,18})-(\d{1,18})", re.ASCII)


def column_title(column: int, names: Sequence[str]) -> str:
    named = column < len(names) and names[column]
    return f"column {shown(names[column])}" if named else f"column {column} (counting from 0)"


def column_titles(columns: Sequence[int], names: Sequence[str]) -> str:
    rest = f" and {len(columns) - 12:,} more" if len(columns) > 12 else ""
    return ", ".join(column_title(column, names) for column in columns[:12]) + rest


def named_columns(
    job: Job, flag: str, text: str, width: int, names: Sequence[str], appended: str = ""
) -> list[int]:
    """`appended` is the name of a column after the last."""
    found: list[int] = []
    for item in [text] if text in names else [part.strip() for part in text.split(",")]:
        named = [column for column, name in enumerate(names[:width]) if item and name == item]
        named = named or [j for j, name in enumerate(names[:width]) if f"'{name}'" == item]
        named += [width] if item == appended != "" else []
        placed = _positions(item, width)
        if len(named) > 1 or (named and placed and named != placed):
            cause = f"{flag} {shown(item)} could mean more than one column"
            raise job.error(f"{cause}; give its position as a range, such as 2:3")
        if not named and not placed:
            known = f", named {listed(names)}" if any(names) else ""
            there = f"the columns are 0 to {width - 1}{known}"
            raise job.error(f"{flag} {shown(item)} matches no column; {there}")
        found += named or placed
    return found


def _positions(item: str, width: int) -> list[int]:
    if _POSITION.fullmatch(item):
        return [int(item) % width] if -width <= int(item) < width else []
    if match := _SLICE.fullmatch(item):
        start, stop = (None if end is None else int(end) for end in match.groups())
        return list(range(width)[start:stop])
    if (match := _SPAN.fullmatch(item)) and int(match[2]) < width:
        return list(range(int(match[1]), int(match[2]) + 1))
    return []


class RowChoice:
    """Which rows --rows keeps. `end` is the row after the last of them."""

    def __init__(self, job: Job) -> None:
        self._job = job
        text = job.options.rows
        spans = [self._span(item.strip()) for item in (":" if text is None else text).split(",")]
        self._edges = np.array(spans, np.int64).ravel()
        if (np.diff(self._edges) < 0).any():
            raise job.error("--rows must rise without overlap: rows keep their order")
        self.end = spans[-1][1]

    def _span(self, item: str) -> tuple[int, int]:
        if match := _SPAN.fullmatch(item):
            return int(match[1]), int(match[2]) + 1
        if "-" not in item and _POSITION.fullmatch(item):
            return int(item), int(item) + 1
        if "-" not in item and (match := _SLICE.fullmatch(item)):
            return int(match[1] or 0), int(match[2] or sys.maxsize)
        forms = "rows from 0 up, such as 7, 0:100 or 100:"
        raise self._job.error(f"--rows takes {forms}, not {shown(item)}")

    def mask(self, first: int, count: int) -> NDArray[np.bool_]:
        """Which of `count` rows, from row `first` on, are kept."""
        if self._job.options.rows is None:
            return np.ones(count, bool)
        rows = np.arange(first, first + count)
        return (np.searchsorted(self._edges, rows, "right") % 2).astype(bool)

    def below(self, row: int) -> int:
        """How many rows before this one are kept."""
        return int(np.diff(np.minimum(self._edges, row))[::2].sum())

    def stored(self, kept: int) -> int:
        """Where in the input the row is that has `kept` kept rows before it."""
        for start, stop in self._edges.reshape(-1, 2).tolist():
            if kept < stop - start:
                return int(start + kept)
            kept -= stop - start
        return self.end

    def kept_of(self, total: int) -> int:
        """How many rows of `total` are kept. A choice that starts past the end is an error."""
        if self._job.options.rows is not None:
            if (last := int(self._edges[-2])) >= total:
                has = f"{counted(total, 'row')}, counted from 0"
                raise self._job.error(f"--rows asks for row {last}, and the input has {has}")
            self._job.note(f"kept only rows {self._job.options.rows}, as asked")
        return self.below(total)
