import json
from dataclasses import replace
from fractions import Fraction

import numpy as np
import pytest
from gmpy2 import mpq
from hypothesis import given, settings
from hypothesis import strategies as st

import exact
import numeric
from proofs_checks import check
from proofs_checks.base.parameters import Limits, Parameters
from proofs_checks.claims.common.catalogue import select
from proofs_checks.cli.app import invoke
from proofs_checks.inputs.matrix import Matrix
from proofs_checks.runs import regression as algorithms
from proofs_checks.runs.run import Run

ROWS = np.random.default_rng(0).integers(-20, 21, (300, 4))
HUGE, TINY = Fraction(10) ** 400, Fraction(10) ** -400
EDGES = {
    "zero matrix": [[0, 0, 0]] * 3,
    "one row": [[1, 2, 3]],
    "one entry": [[5]],
    "one column": [[1], [4], [9]],
    "zero design": [[0, 7], [0, 0]],
    "zero response": [[1, 2, 0], [3, 1, 0], [1, 1, 0]],
    "zero optimum": [[1, 2, 3], [2, 5, 7], [0, 1, 1], [4, 4, 8]],
    "deficient rank": [[1, 2, 0, 3], [2, 4, 0, 1], [3, 6, 0, 8], [1, 2, 0, 3]],
    "wide": [[1, 2, 3, 4, 5], [0, 1, 0, 2, 9]],
    "extreme": [[HUGE, 1, 2], [1, TINY, 5], [3, 1, TINY], [TINY, 2, 1], [1, 1, 1]],
}


def verdicts(rows, limits=None, **parameters):
    run = Run(Matrix.of(rows), Parameters(**parameters), limits or Limits())
    return {claim.id[11:]: claim.decide(run).verdict for claim in select(["regression"])}


def far(fit):
    return replace(fit, x=[v + 50 for v in fit.x])


def honestly_far(fit):
    reached = np.linalg.norm(ROWS[:, :-1] @ np.array(far(fit).x, float) - ROWS[:, -1], 4)
    return replace(far(fit), upper=mpq(reached * (1 + 1e-9)))


def every_column(subset):
    return replace(
        subset, columns=[0, 1, 2, 3], coefficients=np.eye(4, dtype=int).tolist(), error=0
    )


def nudged(fit):
    return replace(fit, x=[fit.x[0] + mpq(1, 10**30), *fit.x[1:]])


@pytest.mark.parametrize("name", EDGES)
def test_edge_cases_are_proved(name):
    found = {each.claim.id: each.verdict for each in check(EDGES[name], "regression").claims}
    assert found.pop("regression.columns") in ("proved", "tested", "not-applicable")
    assert set(found.values()) == {"proved"}


@settings(max_examples=15)
@given(st.lists(st.lists(st.integers(-2, 2), min_size=3, max_size=3), min_size=1, max_size=8))
def test_small_matrices_with_ties_are_decided(rows):
    assert set(verdicts(rows, p="7/2", q=3).values()) <= {"proved", "tested"}


