from decimal import Decimal
from fractions import Fraction

import numpy as np
import pandas as pd
import pytest
import scipy.sparse
import sympy
from gmpy2 import mpq
from hypothesis import given

import exact
import numeric
from tests import oracles


@given(oracles.small_matrices(max_columns=4))
def test_gram_rank_and_pdet_agree_with_sympy(rows):
    A = oracles.matrix(rows)
    assert oracles.matrix([map(oracles.fraction, r) for r in exact.gram(rows)], A.cols) == A.T * A
    assert exact.rank(rows) == oracles.rank(A)
    assert exact.gram_pdet(rows) == oracles.pdet(rows)


@given(oracles.small_matrices(max_rows=5))
def test_span_and_pinv_form_agree_with_sympy(rows):
    *earlier, a = [[0] * len(rows[0]), *rows]
    assert exact.in_span(earlier, a) == (oracles.score(earlier, a) is not None)
    assert exact.pinv_form(earlier, a) == oracles.pinv_form(earlier, a)


ROWS = [[1, 2], [3, 5], [0, 4]]


def refilled_buffer():
    buffer = np.empty(2)
    for row in ROWS:
        buffer[:] = row
        yield buffer


FORMS = {
    "lists": lambda: ROWS,
    "iterator": lambda: map(iter, ROWS),
    "one buffer": refilled_buffer,
    "batches": lambda: iter([np.array(ROWS[:2]), np.empty((0, 2)), np.array(ROWS[2:])]),
    "int8": lambda: np.array(ROWS, np.int8),
    "uint64": lambda: np.array(ROWS, np.uint64),
    "big-endian": lambda: np.array(ROWS, ">i4"),
    "float32": lambda: np.array(ROWS, np.float32),
    "longdouble": lambda: np.array(ROWS, np.longdouble),
    "numpy scalars": lambda: [list(row) for row in np.array(ROWS)],
    "sparse": lambda: scipy.sparse.coo_matrix(ROWS),
    "sympy": lambda: sympy.Matrix([[1, sympy.Float(2)], [3, 5], [0, 4]]),
    "frame": lambda: pd.DataFrame({"a": [1, 3, 0], "b": [2.0, 5.0, 4.0]}),
    "mixed": lambda: [[Fraction(1), Decimal("2.0")], [mpq(3), "10/2"], [False, "0.4e1"]],
}


@pytest.mark.parametrize("form", FORMS)
def test_every_form_of_a_matrix_means_the_same(form):
    assert exact.gram(FORMS[form]()) == [[10, 17], [17, 45]]
    assert numeric.gram(FORMS[form]()).tolist() == [[10, 17], [17, 45]]


def test_text_is_the_decimal_and_a_float_its_binary_value():
    assert exact.gram([["0.1"]]) == [[Fraction(1, 100)]]
    assert exact.gram([[0.1]]) == [[Fraction(0.1) ** 2]]


def test_a_large_integer_beside_a_float_is_not_rounded():
    rows = [[2**60 + 1, 1.0], [2**60, 1.0]]
    assert exact.rank(rows) == 2
    assert exact.rank(pd.DataFrame(rows)) == 2


@pytest.mark.parametrize("twin", [exact, numeric])
@pytest.mark.parametrize(
    ("A", "message"),
    [
        ([[1, 2], [3]], "row 1 has 1 entries"),
        ([[1, 2], [3, "x"]], "row 1, column 1"),
        (np.array([[1, 2], [np.nan, 0]]), "row 1, column 0"),
        ([[1, 2j]], "row 0, column 1"),
        ([[None]], "row 0, column 0"),
        (np.ma.array([[1, 2]], mask=[[0, 1]]), "row 0, column 1"),
        ([1, 2, 3], "a matrix is needed"),
        ([], "no rows"),
        ([[]], "no columns"),
    ],
)
def test_bad_input_is_named(twin, A, message):
    with pytest.raises(ValueError, match=message):
        twin.rank(A)


def test_batches_from_one_refilled_buffer_are_all_kept():
    def batches():
        buffer = np.zeros((2, 2), np.int64)
        for rows in ([[1, 0], [0, 1]], [[5, 5], [1, 2]]):
            buffer[:] = rows
            yield buffer

    expected = [Fraction(k, 27) for k in (10, 9, 25, 10)]
    assert exact.offline_leverage(batches()) == expected
    assert exact.lewis_weights(batches(), 2).weights == expected


def test_a_long_stream_with_a_large_null_space():
    generator = np.random.default_rng(0)
    A = generator.integers(-99, 100, (30_000, 10)) @ generator.integers(-99, 100, (10, 80))
    assert exact.rank(A) == 10
