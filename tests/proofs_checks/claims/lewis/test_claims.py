import json
from dataclasses import replace
from fractions import Fraction

import numpy as np
import pytest
from gmpy2 import mpq

import exact
import numeric
from exact.lewis.sampling import LewisSample
from exact.lewis.weights import LewisWeights
from exact.lp import merge_reduce
from proofs_checks.base.parameters import Parameters
from proofs_checks.claims.common.catalogue import select
from proofs_checks.cli.app import invoke
from proofs_checks.inputs.matrix import Matrix
from proofs_checks.runs.lewis import LEWIS_SAMPLE, LEWIS_WEIGHTS
from proofs_checks.runs.lewis_streams import AVERAGED, QUADRATIC, TENSOR
from proofs_checks.runs.run import Run

A = np.random.default_rng(0).integers(-9, 10, (60, 2)) ** 3
LONG = np.random.default_rng(0).integers(-9, 10, (500, 2))


def run_on(rows, **parameters):
    return Run(Matrix.of(rows), Parameters(**parameters))


def decided(name, run):
    return select([f"lewis.{name}"])[0].decide(run)


def with_weights(rows, weights, error=0, **parameters):
    return run_on(rows, **parameters).replacing({LEWIS_WEIGHTS: LewisWeights(weights, error, 0, 0)})


@pytest.mark.parametrize(
    ("rows", "p"),
    [
        (A, "1/2"),
        (A, 2),
        (A, 6),
        ([[3, 4]], None),
        ([[1], [0], [2]], None),
        ([[1, 2, 3], [2, 4, 6]], 1),
        ([[1, 1]] * 8 + [[1, -1]] * 8, None),
        ([[10**400, 10**400], [1, 2], [Fraction(1, 10**400), 0], [3, 1]], None),
    ],
)
def test_awkward_matrices_satisfy_every_claim(rows, p):
    run = run_on(rows, p=p, trials=1)
    verdicts = {claim.id[6:]: claim.decide(run).verdict for claim in select(["lewis"])}
    assert not {"violated", "undecided"} & set(verdicts.values())
    for name in "weights", "accuracy", "sensitivity", "change-of-density", "switching", "passes":
        assert verdicts[name] == "proved"


def test_a_zero_matrix_has_nothing_to_decide():
    run = run_on([[0, 0]])
    assert {claim.decide(run).verdict for claim in select(["lewis"])} == {"not-applicable"}


@pytest.mark.parametrize(
    "name",
    [
        "weights",
        "accuracy",
        "basis",
        "sensitivity",
        "change-of-density",
        "switching",
        "one-sided-switching",
    ],
)
def test_uniform_weights_are_refuted(name):
    found = decided(name, with_weights(A, [mpq(2, 60)] * 60, 1e-8))
    assert found.verdict == "violated"
    assert {"row", "direction"} & set(found.witness)


@pytest.mark.parametrize(("name", "factor"), [("sum", 1.001), ("sum", 0.999), ("weights", 1.11)])
def test_a_wrong_total_is_refuted(name, factor):
    weights = numeric.lewis_weights(A, 3).weights * factor
    assert decided(name, with_weights(A, weights, 1e-8)).verdict == "violated"


@pytest.mark.parametrize("p", [1, 2, 6])
@pytest.mark.parametrize(("off", "verdict"), [(0.9e-5, "proved"), (1.1e-5, "violated")])
def test_a_strangers_floats_are_held_to_their_stated_accuracy(p, off, verdict):
    weights = [1 / (1 + 2**p), 2**p / (1 + 2**p) * (1 - off), 0.0, 1.0]
    found = decided("accuracy", with_weights([[1, 0], [2, 0], [0, 0], [0, 3]], weights, 1e-5, p=p))
    assert (found.verdict, found.witness.get("row", 1)) == (verdict, 1)


@pytest.mark.parametrize("weights", [[1], [1, np.nan], [1, -1], [1, 0], [1, np.inf]])
def test_malformed_weights_are_violations(weights):
    assert decided("accuracy", with_weights([[1, 0], [0, 1]], weights)).verdict == "violated"


