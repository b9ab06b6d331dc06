import pytest
from scipy.stats import binomtest

from proofs_checks.claims.common.success_rate import (
    Trial,
    clopper_pearson,
    conclude_rate,
    conclude_seeds,
)
from proofs_checks.inputs.matrix import Matrix
from proofs_checks.runs.run import Run


@pytest.mark.parametrize(("successes", "trials"), [(0, 1), (0, 20), (7, 20), (20, 20), (81, 263)])
def test_the_interval_is_scipys_rounded_outwards(successes, trials):
    expected = binomtest(successes, trials).proportion_ci(method="exact")
    lower, upper = clopper_pearson(successes, trials)
    assert -1e-9 <= expected.low - lower <= 1e-4
    assert -1e-9 <= upper - expected.high <= 1e-4


@pytest.mark.parametrize(
    ("successes", "trials", "verdict"),
    [
        (20, 20, "tested"),
        (11, 20, "tested"),
        (1, 1, "tested"),
        (0, 1, "undecided"),
        (0, 3, "undecided"),
        (5, 20, "undecided"),
        (0, 20, "violated"),
        (25, 100, "violated"),
    ],
)
def test_only_overwhelming_failure_is_a_violation(successes, trials, verdict):
    assert conclude_rate(Run(Matrix.of([[1]])), successes, trials).verdict == verdict


def test_the_value_shown_is_the_one_that_two_thirds_of_the_seeds_meet():
    trials = [Trial(k, 9 - k, 7, {"row": 3} if k < 2 else None, proved=k > 5) for k in range(9)]
    found = conclude_seeds(Run(Matrix.of([[1]])), "the distortion", trials)
    assert (found.verdict, found.comparisons[0].value, found.comparisons[0].bound) == (
        "tested",
        6,
        7,
    )
    assert "3 proved, 2 refuted, 4 open" in found.note


def test_an_infinite_value_is_not_dropped():
    trials = [Trial(seed, None, 2, {"row": 3}) for seed in range(20)]
    found = conclude_seeds(Run(Matrix.of([[1]])), "the distortion", trials)
    assert (found.verdict, found.witness["row"]) == ("violated", 3)
