from fractions import Fraction

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.optimize import linprog

import exact
import numeric
from exact.core.programs import worst_row
from exact.core.programs.descent import Descent
from exact.core.programs.pivoting import Corner
from exact.core.programs.work import LEAST_PROGRAM
from tests import oracles


def assert_true_distortion(rows, indices):
    found = exact.distortion(rows, indices)
    assert found.value == oracles.distortion(rows, indices)
    kept = oracles.height([rows[i] for i in indices], found.direction)
    attained = oracles.height([rows[found.row]], found.direction)
    if found.spans:
        assert attained == found.value * kept
        assert kept > 0 or not any(map(any, rows))
    else:
        assert kept == 0 < attained


@given(oracles.small_matrices(), st.data())
def test_any_set_of_rows_agrees_with_the_vertices(rows, data):
    indices = data.draw(st.sets(st.integers(0, len(rows) - 1), max_size=5))
    assert_true_distortion(rows, sorted(indices))


@pytest.mark.parametrize("name", oracles.EDGE_CASES)
def test_edge_cases(name):
    rows = oracles.EDGE_CASES[name]
    assert_true_distortion(rows, oracles.coreset(rows))
    assert_true_distortion(rows, list(range(min(2, len(rows)))))


@pytest.mark.parametrize("seed", range(6))
def test_entries_that_differ_past_the_seventeenth_digit(seed):
    generator = np.random.default_rng(seed)
    corners = [[2, 0, 0], [0, 2, 0], [0, 0, 2], [2, 0, 0], [1, 1, 0]]
    corners += generator.choice([-1, 1], (8, 3)).tolist()
    rows = np.array(corners, object) * 10**20 + generator.integers(-9, 10, (13, 3)).astype(object)
    assert_true_distortion(rows.tolist(), range(5))


def test_the_float_program_picks_the_wrong_winner():
    rows = [[1, 0], [0, 1], [1, 1], [1, 1 + Fraction(1, 10**20)]]
    assert numeric.distortion(rows, [0, 1]).row == 2
    found = exact.distortion(rows, [0, 1])
    assert (found.row, found.value) == (3, 2 + Fraction(1, 10**20))


@pytest.mark.parametrize("silent", [True, False])
def test_the_float_solvers_are_not_trusted(monkeypatch, silent):
    noise = np.random.default_rng(0)

    def corner(kept, target):
        basis = noise.permutation(len(kept))[: len(target)]
        weights = noise.standard_normal(len(target)) / 100
        return None if silent else Corner(basis, weights, np.sign(weights).astype(int))

    def descent(kept, targets, *_, **__):
        weights = np.full((len(targets), len(kept)), np.nan if silent else 0.01)
        directions, heights = noise.standard_normal(targets.shape), noise.random(len(targets))
        return Descent(weights, np.ones(len(targets), int), directions, 100 + heights)

    monkeypatch.setattr(worst_row, "best_corner", corner)
    monkeypatch.setattr(worst_row, "descend", descent)
    for seed in range(4):
        rows = np.random.default_rng(seed).integers(-2, 3, (14, 3)).tolist()
        assert_true_distortion(rows, range(7))


@pytest.mark.parametrize("twin", [exact, numeric])
def test_a_work_limit_gives_an_enclosure(twin):
    rows = np.random.default_rng(0).integers(-9, 10, (40, 3)).tolist()
    found = twin.distortion(iter(rows), range(6), lp_work=0)
    assert found.value is None
    assert 1 < found.lower <= oracles.distortion(rows, range(6)) * (1 + (twin is numeric) * 1e-9)
    assert oracles.distortion(rows, range(6)) <= found.upper


def test_a_long_run_of_ties_needs_few_programs():
    rows = np.random.default_rng(0).choice([-1, 1], (20_000, 3))
    found = exact.distortion(np.vstack([np.eye(3, dtype=int), rows]), [0, 1, 2], lp_work=10**6)
    assert (found.value, found.row) == (3, 3)


@pytest.mark.parametrize(("total", "value", "row"), [(100, 1, 0), (150, Fraction(3, 2), 5)])
def test_distinct_ties_share_a_program(total, value, row):
    shares = np.random.default_rng(0).multinomial(total, [0.2] * 5, 10_000)
    rows = np.vstack([100 * np.eye(5, dtype=int), shares])
    found = exact.distortion(rows, range(5), lp_work=10**6)
    assert (found.value, found.row) == (value, row)


