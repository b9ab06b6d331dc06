"""The rules' values against closed forms, and the forms in which an output may come."""

import json
from fractions import Fraction
from functools import partial
from pathlib import Path

import numpy as np
import pytest
import sympy
from hypothesis import given, settings

import exact
from proofs_checks.base.errors import InputError
from proofs_checks.base.parameters import Limits, Parameters
from proofs_checks.candidates.calling import call
from proofs_checks.candidates.outcome import judge
from proofs_checks.candidates.settings import Settings
from proofs_checks.cli.app import invoke
from proofs_checks.inputs.loading import load
from proofs_checks.testing.strategies import low_rank

SQUARE = [[1, 1], [1, -1], [0, 1]]
TRIANGLE = [[0, 0], [3, 0], [0, 3], [1, 1]]
# Steiner's ellipse is the least around a triangle, and is centred on its centroid.
STEINER = np.array([[2, 1], [1, 2]]) * Fraction(1, 6)


def outcome(returned, claim, A, **terms):
    caller = partial(call, lambda *_: returned)
    return judge("f", caller, [claim], load(A), Settings(shrink_seconds=0, **terms))


def claims(returned, claim, A, **terms):
    return outcome(returned, claim, A, **terms).judgement.claims


def verdicts(returned, claim, A, **terms):
    return [str(result.verdict) for result in claims(returned, claim, A, **terms)]


def test_the_contract_is_decided_at_its_very_edge():
    A = [[3], [3], [4]]
    size, distortion = claims([0], "coreset", A, max_size=1, max_distortion="4/3")
    assert (size.verdict, distortion.verdict) == ("proved", "proved")
    assert (size.value, distortion.value) == (1, Fraction(4, 3))
    [over] = claims([0], "coreset", A, max_distortion="1.3333333333333333")
    assert (over.verdict, over.witness["row"]) == ("violated", 2)
    assert verdicts([0, 1], "coreset", A, max_size=1) == ["violated", "proved"]
    assert verdicts([], "coreset", A, max_size=1) == ["proved", "violated"]


def test_a_hull_has_the_distortion_1_however_many_vertices():
    A = [[t, 400 - t * t] for t in range(-20, 20)] * 2
    [found] = claims(list(range(40)), "coreset", A, max_distortion=1)
    assert (found.verdict, found.value) == ("proved", 1)


def test_an_enclosed_distortion_decides_only_what_its_ends_do():
    A, limits = "random:n=300,d=4", Limits(lp_work=0)
    kept = exact.linf_coreset(load(A)).indices
    true = exact.distortion(load(A), kept).value
    below = true - Fraction(1, 10**9)
    assert verdicts(kept, "coreset", A, max_distortion=below, limits=limits) != ["proved"]
    assert verdicts(kept, "coreset", A, max_distortion=true, limits=limits) != ["violated"]


@pytest.mark.parametrize(
    ("scores", "verdict"),
    [
        (["2/5", "2/5", 0], "proved"),
        (["2/5", "2/5", 1e-30], "proved"),
        (["2/5", "0.39999", 0], "violated"),
        (["0.40001", "2/5", 0], "violated"),
        (["-1/5", "4/5", 0], "violated"),
        (["1/5", "4/5", "1/1000"], "violated"),
    ],
)
def test_a_factor_holds_either_way(scores, verdict):
    assert verdicts(scores, "leverage.offline-sum", [[1], [2], [0]], factor=2) == [verdict]


def test_a_factor_for_lewis_weights_is_two_sided():
    A, terms = [[1], [1]], {"factor": 3, "parameters": Parameters(p=4)}
    assert verdicts([1.4, 0.2], "lewis", A, **terms) == ["proved"]
    assert verdicts([1.6, 0.5], "lewis", A, **terms) == ["violated"]


@settings(max_examples=15, derandomize=True, deadline=None)
@given(low_rank(5, 3))
def test_scores_that_count_their_own_row_and_ridge_scores_match_sympy(A):
    M = sympy.Matrix(A.astype(int))
    own = [(M[: i + 1, :] * M[: i + 1, :].pinv())[i, i] for i in range(M.rows)]
    assert outcome(own, "leverage", A, counts_own_row=True, accuracy=0).ok
    hat = M * (M.T * M + sympy.eye(M.cols)).inv() * M.T
    assert outcome(list(hat.diagonal()), "leverage.offline-ridge", A, accuracy=0).ok


