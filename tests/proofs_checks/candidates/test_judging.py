"""The realistic battery, the assumptions, and every kind of failure in one run."""

import math
from functools import partial
from pathlib import Path
from runpy import run_path

import numpy as np
import pytest
import sympy

import exact
import numeric
from proofs_checks.candidates import battery, judging, realistic, shrinking
from proofs_checks.candidates.calling import Reply, call
from proofs_checks.candidates.outcome import judge
from proofs_checks.candidates.settings import Settings
from proofs_checks.inputs.loading import load

FLOAT = run_path(str(Path(__file__).with_name("float_code.py")))


def outcome(function, claim="coreset", A=None, **terms):
    terms = {"battery": "realistic", "timeout": math.inf} | terms
    return judge("f", partial(call, function), [claim], A and load(A), Settings(**terms))


@pytest.fixture
def short_tables(monkeypatch):
    monkeypatch.setattr(shrinking, "_WORK", 15_000)
    short = [case for case in battery.cases_of("realistic", 0) if len(case.rows) == 24]
    monkeypatch.setattr(judging, "cases_of", lambda *_: short)


def test_the_float_twin_passes_the_realistic_battery():
    assert outcome(numeric.linf_coreset).judgement.passed == 34


def test_other_careful_float64_code_passes_too(short_tables):
    assert outcome(FLOAT["careful"]).strictly_ok
    assert outcome(FLOAT["careful_scores"], "leverage").strictly_ok


@pytest.mark.parametrize(
    ("name", "table"),
    [
        ("inverts_the_gram_matrix", "a sensor log in milliseconds"),
        ("inverts_the_scaled_gram_matrix", "two columns that differ in the last row alone"),
        ("works_in_float32", "two columns that differ in the last row alone"),
        ("has_an_absolute_tolerance", "tiny units"),
        ("ignores_column_scales", "mixed units"),
    ],
)
def test_each_usual_shortcut_fails_on_its_table_whatever_the_seed(name, table):
    for seed in range(3):
        A = realistic.table(table, 24, seed).tolist()
        assert not outcome(FLOAT[name], "coreset.sandwich", A, shrink_seconds=0).ok


@pytest.mark.parametrize("name", realistic.TABLES)
def test_no_table_has_a_rank_that_careful_floats_cannot_tell(name):
    for seed in range(4):
        A = realistic.table(name, 12 + 16 * seed, seed)
        values = np.linalg.svd(FLOAT["scaled"](A), compute_uv=False)
        assert exact.rank(A) == (values > 1e-10).sum() == (values > 1e-14).sum()


def two_faults(A):
    if A.shape[1] == 8:
        raise KeyError(len(A))
    return exact.linf_coreset(A[:-1]).indices if len(A) > 1 else [0]


def test_one_run_gives_each_kind_of_failure_as_first_seen_and_shrunk(short_tables):
    found = outcome(two_faults)
    failures = found.to_json()["candidate"]["failures"]
    assert [each["failure"] for each in failures].count("raised") == 1
    for each in failures:
        assert each["first"]["input"]["name"] == each["matrices"][0]
        assert each["first"]["input"]["rows"] == 24 > len(each["shrunk"]["rows"])
    [raised] = (each for each in failures if each["failure"] == "raised")
    assert np.shape(raised["shrunk"]["rows"]) == (1, 8)
    # A row outside the span and a row that scores too high are two kinds, and each stays so.
    ranks = []
    for each in (each for each in failures if each["failure"] == "coreset.sandwich"):
        rows = sympy.Matrix(each["shrunk"]["rows"])
        ranks.append(rows.rank() - rows[:-1, :].rank())
    assert sorted(ranks) == [0, 1]
    assert "failed in 3 ways" in found.text().plain
    assert len(outcome(two_faults, fail_fast=True, shrink_seconds=0).judgement.failures) == 1


def test_shrinking_ends_at_its_time_limit(monkeypatch):
    calls = []
    monkeypatch.setattr(shrinking.time, "monotonic", lambda: float(len(calls)))

    def caller(question):
        calls.append(question.seconds)
        return Reply([0])

    judge("f", caller, [], load("random:n=50,d=4"), Settings(shrink_seconds=3))
    assert calls == [math.inf, 3, 2, 1]


def test_a_hang_ends_the_battery():
    found = judge("f", lambda _: Reply(None, "timed-out", "hung"), [], None, Settings())
    assert found.judgement.tried == 1
    assert "later matrices were not tried" in found.text().plain


@pytest.mark.parametrize("claim", ["coreset", "geometry.ellipsoid", "regression.l1"])
def test_the_battery_and_the_shrinker_keep_to_the_assumptions(claim, monkeypatch):
    monkeypatch.setattr(shrinking, "_WORK", 10_000)
    cases = [*battery._shapes(np.arange(48.0).reshape(12, 4) % 7)]
    cases.append(battery.Case("groups", realistic.table("one-hot groups with an intercept", 24, 0)))
    monkeypatch.setattr(judging, "cases_of", lambda *_: cases)
    seen = []

    def fails(A, b=None):
        seen.append(A)
        raise ValueError

    found = outcome(fails, claim, assume="full-rank,no-zero-rows,tall")
    assert len(seen) > found.judgement.tried >= 8
    for A in seen:
        lifted = np.c_[np.ones(len(A)), A] if claim == "geometry.ellipsoid" else A
        assert len(A) > A.shape[1] and A.any(axis=1).all()
        assert exact.rank(lifted) == lifted.shape[1]
    assert "--assume full-rank,no-zero-rows,tall" in found.to_json()["candidate"]["replay"]
