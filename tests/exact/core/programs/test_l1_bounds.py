"""With square kept rows K, the only weights of the row c·K are c, so its optimum is ‖c‖₁."""

import numpy as np
import pytest

import exact
import numeric
from exact.core import rounding
from exact.core.block import Block
from exact.core.gram import Gram
from exact.core.programs.l1_bounds import L1Bounds

RANK = 130


def square_problem(seed, rank=RANK):
    draw = np.random.default_rng(seed)
    return draw.integers(-9, 10, (rank, rank)), draw.integers(-99, 100, (24, rank))


def misses(seed, rank):
    """How many upper bounds, and how many lower bounds, are on the wrong side of the optimum."""
    kept, weights = square_problem(seed, rank)
    bounds = L1Bounds(Block(kept), Gram.of([Block(kept)], rank).whitener(2.0**-20))
    rows, optima = bounds.whitener.apply(Block(weights @ kept)), np.abs(weights).sum(axis=1)
    upper = bounds.by_weights(rows, np.linalg.solve(bounds.kept.T, rows.T).T)
    directions = np.linalg.solve(bounds.kept, np.sign(weights).T).T
    lower = np.array([bounds.from_below(*pair) for pair in zip(rows, directions, strict=True)])
    assert lower == pytest.approx(optima, 1e-4)
    assert upper == pytest.approx(optima, 1e-4)
    return np.count_nonzero(upper < optima), np.count_nonzero(lower > optima)


@pytest.mark.parametrize("rank", [2, 3, RANK])
def test_both_bounds_hold_at_the_best_weights_and_direction(rank):
    assert misses(0, rank) == (0, 0)


def test_both_bounds_need_their_error_terms(monkeypatch):
    monkeypatch.setattr(rounding, "gamma", lambda *_: 0.0)
    assert all(np.sum([misses(seed, 2) for seed in range(6)], axis=0))


def projections_over_optima(rank):
    kept, weights = square_problem(0, rank)
    bounds = L1Bounds(Block(kept), Gram.of([Block(kept)], rank).whitener(2.0**-20))
    upper = bounds.by_projection(bounds.whitener.apply(Block(weights @ kept)))
    return upper / np.abs(weights).sum(axis=1)


@pytest.mark.parametrize("rank", [3, RANK])
def test_the_error_term_of_float32_weights_is_needed_and_enough(monkeypatch, rank):
    ratios = projections_over_optima(rank)
    assert 1 <= ratios.min() <= ratios.max() < 1.001
    monkeypatch.setattr(rounding, "gamma", lambda *_: 0.0)
    assert projections_over_optima(rank).min() < 1


def test_the_upper_bound_charges_for_the_residual():
    kept, weights = square_problem(0)
    bounds = L1Bounds(Block(kept), Gram.of([Block(kept)], RANK).whitener(2.0**-20))
    rows = bounds.whitener.apply(Block(weights @ kept))
    assert (bounds.by_weights(rows, weights / 2) >= np.abs(weights).sum(axis=1)).all()


def test_a_lead_past_the_floats_digits_wins_in_high_dimension():
    kept, weights = square_problem(1)
    weights = np.array([np.roll(weights[0], k) for k in range(6)], object) * 10**18
    weights[4, 0] += np.sign(weights[4, 0]) or 1
    A = np.vstack([kept.astype(object), weights @ kept.astype(object)])
    found = exact.distortion(A, range(RANK))
    assert (found.value, found.row) == (np.abs(weights[4]).sum(), RANK + 4)
    assert numeric.distortion(A, range(RANK)).value == pytest.approx(float(found.value))