def test_a_failure_that_the_convention_explains_says_so():
    A = [[1], [2], [1]]
    assert "--counts-own-row judges" in claims([1, "4/5", "1/6"], "leverage", A)[0].note
    found = claims([1, 1, "1/5"], "leverage", A, counts_own_row=True)[0]
    assert "leave out --counts-own-row" in found.note
    assert "own-row" not in claims([1, "4/5", "1/7"], "leverage", A)[0].note


@pytest.mark.parametrize(
    ("claim", "terms", "message"),
    [
        ("leverage", {"accuracy": 1}, "a useless output meets too.*--factor C"),
        ("regression.l1", {"accuracy": 3}, "Give a number below 1"),
        ("leverage", {"factor": "1/2"}, "from 1 up"),
        ("leverage", {"factor": float("inf")}, "from 1 up"),
        ("coreset", {"max_size": 2.5}, "a whole number"),
        ("coreset", {"factor": 2}, "--factor does not apply to coreset"),
        ("leverage", {"max_size": 2}, "--max-size does not apply"),
        ("leverage.offline-sum", {"counts_own_row": True}, "does not apply"),
        ("coreset", {"assume": "tall,fullrank"}, "Did you mean 'full-rank'"),
        ("regression", {}, "cannot be judged by"),
    ],
)
def test_a_contract_that_says_nothing_is_refused(claim, terms, message):
    with pytest.raises(InputError, match=message):
        outcome([], claim, SQUARE, **terms)


@pytest.mark.parametrize(
    ("least", "centre", "A"),
    [
        (np.eye(2, dtype=int) * Fraction(1, 2), None, SQUARE),
        (STEINER, [1, 1], TRIANGLE),
        # The same, in a plane of space, and with a skew part that changes nothing.
        (
            np.pad(STEINER + np.array([[0, 5], [-5, 0]]), (0, 1)) * Fraction(1),
            [1, 1, 7],
            [[*a, 7] for a in TRIANGLE],
        ),
        (np.ones((2, 2), int) * Fraction(1, 81), None, [[1, 2], [3, 6]]),
    ],
)
@pytest.mark.parametrize(
    ("stretch", "expected"),
    [
        (1, ["proved", "proved"]),
        (Fraction(10999, 10000), ["proved", "proved"]),
        (Fraction(11001, 10000), ["proved", "violated"]),
        (Fraction(99999, 100000), ["violated", "proved"]),
    ],
)
def test_an_ellipsoid_against_the_known_least_one(least, centre, A, stretch, expected):
    Q = least / stretch**2
    holds, small = claims(Q if centre is None else (Q, centre), "geometry.ellipsoid", A)
    assert [holds.verdict, small.verdict] == expected
    assert holds.value == 1 / Fraction(stretch) ** 2
    lower, upper = small.finding.comparisons[0].value_enclosure
    assert lower <= stretch <= upper < lower * 1.001


def test_no_theorem_about_our_own_algorithm_is_cited_for_a_candidate():
    found = outcome(np.eye(2) / 2, "geometry.ellipsoid", SQUARE)
    assert [claim["formal"] for claim in found.to_json()["claims"]] == [[], []]
    assert "Coq" not in found.report().to_html()


def test_a_form_that_bounds_nothing_has_no_small_volume():
    for Q in ([[0, 0], [0, 0]], [[-1, 0], [0, -1]], [[1, 0], [0, -9]]):
        assert verdicts(Q, "geometry.ellipsoid", SQUARE) == ["proved", "violated"]
    # Its shape along the line is that of the least, but it cuts the line in thrice the length.
    saddle = [[1, 0], [0, -8]], [0, 1]
    assert verdicts(saddle, "geometry.ellipsoid", [[1, 0], [-1, 0]]) == ["proved", "violated"]
    assert verdicts(([[1]], [5]), "geometry.ellipsoid", [[5]]) == ["proved", "not-applicable"]


