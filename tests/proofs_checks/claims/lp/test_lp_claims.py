from dataclasses import replace

import numpy as np
import pytest
from gmpy2 import mpq

import exact
from exact.lp import exponentials, merge_reduce
from proofs_checks.base.parameters import Parameters
from proofs_checks.claims.common.catalogue import select
from proofs_checks.claims.common.sampled.tiers import Tiers
from proofs_checks.cli.app import invoke
from proofs_checks.inputs.matrix import Matrix
from proofs_checks.runs.lp import LP_CORESET, LP_SKETCH, LP_WEIGHTS
from proofs_checks.runs.run import Run

A = np.random.default_rng(0).integers(-9, 10, (24, 2))
RANDOMISED = {
    "merge-and-reduce": "merge_and_reduce",
    "tradeoff": "lp_tradeoff_sketch",
    "exponentials": "exponential_sketch",
    "for-all": "lp_for_all_sketch",
    "for-each": "lp_for_each_sketch",
    "moments": "moment_sketch",
}


def decide(name, matrix=A, outputs=None, **parameters):
    run = Run(Matrix.of(matrix), Parameters(**parameters))
    return select([f"lp.{name}"])[0].decide(run.replacing(outputs or {}))


def spoil(monkeypatch, function, change):
    original = getattr(exact, function)
    monkeypatch.setattr(exact, function, lambda *args, **kwargs: change(original(*args, **kwargs)))


def times(factor):
    def change(output):
        if hasattr(output, "scales"):
            return replace(output, scales=[factor * scale for scale in output.scales])
        return replace(output, matrix=[[factor * x for x in row] for row in output.matrix])

    return change


@pytest.mark.parametrize(
    "matrix",
    [A, [[0, 0]], [[5]], [[1, 2, 3], [0, 0, 0], [2, 4, 6]] * 6, A[:8].astype(object) * 10**400],
    ids=["random", "zero", "single", "deficient", "huge"],
)
def test_every_claim_holds(matrix):
    for name in ("sketch", "bits", "coreset", "sensitivities"):
        assert decide(name, matrix, p="7/2").verdict == "proved"
    for name in RANDOMISED:
        assert decide(name, matrix, p="7/2", trials=3).verdict == "tested"


@pytest.mark.parametrize("factor", [mpq(1, 10**4), 10**4])
@pytest.mark.parametrize(
    ("name", "function"), [("sketch", "lp_sketch"), ("coreset", "lp_coreset"), *RANDOMISED.items()]
)
def test_answers_that_are_too_low_or_too_high_are_violated(monkeypatch, name, function, factor):
    spoil(monkeypatch, function, times(factor))
    found = decide(name, A[:8])
    assert found.verdict == "violated"
    assert {"direction", "row", "bucket"} & set(found.witness)


@pytest.mark.parametrize(
    ("name", "function"), [("sketch", "lp_sketch"), ("coreset", "lp_coreset"), *RANDOMISED.items()]
)
def test_an_inflated_distortion_is_no_way_out(monkeypatch, name, function):
    spoil(monkeypatch, function, lambda output: replace(output, distortion=4 * output.distortion))
    assert decide(name, A[:8], trials=1).verdict == "violated"


def test_a_form_a_hair_under_the_certified_one_is_not_proved():
    sketch = exact.lp_sketch(A, 4)
    assert decide("sketch", A, {LP_SKETCH: times(1 - mpq(1, 10**30))(sketch)}).verdict == "tested"
    assert decide("sketch", A, {LP_SKETCH: times(-1)(sketch)}).verdict == "violated"


@pytest.mark.parametrize("row", [0, 4, 5, 23])
def test_one_halved_weight_is_caught(monkeypatch, row):
    spoil(monkeypatch, "lp_sketch_weights", lambda w: [*w[:row], w[row] / 2, *w[row + 1 :]])
    found = decide("sketch", [[1]] * 24)
    assert (found.verdict, found.witness["row"]) == ("violated", row)


def test_long_entries_break_the_bit_bound(monkeypatch):
    spoil(monkeypatch, "lp_sketch", times(1 + mpq(1, 3**50)))
    assert decide("bits").verdict == "violated"


@pytest.mark.parametrize("factor", [mpq(1, 1000), mpq(99, 100), 1000])
def test_wrong_sensitivities_are_violated(monkeypatch, factor):
    def change(found):
        moved = ([x if x == 1 else x * factor for x in side] for side in (found.lower, found.upper))
        return type(found)(*moved)

    spoil(monkeypatch, "online_lp_sensitivities", change)
    assert decide("sensitivities").verdict == "violated"


@pytest.mark.parametrize(
    ("algorithm", "flags", "allowed"),
    [
        ("lp-sketch", ["--p", "2"], "(2, 1000]"),
        ("lp-tradeoff", ["--p", "4", "--q", "4"], "(2, 4)"),
        ("lp-for-all", ["--q", "1"], "[2, 4]"),
        ("spectral-coreset", ["--eps", "1"], "above 0 and below 1"),
    ],
)
def test_a_parameter_out_of_range_exits_2(tmp_path, capsys, algorithm, flags, allowed):
    (tmp_path / "a.csv").write_text("1,2\n3,4\n")
    assert invoke(["run", algorithm, str(tmp_path / "a.csv"), *flags]) == 2
    assert allowed in capsys.readouterr().err


