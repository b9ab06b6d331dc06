"""The default check looks at all of a long stream, and agrees with the definitions there."""

import math
from concurrent.futures import ThreadPoolExecutor
from fractions import Fraction
from unittest.mock import patch

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import exact
from exact.coreset import Coreset
from proofs_checks import InputError, Limits, check
from proofs_checks.base.parameters import Parameters
from proofs_checks.claims.common.catalogue import select
from proofs_checks.claims.common.survey import COSTLY_RANK
from proofs_checks.claims.leverage import _total, dominance
from proofs_checks.claims.leverage import ridge as ridge_claim
from proofs_checks.claims.leverage._drawn import drawn
from proofs_checks.claims.leverage._spectrum import squared_condition
from proofs_checks.inputs.matrix import Matrix
from proofs_checks.runs.run import Run
from tests import float_modes, oracles

IDENTITIES = {"offline-sum", "pdet-in-span", "pdet-new-row", "pdet-product", "supremum", "volume"}


def as_if_long(claim_id, rows):
    """With one row for the exact solves, the rest is decided as on a long stream."""
    return select([claim_id])[0].decide(Run(Matrix.of(rows), limits=Limits(exact_rows=1)))


def encloses(ends, truth):
    return oracles.fraction(ends[0]) <= truth <= oracles.fraction(ends[1])


@settings(max_examples=25)
@given(oracles.small_matrices(), st.sampled_from([0, COSTLY_RANK]))
def test_the_largest_ratio_of_offline_to_online_is_enclosed(rows, costly_rank):
    online, offline = oracles.online_scores(rows), [oracles.score(rows, row) for row in rows]
    truth = max((low / high for low, high in zip(offline, online, strict=True) if high), default=0)
    with patch.object(_total, "COSTLY_RANK", costly_rank):
        found = as_if_long("leverage.dominance", rows)
    assert found.verdict == "proved"
    assert encloses(found.comparisons[0].value_enclosure, truth)


@settings(max_examples=25)
@given(oracles.small_matrices(max_rows=5, max_columns=4))
def test_the_sum_of_the_ridge_scores_is_enclosed(rows):
    d = len(rows[0])
    truth = sum(oracles.online_scores([*np.eye(d, dtype=int).tolist(), *rows])[d:])
    found = as_if_long("leverage.ridge", rows)
    assert found.verdict == "proved"
    assert encloses(found.comparisons[0].value_enclosure, truth)


def test_the_largest_ratio_is_enclosed_even_where_rows_are_left_open(monkeypatch):
    monkeypatch.setattr(dominance, "_SOLVES", 0)
    rows = [[1], [1], [1], [Fraction(1, 10**20)]]
    found = as_if_long("leverage.dominance", rows)
    assert found.verdict == "tested"
    assert encloses(found.comparisons[0].value_enclosure, 3 / (3 + Fraction(1, 10**40)))


def test_at_a_high_rank_the_walk_of_the_sum_also_decides_dominance():
    A = np.random.default_rng(0).normal(size=(600, 130))
    A[300] = 0
    online = [A[i] @ np.linalg.solve(A[:i].T @ A[:i], A[i]) for i in range(130, 600)]
    online = np.minimum([1] * 130 + online, 1)
    offline = (np.linalg.qr(A)[0] ** 2).sum(axis=1)
    with patch.object(dominance, "_by_walking", side_effect=AssertionError):
        found = select(["leverage.dominance"])[0].decide(Run(Matrix.of(A)))
    truth = (offline[online > 0] / online[online > 0]).max()
    assert list(found.comparisons[0].value_enclosure) == pytest.approx([truth] * 2, rel=1e-6)


@pytest.mark.parametrize(("ridge", "walks"), [("1/100", False), (1000, True)])
def test_the_online_sum_stands_for_the_ridge_sum_only_where_it_decides(monkeypatch, ridge, walks):
    monkeypatch.setattr(ridge_claim, "_DEAR_WALK", 0)
    A = np.random.default_rng(0).integers(-9, 10, (200, 3))
    shift = float(Fraction(ridge)) * np.eye(3)
    truth = sum(min(a @ np.linalg.solve(shift + A[:i].T @ A[:i], a), 1) for i, a in enumerate(A))
    run = Run(Matrix.of(A), Parameters(ridge=ridge), Limits(exact_rows=1))
    found = select(["leverage.ridge"])[0].decide(run)
    lower, upper = found.comparisons[0].value_enclosure
    assert found.verdict == "proved" and lower <= truth * (1 + 1e-12) and truth <= upper
    assert (lower > 0) == walks


