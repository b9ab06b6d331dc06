"""The leverage and coreset claims: true of the real algorithms, violated by broken ones."""

import math
from dataclasses import replace
from fractions import Fraction

import numpy as np
import pytest
from gmpy2 import mpq
from hypothesis import given, settings

import exact
from exact.core.gram import Gram, determinant
from exact.coreset import Coreset, QuadraticForm
from exact.worst_direction import Distortion
from proofs_checks import Limits, check, example
from proofs_checks.claims.common import survey
from proofs_checks.claims.common.catalogue import DEFAULT_GROUPS, select
from proofs_checks.claims.leverage import symbolic
from proofs_checks.inputs.families import FAMILIES
from proofs_checks.inputs.matrix import Matrix
from proofs_checks.kernel.matrices import Exact
from proofs_checks.runs.coreset import CORESET, DISTORTION
from proofs_checks.runs.run import Run
from tests import oracles

ROWS = np.random.default_rng(0).integers(-9, 10, (150, 3)).tolist()
ROWS[1] = [2 * x for x in ROWS[0]]
ROWS[-1] = [90, -70, 5]
NUMERIC_CLAIMS = [claim for claim in select(DEFAULT_GROUPS) if claim.id != "leverage.symbolic"]


def finding(claim_id, rows=ROWS, **limits):
    return select([claim_id])[0].decide(Run(Matrix.of(rows), limits=Limits(**limits)))


def unproved(rows):
    run = Run(Matrix.of(rows))
    return {c.id: c.decide(run) for c in NUMERIC_CLAIMS if c.decide(run).verdict != "proved"}


@settings(max_examples=60)
@given(oracles.small_matrices())
def test_all_are_proved_on_small_matrices(rows):
    assert unproved(rows) == {}


@pytest.mark.parametrize("name", oracles.EDGE_CASES)
def test_all_are_proved_on_edge_cases_and_the_float_twin_does_not_crash(name):
    report = check(oracles.EDGE_CASES[name], [claim.id for claim in NUMERIC_CLAIMS])
    assert {result.verdict for result in report.claims} == {"proved"}
    assert f"{len(NUMERIC_CLAIMS)} proved" in repr(report)


@pytest.mark.parametrize("family", FAMILIES)
def test_all_are_proved_on_each_family(family):
    assert unproved(example(family, n=24, d=5)) == {}


def test_the_bounds_are_the_stated_formulas():
    rows = oracles.EDGE_CASES["ties"]
    instance, integer, *_, sharp = finding("leverage.sum", rows).comparisons
    assert instance.value == sum(oracles.online_scores(rows))
    assert float(instance.bound) == pytest.approx(2 + math.log2(18875 / 625))
    assert float(integer.bound) == pytest.approx(2 + 2 * math.log2(8 * 2 * 8**2 / 2))
    halved = [[Fraction(x, 2) for x in row] for row in rows]
    assert finding("leverage.sum", halved).comparisons[1].bound == integer.bound
    assert float(sharp.bound) == pytest.approx(2 + 2 * math.log2(8 * 8**2))
    main, explicit, *_ = finding("coreset.distortion", rows).comparisons
    assert float(main.bound) == pytest.approx(math.sqrt(6))
    assert float(explicit.bound) == pytest.approx(math.sqrt(integer.bound))


def test_a_bound_inside_the_enclosure_narrows_it():
    rows = [[10**30], *[[0]] * 40, [10**30 - 1], *[[0]] * 40]
    wide = [row + [0] * 30 for row in rows]
    assert exact.online_leverage_sum(wide).upper == 2
    assert finding("leverage.sum", wide).verdict == "proved"


def test_a_claim_on_some_rows_is_only_tested_and_says_which():
    found = finding("leverage.supremum", exact_rows=10)
    assert found.verdict == "tested"
    assert "10 rows drawn from all 150" in found.note


