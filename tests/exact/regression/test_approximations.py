import math
from fractions import Fraction

import numpy as np
import pytest
import sympy
from gmpy2 import mpq
from hypothesis import given
from hypothesis import strategies as st
from scipy.optimize import minimize

import exact
import numeric
from exact.core.block import Block
from exact.core.programs.fit_bounds import low_rank_floor

TWINS = pytest.mark.parametrize("twin", [exact, numeric], ids=["exact", "float"])
ROWS = np.random.default_rng(1).integers(-50, 51, (3000, 4))
A, b = ROWS[:, :-1], ROWS[:, -1]
small = st.lists(st.lists(st.integers(-3, 3), min_size=3, max_size=3), min_size=1, max_size=9)


def cost(x, p):
    return np.linalg.norm(A @ np.array(x, float) - b, p)


@given(small)
def test_linf_regression_is_least_squares_on_the_coreset(rows):
    kept = [rows[i] for i in exact.linf_coreset(rows).indices] or [[0, 0, 0]]
    expected = sympy.Matrix(kept)[:, :2].pinv() * sympy.Matrix(kept)[:, 2]
    fit = exact.streaming_regression([row[:2] for row in rows], [row[2] for row in rows])
    assert [Fraction(int(v.numerator), int(v.denominator)) for v in fit.x] == list(expected)
    worst = max(abs(u * fit.x[0] + v * fit.x[1] - y) for u, v, y in rows)
    assert worst**2 <= fit.estimate_squared
    assert float(fit.factor) == pytest.approx(math.sqrt(len(kept)))


@TWINS
@pytest.mark.parametrize("p", [3, 8])
def test_the_estimate_lies_between_the_residual_and_the_scaled_optimum(twin, p):
    fit, best = twin.streaming_regression(A, b, p), minimize(cost, np.zeros(3), (p,)).fun
    assert cost(fit.x, p) <= math.sqrt(fit.estimate_squared) <= fit.factor * best


@TWINS
@pytest.mark.parametrize("p", [math.inf, 4])
def test_cuts_and_saved_states_change_nothing(twin, p):
    sketch = twin.StreamingRegression(3, p).update(ROWS[:7]).update(ROWS[7])
    sketch = twin.StreamingRegression.from_state(sketch.to_state()).update(ROWS[8:])
    whole = twin.streaming_regression(A, b, p).x
    assert sketch.result().x == (whole if twin is exact else pytest.approx(whole))


@TWINS
@pytest.mark.parametrize("p", [math.inf, 4])
def test_merged_sketches_cover_both_streams(twin, p):
    first, second = (twin.StreamingRegression(3, p).update(part) for part in (ROWS[:5], ROWS[5:]))
    fit = first.merge(second).result()
    assert cost(fit.x, p) ** 2 <= fit.estimate_squared
    with pytest.raises(ValueError, match="can be merged"):
        first.merge(twin.StreamingRegression(3, 5))


def test_zero_columns_do_not_become_data_in_floats():
    rows = np.random.default_rng(0).integers(0, 17, (200, 12)) * (np.arange(12) % 4 > 0)
    ours, theirs = (t.streaming_regression(rows[:, :-1], rows[:, -1]) for t in (exact, numeric))
    assert theirs.x == pytest.approx(np.array(ours.x, float), abs=1e-9)


@pytest.mark.parametrize(("p", "q"), [(2, 2), (4, 2), (6, 3)])
def test_sketch_and_solve_drops_most_rows_and_stays_near(p, q):
    ours, theirs = (twin.sketch_and_solve(A, b, p, q, seed=5) for twin in (exact, numeric))
    assert ours.indices == theirs.indices
    assert len(ours.indices) < len(A) / 10
    assert theirs.x == pytest.approx(np.array(ours.x, float), abs=1e-5)
    assert cost(ours.x, p) < 1.2 * minimize(cost, np.zeros(3), (p,)).fun


@TWINS
def test_an_empty_sample_fits_zero(twin):
    fit = twin.sketch_and_solve(A, b, 4, oversampling="1e-12")
    assert (fit.indices, list(fit.x)) == ([], [0, 0, 0])


def test_selection_drops_most_columns_of_a_noisy_low_rank_matrix():
    rng = np.random.default_rng(2)
    noise = rng.integers(-2, 3, (60, 24))
    rows = rng.integers(-9, 10, (60, 2)) @ rng.integers(-9, 10, (2, 24)) + noise
    ours, theirs = (twin.select_columns(rows, 2, 4) for twin in (exact, numeric))
    assert ours.columns == theirs.columns
    assert len(ours.columns) <= 12
    rest = rows - rows[:, ours.columns] @ np.array(ours.coefficients, float)
    assert float(ours.error) == pytest.approx(np.linalg.norm(rest.ravel(), 4))
    assert theirs.guess == pytest.approx(float(ours.guess))
    assert ours.error < 4 * np.linalg.norm(noise.ravel(), 4)


@TWINS
def test_selection_is_exact_at_rank_k(twin):
    found = twin.select_columns([[0, 1, 2, 0, 3], [0, 2, 4, 1, 7], [0, 3, 6, 1, 10]], 2, 3)
    assert (found.columns, found.error) == ([1, 3], 0)
    assert np.array(found.coefficients, float) == pytest.approx(
        np.array([[0, 1, 2, 0, 3], [0, 0, 0, 1, 1]])
    )


@given(small, st.integers(1, 2))
def test_the_floor_is_within_its_factor_of_the_singular_values(rows, k):
    tail = np.linalg.norm(np.linalg.svd(np.array(rows) / 3, compute_uv=False)[k:])
    floor = float(low_rank_floor(Block(np.array(rows), 3), k, mpq(2)))
    assert tail / math.sqrt(k + 1) - 1e-12 <= floor <= tail + 1e-12


@TWINS
@pytest.mark.parametrize(
    ("name", "arguments", "message"),
    [
        ("streaming_regression", (A, b, 2), r"\(2, ∞\]"),
        ("sketch_and_solve", (A, b, 3, 4), "from 2 to p"),
        ("select_columns", (A, 0, 4), "from 1 up"),
        ("select_columns", (A, 1, "inf"), r"\(2, ∞\)"),
        ("select_columns", (A, 1, 4, 5), r"\[2, 4\]"),
    ],
)
def test_ranges(twin, name, arguments, message):
    with pytest.raises(ValueError, match=message):
        getattr(twin, name)(*arguments)