@pytest.mark.parametrize(
    ("p", "nudge", "verdict"),
    [(1, 0, "proved"), (2, 0, "proved"), (3, 0, "undecided")]
    + [
        (p, nudge, verdict)
        for p in (1, 2, 3)
        for nudge, verdict in [(1, "proved"), (-1, "violated")]
    ],
)
def test_weights_at_the_threshold(p, nudge, verdict):
    weights = [w * (1 + nudge * mpq(1, 10**60)) for w in [mpq(1, 3)] * 3 + [mpq(1, 2)] * 2]
    rows = [[1, 1]] * 3 + [[1, -1]] * 2
    assert decided("weights", with_weights(rows, weights, p=p)).verdict == verdict


def test_a_lemma_is_not_proved_by_weights_that_are_not_one_sided():
    weights = numeric.lewis_weights(A, 3).weights * 0.999
    assert decided("sensitivity", with_weights(A, weights)).verdict == "tested"


def test_an_iteration_that_stalls_is_refuted(monkeypatch):
    right = exact.lewis_weights
    monkeypatch.setattr(
        exact,
        "lewis_weights",
        lambda A, p, rounds=None, floor=0: right(A, p, rounds=rounds and 1, floor=floor),
    )
    assert decided("contraction", run_on(A)).verdict == "violated"


@pytest.mark.parametrize("algorithm", [QUADRATIC, TENSOR, AVERAGED], ids=lambda each: each.name)
def test_a_broken_stream_is_refuted(algorithm):
    run, name = run_on(A), algorithm.name.replace("lewis", "stream")
    right = run.output(algorithm)
    long = [[[x + mpq(1, 2**200) for x in row] for row in form] for form in right.matrices]
    for claim, fault in [
        (name, {"weights": [w / 2 for w in right.weights]}),
        (name, {"weights": [w * 4 for w in right.weights]}),
        (name, {"matrices": long}),
        ("passes", {"passes": right.passes + 2}),
    ]:
        assert decided(claim, run).verdict == "proved"
        assert (
            decided(claim, run.replacing({algorithm: replace(right, **fault)})).verdict
            == "violated"
        )


def test_passes_are_counted_and_not_taken_on_trust(monkeypatch):
    right = exact.lewis_quadratic
    monkeypatch.setattr(exact, "lewis_quadratic", lambda A, p: right(A, p) and right(A, p))
    assert decided("passes", run_on(A)).verdict == "violated"


@pytest.mark.parametrize("factor", [mpq(63, 64), mpq(33, 32)])
def test_wrong_rounding_is_refuted(factor):
    run = run_on(A)
    right = run.output(QUADRATIC)
    wrong = replace(right, weights=[w * factor for w in right.weights])
    assert decided("rounding", run).verdict == "proved"
    assert decided("rounding", run.replacing({QUADRATIC: wrong})).verdict == "violated"


SAMPLERS = [
    ("sampling", "lewis_sample", 2),
    ("sampling", "lewis_sample", 3),
    ("embedding", "lewis_embedding", 3),
]


@pytest.mark.parametrize(("name", "function", "p"), SAMPLERS)
def test_a_sampler_that_forgets_to_rescale_is_refuted(monkeypatch, name, function, p):
    right = getattr(exact, function)

    def broken(*arguments, **options):
        found = right(*arguments, **options)
        return replace(found, weights=[w / 50 for w in found.weights])

    assert decided(name, run_on(LONG, p=p, trials=4)).verdict == ("proved" if p == 2 else "tested")
    monkeypatch.setattr(exact, function, broken)
    assert decided(name, run_on(LONG, p=p)).verdict == "violated"


def test_a_sampler_that_keeps_every_row_is_refuted(monkeypatch):
    right = exact.lewis_sample
    monkeypatch.setattr(exact, "lewis_sample", lambda *given, **_: right(*given, oversampling=999))
    assert decided("sampling", run_on(LONG, trials=2)).verdict == "violated"


@pytest.mark.parametrize(
    ("command", "allowed"),
    [
        ("check random:n=20 --claim lewis --p 0", "above 0"),
        ("check random:n=20 --claim lewis --p inf", "finite"),
        ("check random:n=20 --claim lewis.switching --q -1", "above 0"),
        ("check random:n=20 --claim lewis.sampling --eps 1", "below 1"),
        ("run lewis-embedding random:n=20 --p 3 --q 4", "from 2 to p = 3"),
        ("run lewis-quadratic random:n=20 --p 4", "below 4"),
        ("run lewis-tensor random:n=20 --p 3", "from 4 up"),
        ("run lewis-tensor random:n=20 --p 100", "too many"),
        ("run lewis-averaged random:n=20 --p 1 --twin float", "from 2 up"),
        ("run lewis-weights random:n=20 --p 1e-99", "nearer to 2"),
    ],
)
def test_a_parameter_out_of_range_exits_2(capsys, command, allowed):
    assert invoke(command.split()) == 2
    assert allowed in " ".join(capsys.readouterr().err.split())


