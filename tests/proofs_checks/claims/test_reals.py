from fractions import Fraction

import pytest
import sympy
from hypothesis import given
from hypothesis import strategies as st

from proofs_checks.claims.common.finding import Inequality, decide
from proofs_checks.claims.common.reals import Real, ln, log2, sqrt

POSITIVE = st.fractions(Fraction(1, 1000), 1000, max_denominator=1000)


@given(POSITIVE, POSITIVE, st.fractions(-3, 3, max_denominator=7))
def test_an_expression_is_enclosed(x, y, exponent):
    found = (3 - log2(x)) * sqrt(y) / (1 + Real.of(y) ** exponent) - ln(y)
    x, y, exponent = map(sympy.Rational, (x, y, exponent))
    truth = (3 - sympy.log(x, 2)) * sympy.sqrt(y) / (1 + y**exponent) - sympy.log(y)
    lower, upper = found.ends(64)
    slack = Fraction(1, 10**50)
    assert lower - slack <= Fraction(str(truth.evalf(70))) <= upper + slack
    assert upper - lower < Fraction(1, 10**12)


@pytest.mark.parametrize(
    ("value", "relation", "bound", "holds"),
    [
        (3, "≤", log2(8), True),
        (Fraction(2, 3), "=", sqrt(Fraction(4, 9)), True),
        (3, "≤", log2(8 - Fraction(1, 10**500)), False),
        (3, "≥", log2(8 - Fraction(1, 10**500)), True),
        (sqrt(2) * sqrt(2), "≤", 2, None),
        (Real.between(1, 3), "≤", 2, None),
        (Real.between(1, 2), "=", 2, None),
        (1, "≤", 1 / Real.between(-1, 1), None),
    ],
)
def test_only_what_is_certain_is_decided(value, relation, bound, holds):
    assert decide(Inequality("", value, relation, bound), 4096).holds is holds
