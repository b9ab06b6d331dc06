"""Whatever is printed about two numbers is true of the printed numbers."""

import math
from fractions import Fraction

import pytest
from gmpy2 import mpq
from hypothesis import given
from hypothesis import strategies as st

from proofs_checks import check
from proofs_checks.claims.common.finding import Comparison
from proofs_checks.report import digits


@given(st.fractions(), st.sampled_from([0, 9, -9, 400, -400]))
def test_directed_rounding_brackets_the_number_closely(x, exponent):
    x *= Fraction(10) ** exponent
    lower, upper = (Fraction(digits.directed(x, way)) for way in (math.floor, math.ceil))
    assert lower <= x <= upper
    assert upper - lower <= abs(x) / 10**5


def test_an_enclosure_is_rounded_outwards():
    assert digits.span([mpq(2, 3), mpq(4, 3)]) == "0.6666666666 … 1.333333334"
    assert digits.span([mpq(2, 3)] * 2) == "0.6666666667"


@pytest.mark.parametrize(
    ("value", "relation", "holds", "shown"),
    [
        (("1.000000002",) * 2, "≤", False, "1.000000002 ≰ 1"),
        ((1 + Fraction(2, 10**30),) * 2, "≤", False, "1 + 2e-30 ≰ 1"),
        ((1 - Fraction(2, 10**30),) * 2, "=", False, "1 - 2e-30 ≠ 1"),
        (("0.5", "2"), "≤", None, "2 ≤? 1"),
        (("0.5", "2"), "≥", True, "0.5 ≥? 1"),
    ],
)
def test_the_sides_as_printed_bear_out_the_relation(value, relation, holds, shown):
    ends = tuple(mpq(Fraction(end)) for end in value)
    assert " ".join(digits.sides(Comparison("", relation, ends, (mpq(1),) * 2, holds))) == shown


def test_the_terminal_strikes_a_failure_through(violated_report):
    assert "1e+60  ≰" in violated_report.to_text(verbose=True)


def test_a_proved_tie_of_irrationals_has_its_value_within_its_bound():
    [claim] = check([[1], [1]], "geometry.ellipsoid").to_json()["claims"]
    value, bound = Fraction(claim["value"]), Fraction(claim["bound"])
    assert claim["verdict"] == "proved"
    assert 2 <= value**2 <= bound**2 < 2 + Fraction(1, 10**15)
