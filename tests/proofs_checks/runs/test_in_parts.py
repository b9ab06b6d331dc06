"""The twins' algorithms in parts, with an executor that stays in this process."""

import pickle
from dataclasses import replace
from itertools import pairwise

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import exact
from proofs_checks.base.parameters import Limits
from proofs_checks.checking.check import choose, report_on
from proofs_checks.comparison.agreement import float_output
from proofs_checks.inputs.matrix import Matrix
from proofs_checks.runs.coreset import BATCHED, CORESET, DISTORTION, MERGED, QUADRATIC_FORM
from proofs_checks.runs.in_parts import coresets
from proofs_checks.runs.leverage import CONDITION, LEVERAGE_SUM, RANK
from proofs_checks.runs.run import Part, Run
from tests import oracles


def in_parts(rows, size, passes=None, **more):
    matrix = Matrix.of(rows)
    edges = pairwise([*range(0, matrix.rows, size), matrix.rows])
    parts = [Part(k, start, matrix.between(start, stop)) for k, (start, stop) in enumerate(edges)]

    def sent(thing):
        return pickle.loads(pickle.dumps(thing))

    def executor(task, arguments):
        (passes if passes is not None else []).append(task)
        return [sent(sent(task)(part, *sent(arguments))) for part in parts]

    return Run(matrix, executor=executor, **more)


@st.composite
def streams(draw):
    """Integer rows with ties, zero rows, late rises of rank, and growth."""
    random = np.random.default_rng(draw(st.integers(0, 10**6)))
    n, d, peak = draw(st.integers(2, 30)), draw(st.integers(1, 3)), draw(st.sampled_from([1, 50]))
    rows = random.integers(-peak, peak + 1, (n, d))
    rows[: draw(st.integers(0, n)), -1] = 0
    return (rows * (np.arange(n)[:, None] + 1) ** draw(st.integers(0, 3))).tolist()


@settings(max_examples=12)
@given(streams(), st.integers(1, 9), st.sampled_from([0, 2, 4096]))
def test_the_exact_twin_in_parts_meets_the_definitions(rows, size, most_suspects):
    run, half = in_parts(rows, size), (len(rows) + 1) // 2
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(coresets, "_MOST_SUSPECTS", most_suspects)
        kept = oracles.coreset(rows)
        assert run.output(CORESET).indices == run.output(BATCHED).indices == kept
        later = [half + index for index in oracles.coreset(rows[half:])]
        assert run.output(MERGED).indices == oracles.coreset(rows[:half]) + later
    A = np.array(rows, object)
    assert run.output(QUADRATIC_FORM).matrix == (A[kept].T @ A[kept]).tolist()
    assert run.output(RANK) == np.linalg.matrix_rank(rows)
    total = run.output(LEVERAGE_SUM)
    assert total.lower <= sum(oracles.online_scores(rows)) <= total.upper <= total.lower * 1.000001
    alone = Run(run.matrix)
    ours, theirs = run.output(DISTORTION), alone.output(DISTORTION)
    assert (ours.value, ours.row) == (theirs.value, theirs.row)
    ours, theirs = run.output(CONDITION), alone.output(CONDITION)
    assert max(ours.lower, theirs.lower) <= min(ours.upper, theirs.upper)
    assert ours.upper <= ours.lower * 1.0001


def gaussian(n=300):
    rows = np.random.default_rng(1).normal(size=(n, 4))
    rows[: n // 2, 3] = 0
    return rows


def test_the_float_twin_in_parts_is_the_float_twin():
    run = in_parts(gaussian(), 40)
    ours, theirs = run.float_twin(), Run(run.matrix).float_twin()
    for algorithm in (CORESET, BATCHED, MERGED):
        assert ours.output(algorithm).indices == theirs.output(algorithm).indices
    assert ours.output(RANK) == 4
    for algorithm in (LEVERAGE_SUM, CONDITION, DISTORTION):
        assert ours.output(algorithm).lower == pytest.approx(theirs.output(algorithm).lower, 1e-9)


def test_a_breakdown_of_float64_names_the_row_of_the_whole_matrix():
    rows = [[k + 1] for k in range(9)] + [[10**400]]
    ours, theirs = (float_output(run, CORESET) for run in (in_parts(rows, 4), Run(Matrix.of(rows))))
    assert isinstance(ours, OverflowError)
    assert str(ours) == str(theirs)


def test_ordinary_rows_are_screened_in_two_rounds():
    passes = []
    in_parts(gaussian()[:, :3], 30, passes).output(CORESET)
    assert [task.__name__ for task in passes].count("_do") == 2


@pytest.mark.parametrize("lp_work", [0, 3e5])
def test_the_work_limit_gives_an_enclosure(lp_work):
    run = in_parts(gaussian(), 40, limits=Limits(lp_work=lp_work))
    found, true = run.output(DISTORTION), Run(run.matrix).output(DISTORTION).value
    assert found.lower <= true <= found.upper
    assert found.value in (None, true)
    assert lp_work or found.value is None


def test_a_union_whose_first_shard_is_too_dear_gets_no_more_work(monkeypatch):
    budgets, distortion = [], exact.distortion

    def starved(A, indices, lp_work):
        budgets.append(lp_work)
        return distortion(A, indices, lp_work=0)

    monkeypatch.setattr(exact, "distortion", starved)
    found = in_parts(gaussian(), 100, cuts=(100, 200)).output(DISTORTION)
    assert found.value is None
    assert budgets == [Limits().lp_work / 3, 0, 0]


def test_a_row_outside_the_kept_span_is_found_in_a_later_part():
    run = in_parts(gaussian(), 40)
    short = replace(run.output(CORESET), indices=[0, 1, 2])
    found = run.replacing({CORESET: short}).output(DISTORTION)
    assert (found.spans, found.row) == (False, 150)


def test_the_whole_report_is_that_of_one_process():
    run = in_parts(np.rint(gaussian(120) * 100), 17)
    ours, theirs = (report_on(each, choose(None)) for each in (run, Run(run.matrix)))
    assert [(c.id, c.verdict, c.note) for c in ours.claims] == [
        (c.id, c.verdict, c.note) for c in theirs.claims
    ]
    for figure in ("pdet", "coreset", "distortion"):
        assert ours.exact[figure] == theirs.exact[figure]
    assert ours.twins_agree
