"""Where a table's data starts: below its titles and its header, and never further down."""

import re
from collections import Counter
from collections.abc import Sequence
from itertools import compress

from proofs_checks.inputs.choices import RowChoice
from proofs_checks.inputs.job import Job, shown
from proofs_checks.inputs.table.cells import Kind, column_kind, is_numeric, kind
from proofs_checks.inputs.table.numbered import is_numbered_header
from proofs_checks.inputs.table.records import (
    Heading,
    Record,
    Style,
    column_of,
    counts_rows,
    default_names,
    has_data,
)

_MISTYPED_NUMBER = re.compile(r"[-+−.,]*\d.*|[OolI][\d.,]+")
_TITLE = re.compile(r"\W*[^\W\d]{2}.*|.*[^\W\d]{4}.*|[^\x00-\x7f].*", re.DOTALL)
_RULE = re.compile(r":?[-=_]{3,}:?")


def find_heading(job: Job, sample: list[Record], style: Style) -> Heading:
    """Where cells are set apart by spaces, a title falls into many."""
    unit, spaced = style.unit, style.delimiter == " "
    if job.options.header is False:
        return Heading(0, _width(telling(job, sample, style)))
    start = _first_with_data(sample)
    if spaced and _numbers_all_but_first(sample[start], sample[start + 1 :]):
        _note_titles(job, sample[:start], unit)
        return Heading(start + 1, sample[start].width + 1, ["", *sample[start].cells])
    body = telling(job, sample[start:], style)
    width = _width(body)
    numeric = [j for j in range(width) if column_kind(column_of(body, j)) is not Kind.WORD]
    header = _header(sample[:start], body, width, numeric)
    if header is None and start and _names_all_but_first(job, sample[start - 1], body, spaced):
        _note_titles(job, sample[: start - 1], unit)
        return Heading(start, width, ["", *sample[start - 1].cells[: width - 1]])
    numbered: Sequence[str] = ()
    if header is None:
        titles = 0
        while titles < start and _is_title(sample[titles], width, numeric, spaced):
            titles += 1
        width = _width(telling(job, sample[titles:], style))
        if not job.options.header:
            if not is_numbered_header(job, sample[titles:], width, unit):
                _note_titles(job, sample[:titles], unit)
                return Heading(titles, width)
            numbered = sample[titles].cells
        header = titles
    _note_titles(job, sample[:header], unit)
    job.note(f"took {unit} {sample[header].line} as the header")
    width = max(width, sample[header].width)
    below = sample[header + 1 : header + 2]
    underlined = bool(below) and all(map(_RULE.fullmatch, below[0].filled))
    names = (sample[header].cells + [""] * width)[:width]
    return Heading(header + 1 + underlined, width, names, numbered)


def telling(job: Job, body: list[Record], style: Style) -> list[Record]:
    """The rows that show the layout: not those that --rows leaves out, if they have another."""
    wanted = RowChoice(job).mask(0, len(body)).tolist()
    if all(wanted) or not (kept := list(compress(body, wanted))):
        return body
    lengths, widest = {len(record.cells) for record in kept}, max(record.width for record in kept)
    # A sheet's rows have no length of their own. Positions that were given count its whole width.
    narrow = style.padded and job.options.columns is None and job.options.drop is None
    return [r for r in body if (r.width <= widest if narrow else len(r.cells) in lengths)]


def _width(body: list[Record]) -> int:
    """That of the first row, unless most rows agree on another."""
    length, count = Counter(len(record.cells) for record in body).most_common(1)[0]
    length = length if 2 * count > len(body) else len(body[0].cells)
    return max(record.width for record in body if len(record.cells) == length)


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
    by_r = record.quoted or record.cells == [f"V{j}" for j in range(1, width)]
    if (job.options.header or by_r) and (width > 2 or counts_rows(first)):
        return True
    if column_kind(first) is Kind.WORD:
        return width > 2
    if spaced and _printed_by_pandas(record, first):
        return True
    if len(body) > 2 and counts_rows(first) and (spaced or width > 2):
        cause = "it may be a title, or a header that leaves out a first column of row numbers"
        fix = f"pass --skip-lines {record.line} for a title, or --header"
        raise job.error(f"{cause}; {fix}", f"line {record.line}")
    return False


def _printed_by_pandas(header: Record, index: list[str]) -> bool:
    return header.opening == " " and len(index) > 1 and index == default_names(len(index))


def _numbers_all_but_first(record: Record, body: list[Record]) -> bool:
    return (
        record.cells == default_names(record.width)
        and _printed_by_pandas(record, column_of(body, 0))
        and _width(body) == record.width + 1
    )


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
