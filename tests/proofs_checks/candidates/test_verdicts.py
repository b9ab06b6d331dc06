"""Faulty implementations are caught with a small witness, and valid ones pass."""

import math
from functools import partial
from itertools import islice
from pathlib import Path
from runpy import run_path

import numpy as np
import pytest
import sympy

import exact
import numeric
from proofs_checks.base.errors import InputError
from proofs_checks.base.parameters import Parameters
from proofs_checks.candidates import battery, judging, shrinking
from proofs_checks.candidates.calling import call
from proofs_checks.candidates.outcome import judge
from proofs_checks.candidates.settings import Settings
from proofs_checks.inputs.loading import load

THEIRS = run_path(str(Path(__file__).with_name("implementations.py")))


@pytest.fixture(autouse=True)
def brief_shrinking(monkeypatch):
    monkeypatch.setattr(shrinking, "_WORK", 60_000)


@pytest.fixture
def short_battery(monkeypatch):
    def short(level, seed):
        return (case for case in battery.cases_of(level, seed) if len(case.rows) <= 400)

    monkeypatch.setattr(judging, "cases_of", short)


def outcome(function, claim="coreset", A=None, **settings):
    settings = {"timeout": math.inf, "fail_fast": True} | settings
    caller = partial(call, THEIRS.get(function, function))
    return judge("f", caller, [claim], None if A is None else load(A), Settings(**settings))


@pytest.mark.parametrize(
    "name",
    [
        "threshold_too_high",
        "threshold_with_epsilon",
        "no_rank_test",
        "int64_gram",
        "float32",
        "skips_last_row",
        "skips_first_row",
        "indices_one_late",
        "ignores_last_column",
        "only_64_columns",
        "absolute_tolerance",
        "truncates_to_integers",
        "loses_signs",
        "caps_the_size",
    ],
)
def test_a_broken_sandwich_has_a_small_witness_that_sympy_confirms(name):
    found = outcome(name).to_json()["candidate"]
    assert found["failure"] == "coreset.sandwich"
    A, witness = sympy.Matrix(found["shrunk"]["rows"]), found["shrunk"]["claims"][0]["witness"]
    heights = A * sympy.Matrix(witness["direction"])
    kept = THEIRS[name](np.array(A, float))
    assert A.rows <= 6
    assert heights[witness["row"]] ** 2 > sum(heights[index] ** 2 for index in kept)


@pytest.mark.parametrize("name", ["keeps_every_row", "stale_inverse"])
def test_keeping_too_much_fails_the_size_bound(name):
    found = outcome(name)
    assert found.judgement.trial.failure == "coreset.size"
    assert any(map(any, found.witness))
    assert len(found.witness) <= 12


@pytest.mark.parametrize(
    ("name", "row"), [("drops_partial_batch", 4096), ("uint16_indices", 65536)]
)
def test_a_fault_that_needs_a_long_stream(name, row, monkeypatch):
    monkeypatch.setattr(shrinking, "_WORK", 70_000)
    long = [case for case in battery.battery(0) if len(case.rows) > row]
    monkeypatch.setattr(judging, "cases_of", lambda *_: long)
    found = outcome(name)
    assert len(found.witness) == row + 1
    assert f"row 0: 1\n  row {row}: 2\n  the other rows are 0" in found.text().plain


@pytest.mark.parametrize("name", ["backwards", "longest_first", "dropping_ties"])
def test_a_different_valid_coreset_passes(name, short_battery):
    found = outcome(name)
    assert found.strictly_ok
    assert [result.verdict for result in found.judgement.claims] == ["tested", "tested"]
    ties = np.concatenate(list(load("ties").floats()))
    assert sorted(np.arange(32)[THEIRS[name](ties)]) != THEIRS["textbook"](ties)


def test_our_own_coreset_passes_the_whole_battery():
    assert outcome(exact.linf_coreset).judgement.passed == len(list(battery.battery(0)))


def test_careful_float64_passes_the_moderate_battery_alone(short_battery):
    assert outcome(numeric.linf_coreset, battery="moderate").ok
    failed = outcome(numeric.linf_coreset)
    assert failed.to_json()["candidate"]["hard_matrix"]
    assert "use --battery realistic" in failed.text().plain.splitlines()[-1]
    assert "--battery" not in outcome("skips_last_row").text().plain


def kept(A, wanted=slice(None)):
    rows = np.arange(len(A))[wanted]
    return rows[exact.linf_coreset(A[rows]).indices] if len(rows) else []


SHORTCUTS = {
    "keeps the first 256": lambda A: kept(A)[:256],
    "keeps the last 128": lambda A: kept(A)[-128:],
    "reads 128 columns": lambda A: kept(A[:, :128]),
    "transposes a square": lambda A: kept(A.T if len(A) == len(A.T) else A),
    "finds repeats by size": lambda A: kept(A, np.r_[True, np.diff(abs(A), axis=0).any(1)]),
    "takes -1 for padding": lambda A: kept(A, (A != -1).any(1)),
    "stops at a zero row": lambda A: kept(A, np.cumsum(~A.any(1) & (A.any(1).cumsum() > 0)) == 0),
}


@pytest.mark.parametrize("name", SHORTCUTS)
def test_a_shortcut_falls_into_a_trap(name, monkeypatch):
    monkeypatch.setattr(shrinking, "_WORK", -1)
    monkeypatch.setattr(judging, "cases_of", lambda *_: battery._traps())
    assert outcome(SHORTCUTS[name]).judgement.trial.failure == "coreset.sandwich"


