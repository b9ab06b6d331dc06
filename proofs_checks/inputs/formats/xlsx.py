"""Excel workbooks. A number is the shortest decimal that gives the cell's float."""

import re
import warnings
from collections.abc import Callable, Iterator
from functools import cache
from itertools import islice
from typing import IO, Any
from zipfile import ZipFile

from proofs_checks.inputs.decoded import Decoded
from proofs_checks.inputs.job import Job
from proofs_checks.inputs.table.body import decode_table
from proofs_checks.inputs.table.cells import PADDING, Stored, Unreadable, is_numeric
from proofs_checks.inputs.table.records import Record, Style
from proofs_checks.inputs.table.splitting import is_comment

_LAST_ROW = 2**20
# Read from the XML, since openpyxl reports fullCalcOnLoad as true where a workbook omits it.
_NOT_CALCULATED = re.compile(
    rb"<(?:\w++:)?calcPr\b[^<>]*?\s(?:fullCalcOnLoad\s*+=\s*+.(?:1|true)"
    rb"|(?:calcOnSave|calcCompleted)\s*+=\s*+.(?:0|false))"
)
_CALCULATE = (
    "open the workbook in Excel, or in LibreOffice and press Ctrl+Shift+F9, and save it again; "
    "--saved-values accepts what is saved"
)


def decode(job: Job, file: IO[bytes]) -> Decoded:
    from openpyxl import load_workbook

    @cache
    def book(results: bool) -> Any:
        return load_workbook(file, read_only=True, data_only=results, keep_links=False)

    job.held.enter_context(job.decoding("workbook"))
    job.held.enter_context(warnings.catch_warnings(action="ignore"))
    members = (archive := ZipFile(file)).infolist()
    job.check_unpacked(sum(member.file_size for member in members))
    held = [m for m in members if "worksheets/" not in m.filename and ".xml" in m.filename]
    job.check_loaded(sum(member.file_size for member in held), "its shared parts")
    books = [member for member in held if "workbook" in member.filename.lower()]
    stale = any(_NOT_CALCULATED.search(archive.read(member)) for member in books)
    sheets = book(False).worksheets
    used = [sheet.title for sheet in sheets if any(map(_has_numbers, _rows(job, sheet)))]
    name = job.choose(used, "sheet")
    if len(sheets) > 1:
        job.note(f"read the sheet {name!r}")
        job.name += f", sheet {name!r}"
    formulas = _Formulas(job, lambda: _rows(job, book(True)[name], values=False), stale)

    def records() -> Iterator[Record]:
        rows = enumerate(_rows(job, book(False)[name]), 1)
        for number, row in islice(rows, job.options.skip_lines, None):
            cells = formulas.cells(number, row)
            filled = [cell for cell in cells if cell]
            if len(filled) == 1 and is_comment(filled[0]) and job.options.comments is not False:
                job.note("left out comment rows")
            elif filled:
                yield Record(number, cells)
        if formulas.results == {False}:
            job.note("every formula's saved result is 0 or empty, as if it was never calculated")

    return decode_table(job, records(), Style("row", point_is_usual=False, padded=True))


class _Formulas:
    """Puts the saved results in the place of formulas, where they can be trusted.

    A library that writes a formula saves nothing as its result, or saves 0 and marks the workbook
    as `stale`. Excel and LibreOffice remove that mark.
    """

    def __init__(self, job: Job, saved_rows: Callable[[], Iterator[Any]], stale: bool) -> None:
        self.results: set[bool] = set()  # of each formula, whether it gave more than 0 or nothing
        self._job, self._stale = job, stale
        self._saved = cache(lambda: enumerate(saved_rows(), 1))
        self._spills: dict[int, int] = {}  # the last row that an array formula fills in a column

    def cells(self, number: int, row: Any) -> list[str]:
        from openpyxl.utils import range_boundaries

        self._spills = {j: last for j, last in self._spills.items() if last >= number}
        if not self._spills and not any(map(_is_formula, row)):
            return list(map(_cell, row))
        cells = []
        saved = next(found for at, found in self._saved() if at == number)
        for column, (value, result) in enumerate(zip(row, saved, strict=True), 1):
            if filled := getattr(value, "ref", None):
                left, _, right, last = range_boundaries(filled)
                self._spills |= dict.fromkeys(range(left, right + 1), last)
            computed = _is_formula(value) or column in self._spills
            cells.append(self._result(result, number, column) if computed else _cell(result.value))
        return cells

    def _result(self, saved: Any, row: int, column: int) -> str:
        from openpyxl.utils import get_column_letter

        self.results.add(bool(saved.value))
        # A formula that was calculated, and gave the empty text, is saved with the type of text.
        absent = saved.value is None and saved.data_type not in ("str", "s", "inlineStr")
        if not absent and (saved.value or not self._stale):
            if self._stale:
                self._job.note("took the formulas' saved results, though Excel would recalculate")
            return _cell(saved.value)
        if self._job.options.saved_values:
            self._job.note("took the saved values of formulas that were never calculated, as asked")
            return _cell(saved.value)
        sign = "it has no saved result"
        if saved.value is not None:
            sign = "its saved result is 0, and the workbook asks to be calculated on loading"
        cause = f"the formula in {get_column_letter(column)}{row} was never calculated: {sign}"
        return Unreadable(f"{cause}; {_CALCULATE}")


def _rows(job: Job, sheet: Any, values: bool = True) -> Iterator[Any]:
    sheet.reset_dimensions()  # some programs declare a wrong range
    for count, row in enumerate(sheet.iter_rows(values_only=values), 1):
        if count > _LAST_ROW:
            raise job.error(f"a sheet goes on past row {_LAST_ROW:,}, the last that Excel has")
        yield row


def _has_numbers(row: Any) -> bool:
    return any(_is_formula(value) or is_numeric(_cell(value)) for value in row if value is not None)


def _is_formula(value: Any) -> bool:
    return value.startswith("=") if isinstance(value, str) else "Formula" in type(value).__name__


def _cell(value: Any) -> str:
    if type(value) in (int, float):
        return Stored(repr(value))
    return "" if value is None else str(value).strip(PADDING)