def test_a_high_rank_of_long_entries_takes_some_rows_and_columns():
    integers = np.random.default_rng(0).integers(-99, 100, (90, 90))
    assert not survey.basis_is_costly(Run(Matrix.of(integers)))
    found = finding("leverage.pdet-new-row", integers / 7)
    assert found.verdict == "tested"
    assert "48 rows drawn from all 90, cut to 16 of their columns" in found.note


def test_a_work_limit_leaves_the_distortion_bound_proved():
    report = check(ROWS[:-1], "coreset.distortion", limits=Limits(lp_work=0))
    lower, upper = report.exact["distortion_enclosure"]
    assert report.exact["distortion"] is None
    assert lower <= exact.distortion(ROWS[:-1], report.exact["coreset"]).value <= upper
    assert report.claims[0].verdict == "proved"


def keeping(choose):
    def broken(A, *_):
        rows = [row for block in A for row in block.fractions()]
        indices = choose(len(rows), REAL["linf_coreset"](rows).indices)
        return Coreset(indices, [rows[i] for i in indices if i < len(rows)], 0)

    return broken


def altered(name, change):
    return name, lambda *args, **kwargs: change(REAL[name](*args, **kwargs))


REAL = {name: getattr(exact, name) for name in exact.__all__}
KEEPS_ALL = keeping(lambda n, _: list(range(n)))
DROPS_THE_LAST = keeping(lambda _, kept: kept[:-1])
BROKEN = [
    (
        "leverage.sum",
        *altered("online_leverage_sum", lambda s: replace(s, lower=mpq(99), upper=mpq(99))),
    ),
    (
        "leverage.sum",
        *altered("online_leverage_sum", lambda s: replace(s, lower=mpq(3), upper=mpq(4))),
    ),
    (
        "leverage.sum",
        *altered("online_condition_number", lambda k: replace(k, lower=mpq(1), upper=mpq(1))),
    ),
    ("leverage.supremum", "online_leverage", exact.offline_leverage),
    ("leverage.supremum", *altered("online_leverage", lambda scores: scores[:-1])),
    ("leverage.pdet-in-span", *altered("online_leverage", lambda s: [x / (1 + x) for x in s])),
    ("leverage.pdet-in-span", *altered("online_leverage", lambda s: [mpq(1)] * len(s))),
    ("leverage.pdet-product", *altered("gram_pdet", lambda pdet: pdet + 1)),
    ("leverage.integer-gram", *altered("rank", lambda rank: rank - 1)),
    ("leverage.dominance", *altered("online_leverage", lambda s: [*s[:-1], mpq(0)])),
    ("leverage.offline-sum", "offline_leverage", exact.online_leverage),
    ("leverage.ridge", *altered("online_ridge_leverage", lambda s: [mpq(1)] * len(s))),
    ("leverage.ridge", *altered("online_ridge_leverage", lambda s: [x / 2 for x in s])),
    ("leverage.dominance", *altered("offline_leverage", lambda s: [-x for x in s])),
    ("coreset.size", "linf_coreset", KEEPS_ALL),
    ("coreset.size", "linf_coreset", keeping(lambda _, kept: kept + kept[:1])),
    ("coreset.bits", "linf_coreset", KEEPS_ALL),
    ("coreset.bits", *altered("linf_coreset", lambda c: replace(c, rows=c.rows[::-1]))),
    ("coreset.sandwich", "linf_coreset", DROPS_THE_LAST),
    ("coreset.sandwich", "linf_coreset", keeping(lambda _, kept: kept[:2])),
    ("coreset.sandwich", "linf_coreset", keeping(lambda n, kept: [*kept, n])),
    ("coreset.distortion", "linf_coreset", DROPS_THE_LAST),
    ("coreset.distortion", "linf_coreset", keeping(lambda _, kept: kept[:2])),
    ("coreset.distortion", "linf_coreset", KEEPS_ALL),
    (
        "coreset.distortion",
        *altered("distortion", lambda d: replace(d, value=mpq(1), lower=mpq(1))),
    ),
    ("coreset.batched", "batched_linf_coreset", DROPS_THE_LAST),
    ("coreset.batched", "batched_linf_coreset", KEEPS_ALL),
    ("coreset.quadratic-form", *altered("linf_quadratic_form", lambda f: replace(f, size=1))),
    ("coreset.quadratic-form", "linf_quadratic_form", lambda A: QuadraticForm(exact.gram(A), 9)),
    (
        "coreset.quadratic-form",
        "linf_quadratic_form",
        lambda _: REAL["linf_quadratic_form"](ROWS[:-1]),
    ),
]


