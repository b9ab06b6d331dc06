"""The float twin against sympy, on input that float64 can handle."""

import numpy as np
import pytest

import numeric
from tests import oracles


def well_conditioned(seed, rank):
    generator = np.random.default_rng(seed)
    return (
        generator.integers(-99, 100, (14, rank)) @ generator.integers(-9, 10, (rank, 3))
    ).tolist()


@pytest.mark.parametrize("rank", [1, 2, 3])
@pytest.mark.parametrize("seed", range(3))
def test_everything_agrees_with_sympy(seed, rank):
    rows = well_conditioned(seed, rank)
    scores, kept = np.array(oracles.online_scores(rows), float), oracles.coreset(rows)
    assert numeric.rank(rows) == rank
    assert numeric.in_span(rows[:-1], rows[-1])
    assert numeric.gram_pdet(rows) == pytest.approx(float(oracles.pdet(rows)))
    assert numeric.pinv_form(rows, [1, 2, 3]) == pytest.approx(oracles.pinv_form(rows, [1, 2, 3]))
    assert numeric.online_leverage(rows) == pytest.approx(scores)
    assert numeric.offline_leverage(rows)[0] == pytest.approx(oracles.score(rows, rows[0]))
    assert numeric.online_leverage_sum(rows).upper == pytest.approx(scores.sum())
    ridged = oracles.online_scores((2 * np.eye(3, dtype=int)).tolist() + rows)[3:]
    assert numeric.online_ridge_leverage(rows, 4) == pytest.approx(np.array(ridged, float))
    assert numeric.linf_coreset(rows).indices == kept
    worst = numeric.distortion(rows, kept)
    assert worst.value == pytest.approx(oracles.distortion(rows, kept))
    heights = np.abs(np.array(rows) @ worst.direction)
    assert heights[worst.row] == pytest.approx(worst.value * heights[kept].max())


def test_the_condition_number_takes_the_worst_prefix():
    assert numeric.online_condition_number([[3, 0], [4, 0], [0, 12]]).lower == pytest.approx(4)


@pytest.mark.parametrize("scale", [1e-170, 1e170])
def test_scales_whose_squares_leave_the_range(scale):
    rows = well_conditioned(0, 2)
    assert numeric.linf_coreset(np.array(rows) * scale).indices == oracles.coreset(rows)


def test_the_caller_sets_the_rank_tolerance():
    rows = [[1, 1], [2, 2 + 1e-12]]
    assert (numeric.rank(rows), numeric.rank(rows, tolerance=1e-14)) == (1, 2)
    noisy = [[1, 1], [1, 1 + 1e-6]]
    assert (numeric.rank(noisy), numeric.rank(noisy, tolerance=1e-3)) == (2, 1)


def test_rows_that_do_not_span_give_a_direction():
    found = numeric.distortion([[1, 0], [1, 1]], [0])
    assert (found.spans, found.value, found.row) == (False, None, 1)
    assert np.abs(found.direction) == pytest.approx([0, 1])


def test_an_entry_past_the_range_is_an_overflow():
    with pytest.raises(OverflowError, match="row 1, column 0"):
        numeric.rank([[1], [10**400]])


def test_a_subnormal_factor_is_an_overflow_and_not_a_wrong_score():
    with pytest.raises(OverflowError, match="inverse"):
        numeric.online_leverage([[1e-310], [1e-311]])


def test_a_huge_row_does_not_cancel_the_rows_before_it():
    rows = [[1, 0], [10**20, 10**20], [0, 0.5]]
    assert numeric.gram_pdet(rows[:2]) == pytest.approx(1e40)
    assert numeric.online_leverage(rows)[2] == pytest.approx(oracles.online_scores(rows)[2])


def test_ridge_scores_of_wide_rows():
    rows = np.random.default_rng(0).integers(-2, 3, (3, 7)).tolist()
    rows += [rows[0], [0] * 7]
    rows = [row + [0] * 5 for row in rows]
    expected = oracles.online_scores((5 * np.eye(12, dtype=int)).tolist() + rows)[12:]
    assert numeric.online_ridge_leverage(rows, 25) == pytest.approx(np.array(expected, float))
    assert len(numeric.online_ridge_leverage(np.zeros((0, 3)))) == 0


def test_kept_rows_that_cannot_be_whitened_are_a_breakdown():
    rows = np.random.default_rng(0).standard_normal((9, 4))
    rows[:2] *= 1e60
    with pytest.raises(FloatingPointError, match="ill-conditioned"):
        numeric.distortion(rows, range(4))