@pytest.mark.parametrize("order", ["rising", "falling", "shuffled"])
def test_rows_that_only_floats_take_for_ties_share_a_program(order):
    gains = {"rising": range(500), "falling": range(500, 0, -1)}.get(order)
    gains = list(gains or np.random.default_rng(0).integers(0, 100, 500).tolist())
    shares = [[Fraction(k, 500), 2 - Fraction(k, 500)] for k in range(500)]
    rows = [[a, b + Fraction(gain, 10**30)] for (a, b), gain in zip(shares, gains, strict=True)]
    found = exact.distortion([[1, 0], [0, 1], *rows], [0, 1], lp_work=10**6)
    assert found.value == 2 + Fraction(max(gains), 10**30)
    assert found.row == 2 + gains.index(max(gains))


@pytest.mark.parametrize("twin", [exact, numeric])
@pytest.mark.parametrize("indices", [[2], [-1], [0.0], [True], [10**30]])
def test_bad_indices_are_refused(twin, indices):
    with pytest.raises(ValueError, match="index"):
        twin.distortion([[1], [2]], indices)


class Recut:
    """Each pass cuts the rows elsewhere."""

    def __init__(self, rows):
        self.rows, self.passes = rows, 0

    def __iter__(self):
        self.passes += 1
        return iter(np.array_split(self.rows, 1 + self.passes % 4))


@pytest.mark.parametrize("pool", [1, 25])
@pytest.mark.parametrize("seed", range(4))
def test_the_answer_does_not_depend_on_how_rows_are_gathered(monkeypatch, seed, pool):
    for module in (worst_row, numeric.core.programs.worst_row):
        monkeypatch.setattr(module, "_POOL_ROWS", pool)
    rows = np.random.default_rng(seed).integers(-4, 5, (40, 3))
    rows = np.vstack([rows, -rows])
    expected = oracles.distortion(rows.tolist(), range(6))
    found = exact.distortion(Recut(rows), range(6))
    assert found.value == expected
    assert found.row < 40
    assert numeric.distortion(Recut(rows), range(6)).value == pytest.approx(float(expected))


@pytest.mark.parametrize("twin", [exact, numeric])
def test_a_smooth_curve_takes_few_programs(twin):
    rows = np.vander(np.arange(4000), 5)
    kept = exact.linf_coreset(rows).indices
    work = len(rows) // 10 * LEAST_PROGRAM
    assert twin.distortion(rows, kept, lp_work=work).value is not None


@pytest.mark.parametrize("programs", [1, 16, 17, 100])
def test_a_tie_left_open_past_the_floats_range_is_not_passed_over(programs):
    last = 17
    rows = np.array([[1]] + [[k << 1100] for k in range(1, last + 1)], object)
    work = programs * LEAST_PROGRAM
    found = exact.distortion([rows, rows[-1:]], [0], lp_work=work)
    assert found.lower <= last << 1100 <= found.upper
    assert (found.value is None and programs < 100) or found.row == last


@pytest.mark.parametrize("twin", [exact, numeric])
@pytest.mark.parametrize("seed", range(3))
def test_degenerate_counts_agree_with_a_general_solver(twin, seed):
    A = np.random.default_rng(seed).poisson(np.geomspace(0.03, 2, 20), (110, 20))
    S = exact.linf_coreset(A).indices
    sides, ones = np.hstack([A[S].T, -A[S].T]), np.ones(2 * len(S))
    optima = [linprog(ones, A_eq=sides, b_eq=row).fun for row in np.delete(A, S, axis=0)]
    assert float(twin.distortion(A, S).value) == pytest.approx(max(optima), 1e-7)


def test_the_work_limit_bounds_the_descent_too(monkeypatch):
    A = np.random.default_rng(0).standard_normal((20_000, 4))
    steps, descend = [], worst_row.descend

    def counted(*arguments, **keywords):
        steps.append((found := descend(*arguments, **keywords)).steps.sum())
        return found

    monkeypatch.setattr(worst_row, "descend", counted)
    S = range(0, len(A), 10)
    ours, theirs = (twin.distortion(A, S, lp_work=10**6) for twin in (exact, numeric))
    assert ours.value is theirs.value is None
    assert max(ours.lower, theirs.lower) < min(ours.upper, theirs.upper)
    assert sum(steps) < len(A) / 4
    heights = np.abs(A @ np.array(ours.direction, float))
    assert heights[ours.row] == pytest.approx(float(ours.lower) * heights[S].max())


@pytest.mark.parametrize("twin", [exact, numeric])
def test_keeping_every_row_needs_no_work(twin):
    A = np.random.default_rng(0).standard_normal((30, 400))
    found = twin.distortion(A, range(30), lp_work=0)
    heights = np.abs(A @ np.array(found.direction, float))
    assert (found.value, heights[found.row]) == (1, heights.max())
