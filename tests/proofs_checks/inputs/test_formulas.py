"""A formula means its saved result, and only if something has calculated it."""

import io
import re
import zipfile

import openpyxl
import pytest
from openpyxl.worksheet.formula import ArrayFormula

from proofs_checks.base.errors import InputError

ROWS = [["a", "b"], [1, "=A2*2"], [3, '=IF(A3,A3-3,"")']]
ON_LOAD = 'fullCalcOnLoad="1"'


def workbook(results, calculation, rows=ROWS):
    """With each cell of `results` given that saved value, as another writer would leave it."""
    book = openpyxl.Workbook()
    for row in rows:
        book.active.append(row)
    book.save(first := io.BytesIO())
    with zipfile.ZipFile(first) as old, zipfile.ZipFile(file := io.BytesIO(), "w") as new:
        for name in old.namelist():
            text = old.read(name).decode().replace(ON_LOAD, calculation)
            for cell, value in results.items():
                kind = ' t="str"' * isinstance(value, str)
                pattern = rf'<c r="{cell}"[^>]*>(<f.*?</f>)<v ?(/>|></v>)'
                text = re.sub(pattern, rf'<c r="{cell}"{kind}>\1<v>{value}</v>', text)
            new.writestr(name, text)
    return file.getvalue()


def test_a_calculated_workbook_reads_with_its_zeros(load, entries):
    assert entries(load(workbook({"B2": 2, "B3": 0}, ""))) == [[1, 2], [3, 0]]
    assert entries(load(workbook({"B2": 2, "B3": 0}, 'fullCalcOnLoad="0"'))) == [[1, 2], [3, 0]]
    assert "never calculated" in " ".join(load(workbook({"B2": 0, "B3": 0}, "")).notes)


def test_results_that_the_writer_supplied_are_read(load, entries):
    assert entries(load(workbook({"B2": 2, "B3": 5}, ON_LOAD))) == [[1, 2], [3, 5]]


@pytest.mark.parametrize("mark", [ON_LOAD, "fullCalcOnLoad='true'", 'calcOnSave="0"'])
def test_a_zero_that_stands_in_for_a_result(load, entries, mark):
    content = workbook({"B2": 0, "B3": 0}, mark)
    with pytest.raises(InputError, match=r"row 2, column 2.*B2 was never calc.*--saved-values"):
        load(content)
    with pytest.raises(InputError, match="B2"):
        load(content, drop_missing=True)
    matrix = load(content, saved_values=True)
    assert entries(matrix) == [[1, 0], [3, 0]]
    assert "never calculated" in " ".join(matrix.notes)


def test_formulas_that_are_not_selected_do_not_matter(load, entries):
    content = workbook({"B2": 2, "B3": 0}, ON_LOAD)
    assert entries(load(content, drop="b")) == [[1], [3]]
    assert entries(load(content, rows="0")) == [[1, 2]]


@pytest.mark.parametrize("mark", [ON_LOAD, ""])
def test_a_row_without_results_does_not_vanish(load, entries, mark):
    rows = [[1, 2], [2, 4], ['=IFERROR(A1*100,"")', '=IFERROR(B1/7,"")']]
    with pytest.raises(InputError, match="A3 was never calculated: it has no saved result"):
        load(workbook({}, mark, rows))
    assert entries(load(workbook({"A3": "", "B3": ""}, "", rows))) == rows[:2]


def test_the_cells_that_an_array_formula_fills(load):
    rows = [[1, ArrayFormula("B1:B2", "=A1:A2*2")], [3, 0], [5, 0]]
    with pytest.raises(InputError, match="B2 was never calculated"):
        load(workbook({"B1": 0}, ON_LOAD, rows), rows="1:")
    assert load(workbook({"B1": 0}, ON_LOAD, rows), rows="2").rows == 1