@pytest.mark.parametrize(
    ("name", "algorithm", "broken"),
    [
        ("least-squares", "LEAST_SQUARES", nudged),
        ("least-squares", "LEAST_SQUARES", lambda fit: replace(fit, x=fit.x[1:])),
        ("minimax", "MINIMAX_FIT", nudged),
        ("minimax", "MINIMAX_FIT", lambda fit: replace(fit, residual=fit.residual / 2)),
        ("l1", "L1_FIT", nudged),
        ("enclosure", "LP_FIT", far),
        ("enclosure", "LP_FIT", lambda fit: replace(fit, lower=fit.upper * 2)),
        ("enclosure", "LP_FIT", lambda fit: replace(far(fit), lower=0, upper=10**30)),
        ("enclosure", "LP_FIT", honestly_far),
        ("linf", "LINF_REGRESSION", far),
        ("linf", "LINF_REGRESSION", lambda fit: replace(fit, x=[0] * 3)),
        ("lp", "LP_REGRESSION", lambda fit: replace(fit, x=[0] * 3)),
        ("columns", "COLUMN_SUBSET", every_column),
        ("linf", "LINF_REGRESSION", lambda fit: replace(far(fit), factor=10**6)),
        ("lp", "LP_REGRESSION", far),
        ("lp", "LP_REGRESSION", lambda fit: replace(far(fit), factor=10**6)),
        ("sketch-and-solve", "SKETCH_AND_SOLVE", far),
        ("columns", "COLUMN_SUBSET", lambda s: replace(s, coefficients=[[9] * 4] * len(s.columns))),
        ("columns", "COLUMN_SUBSET", lambda s: replace(s, columns=[0, 0])),
    ],
)
def test_a_broken_algorithm_is_violated(name, algorithm, broken):
    run, algorithm = Run(Matrix.of(ROWS)), getattr(algorithms, algorithm)
    [claim] = select([f"regression.{name}"])
    assert claim.decide(run).verdict == "proved"
    found = claim.decide(run.replacing({algorithm: broken(run.output(algorithm))}))
    assert found.verdict == "violated"
    assert found.witness


def test_a_longer_minimiser_is_violated():
    run = Run(Matrix.of([[1, 1, 2]]))
    longer = replace(run.output(algorithms.LEAST_SQUARES), x=[2, 0])
    [claim] = select(["regression.least-squares"])
    assert claim.decide(run.replacing({algorithms.LEAST_SQUARES: longer})).verdict == "violated"


def test_a_bad_reference_proves_nothing():
    run = Run(Matrix.of(ROWS))
    fit, best = run.output(algorithms.LINF_REGRESSION), run.output(algorithms.MINIMAX_FIT)
    boast = replace(best, x=far(fit).x, residual=10**9, dual=[0] * len(ROWS))
    judged = run.replacing({algorithms.LINF_REGRESSION: fit, algorithms.MINIMAX_FIT: boast})
    assert select(["regression.linf"])[0].decide(judged).verdict == "undecided"


def test_an_unlucky_sample_is_not_violated():
    rows = [[t, 1000 * t + t % 2] for t in range(50)]
    assert verdicts(rows, oversampling="1e-9")["sketch-and-solve"] == "undecided"


def test_a_weak_floor_leaves_the_columns_tested():
    rows = np.vstack([np.eye(8, dtype=int), np.zeros((3000, 8), int)])
    assert check(rows, "regression.columns").claims[0].verdict == "tested"


def test_the_columns_own_guess_excuses_no_error():
    run = Run(Matrix.of(ROWS))
    subset = run.output(algorithms.COLUMN_SUBSET)
    V = np.full((len(subset.columns), 4), 9)
    error = np.linalg.norm((ROWS - ROWS[:, subset.columns] @ V).ravel(), 4) * (1 + 1e-9)
    poor = replace(subset, coefficients=V.tolist(), error=mpq(error), guess=10**9)
    found = select(["regression.columns"])[0].decide(
        run.replacing({algorithms.COLUMN_SUBSET: poor})
    )
    assert (found.verdict, "in place of C" in found.note) == ("undecided", True)


def test_a_sample_with_other_weights_than_its_probabilities_is_violated(monkeypatch):
    def doubled(*arguments, embed=exact.lewis_embedding, **settings):
        found = embed(*arguments, **settings)
        return replace(found, weights=[2 * found.weights[0], *found.weights[1:]])

    monkeypatch.setattr(exact, "lewis_embedding", doubled)
    monkeypatch.setattr("exact.regression.sampled.lewis_embedding", doubled)
    assert check(ROWS, "regression.sketch-and-solve").claims[0].verdict == "violated"


def test_too_few_columns_to_choose_from():
    assert check(ROWS, "regression.columns", k=2).claims[0].verdict == "not-applicable"