def test_a_ridge_that_floats_cannot_see_costs_no_solve_for_each_rise_of_rank():
    A = np.random.default_rng(0).integers(-3, 4, (60, 50)) * 2.0**1020
    with patch.object(ridge_claim, "score_sum", side_effect=AssertionError):
        assert as_if_long("leverage.ridge", A).verdict == "proved"


@pytest.mark.parametrize("shape", [(30, 4), (4, 9)])
def test_the_condition_number_is_enclosed(shape):
    A = np.random.default_rng(1).integers(-9, 10, shape)
    A[1] = 2 * A[0]
    least = min(
        np.linalg.svd(A[:k], compute_uv=False)[np.linalg.matrix_rank(A[:k]) - 1]
        for k in range(1, len(A) + 1)
    )
    lower, upper = squared_condition(Run(Matrix.of(A)))
    assert lower < upper
    assert [lower, upper] == pytest.approx([(np.linalg.norm(A, 2) / least) ** 2] * 2, rel=1e-8)


def test_the_drawn_rows_hold_the_ends_the_rises_of_rank_and_block_edges():
    A = np.random.default_rng(0).integers(-9, 10, (20_000, 3))
    A[:12_345, 2] = 0
    A[12_345, 2] = 1
    places = drawn(Run(Matrix.of(A))).places
    assert {0, 8191, 8192, 12_345, 19_999} <= set(places)
    assert sum(10_000 < place < 19_000 for place in places) > 50


def test_a_fault_late_in_the_stream_is_found_and_named(monkeypatch):
    A = np.random.default_rng(0).integers(-9, 10, (3000, 3))
    real = exact.online_leverage
    monkeypatch.setattr(exact, "online_leverage", lambda rows: [*real(rows)[:-1], 1])
    found = select(["leverage.supremum"])[0].decide(Run(Matrix.of(A)))
    assert (found.verdict, found.witness["row"]) == ("violated", 2999)


def test_a_wrong_coreset_fails_a_check_that_did_not_ask_about_it(monkeypatch):
    rows = [[1, 0], [0, 1], [9, 9], [1, 1]]
    assert [each.id for each in check(rows, "leverage.sum").claims] == ["leverage.sum"]
    monkeypatch.setattr(exact, "linf_coreset", lambda _: Coreset([0, 1, 2, 3], rows, 0))
    report = check(rows, "leverage.sum")
    assert not report.ok
    assert report["coreset.size"].witness == {"row": 3, "score": Fraction(2, 163)}


def test_every_inequality_is_proved_at_a_high_rank():
    A = np.random.default_rng(0).integers(-3, 4, (700, 132))
    claims = [c for c in select(["leverage", "coreset"]) if c.id != "leverage.symbolic"]
    run = Run(Matrix.of(A))
    found = {claim.id: claim.decide(run) for claim in claims}
    unproved = {name: each.verdict for name, each in found.items() if each.verdict != "proved"}
    assert unproved == {f"leverage.{name}": "tested" for name in IDENTITIES}
    assert found["leverage.pdet-in-span"].comparisons[0].value > 0
    assert any("κ" in each.label for each in found["leverage.sum"].comparisons)


def test_the_sharper_bound_uses_the_rank_and_not_the_columns():
    rows = [[k, 2 * k, 0, -k] for k in (1, 3, 2, 5, 1)]
    *_, sharp = check(rows, "leverage.sum").claims[0].finding.comparisons
    assert float(sharp.bound) == pytest.approx(1 + math.log2(5 * 10**2))


@pytest.mark.skipif(not float_modes.AVAILABLE, reason="needs glibc on x86-64")
@pytest.mark.parametrize("name", float_modes.MODES)
def test_a_check_refuses_another_floating_point_mode(name):
    rows = [[1, 0], [0, 5e-324], [1, 1e-310]]
    with float_modes.mode(name), pytest.raises(InputError, match="floating-point mode"):
        check(rows, "leverage.sum")
    assert check(rows, "leverage.sum").input["rank"] == 2


def test_threads_that_check_at_once_get_what_one_gets():
    near_tie = [[10**60], [10**60 - 1], [Fraction(1, 3)]]
    inputs = [near_tie, "random:n=30,d=3"] * 3

    def numbers(A):
        return check(A, ["leverage.sum", "coreset.size"]).to_json()["claims"]

    with ThreadPoolExecutor(3) as pool:
        assert list(pool.map(numbers, inputs)) == [numbers(A) for A in inputs[:2]] * 3