@pytest.mark.parametrize("digits", [12, 400])
@pytest.mark.parametrize("name", ["sketch", "sensitivities"])
def test_p_just_above_2(name, digits):
    assert decide(name, p=2 + mpq(1, 10**digits)).verdict == "proved"


@pytest.mark.parametrize("p", ["1e-9", "1e-400"])
def test_norms_too_long_to_write_down_are_undecided(p):
    assert decide("merge-and-reduce", p=p).verdict == "undecided"


@pytest.mark.parametrize(("level", "verdict"), [(100, "proved"), (101, "violated")])
def test_a_weight_far_under_the_floor_is_held_to_its_score(level, verdict):
    # The score is 2⁻²⁰⁰, and at p = 4 a weight must reach its root.
    outputs = {LP_WEIGHTS: [1, mpq(1, 2**level)]}
    assert decide("sketch", [[2**100], [1]], outputs).verdict == verdict


def test_a_weight_or_scale_that_is_no_number_is_violated():
    assert decide("sketch", [[1]], {LP_WEIGHTS: [float("nan")]}).verdict == "violated"
    coreset = replace(exact.lp_coreset([[1]], 4), scales=[float("inf")])
    assert decide("coreset", [[1]], {LP_CORESET: coreset}).verdict == "violated"


def test_a_long_denominator_counts_as_stored():
    sketch = replace(exact.lp_sketch([[1]], 4), matrix=[[mpq(1, 3**99)]])
    assert decide("bits", [[1]], {LP_SKETCH: sketch}).verdict == "violated"


LONG = np.random.default_rng(2).integers(1, 10, (600, 1))
TIERED = {"merge-and-reduce": "merge_and_reduce", "tradeoff": "lp_tradeoff_sketch"}


def test_the_bound_on_the_tiers_by_hand():
    def tier_bound(rows, columns, p, eps, constant):
        return Tiers(columns, p, eps).most_rows(rows, constant)

    # m₀, m₁, m₂ are 16, 44.4 and 100, so C₀, C₁, C₂ are 32, 88 and 200. With 18 reductions,
    # N₁ = 325 + 44 + 4. With 4, N₂ = 201 + 40 + 5, and with 1, N₃ = 113 + 33 + 6.
    assert tier_bound(600, 1, mpq(4), mpq(1, 2), mpq(1, 128)) == 32 + 88 + 246
    assert tier_bound(600, 1, mpq(4), mpq(1, 2), mpq(1)) == 600
    assert tier_bound(10**12, 6, mpq(4), mpq(1, 2), mpq(1)) < 10**10


def test_an_exponential_sketch_that_keeps_every_row_is_violated(monkeypatch):
    monkeypatch.setattr(exponentials, "keep_rows", lambda _, rows: list(range(len(rows))))
    found = decide("exponentials", LONG[:200], trials=1)
    assert (found.verdict, found.note) == ("violated", "fails: rows stored")
    assert found.witness["size"] == 200


@pytest.mark.parametrize("name", TIERED)
def test_the_verdict_rests_on_a_constant_that_drops_most_rows(name):
    found = decide(name, LONG, trials=1)
    held = next(each for each in found.comparisons if each.label == "rows held")
    assert found.verdict == "tested"
    assert held.value < 300


@pytest.mark.parametrize("name", TIERED)
def test_a_stream_that_forgets_to_reweigh_is_violated(monkeypatch, name):
    right = merge_reduce.lewis_sample

    def unweighted(*arguments, **settings):
        sample = right(*arguments, **settings)
        return replace(sample, weights=[mpq(1)] * len(sample.indices))

    monkeypatch.setattr(merge_reduce, "lewis_sample", unweighted)
    found = decide(name, LONG)
    assert found.verdict == "violated"
    assert "inverse of its probability" in found.note


def test_a_stream_that_ignores_its_samples_weights_is_violated(monkeypatch):
    monkeypatch.setattr(merge_reduce, "_Part", lambda i, logs, rows: PART(i, 0 * logs, rows))
    assert "scale does not follow" in decide("merge-and-reduce", LONG).note


PART = merge_reduce._Part


@pytest.mark.parametrize("name", [*TIERED, "for-all", "moments"])
def test_a_sampler_that_ignores_its_constant_is_violated(monkeypatch, name):
    right = getattr(exact, RANDOMISED[name])
    monkeypatch.setattr(
        exact,
        RANDOMISED[name],
        lambda *args, **kwargs: right(*args, **kwargs | {"oversampling": 2}),
    )
    assert decide(name, LONG[:200]).verdict == "violated"


def test_a_bound_that_every_output_meets_is_left_out_and_named():
    for name in "coreset", "sensitivities":
        found = decide(name)
        assert not {"rows kept", "Σσ ≤ T^(p/2)"} & {each.label for each in found.comparisons}
        assert "says" in found.note


def test_the_sum_of_sensitivities_encloses_the_harmonic_number():
    [lower, upper] = decide("sensitivities", [[1]] * 1000).comparisons[0].value_enclosure
    assert lower <= 1 + sum(mpq(1, k) for k in range(1, 1000)) <= upper


def test_a_lower_sensitivity_that_is_too_high_meets_a_dual_point(monkeypatch):
    def change(found):
        raised = [x if x == 1 else min(x * mpq(11, 10), 1) for x in found.upper]
        return type(found)(raised, raised)

    spoil(monkeypatch, "online_lp_sensitivities", change)
    assert "combination" in decide("sensitivities").witness
