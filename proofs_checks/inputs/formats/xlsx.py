"""Excel workbooks. A number is the shortest decimal that gives the cell's float."""

import warnings
from collections.abc import Iterator
from functools import cache
from itertools import islice
from typing import IO, Any
from zipfile import ZipFile

from proofs_checks.inputs.job import Job
from proofs_checks.inputs.matrix import Matrix
from proofs_checks.inputs.table.body import Style, read_table
from proofs_checks.inputs.table.cells import PADDING, Stored, is_numeric
from proofs_checks.inputs.table.records import Record
from proofs_checks.inputs.table.splitting import is_comment

_LAST_ROW = 2**20


def read(job: Job, file: IO[bytes]) -> Matrix:
    from openpyxl import load_workbook

    @cache
    def book(results: bool) -> Any:
        return load_workbook(file, read_only=True, data_only=results, keep_links=False)

    with job.decoding("workbook"), warnings.catch_warnings(action="ignore"):
        members = ZipFile(file).infolist()
        job.check_unpacked(sum(member.file_size for member in members))
        held = [member for member in members if "worksheets/" not in member.filename]
        job.check_loaded(sum(m.file_size for m in held if ".xml" in m.filename), "its shared parts")
        sheets = book(False).worksheets
        used = [sheet.title for sheet in sheets if any(map(_has_numbers, _rows(job, sheet)))]
        name = job.choose(used, "sheet")
        if len(sheets) > 1:
            job.note(f"read the sheet {name!r}")
            job.name += f", sheet {name!r}"

        def records() -> Iterator[Record]:
            results: Iterator[tuple[int, Any]] | None = None
            rows = enumerate(_rows(job, book(False)[name]), 1)
            for number, row in islice(rows, job.options.skip_lines, None):
                if any(map(_is_formula, row)):
                    results = results or enumerate(_rows(job, book(True)[name]), 1)
                    saved = next(values for at, values in results if at == number)
                    row = _computed(job, number, row, saved)
                cells = list(map(_cell, row))
                filled = [cell for cell in cells if cell]
                if len(filled) == 1 and is_comment(filled[0]) and job.options.comments is not False:
                    job.note("left out comment rows")
                elif filled:
                    yield Record(number, cells)

        return read_table(job, records(), Style("row", point_is_usual=False, padded=True))


def _rows(job: Job, sheet: Any) -> Iterator[Any]:
    sheet.reset_dimensions()  # some programs declare a wrong range
    for count, row in enumerate(sheet.iter_rows(values_only=True), 1):
        if count > _LAST_ROW:
            raise job.error(f"a sheet goes on past row {_LAST_ROW:,}, the last that Excel has")
        yield row


def _has_numbers(row: Any) -> bool:
    return any(_is_formula(value) or is_numeric(_cell(value)) for value in row if value is not None)


def _is_formula(value: Any) -> bool:
    return value.startswith("=") if isinstance(value, str) else "Formula" in type(value).__name__


def _computed(job: Job, number: int, row: Any, saved: Any) -> Any:
    """Without this check, a column of formulas that were never run would look empty."""
    for column, (value, result) in enumerate(zip(row, saved, strict=True), 1):
        if _is_formula(value) and result is None and '""' not in str(value):
            cause = "the formula has no saved result; open the workbook and save it again"
            raise job.error(cause, f"row {number}, column {column}")
    return saved


def _cell(value: Any) -> str:
    if type(value) in (int, float):
        return Stored(repr(value))
    return "" if value is None else str(value).strip(PADDING)
