import math
from fractions import Fraction
from types import SimpleNamespace

import numpy as np
import pytest
import sympy
from gmpy2 import mpq
from hypothesis import given
from hypothesis import strategies as st

from proofs_checks.claims.own.quantity import Undecided
from proofs_checks.hunt import Case, ln, log2, real, sqrt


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
    kappa = float(np.linalg.norm(np.array(case.A, float), 2)) / 0.5
    assert round(kappa, 4) - real(1e-4) < case.condition_number < round(kappa, 4) + real(1e-4)


@pytest.mark.parametrize(
    "value",
    [mpq(2) ** 0.5, np.float32(0.1), np.float64(0.5), sympy.sqrt(2).n()],
    ids=lambda value: type(value).__name__,
)
def test_the_floats_of_other_libraries_are_refused(value):
    with pytest.raises(TypeError, match="rounded float"):
        real(value)


@given(st.fractions(-9, 9, max_denominator=9).filter(bool), st.integers(-4, 4))
def test_whole_powers_and_sizes_of_either_sign(x, k):
    assert real(x) ** k == x**k
    assert abs(real(x)) == abs(x)


def test_a_power_of_an_enclosure_around_zero():
    around = real(SimpleNamespace(lower=-2, upper=3))
    found = [each.number.ends(64) for each in (around**2, around**3, abs(around))]
    assert found == [(0, 9), (-8, 27), (0, 3)]
    assert (around**-2 >= 0).holds is None
    assert (real(-8) ** "1/3" <= 0).holds is None


def test_a_power_too_long_for_the_memory_is_undecided():
    assert (2 ** real(10**30) >= 1).holds is None


def test_statements_compare_by_their_truth():
    true, also_true, false = real(1) <= 2, real(3) > 0, real(1) > 2
    assert [true == also_true, true != also_true, true == false] == [True, False, False]
    assert [true, false].count(True) == 1


def test_a_narrow_failure_says_by_how_much():
    assert repr(real(10**30 + 2) <= 10**30) == "≈1e+30 ≤ ≈1e+30 fails, by ≈2"
