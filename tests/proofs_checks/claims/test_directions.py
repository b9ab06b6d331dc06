import math
from fractions import Fraction

import numpy as np
import pytest
from gmpy2 import mpq
from hypothesis import given
from hypothesis import strategies as st

from exact.core.rows import whole
from proofs_checks.claims.common.directions import Norm, largest_ratio
from proofs_checks.claims.common.finding import decide

entries = st.fractions(-(10**6), 10**6, max_denominator=1000)


@given(
    st.lists(entries, min_size=1, max_size=6), st.integers(1, 7), st.sampled_from([-400, 0, 400])
)
def test_the_enclosure_holds_the_exact_power_sum(column, p, scale):
    rows = [[x * Fraction(10) ** scale] for x in column]
    weights = [Fraction(i, 3) for i in range(len(rows))]
    truth = sum(w * abs(5 * x) ** p for w, [x] in zip(weights, rows, strict=True))
    for bits in 64, 256:
        lower, upper = Norm(whole(rows), p, weights).at([5]).ends(bits)
        assert lower**p <= truth <= upper**p
        assert upper - lower <= upper / 10 ** (bits // 7)


def test_the_largest_term_is_exact():
    norm = Norm(whole([[1, 2], [3, -1]]), math.inf, [1, "1/7"])
    assert norm.at([1, -2]).ends(64) == (3, 3)


@pytest.mark.parametrize(
    ("p", "q", "truth"), [(1, 2, 5**0.5), (2, 4, 5**0.25), (3, 1, 1), (2, math.inf, 5**0.5)]
)
def test_it_finds_the_known_extremes_in_a_badly_conditioned_basis(p, q, truth):
    rows = whole([[Fraction(1, i + j + 1) * 10 ** (50 * j) for j in range(5)] for i in range(5)])
    found = largest_ratio(Norm(rows, p), Norm(rows, q))
    assert 0.97 * truth < found.ratio <= truth


def test_it_finds_the_one_direction_that_a_sample_neglects():
    rows = np.random.default_rng(0).integers(-9, 10, (500, 6))
    rows[:, 5] = rows[:, :5].sum(axis=1)
    rows[7, 5] += 10
    rows[8, 5] += 1
    found = largest_ratio(Norm(whole(rows), 3), Norm(whole(rows[8:]), 3))
    assert found.ratio > 10
    assert decide(found.at_most("", 10), 64).holds is False


def test_a_lost_dimension_is_an_infinite_ratio():
    top, bottom = Norm(whole([[1, 0], [1, 1]]), 3), Norm(whole([[1, 0], [1, 1]]), 3, [0, 1])
    found = largest_ratio(top, bottom)
    assert (found.ratio, sum(found.direction)) == (None, 0)
    assert decide(found.at_most("", mpq(10) ** 99), 64).holds is False
    assert largest_ratio(Norm(whole([[0, 0]]), 1), top).ratio == 0
