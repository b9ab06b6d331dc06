from dataclasses import replace
from fractions import Fraction
from types import SimpleNamespace

import numpy as np
import pytest
from gmpy2 import mpq

import exact
from exact.core.products import congruence
from exact.core.rows import whole
from proofs_checks.base.parameters import Parameters
from proofs_checks.claims.common.catalogue import select
from proofs_checks.claims.spectral import sampling
from proofs_checks.claims.spectral._weighted import negative_direction
from proofs_checks.inputs.matrix import Matrix
from proofs_checks.runs.run import Run
from proofs_checks.runs.spectral import LEVERAGE_SAMPLE, SPECTRAL_CORESET

A = np.random.default_rng(0).integers(-9, 10, (300, 3))


def decide(name, matrix=A, outputs=None, **parameters):
    run = Run(Matrix.of(matrix), Parameters(**parameters))
    return select([name])[0].decide(run.replacing(outputs or {}))


def stranger(indices, weights):
    return {SPECTRAL_CORESET: SimpleNamespace(indices=indices, weights=weights)}


@pytest.mark.parametrize(
    "matrix",
    [A, [[0, 0]], [[5]], [[1, 2, 3], [2, 4, 6]] * 30, A[:30].astype(object) * 10**400],
    ids=["random", "zero", "single", "deficient", "huge"],
)
def test_the_deterministic_claims_are_proved(matrix):
    for name in ("sandwich", "size", "prefixes", "sample-size"):
        assert decide(f"spectral.{name}", matrix).verdict == "proved"


@pytest.mark.parametrize(
    ("weight", "verdict"),
    [
        (Fraction(1), "proved"),
        (Fraction(3), "proved"),
        (1 - Fraction(1, 10**40), "violated"),
        (3 + Fraction(1, 10**40), "violated"),
    ],
)
def test_the_sandwich_is_exact_at_both_ends(weight, verdict):
    outputs = stranger([0, 2], [weight, 2.0])
    assert decide("spectral.sandwich", [[1, 0], [1, 0], [0, 1], [0, 1]], outputs).verdict == verdict


def test_a_witness_is_found_where_floats_pick_the_wrong_direction():
    rows = [[1, 0], [1, 0], [0, 1], [0, 1]]
    found = decide("spectral.sandwich", rows, stranger([0, 2], [1, 3 + Fraction(1, 10**40)]))
    assert found.witness["kept_norm_squared"] > mpq(3, 2) * found.witness["norm_squared"] > 0


def test_the_value_is_the_least_eps():
    kept = exact.spectral_coreset(A, "1/2")
    H = A[kept.indices].T @ (A[kept.indices] * np.array(kept.weights, float)[:, None])
    expected = np.abs(np.linalg.eigvals(np.linalg.solve(A.T @ A, H)) - 1).max()
    assert float(decide("spectral.sandwich").comparisons[0].value) == pytest.approx(expected, 1e-4)


@pytest.mark.parametrize(
    ("indices", "weights"),
    [([], []), ([0], [1, 1]), ([0, 0], [1, 1]), ([300], [1]), ([0], [-1]), ([0], [float("nan")])],
)
def test_a_malformed_or_empty_coreset_is_violated(indices, weights):
    assert decide("spectral.sandwich", A, stranger(indices, weights)).verdict == "violated"


@pytest.mark.parametrize(
    "M", [[[0, 1], [1, 5]], [[1, 1, 0], [1, 1, 1], [0, 1, 0]], [[0, 0], [0, -1]]]
)
def test_negative_directions(M):
    assert congruence(whole(M), negative_direction(whole(M))).entry(0, 0) < 0


def test_keeping_every_row_breaks_the_size_bounds(monkeypatch):
    def everything(n):
        return SimpleNamespace(indices=list(range(n)), weights=[1] * n)

    ones = np.ones((5000, 1), int)
    assert (
        decide("spectral.size", ones[:400], {SPECTRAL_CORESET: everything(400)}).verdict == "proved"
    )
    assert decide("spectral.size", ones, {SPECTRAL_CORESET: everything(5000)}).verdict == "violated"
    assert (
        decide("spectral.sample-size", ones, {LEVERAGE_SAMPLE: everything(5000)}).verdict
        == "violated"
    )
    monkeypatch.setattr(exact, "spectral_coreset", lambda *_: everything(400))
    assert decide("spectral.size", ones[:400]).verdict == "violated"


