from decimal import Decimal
from fractions import Fraction as F

import flint
import numpy as np
import pandas as pd
import pyarrow as pa
import pytest
import scipy.sparse
import sympy
from gmpy2 import mpq

from proofs_checks.base.errors import InputError
from proofs_checks.inputs.loading import load
from proofs_checks.inputs.matrix import Matrix
from proofs_checks.inputs.options import ReadOptions
from proofs_checks.inputs.reading import from_python, select

ROWS = [[0.5, -2], [3, 0], [5, 6]]
MAKERS = {
    "lists": lambda: ROWS,
    "exact scalars": lambda: [[F(1, 2), Decimal(-2)], [mpq(3), "0"], [np.int8(5), sympy.S(6)]],
    "iterator": lambda: map(tuple, ROWS),
    "iterator of blocks": lambda: iter([np.array(ROWS[:1]), np.array(ROWS[1:])]),
    "array": lambda: np.array(ROWS, np.float32),
    "array of text": lambda: np.array(ROWS).astype(str),
    "masked array": lambda: np.ma.array(ROWS),
    "sparse": lambda: scipy.sparse.coo_matrix(ROWS),
    "sympy": lambda: sympy.Matrix([[sympy.Rational(1, 2), -2], *ROWS[1:]]),
    "pandas": lambda: pd.DataFrame(ROWS),
    "nullable pandas": lambda: pd.DataFrame(ROWS).convert_dtypes(),
    "pandas of text": lambda: pd.DataFrame(ROWS).astype(str),
    "arrow": lambda: pa.Table.from_pandas(pd.DataFrame(ROWS, index=[9, 4, 7])),
    "matrix": lambda: Matrix.of(ROWS),
}


@pytest.mark.parametrize("name", MAKERS)
def test_whatever_a_user_has_at_hand(entries, name):
    matrix = from_python(MAKERS[name]())
    assert entries(matrix) == entries(matrix) == ROWS
    options = ReadOptions(rows="0,2", drop="1", transpose=True)
    assert entries(from_python(MAKERS[name](), options)) == [[0.5, 5]]


def test_a_path(tmp_path, entries):
    (path := tmp_path / "a.csv").write_text("1,2")
    assert entries(load(path)) == entries(load(str(path))) == [[1, 2]]


def test_a_frame_keeps_its_names_and_loses_its_labels(entries):
    table = pd.DataFrame({"big": [2**60 + 1, 1], "who": ["a", None], "x": [0.1, 2]})
    table = table.assign(when=pd.Timestamp(0), kind=pd.Categorical(["p", "q"]))
    matrix = from_python(table)
    assert (entries(matrix), matrix.column_names) == ([[2**60 + 1, F(0.1)], [1, 2]], ("big", "x"))
    assert [note.split("'")[1] for note in matrix.notes] == ["who", "when", "kind"]
    assert entries(select(matrix, ReadOptions(columns="x"))) == [[F(0.1)], [2]]


def test_an_array_is_not_copied():
    array = np.arange(40.0).reshape(-1, 2)
    assert all(np.shares_memory(block.values, array) for block in from_python(array))


@pytest.mark.parametrize("make", [list, np.array, pd.DataFrame, lambda a: Matrix.of(np.array(a))])
def test_floats_as_decimals(entries, make):
    matrix = from_python(make([[0.1, 3], [1e-30, 4]]), ReadOptions(numbers="decimal"))
    assert entries(matrix) == [[F(1, 10), 3], [F(1, 10**30), 4]]


@pytest.mark.parametrize(
    "A",
    [
        [[1, None], [3, 4]],
        np.ma.array([[1, 2], [3, 4]], mask=[[0, 1], [0, 0]]),
        pd.DataFrame({"x": [1, 3], "y": pd.array([None, 4], "Int64")}),
        pd.DataFrame({"x": [1, 3], "y": pd.array([None, 4], "Float64")}),
        scipy.sparse.csr_array([[1, np.nan], [3, 4]]),
    ],
)
def test_missing_values(entries, A):
    with pytest.raises(InputError, match=r"row 0, column 1.*missing"):
        from_python(A)
    assert entries(from_python(A, ReadOptions(drop_missing=True))) == [[3, 4]]


@pytest.mark.parametrize(
    ("A", "message"),
    [
        ([], "no rows"),
        ([[]], "no columns"),
        (7, "rows of a matrix"),
        ([[1, 2], [3]], "row 1"),
        ([[1, 2], "34"], "row 1"),
        ([[1, 2], [3, "x"]], "row 1, column 1"),
        ([[1, 2], [3, float("inf")]], "row 1, column 1"),
        ([[1, 2j]], "complex"),
        (sympy.Matrix([[sympy.sqrt(2)]]), "sqrt"),
        (pd.DataFrame({"x": [1, 2, "3x"], "y": 1}), "row 2, column 0 'x'"),
        (pd.DataFrame({"x": ["0"] * 50 + list("abcde"), "y": 1}), "row 50, column 0"),
        (pd.DataFrame({"x": [1j]}), "complex"),
    ],
)
def test_what_is_no_matrix(A, message):
    with pytest.raises(InputError, match=message):
        from_python(A)


@pytest.mark.parametrize(
    "A",
    [sympy.eye(2).to_DM(), sympy.Identity(2), flint.fmpq_mat([[1, 0], [0, 1]])],
    ids=["domain", "expression", "flint"],
)
def test_other_exact_matrices(entries, A):
    assert entries(from_python(A)) == [[1, 0], [0, 1]]


def test_a_sympy_float_as_a_decimal(entries):
    assert entries(from_python(sympy.Matrix([[0.1]]), ReadOptions(numbers="decimal"))) == [
        [F(1, 10)]
    ]


def test_missing_values_in_rows_of_any_kind(entries):
    rows = [pd.Series([1, None]), pd.Series([2, 3])]
    assert entries(from_python(rows, ReadOptions(drop_missing=True))) == [[2, 3]]


def test_a_frame_with_a_typo_or_an_old_index():
    with pytest.raises(InputError, match=r"row 1.*'Ture'"):
        from_python(pd.DataFrame({"on": ["True", "Ture", "False"], "x": [1, 2, 3]}))
    assert "--drop 0" in from_python(pd.DataFrame({"Unnamed: 0": [0], "x": [5]})).notes[0]
