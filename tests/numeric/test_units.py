"""Data as people have it: the float twin must decide as the exact one does."""

import pickle

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import exact
import numeric
from numeric.core.factor import Factor
from proofs_checks.candidates.realistic import TABLES, table


def assert_twins_agree(A, accuracy):
    assert numeric.rank(A) == exact.rank(A)
    assert numeric.linf_coreset(A).indices == exact.linf_coreset(A).indices
    scores = np.array(exact.online_leverage(A), float)
    assert numeric.online_leverage(A) == pytest.approx(scores, accuracy)


def fast_log(seed, rows=40):
    """An intercept, milliseconds that differ in the twelfth digit, and groups that sum to 1."""
    draw = np.random.default_rng(seed)
    time = 1.7e12 + np.cumsum(draw.integers(5, 40, rows))
    groups = np.eye(3)[draw.integers(0, 3, rows)]
    return np.column_stack([np.ones(rows), time, groups, draw.normal(size=rows)])


@pytest.mark.parametrize("name", TABLES)
def test_realistic_tables(name):
    assert_twins_agree(table(name, 50, 0), 1e-6)


@pytest.mark.parametrize("seed", range(4))
def test_timestamps_beside_dependent_columns(seed):
    assert_twins_agree(fast_log(seed), 1e-3)


@settings(max_examples=40)
@given(st.integers(0, 2**32), st.lists(st.integers(-60, 60), min_size=6, max_size=6))
def test_the_rank_does_not_depend_on_units(seed, exponents):
    draw = np.random.default_rng(seed)
    rows = draw.integers(-9, 10, (8, 3)) @ draw.integers(-9, 10, (3, 6))
    assert numeric.rank(np.ldexp(rows, exponents)) == np.linalg.matrix_rank(rows)


def test_a_huge_row_does_not_hide_the_rank():
    assert numeric.rank([[1e20, 1e20, 0], [1, 0, 1], [0, 0, 1]]) == 3


def test_nearly_dependent_first_rows_do_not_blur_later_decisions():
    assert numeric.rank(np.vander(np.linspace(1, 2, 1000), 9)) == 9


def test_rounded_decimals_do_not_raise_the_rank():
    draw = np.random.default_rng(0)
    start, length = 1.7e9 + draw.random(300).round(3), draw.random(300).round(3)
    assert numeric.rank(np.column_stack([start, start + length, length])) == 2


def test_a_repeated_row_is_kept():
    assert all(numeric.linf_coreset([[m], [m]]).indices == [0, 1] for m in range(1, 200))


def test_many_keeps_in_one_factorisation_and_scores_in_groups():
    draw = np.random.default_rng(0)
    A = draw.integers(-99, 100, (9000, 6)) * np.linspace(1, 30, 9000).astype(int)[:, None]
    assert numeric.linf_coreset(A).indices == exact.linf_coreset(A).indices
    expected = [a @ np.linalg.solve(A[:i].T @ A[:i], a) for i, a in enumerate(A) if i >= 8100]

    assert numeric.online_leverage(A)[8100:] == pytest.approx(expected, 1e-9)


@pytest.mark.parametrize("seed", range(4))
def test_merging_storing_and_sending_keep_the_rank(seed):
    A = fast_log(seed)
    left, right = Factor.of([A[:20]], 6), Factor.of([A[20:]], 6)
    left.merge(Factor.from_state(pickle.loads(pickle.dumps(right)).to_state(), 6))
    assert left.rank == 5
    assert not left.outside(A).any()
    assert left.scores(A) == pytest.approx(np.array(exact.offline_leverage(A), float), 1e-3)


def test_a_state_with_only_a_frame_and_a_triangle_loads():
    rows = np.array([[0, 3, 4, 7], [0, 1, -2, -1.0]])
    frame, triangle = np.linalg.qr(rows.T, mode="complete")
    frame[0, :2] = 1e-12
    triangle = np.linalg.qr(rows @ frame[:, :2], mode="r")
    state = {"tolerance": 1e-10, "frame": frame.tolist(), "triangle": triangle.tolist()}
    factor = Factor.from_state(Factor.from_state(state, 4).to_state(), 4)
    assert factor.outside(np.array([[0, 1, 1, 2], [0, 1, 1, 3.0]])).tolist() == [False, True]
    assert factor.scores(rows) == pytest.approx([1, 1])
