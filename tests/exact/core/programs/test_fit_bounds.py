import math

import numpy as np
import pytest
import sympy
from gmpy2 import mpq
from hypothesis import given
from hypothesis import strategies as st

from exact.core.block import Block
from exact.core.products import gram_of
from exact.core.programs.fit_bounds import dual_bound, norm_bounds, rows_over_one

entries = st.builds(
    lambda top, bottom, shift: mpq(top, bottom) * mpq(10) ** shift,
    st.integers(-(10**20), 10**20),
    st.integers(1, 1000),
    st.sampled_from([-400, -320, -160, 0, 0, 0, 400]),
)


def exactly(x):
    return sympy.Rational(int(x.numerator), int(x.denominator))


@given(
    st.lists(entries, min_size=1, max_size=6),
    st.sampled_from([mpq(1001, 1000), mpq(4, 3), mpq(2), mpq(3.1), mpq(7), mpq(10**6 + 1, 3)]),
)
def test_norm_bounds_enclose_sympys_value(values, p):
    lower, upper = norm_bounds(Block.of_fractions([values], len(values)), p)
    power = exactly(p).evalf(60)
    norm = sum(abs(exactly(x)).evalf(60) ** power for x in values) ** (1 / power)
    assert exactly(lower) <= norm <= exactly(upper)
    assert upper <= lower * (1 + mpq(1, 10**12))


@given(st.lists(st.integers(-9, 9), min_size=3, max_size=3))
def test_no_dual_vector_beats_the_optimum(dual):
    """A constant fitted to 0, 0, 1 leaves 1 in ℓ1, √(2/3) in ℓ2 and 1/2 in ℓ∞."""
    rows = Block(np.array([[1, 1, 0], [1, 1, 0], [1, 1, 1]]))
    for p, squared in [(1, 1), (2, mpq(2, 3)), (math.inf, mpq(1, 4))]:
        assert dual_bound(rows, gram_of(rows), Block(np.array([dual])), p) ** 2 <= squared


@pytest.mark.parametrize("scale", [mpq(1), mpq(10) ** 400, mpq(10) ** -320])
def test_rows_at_the_threshold_are_decided_exactly(scale):
    hair = mpq(1, 10**40)
    heights = [1, 1 + hair, 1 - hair, -1, -1 - 2 * hair, 0, 3]
    rows = [[3 * (height + k * 10**9) * scale, -7 * k * 10**9] for k, height in enumerate(heights)]
    direction = Block.of_fractions([[1 / (3 * scale)], [mpq(1, 7)]], 1)
    assert rows_over_one(Block.of_fractions(rows, 2), direction).tolist() == [6, 4, 1]