@pytest.mark.parametrize(("claim_id", "name", "broken"), BROKEN, ids=[b[0] for b in BROKEN])
def test_a_broken_algorithm_is_violated(monkeypatch, claim_id, name, broken):
    monkeypatch.setattr(exact, name, broken)
    found = finding(claim_id)
    assert found.verdict == "violated"
    assert found.witness


def test_a_merge_that_forgets_a_shard_is_violated(monkeypatch):
    monkeypatch.setattr(exact.LinfCoreset, "merge", lambda self, _: self)
    assert finding("coreset.merge").verdict == "violated"


@pytest.mark.parametrize("head", [1, 150])
def test_a_pdet_that_ignores_the_null_space_is_violated(monkeypatch, head):
    rows = [[0, 0, 0], *ROWS]
    assert finding("leverage.pdet-new-row", rows, exact_rows=head).verdict == "proved"
    monkeypatch.setattr(Gram, "pdet", lambda gram: determinant(gram.core()))
    assert finding("leverage.pdet-new-row", rows, exact_rows=head).verdict == "violated"


@pytest.mark.parametrize("claim_id", ["leverage.volume", "leverage.integer-gram"])
def test_a_wrong_determinant_is_violated(monkeypatch, claim_id):
    monkeypatch.setattr(Exact, "determinant", lambda *_: mpq(0))
    assert finding(claim_id).verdict == "violated"


def test_the_trace_in_place_of_the_pdet_breaks_the_identities(monkeypatch):
    monkeypatch.setattr(symbolic, "_pdet", lambda rows, _, real=symbolic._pdet: real(rows, 1))
    assert finding("leverage.symbolic").verdict == "violated"


def test_the_sandwich_witness_can_be_rechecked(monkeypatch):
    monkeypatch.setattr(exact, "linf_coreset", DROPS_THE_LAST)
    witness = finding("coreset.sandwich").witness
    x, kept = witness["direction"], oracles.coreset(ROWS)[:-1]
    norm_squared = sum(oracles.height([ROWS[i]], x) ** 2 for i in kept)
    assert oracles.height([ROWS[witness["row"]]], x) ** 2 > norm_squared


@pytest.mark.parametrize(("excess", "verdict"), [(0, "proved"), (1, "violated")])
def test_a_dropped_row_at_the_threshold_is_decided_exactly(excess, verdict):
    rows = [[5 * 10**40, 0], [0, 5 * 10**40], [3 * 10**40, 4 * 10**40 + excess]]
    run = Run(Matrix.of(rows)).replacing({CORESET: Coreset([0, 1], [], 0)})
    assert select(["coreset.sandwich"])[0].decide(run).verdict == verdict


@pytest.mark.parametrize("indices", [[0, 1], [0]])
def test_an_understated_distortion_does_not_hide_a_bad_coreset(indices):
    lie = Distortion(mpq(1), 0, [mpq(1), mpq(0)], True, mpq(1), mpq(1))
    outputs = {CORESET: Coreset(indices, [], 0), DISTORTION: lie}
    run = Run(Matrix.of([[1, 0], [0, 1], [100, 100]])).replacing(outputs)
    assert select(["coreset.distortion"])[0].decide(run).verdict == "violated"


def test_a_fractional_index_does_not_count_a_row_twice():
    run = Run(Matrix.of([[5], [7]])).replacing({CORESET: Coreset([0, 0.5], [], 0)})
    assert select(["coreset.sandwich"])[0].decide(run).verdict == "violated"
