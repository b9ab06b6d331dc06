import math
from fractions import Fraction

import numpy as np
import pytest
import sympy
from gmpy2 import mpq
from hypothesis import given
from hypothesis import strategies as st

from proofs_checks.hunt import Case, ln, log2, real, sqrt
from proofs_checks.hunt.quantity import Undecided


@given(st.integers(1, 60), st.integers(2, 60), st.fractions(0, 20, max_denominator=50))
def test_comparisons_match_sympy(d, n, x):
    below = bool(sympy.Rational(x) < sympy.sqrt(d * sympy.log(n)))
    bound = sqrt(d * ln(n))
    assert [bool(s) for s in (x <= bound, x < bound, bound > x, x >= bound, bound == x)] == [
        *[below] * 3,
        not below,
        False,
    ]


def test_rational_ties_are_decided():
    side = sqrt("9/4") + log2(8)
    assert side <= 4.5 and side >= 4.5 and side == mpq(9, 2)
    assert not (side < 4.5 or side > 4.5 or side != 4.5)


def test_a_gap_far_below_float64_is_decided():
    assert sqrt(10**200 + 1) > 10**100


def test_arithmetic():
    x = real(3)
    found = [1 + x, x - 1, 1 - x, -x, 2 * x, x / 2, 2 / x, x**2, 2**x, np.int64(2) * x]
    assert list(map(repr, found)) == ["4", "2", "-2", "-3", "6", "3/2", "2/3", "9", "8", "6"]


@pytest.mark.parametrize("left", [ln(4) - 2 * ln(2), 1 / real(0), ln(0), sqrt(-1)])
def test_what_cannot_be_decided_is_neither_true_nor_false(left):
    for statement in (left <= 0, left > 0, left == 0):
        assert statement.holds is None
        assert repr(statement).endswith("is undecided")
        with pytest.raises(Undecided):
            bool(statement)


def test_a_typed_float_is_its_decimal_and_a_computed_one_is_refused():
    assert real(0.7) == Fraction(7, 10)
    with pytest.raises(TypeError, match="rounded float"):
        real(math.log(3))
    with pytest.raises(TypeError):
        math.sqrt(real(2))


def test_a_case_holds_the_exact_results():
    case = Case([["1/2", 0], ["1/2", 0], [0, "3/2"], ["1/2", 1]])
    assert (case.n, case.d, case.rank, case.largest) == (4, 2, 2, 3)
    assert case.A[3] == [mpq(1, 2), 1]
    assert case.output("coreset").indices == [0, 1, 2]
    assert case.coreset_size == case.value("coreset.size") == 3
    assert case.bound("coreset.size") == 3
    assert case.distortion == "5/3"
    assert case.leverage_sum == 3 + real("1/2") + "4/9"
    assert case.volume == "9/16"
    assert case.pdet == "35/16"
    kappa = np.linalg.norm(np.array(case.A, float), 2) / 0.5
    assert round(kappa, 4) - real(1e-4) < case.condition_number < round(kappa, 4) + real(1e-4)
