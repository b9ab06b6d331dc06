from fractions import Fraction

import numpy as np
from hypothesis import given, settings
from hypothesis import strategies as st

from exact.core.products import gram_of, product, rows_not_killed
from exact.core.rows import whole
from exact.core.semidefinite import is_semidefinite
from tests import oracles

EDGES = [sign * (2**k + j) for k in (25, 26, 31, 52, 53, 62) for j in (-1, 0) for sign in (1, -1)]
ENTRIES = st.sampled_from(
    [
        *oracles.ENTRIES,
        st.sampled_from([0, 1, *EDGES]),
        st.integers(-(2**63), 2**63 - 1),
        st.integers(-(2**300), 2**300),
        st.floats(allow_nan=False, allow_infinity=False),
        st.floats(-1e-300, 1e-300),
        st.floats(1e290, 1e308),
    ]
)


@st.composite
def grids(draw, rows, columns):
    row = st.lists(draw(ENTRIES), min_size=columns, max_size=columns)
    return draw(st.lists(row, min_size=rows, max_size=rows))


def fractions(rows):
    return np.array([[Fraction(x) for x in row] for row in rows], object)


@settings(max_examples=200)
@given(st.integers(1, 4), st.integers(1, 4), st.integers(1, 4), st.data())
def test_arithmetic_agrees_with_fractions(n, k, m, data):
    left, right, other = (data.draw(grids(*shape)) for shape in ((n, k), (k, m), (n, k)))
    A, B = fractions(left), fractions(right)
    assert product(whole(left), whole(right)).fractions() == (A @ B).tolist()
    assert rows_not_killed(whole(left), whole(right)).tolist() == (A @ B != 0).any(axis=1).tolist()
    assert whole(left).beside(whole(other)).fractions() == np.hstack([A, fractions(other)]).tolist()
    assert gram_of(whole(left)).fractions() == (A.T @ A).tolist()
    assert (whole(left) - whole(other)).fractions() == (A - fractions(other)).tolist()
    assert (
        whole([whole(left), whole(other)]).reduced().fractions() == fractions(left + other).tolist()
    )


@given(grids(3, 1), st.integers(1, 2**200))
def test_cancellation_across_limbs_gives_zero(column, factor):
    doubled = whole([[x, x] for [x] in column])
    assert not rows_not_killed(doubled, whole([[factor], [-factor]])).any()


@given(oracles.small_matrices(), st.sampled_from([0, Fraction(1, 10**60)]))
def test_semidefiniteness_agrees_with_principal_minors(rows, shift):
    A = oracles.matrix(rows)
    shifted = A.T * A - oracles.matrix([[shift]])[0] * (A.T * A) ** 0
    subsets = [[j for j in range(A.cols) if mask >> j & 1] for mask in range(1, 2**A.cols)]
    expected = all(shifted[s, s].det() >= 0 for s in subsets)
    assert is_semidefinite(whole(shifted)) == expected