@pytest.mark.parametrize("index", [0, 9])
def test_a_coreset_that_is_right_only_at_the_end_fails_a_prefix(monkeypatch, index):
    output = SimpleNamespace(indices=[index], weights=[10])
    monkeypatch.setattr(exact, "spectral_coreset", lambda *_: output)
    assert decide("spectral.sandwich", [[1]] * 10).verdict == "proved"
    assert decide("spectral.prefixes", [[1]] * 10).verdict == "violated"


def test_sampling_succeeds_at_the_papers_constant_while_dropping_most_rows():
    found = decide(
        "spectral.sampling", np.random.default_rng(1).integers(-9, 10, (3000, 2)), trials=8
    )
    assert found.verdict == "tested"
    assert "8/8 seeds" in found.note
    assert int(found.note.split("keeps ")[1].split("%")[0]) < 20


@pytest.mark.parametrize("seed", [0, 1])
def test_a_matrix_drawn_with_the_samplers_own_seed_does_not_bias_it(seed):
    rows = np.random.default_rng(seed).integers(-9, 10, (3000, 2))
    sample = exact.leverage_sample(rows, "1/2", seed=seed)
    assert decide("spectral.sandwich", rows, {SPECTRAL_CORESET: sample}).verdict == "proved"


def test_a_sampler_that_forgets_its_weights_is_violated(monkeypatch):
    def unweighted(*arguments, sample=exact.leverage_sample, **settings):
        found = sample(*arguments, **settings)
        return replace(found, weights=[1] * len(found.indices))

    monkeypatch.setattr(exact, "leverage_sample", unweighted)
    assert decide("spectral.sampling", [[1, 2], [3, 4]]).verdict == "violated"


@pytest.mark.parametrize(
    "fault", [{"oversampling": 9}, {"seed": 99}], ids=["another rate", "other draws"]
)
def test_a_sample_that_approximates_well_is_still_held_to_its_probabilities(monkeypatch, fault):
    sample = exact.leverage_sample
    monkeypatch.setattr(exact, "leverage_sample", lambda *a, **given: sample(*a, **given | fault))
    assert "its probability gives" in decide("spectral.sampling", A[:100]).note


def test_a_rule_that_is_followed_and_fails_is_refuted_by_its_seeds(monkeypatch):
    monkeypatch.setattr(sampling, "_PAPERS", mpq(1, 100))
    monkeypatch.setattr("proofs_checks.runs.spectral.PAPERS_OVERSAMPLING", mpq(1, 100))
    assert decide("spectral.sampling", eps="1/10").note == "fails: success rate"


def test_a_short_input_is_judged_where_most_rows_are_dropped():
    found = decide("spectral.sampling", A[:20], trials=3)
    assert int(found.note.split("keeps ")[1].split("%")[0]) < 30
    assert 0 < found.comparisons[0].value < found.comparisons[0].bound == mpq(1, 2)
    assert "allows all 20 rows" in decide("spectral.size", A[:20]).note


@pytest.mark.parametrize("small", [10**100, 10**199])
def test_a_tiny_eps_keeps_the_rows_that_it_can_still_see(small):
    rows = [[1], [Fraction(1, small)]]
    assert exact.leverage_sample(rows, "1e-400").weights == [1, 1]
    assert decide("spectral.sampling", rows, eps="1e-400").verdict == "tested"


def test_rows_at_the_greatest_weight_do_not_prove_a_size():
    sample = SimpleNamespace(indices=list(range(300)), weights=[2**40] * 300)
    found = decide(
        "spectral.sample-size", [[1]] * 300, {LEVERAGE_SAMPLE: sample}, oversampling="1/9"
    )
    assert found.verdict == "not-applicable"
