"""CSV, TSV and whitespace text."""

import re
from collections.abc import Iterator
from functools import partial
from itertools import chain, takewhile
from typing import IO

from proofs_checks.inputs.decoded import Batch, Decoded
from proofs_checks.inputs.files.text import unskipped
from proofs_checks.inputs.job import Job, counted, shown
from proofs_checks.inputs.table import preamble
from proofs_checks.inputs.table.body import Body
from proofs_checks.inputs.table.cells import PADDING, decimal_marks, is_grouped
from proofs_checks.inputs.table.records import Record, Style, has_data
from proofs_checks.inputs.table.splitting import (
    Splitter,
    find_delimiter,
    is_comment,
    named_delimiter,
)

_HEAD_LINES = 320
_HEAD_CHARACTERS = 2**18
_EXCEL_HINT = re.compile(r'"?sep=(.)"?[,;\t]*\n', re.IGNORECASE)
_IDLE_ZERO = re.compile(r"^-0,|,0\d", re.ASCII)
_THOUSANDS = re.compile(r"(^|,)-?[1-9]\d{0,2},0\d\d(\.\d+)?(,|$)", re.ASCII)


def decode(job: Job, file: IO[bytes]) -> Decoded:
    first_line, head, pieces = _head(job, unskipped(job, file))
    given = job.options.delimiter
    if hint := _EXCEL_HINT.match(head):
        given, first_line, head = given or hint[1], first_line + 1, head[hint.end() :]
    job.advice = partial(preamble.advice, first_line, head)
    lines = [line for line in head.split("\n") if line.strip(PADDING)]
    if job.options.comments is not False:
        lines = [line for line in lines if not is_comment(line)]
    delimiter = find_delimiter(lines) if given is None else named_delimiter(job, given)
    if given is None and delimiter == job.options.decimal == "," and '"' not in head:
        delimiter = " "
    splitter = Splitter(job, delimiter, pieces)
    records = splitter.records(first_line, head)
    if given is None and delimiter == ",":
        _refuse_one_column_cut_in_two(job, records)
        _refuse_commas_of_two_kinds(job, lines)
    if given is None and delimiter in ", ":
        _note_possible_thousands(job, records, delimiter)
    if splitter.comments and not any(map(has_data, records)):
        cause = f"the table is empty, but for {counted(splitter.comments, 'comment line')}"
        raise job.error(f"{cause}; --no-comments reads such lines as rows")
    body = Body(job, records, Style(delimiter=delimiter, point_is_usual=delimiter != ";"))

    def batches() -> Iterator[Batch]:
        yield body.batch(records, splitter.possible_rows)
        for line, text in pieces:
            quick = body.plain_batch(text, delimiter)
            yield quick or body.batch(splitter.records(line, text), splitter.possible_rows)

    def note_comments() -> None:
        if splitter.comments:
            job.note(f"left out {counted(splitter.comments, 'comment line')}")

    return body.decoded(batches(), note_comments)


def _head(
    job: Job, pieces: Iterator[tuple[int, str]]
) -> tuple[int, str, Iterator[tuple[int, str]]]:
    """The first line's number, enough lines to show the layout, and the pieces that follow."""
    first_line = filled = size = 0
    taken: list[str] = []
    marks = "" if job.options.comments is False else "#%"
    for line, text in pieces:
        first_line = first_line or line
        for match in re.finditer(rf"^[^\S\n]*+[^\s{marks}].*\n", text, re.MULTILINE):
            filled, size = filled + 1, size + len(match[0])
            if filled >= _HEAD_LINES or (filled > 12 and size > _HEAD_CHARACTERS):
                head, rest = text[: match.end()], text[match.end() :]
                following = [(line + head.count("\n"), rest)] if rest else []
                return first_line, "".join([*taken, head]), chain(following, pieces)
            if size > 16 * _HEAD_CHARACTERS:
                filled = _HEAD_LINES
        taken.append(text)
        job.check_loaded(16 * sum(map(len, taken)), "the lines above the data")
    return first_line, "".join(taken), pieces


def _refuse_one_column_cut_in_two(job: Job, records: list[Record]) -> None:
    """1,5 is two columns, unless a zero as in 1,050 or a single cell above says otherwise."""
    above = list(takewhile(lambda record: not has_data(record), records))
    rows = [(record.line, ",".join(record.cells)) for record in records[len(above) :]]
    if not rows or not all(_is_one_number(text) for _, text in rows):
        return
    named = bool(above) and len(above[-1].cells) == 1
    if above and not named and above[-1].line + 1 == rows[0][0]:
        return  # a header of several names
    zeroed = [row for row in rows if _IDLE_ZERO.search(row[1])]
    line, text = (zeroed or rows)[0]
    if named or zeroed:
        cause = f"{shown(text)} may be one number or {text.count(',') + 1} columns"
        fix = "pass --delimiter , for columns, or --delimiter none and --decimal for one number"
        raise job.error(f"{cause}; {fix}", f"line {line}")
    if max(len(text) for _, text in rows) > (3 if len(rows) >= 10 else 5):
        job.note(f"took {shown(text)} as columns; if it is one number, pass --delimiter none")


def _is_one_number(text: str) -> bool:
    return "," in text.strip(",") and bool(decimal_marks(text))


def _refuse_commas_of_two_kinds(job: Job, lines: list[str]) -> None:
    """As in 1,000,2,500 or in 1,5, 2,5. A header, or rows of unequal length, would show it."""
    if not lines or re.search(r"[^-+\d.,\s]", lines[0]):
        return
    rows = [line.strip().split(", ") for line in lines]
    spaced = all(len(row) > 1 and all(map(_is_one_number, row)) for row in rows)
    for line in lines:
        if spaced or ('"' not in line and _THOUSANDS.search(line)):
            cause = f"in {shown(line)}, some commas may stand inside numbers"
            raise job.error(f"{cause}; if they all set columns apart, pass --delimiter ,")


def _note_possible_thousands(job: Job, records: list[Record], delimiter: str) -> None:
    lines = [delimiter.join(record.cells) for record in records]
    if len(lines) > 1 and all(is_grouped(line, ".") or is_grouped(line, ",") for line in lines):
        job.note(f"took {shown(lines[0])} as columns; if it is one number, pass --delimiter none")