def test_a_poor_dual_leaves_the_enclosure_undecided():
    run = Run(Matrix.of(ROWS))
    poor = replace(run.output(algorithms.LP_FIT), dual=[0] * len(ROWS), lower=0)
    found = select(["regression.enclosure"])[0].decide(run.replacing({algorithms.LP_FIT: poor}))
    assert found.verdict == "undecided"


def test_the_twins_are_compared_on_x(monkeypatch):
    result = numeric.StreamingRegression.result
    monkeypatch.setattr(
        numeric.StreamingRegression, "result", lambda self: replace(result(self), x=np.zeros(3))
    )
    assert not check(ROWS, "regression.linf").twins_agree


def test_the_float_fit_of_nearly_collinear_points_reports_what_it_reaches():
    rows = [[1, 0, 1], [1, 1, Fraction("2.00000000004")], [1, 2, 3]]
    A, b = np.array(rows, float)[:, :-1], np.array(rows, float)[:, -1]
    fit = numeric.minimax_fit(A, b)
    assert fit.residual == np.abs(b - A @ fit.x).max() == pytest.approx(2e-11, rel=1e-4, abs=0)
    twins = {each.algorithm: each.agree for each in check(rows, "regression.minimax").twins}
    assert twins["minimax-fit"]


def test_a_row_limit_gives_tested():
    assert set(verdicts(ROWS, Limits(exact_rows=30)).values()) == {"tested"}


def test_infinite_p_reaches_the_claims_that_allow_it():
    found = verdicts(ROWS[:40], p="inf")
    assert found.pop("columns") == found.pop("sketch-and-solve") == "not-applicable"
    assert set(found.values()) == {"proved"}


@pytest.fixture
def table(tmp_path):
    path = tmp_path / "table.csv"
    path.write_text("y,one,t\n5,1,1\n7,1,2\n9,1,3\n")
    return str(path)


@pytest.mark.parametrize(
    ("flags", "x"),
    [
        ([], ["1/2", "-3/2"]),
        (["--response", "y"], ["3", "2"]),
        (["--response", "0"], ["3", "2"]),
        (["--response=-2"], ["1/3", "-2/3"]),
    ],
)
def test_response_picks_the_column(flags, x, table, capsys):
    assert invoke(["run", "least-squares", table, "--json", *flags]) == 0
    assert json.loads(capsys.readouterr().out)["result"]["x"] == x


@pytest.mark.parametrize(
    ("claim", "flags", "message"),
    [
        ("regression", "--response 3", "0 to 2, or one of"),
        ("regression", "--response z", "0 to 2, or one of"),
        ("regression.lp", "--p 2", "above 2"),
        ("regression.enclosure", "--p 0.5", "from 1 up"),
        ("regression.sketch-and-solve", "--q 5", "from 2 to p = 4"),
        ("regression.sketch-and-solve", "--eps 1", "below 1"),
        ("regression.sketch-and-solve", "--p 1e30", "from 2 to 1000"),
        ("regression.columns", "--p 1e400", "at most 1000"),
        ("regression.columns", "--p 2", "above 2"),
    ],
)
def test_bad_parameters_exit_with_the_range(claim, flags, message, table, capsys):
    assert invoke(["check", table, "--claim", claim, *flags.split()]) == 2
    assert message in " ".join(capsys.readouterr().err.split())


def test_a_checkpoint_needs_the_response_last(table, tmp_path, capsys):
    command = ["run", "linf-regression", table, "--checkpoint", str(tmp_path / "saved")]
    assert invoke([*command, "--response", "y"]) == 2
    assert "--columns can reorder" in " ".join(capsys.readouterr().err.split())
    assert invoke([*command, "--columns", "one,t,y", "--json"]) == 0
    assert json.loads(capsys.readouterr().out)["result"]["x"] == ["3", "2"]