@pytest.mark.parametrize("twin", ["exact", "float"])
def test_a_stream_prints_as_json(capsys, twin):
    assert invoke(["run", "lewis-averaged", "random:n=32,d=2", "--json", "--twin", twin]) == 0
    result = json.loads(capsys.readouterr().out)["result"]
    assert (result["passes"], len(result["matrices"]), len(result["weights"])) == (8, 8, 32)


@pytest.mark.parametrize("q", ["1e400", "1e-30"])
@pytest.mark.parametrize("name", ["change-of-density", "switching", "one-sided-switching"])
def test_an_extreme_q_is_undecided(name, q):
    assert decided(name, run_on(A, q=q)).verdict == "undecided"


@pytest.mark.parametrize(("p", "left"), [("3.99", "quadratic"), (200, "tensor")])
def test_passes_are_not_proved_for_an_algorithm_that_did_not_run(p, left):
    found = decided("passes", run_on(A[:8], p=p))
    assert (found.verdict, found.note) == ("tested", f"lewis-{left} did not run")


def test_a_zero_part_is_not_called_a_zero_matrix():
    found = decided("stream-tensor", run_on([[0] * 16 + [1]]))
    assert found.note.startswith("the part taken is zero: on the first 16 columns")


def test_missing_weights_do_not_prove_the_rounding():
    run = run_on(A)
    short = replace(run.output(QUADRATIC), weights=run.output(QUADRATIC).weights[:1])
    assert decided("rounding", run.replacing({QUADRATIC: short})).verdict == "violated"


def test_a_sample_whose_norms_are_too_long_is_undecided():
    assert decided("sampling", run_on([[1], [2], [3]], p="1e-8", trials=1)).verdict == "undecided"


def test_an_error_that_is_no_number_is_a_violation():
    assert decided("sum", with_weights([[1]], [1], float("nan"))).verdict == "violated"


def test_a_constant_that_is_too_small_refutes_nothing():
    # One of the copies of a unit vector is lost for most seeds, until the constant is large enough.
    rows = np.tile(np.eye(3, dtype=int), (20, 1))
    found = decided("sampling", run_on(rows, p="1/2", eps="0.999", oversampling="1/64", trials=9))
    assert found.verdict == "tested"
    assert "1/64 is too small" in found.note


def test_the_least_constant_that_works_is_reported():
    note = decided("sampling", run_on(LONG, trials=3)).note
    least = mpq(note.partition(" is the least power of 2")[0].split()[-1])
    assert "too small" not in decided("sampling", run_on(LONG, oversampling=least, trials=3)).note
    assert "too small" in decided("sampling", run_on(LONG, oversampling=least / 2, trials=3)).note


@pytest.mark.parametrize("indices", [[0], [0.5]])
def test_a_sample_that_is_not_the_one_drawn_is_violated(indices):
    run = run_on(LONG).replacing({LEWIS_SAMPLE: LewisSample(indices, [1])})
    assert decided("sampling", run).verdict == "violated"


def test_an_iteration_that_ignores_its_threshold_is_refuted(monkeypatch):
    right = exact.lewis_weights
    monkeypatch.setattr(exact, "lewis_weights", lambda A, p, floor=0, **rest: right(A, p, **rest))
    assert "γ = 1/30" in decided("contraction", run_on(A)).note


def test_a_tensor_coreset_sampled_as_the_printed_proof_says_is_refuted(monkeypatch):
    monkeypatch.setattr(merge_reduce, "monomials", lambda rows, _: rows)
    assert decided("tensor-coreset", run_on(LONG)).verdict == "violated"


def test_a_stream_sketch_that_reads_too_often_is_refuted(monkeypatch):
    right = exact.lewis_stream_sketch

    def wasteful(A, *arguments, **settings):
        list(A), list(A)
        found = right(A, *arguments, **settings)
        return replace(found, passes=found.passes + 2)

    monkeypatch.setattr(exact, "lewis_stream_sketch", wasteful)
    assert "fails: passes" in decided("stream-sketch", run_on(A, p=3, trials=1)).note
