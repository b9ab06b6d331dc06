from fractions import Fraction

import mpmath
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import exact
from exact.core.block import Block
from exact.core.online import determinants
from proofs_checks import example
from tests import oracles


@given(oracles.small_matrices())
def test_online_scores_agree_with_sympy(rows):
    scores = oracles.online_scores(rows)
    assert exact.online_leverage(rows) == scores
    total = exact.online_leverage_sum(rows)
    assert total.lower <= sum(scores) <= total.upper


@given(oracles.small_matrices(max_rows=5))
def test_offline_scores_agree_with_pinv(rows):
    assert exact.offline_leverage(rows) == [oracles.pinv_form(rows, row) for row in rows]


@given(oracles.small_matrices())
def test_ridge_scores_are_online_scores_after_a_scaled_identity(rows):
    d = len(rows[0])
    start = [[Fraction(3, 2) * (i == j) for j in range(d)] for i in range(d)]
    assert exact.online_ridge_leverage(rows, "9/4") == oracles.online_scores(start + rows)[d:]


def test_a_few_rows_after_orthogonal_ones_of_other_lengths():
    rows = [[2, 0, 0], [0, Fraction(7, 3), 0], [0, 0, 5], [1, 1, 1], [0, 0, 0], [1, -1, 2]]
    assert exact.online_leverage(rows) == oracles.online_scores(rows)


@pytest.mark.parametrize("name", oracles.EDGE_CASES)
def test_edge_cases(name):
    rows = oracles.EDGE_CASES[name]
    assert exact.online_leverage(rows) == oracles.online_scores(rows)


def test_equal_rows_score_the_harmonic_series():
    assert exact.online_leverage([[3, 4]] * 300) == [1, *(Fraction(1, k) for k in range(1, 300))]
    total = exact.online_leverage_sum(np.tile([3, 4], (200_001, 1)))
    harmonic = 1 + mpmath.harmonic(200_000)
    assert float(total.lower) <= harmonic <= float(total.upper)
    assert total.upper - total.lower <= total.lower / 10**6


@pytest.mark.parametrize("bits", [3, 30, 52, 62, 200])
def test_determinants_modulo_primes_equal_the_plain_loop(bits):
    draws = np.random.default_rng(bits).integers(-(2**20), 2**20, (70, 5)).astype(object)
    rows = Block.of_integers((draws << bits >> 20) + draws % 3)
    core = Block(np.eye(5, dtype=np.int64) * 7)
    assert determinants.running(core, rows) == determinants.running_plain(core, rows)


def test_a_prime_that_divides_a_minor_does_no_harm():
    prime = determinants._primes(24, 64)[0]
    found = determinants.running(Block(np.array([[prime]])), Block(np.ones((20, 1), np.int64)))
    assert found == [prime + k for k in range(21)]


def test_a_few_rows_against_a_high_rank():
    rows = np.random.default_rng(0).integers(-3, 4, (16, 13)).tolist()
    assert exact.online_leverage(rows) == oracles.online_scores(rows)


def streams():
    draws = np.random.default_rng(1).integers(-100, 101, (3000, 4))
    late = draws.copy()
    late[:2500, 3] = late[:2500, 0]
    yield "random", draws
    yield "late rank", late
    yield "gaussian", np.random.default_rng(2).standard_normal((600, 3))
    yield "far from the origin", draws[:600].astype(object) + 10**25
    yield "spikes", draws[:600].astype(object) * np.array([[10**40], *[[1]] * 199] * 3, object)
    yield "fading", [[Fraction(int(x), 2**i) for x in row] for i, row in enumerate(draws[:200])]
    yield "huge", draws[:300].astype(object) * 10**400
    yield "subnormal", draws[:300] * 5e-324
    for family in ("geometric", "hilbert", "vandermonde", "kahan", "ties", "low-rank"):
        yield family, example(family)


@pytest.mark.parametrize(
    ("name", "rows"), list(streams()), ids=lambda x: x if isinstance(x, str) else ""
)
def test_the_enclosure_holds_the_sum_and_is_narrow(name, rows):
    scores = exact.online_leverage(rows)
    floor = Fraction(sum(int(score * 2**200) for score in scores), 2**200)
    for width in (1e-2, 1e-6, 1e-20):
        total = exact.online_leverage_sum(rows, relative_width=width)
        assert total.lower <= floor + Fraction(len(scores), 2**200)
        assert floor <= total.upper <= total.lower * (1 + Fraction(width))


@settings(max_examples=10)
@given(st.lists(st.integers(0, 20_000), max_size=4))
def test_the_enclosure_is_the_same_for_any_cut(cuts):
    rows = np.random.default_rng(3).integers(-9, 10, (20_000, 2))
    running = exact.OnlineLeverageSum(2, relative_width=1e-4)
    for batch in np.split(rows, sorted(cuts)):
        running.update(batch).result()
    assert running.result() == exact.online_leverage_sum(rows, relative_width=1e-4)


@pytest.mark.parametrize("unit", [1, 0.1, 0.5, 1e30, Fraction(1, 10)])
def test_a_saved_sum_goes_on_unchanged(unit):
    rows = np.random.default_rng(3).integers(-9, 10, (18_000, 2)) * unit
    state = exact.OnlineLeverageSum(2).update(rows[:17_000]).to_state()
    resumed = exact.OnlineLeverageSum.from_state(state).update(rows[17_000:])
    assert resumed.result() == exact.online_leverage_sum(rows)


@given(oracles.small_matrices(max_rows=5))
def test_the_condition_number_agrees_with_singular_values(rows):
    with mpmath.workdps(400):
        values = []
        for i in range(1, len(rows) + 1):
            prefix = oracles.matrix(rows[:i])
            singular = mpmath.svd_r(mpmath.matrix(prefix.evalf(400).tolist()), compute_uv=False)
            values += sorted(singular, reverse=True)[: oracles.rank(prefix)]
        kappa = Fraction(mpmath.nstr(max(values) / min(values), 40)) if values else 1
    found = exact.online_condition_number(rows)
    slack = 1 + Fraction(1, 10**35)
    assert found.lower / slack <= kappa <= found.upper * slack
    assert found.upper <= found.lower * Fraction(100_001, 100_000)


def test_scores_too_small_for_floats_need_no_exact_arithmetic():
    rows = np.random.default_rng(0).standard_normal((1000, 4))
    rows[:4] *= 1e100
    total = exact.online_leverage_sum(rows)
    assert total.exact_rows == 0
    assert 4 <= total.lower < total.upper < 4 + Fraction(1, 10**100)