def test_the_true_epsilon_of_a_sketch_in_each_form():
    A = [[1, 0], [0, 1], [0, 1]]
    sketch, maker = [[1, 0], [0, "3/2"]], [[1, 0, 0], [0, 1, "1/2"]]
    for returned in (sketch, maker, ([0, 1], [1, "9/4"])):
        [found] = claims(returned, "spectral.embedding", A, parameters=Parameters(eps="1/8"))
        assert (found.verdict, found.value) == ("proved", Fraction(1, 8))
        assert not outcome(returned, "spectral.embedding", A, parameters=Parameters(eps=0.12)).ok
    assert verdicts(sketch, "spectral.embedding", A, max_size=1) == ["proved", "violated"]


def test_a_sketch_must_keep_a_dependent_column_dependent():
    A = [[3, 6], [4, 8]]
    [rounded] = claims([[5, 10 + 1e-12]], "spectral.embedding", A)
    assert rounded.verdict == "proved" and "only within --accuracy" in rounded.note
    [wrong] = claims([[5, 11]], "spectral.embedding", A)
    assert (wrong.verdict, wrong.value, wrong.witness) == (
        "violated",
        Fraction(1, 10),
        {"column": 1},
    )
    assert verdicts([[1.0]], "spectral.embedding", [[0], [0]]) == ["violated"]


@pytest.mark.parametrize(
    ("claim", "best", "gap"),
    [("least-squares", 2, 72**0.5 - 24**0.5), ("l1", 0, 6), ("minimax", 3, 3)],
)
def test_the_gap_of_a_constant_fit_to_the_mean_the_median_and_the_midrange(claim, best, gap):
    A, claim = [[1, 0], [1, 0], [1, 6]], f"regression.{claim}"
    assert claims([best], claim, A, accuracy=0)[0].verdict == "proved"
    [found] = claims([6], claim, A)
    assert (found.verdict, float(found.value)) == ("violated", pytest.approx(gap))
    assert outcome([6], claim, A, factor=2).ok
    assert not outcome([6], claim, A, factor=1.7).ok


def test_an_exact_fit_may_be_rounded_but_not_missed():
    A = [[3, 1], [6, 2]]
    assert outcome([1 / 3], "regression.minimax", A).ok
    assert not outcome([0.333333333], "regression.minimax", A).ok


@pytest.mark.parametrize(
    ("returned", "claim", "message"),
    [
        (np.eye(4), "geometry.ellipsoid", "shape 4 × 4, not a 2 × 2 matrix Q"),
        ((np.eye(2), [0]), "geometry.ellipsoid", "a centre of 1 numbers for 2 columns"),
        (([0, 0], np.eye(2)), "geometry.ellipsoid", "not a 2 × 2 matrix Q"),
        (np.full((2, 2), np.nan), "geometry.ellipsoid", "not a finite number"),
        (None, "geometry.ellipsoid", "returned None"),
        (np.eye(5), "spectral.embedding", "not a sketch of 2 columns"),
        ([1, 2], "regression.l1", "a fit x of 2 numbers for 1 columns"),
        ({"y": 1}, "regression.l1", "returned no x"),
    ],
)
def test_a_wrong_shape_is_told(returned, claim, message):
    assert message in outcome(returned, claim, SQUARE).text().plain


@pytest.mark.parametrize(
    ("claim", "name", "text", "status"),
    [
        ("geometry.ellipsoid", "o.csv", "1/3,1/6\n1/6,1/3\n1,1\n", 0),
        ("geometry.ellipsoid", "o.csv", "1/3,1/6\n1/6,1/3\n", 1),
        (
            "geometry.ellipsoid",
            "o.json",
            json.dumps({"Q": [[0.3, 0.15], [0.15, 0.3]], "center": [1, 1]}),
            0,
        ),
        ("spectral.embedding", "o.csv", "3,0\n0,3\n", 0),
        ("spectral.embedding", "o.json", '{"indices": [1, 2], "weights": [1, 2]}', 1),
        ("regression.least-squares", "o.txt", "0.1\n", 0),
        ("regression.least-squares", "o.json", '{"x": [0.2]}', 1),
    ],
)
def test_a_saved_output(claim, name, text, status, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("a.json").write_text(json.dumps(TRIANGLE))
    Path(name).write_text(text)
    assert invoke(["check", "a.json", "--claim", claim, "--candidate-output", name]) == status