def test_the_battery_follows_the_seed():
    first, again, other = (next(islice(battery.battery(s), 30, None)).rows for s in (1, 1, 2))
    assert (first == again).all()
    assert (first != other).any()


def test_a_slow_candidate_is_spared_the_long_streams_and_told_so(monkeypatch):
    streams = [case for case in battery.battery(0) if len(case.rows) > 1000]
    monkeypatch.setattr(judging, "cases_of", lambda *_: streams)
    found = outcome("textbook", timeout=1e-12)
    assert (found.ok, found.strictly_ok) == (True, False)
    assert "70,001 rows" in found.text().plain


@pytest.mark.parametrize(
    ("name", "claim", "failure"),
    [
        ("online_scores", "leverage", ""),
        ("offline_scores", "leverage.offline-sum", ""),
        ("lewis_weights", "lewis", ""),
        ("lewis_weights", "lewis.accuracy", ""),
        ("generous_weights", "lewis", ""),
        ("generous_weights", "lewis.accuracy", "lewis.accuracy"),
        ("spectral", "spectral", ""),
        ("offline_scores", "leverage", "leverage.accuracy"),
        ("scores_one_row_late", "leverage", "leverage.accuracy"),
        ("online_scores", "leverage.offline-sum", "leverage.offline-accuracy"),
        ("offline_scores", "lewis", "lewis.one-sided"),
        (lambda A: np.ones(len(A)), "lewis", "lewis.sum"),
        (lambda A: np.zeros(len(A)), "lewis", "lewis.one-sided"),
        ("spectral_root_weights", "spectral", "spectral.sandwich"),
    ],
)
def test_the_other_algorithms(name, claim, failure, monkeypatch):
    monkeypatch.setattr(shrinking, "_WORK", 2000)
    assert outcome(name, claim, "low-rank:n=80,d=4").judgement.trial.failure == failure


def test_scores_are_held_to_the_stated_accuracy_on_the_last_of_many_rows():
    def slightly_off(A):
        scores = numeric.online_leverage(A)
        scores[-1] *= 1.01
        return scores

    A = np.vstack([np.ones((3000, 1)), [[9]]])
    found = outcome(slightly_off, "leverage", A).judgement.claims[0]
    assert (found.verdict, found.witness["row"]) == ("violated", 3000)
    assert outcome(slightly_off, "leverage", A, accuracy="0.011").ok


def test_lewis_weights_are_judged_for_the_p_given():
    A, settings = "random:n=40,d=3", {"parameters": Parameters(p="3/2")}
    assert outcome("lewis_weights", "lewis", A, **settings).ok
    assert not outcome(lambda A: numeric.lewis_weights(A, 3), "lewis", A, **settings).ok


def test_it_is_judged_on_the_values_that_it_got():
    rows = [[2**60], [2**60 + 1]]
    assert outcome(lambda A: [0], A=rows).ok
    for dtype in ("int64", "fraction"):
        assert not outcome(lambda A: [0], A=rows, dtype=dtype).ok
    with pytest.raises(InputError, match="past the range of float32"):
        outcome(lambda A: [0], A=[[1e300]], dtype="float32")


@pytest.mark.parametrize("claim", ["coreset.merge", "leverage.dominance", "geometry", "all"])
def test_a_claim_that_would_judge_our_own_algorithm_is_refused(claim):
    with pytest.raises(InputError, match="cannot be judged by"):
        outcome("textbook", claim)


@pytest.mark.parametrize(
    "returned",
    [
        [2, 0],
        {0, 2},
        (np.array([0, 2]),),
        np.array([[0.0], [2.0]]),
        [True, False, True],
        iter(np.array([0, 2], np.uint8)),
        {"indices": [0, 2], "rows": object()},
    ],
    ids=lambda value: type(value).__name__,
)
def test_indices_in_any_usual_form(returned):
    found = outcome(lambda A: returned, A=[[2, 0], [1, 0], [0, 1]])
    assert found.report().exact == {"coreset": [0, 2]}
    assert [result.verdict for result in found.judgement.claims] == ["proved"] * 3


@pytest.mark.parametrize(
    ("function", "claim", "message"),
    [
        (lambda A: None, "coreset", "returned None, not row indices"),
        (lambda A: A, "coreset", "shape 3 × 2"),
        (lambda A: [0.5], "coreset", "not whole"),
        (lambda A: [float("nan")], "coreset", "nan at position 0"),
        (lambda A: [3], "coreset", "count from 0 to 2"),
        (lambda A: [-1], "coreset", "count from 0 to 2"),
        (lambda A: [0, 0], "coreset", "is repeated"),
        (lambda A: [True], "coreset", "mask of length 1"),
        (lambda A: iter(int, 1), "coreset", "more than"),
        (lambda A: object(), "coreset", "of type object"),
        (lambda A: (1 // 0 for _ in A), "coreset", "ZeroDivisionError"),
        (lambda A: A.fill(7), "coreset", "altered its input at row 0, column 0"),
        (lambda A: [1, 1], "leverage", "2 numbers for 3 rows"),
        (lambda A: [1, 1j, 1], "leverage", "no finite real number"),
        (lambda A: [0, 1, 2], "spectral", "not the pair"),
        (lambda A: ([0, 1], [1]), "spectral", "2 indices and 1 weights"),
    ],
)
def test_a_wrong_output_gets_a_clear_report(function, claim, message, monkeypatch):
    monkeypatch.setattr(shrinking, "_WORK", -1)
    found = outcome(function, claim, [[2, 0], [1, 0], [0, 1]])
    assert not found.ok
    assert message in found.text().plain
