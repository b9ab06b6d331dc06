"""The span before and after it has a null space, against sympy."""

import numpy as np
import pytest
import sympy
from hypothesis import given, settings
from hypothesis import strategies as st

import exact
from exact.core import span as span_module
from exact.core.block import Block
from exact.core.echelon import PRIME, residues_of
from exact.core.products import product
from exact.core.span import Span
from tests import oracles

# Multiples of the prime make independent rows look dependent, and move the leads.
ENTRIES = st.sampled_from([0, 0, 0, 1, -1, 2, PRIME, -PRIME, PRIME + 1, 2**61 - 1])


@st.composite
def streams(draw):
    d = draw(st.integers(1, 8))
    rows = draw(st.lists(st.lists(ENTRIES, min_size=d, max_size=d), min_size=1, max_size=4))
    for _ in range(draw(st.integers(0, 3))):
        weights = draw(st.lists(st.integers(-1, 1), min_size=len(rows), max_size=len(rows)))
        combination = np.array(weights, object) @ np.array(rows, object)
        rows.insert(draw(st.integers(0, len(rows))), combination.tolist())
    return rows


@pytest.mark.parametrize("narrow", [0, 99])
@settings(max_examples=70)
@given(rows=streams(), cut=st.integers(0, 7))
def test_rises_pivots_and_null_vectors(narrow, rows, cut):
    block, A = Block.of_integers(np.array(rows, object)), sympy.Matrix(rows)
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(span_module, "_NARROW", narrow)
        span = Span(block.columns)
    new = span.extend(block[:cut])
    rest = block[cut:]
    for k in np.flatnonzero(span.outside(rest)):
        x = span.separating_direction(rest[k : k + 1])
        assert product(rest[k : k + 1], x).peak and not product(block[:cut], x).peak
    new += [cut + k for k in span.extend(rest)]
    assert tuple(new) == A.T.rref()[1]
    assert tuple(span.pivots) == A.rref()[1]
    assert not span.outside(block).any()
    assert sorted(span.pivots + span.free) == list(range(block.columns))
    for found, right in zip(span.null.T.values.tolist(), A.nullspace(), strict=True):
        assert sympy.Matrix(found) == right * sympy.ilcm(1, *(x.q for x in right))


@given(st.floats(allow_nan=False, allow_infinity=False))
def test_the_residue_of_a_float_is_that_of_its_fraction(x):
    numerator, denominator = x.as_integer_ratio()
    assert (int(residues_of(Block(np.array([[x]])))[0, 0]) * denominator - numerator) % PRIME == 0


def test_wide_rows_need_no_matrix_of_order_d():
    """One would take 80 GB."""
    rows = np.random.default_rng(0).integers(-9, 10, (5, 100_000))
    rows[2], rows[4] = rows[0], rows[1] - 2 * rows[3]
    assert exact.linf_coreset(rows[[0, 1, 3]]).indices == [0, 1, 2]
    assert exact.rank(rows) == 3
    inner = sympy.Matrix((rows @ rows.T).tolist())
    assert exact.gram_pdet(rows) == -int(inner.charpoly().all_coeffs()[3])
    assert exact.offline_leverage(rows[[0, 1, 3]]) == [1, 1, 1]


@pytest.mark.parametrize("root", ["1/2", 15, 10**5])
def test_ridge_scores_of_wide_rows(root):
    rows = np.random.default_rng(0).integers(-9, 10, (4, 6)).tolist()
    root = sympy.Rational(root)
    start = [[oracles.fraction(x) for x in row] for row in (root * sympy.eye(6)).tolist()]
    assert exact.online_ridge_leverage(rows, root**2) == oracles.online_scores(start + rows)[6:]
