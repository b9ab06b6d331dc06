"""CSV, TSV and whitespace text."""

import re
from collections.abc import Iterator
from itertools import chain
from typing import IO

from exact.core.block import Block
from proofs_checks.inputs.decoding import chunks
from proofs_checks.inputs.job import Job, counted, shown
from proofs_checks.inputs.matrix import Matrix
from proofs_checks.inputs.table.body import Body, Style
from proofs_checks.inputs.table.cells import is_grouped
from proofs_checks.inputs.table.heading import Record
from proofs_checks.inputs.table.splitting import Splitter, find_delimiter, named_delimiter

_HEAD_LINES = 320
_HEAD_CHARACTERS = 2**18
_EXCEL_HINT = re.compile(r'"?sep=(.)"?[,;\t]*\n', re.IGNORECASE)
_ONE_NUMBER = re.compile(r"[+-]?(0|[1-9]\d*)(,\d+|(,\d{3})+(\.\d+)?)", re.ASCII)


def read(job: Job, file: IO[bytes]) -> Matrix:
    pieces = _after(chunks(job, file), job.options.skip_lines)
    first_line, head, pieces = _head(job, pieces)
    given = job.options.delimiter
    if hint := _EXCEL_HINT.match(head):
        given, first_line, head = given or hint[1], first_line + 1, head[hint.end() :]
    if job.options.skip_lines:
        job.note(f"left out the first {counted(job.options.skip_lines, 'line')}, as asked")
    _refuse_octave_workspace(job, head)
    delimiter = find_delimiter(head.split("\n")) if given is None else named_delimiter(job, given)
    if given is None and delimiter == job.options.decimal == "," and '"' not in head:
        delimiter = " "
    splitter = Splitter(job, delimiter, pieces)
    records = splitter.records(first_line, head)
    if given is None and delimiter == ",":
        _refuse_one_column_cut_in_two(job, records)
    if given is None and delimiter in ", ":
        _note_possible_thousands(job, records, delimiter)
    body = Body(job, records, Style(delimiter=delimiter, point_is_usual=delimiter != ";"))

    def blocks() -> Iterator[Block]:
        yield from body.blocks(records)
        for line, text in pieces:
            if body.picker.done:
                break
            if (block := body.plain_block(text)) is not None:
                yield block
            else:
                _refuse_octave_workspace(job, head[:40] + text, allowed=0)
                yield from body.blocks(splitter.records(line, text))
        if splitter.comments:
            job.note(f"left out {counted(splitter.comments, 'comment line')}")

    return body.matrix(blocks())


def _after(pieces: Iterator[tuple[int, str]], skipped: int) -> Iterator[tuple[int, str]]:
    for line, text in pieces:
        if line > skipped:
            yield line, text
        elif line + text.count("\n") > skipped + 1:
            yield skipped + 1, text.split("\n", skipped + 1 - line)[-1]


def _head(
    job: Job, pieces: Iterator[tuple[int, str]]
) -> tuple[int, str, Iterator[tuple[int, str]]]:
    """The first line's number, enough lines to show the layout, and the pieces that follow."""
    first_line = filled = size = 0
    taken: list[str] = []
    for line, text in pieces:
        first_line = first_line or line
        for match in re.finditer(r"^[^\S\n]*+[^\s#%].*\n", text, re.MULTILINE):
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
    """1,5 is two columns, unless a zero as in 1,050 or a header of one name says otherwise."""
    named = len(records) > 1 and len(records[0].cells) == 1 and job.options.header is not False
    named = named and records[1].line == records[0].line + 1 and " " not in records[0].cells[0]
    rows = records[1:] if records and len(records[0].cells) == 1 else records
    if not rows or not all(_ONE_NUMBER.fullmatch(",".join(row.cells)) for row in rows):
        return
    padded = [row for row in rows if any(re.match(r"0\d", cell) for cell in row.cells[1:])]
    if padded or named:
        row = (padded or rows)[0]
        cause = f"{shown(','.join(row.cells))} may be one number or {len(row.cells)} columns"
        fix = "pass --delimiter , for columns, or --delimiter none and --decimal for one number"
        raise job.error(f"{cause}; {fix}", f"line {row.line}")


def _note_possible_thousands(job: Job, records: list[Record], delimiter: str) -> None:
    lines = [delimiter.join(record.cells) for record in records]
    if len(lines) > 1 and all(is_grouped(line, ".") or is_grouped(line, ",") for line in lines):
        job.note(f"took {shown(lines[0])} as columns; if it is one number, pass --delimiter none")


def _refuse_octave_workspace(job: Job, text: str, allowed: int = 1) -> None:
    """Its comments carry meaning: without them, several variables would run together."""
    if text.startswith("# Created by Octave"):
        types = re.findall(r"^# type: (.*)", text, re.MULTILINE)
        if len(types) > allowed or set(types) - {"matrix", "scalar"} or "# ndims:" in text:
            raise job.error("Octave's text format is read only for one dense matrix; use save -v7")
