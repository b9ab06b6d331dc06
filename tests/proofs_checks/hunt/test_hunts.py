import math
from dataclasses import replace

import numpy as np
import pytest

import exact
import numeric
from proofs_checks import InputError, hunt
from proofs_checks.hunt import Space, ln, sqrt


def test_a_divergence_of_few_rows_is_found():
    found = hunt.divergence(tries=400)
    assert found.kind == "divergence" and len(found.rows) <= 6
    floats = np.array(found.rows, float)
    assert floats.tolist() == found.rows
    assert numeric.linf_coreset(floats).indices != exact.linf_coreset(found.rows).indices


def test_a_natural_logarithm_in_the_leverage_bound_is_refuted():
    def natural(case):
        return case.leverage_sum <= case.rank + ln(case.pdet / case.volume)

    assert hunt.violation(natural, tries=150).rows == [[1], [1]]


def test_the_size_bound_with_a_smaller_constant_is_refuted():
    found = hunt.violation(
        lambda case: case.coreset_size <= 0.7 * case.bound("coreset.size", 1),
        space=Space(min_rows=4, max_columns=1),
        tries=200,
    )
    entries = [abs(int(x)) for [x] in found.rows]
    kept = []
    for x in entries:
        kept += [x] if x and x**2 >= sum(y**2 for y in kept) else []
    assert len(kept) > 0.7 * (1 + math.log2(len(kept) * max(entries) ** 2))


def test_the_rank_in_place_of_the_size_is_refuted_by_the_least_input():
    found = hunt.violation(lambda case: case.distortion <= sqrt(case.rank), tries=900)
    assert found.rows == [[3], [3], [4]]


def test_a_true_claim_survives_and_the_same_seed_repeats():
    first, again, other = (hunt.violation("leverage.ridge", tries=40, seed=s) for s in (1, 1, 2))
    assert (first.found, first.rows) == (False, None) and first.inputs["holds"] > 25
    assert first == again != other


def test_a_broken_algorithm_is_caught_and_shrunk(monkeypatch):
    right = exact.linf_coreset

    def forgetful(A):
        found = right(A)
        return replace(found, indices=found.indices[:3], rows=found.rows[:3])

    monkeypatch.setattr(exact, "linf_coreset", forgetful)
    found = hunt.violation("coreset.sandwich", tries=300)
    assert found.kind == "violation" and len(found.rows) == 4
    assert len(right(found.rows).indices) == 4


def test_a_crash_is_a_finding(monkeypatch):
    right = exact.linf_coreset
    monkeypatch.setattr(exact, "linf_coreset", lambda A: right(A) if A.rows < 3 else 1 / 0)
    found = hunt.violation("coreset.size", tries=100)
    assert (found.kind, found.rows) == ("crash", [[0], [0], [0]])
    assert "ZeroDivisionError" in found.detail[0]


def test_tight_approaches_the_square_root_of_two_in_one_column():
    found = hunt.tight(
        lambda case: case.distortion <= 2, space=Space(max_rows=4, max_columns=1), tries=400
    )
    assert found.kind == "tight" and not found.found
    assert 1.4 < 2 * found.ratio < math.sqrt(2)


def test_tight_stops_where_the_bound_is_attained():
    found = hunt.tight("coreset.size", tries=10**6)
    assert found.ratio == 1 and exact.rank(found.rows) == len(found.rows[0]) >= 2
    assert len(found.rows) == 6 and all(map(any, found.rows))


def test_a_failure_met_while_a_tight_case_shrinks_is_reported():
    bounds = iter([1])  # attained by the first matrix, and broken by all later ones
    found = hunt.tight(lambda _: hunt.real(1) <= next(bounds, 0), tries=50)
    assert found.kind == "violation" and found.inputs["holds"] >= 1


def test_an_equation_has_no_ratio_to_push():
    found = hunt.tight("leverage.offline-sum", tries=5)
    assert found.kind == "none" and "no ratio" in found.detail[0]


@pytest.mark.parametrize(
    "conjecture",
    [
        lambda case: ln(case.n + 1) * 2 < ln((case.n + 1) ** 2),
        lambda case: not ln(case.n + 1) * 2 <= ln((case.n + 1) ** 2),
    ],
)
def test_an_undecided_comparison_is_no_counterexample(conjecture):
    found = hunt.violation(conjecture, tries=20)
    assert not found.found and found.inputs["undecided"] > 0 == found.inputs["fails"]
    assert "decided on no input" in found.detail[0]


def test_every_try_keeps_to_the_space():
    seen = []

    def spy(case):
        seen.append(case.A)
        return case.largest < 5

    limits = Space(min_rows=3, max_rows=5, min_columns=2, max_columns=3, max_entry=7)
    found = hunt.violation(spy, space=limits, tries=300)
    assert sorted(x for row in found.rows for x in row) == [0] * 5 + [5]
    assert all(3 <= len(A) <= 5 and 2 <= len(A[0]) <= 3 for A in seen)
    assert {x for A in seen for row in A for x in row} <= set(range(-7, 8))


def test_a_parameter_that_fits_no_input_is_an_error():
    with pytest.raises(InputError, match="--ridge takes"):
        hunt.violation("leverage.ridge", tries=5, ridge=-1)


@pytest.mark.parametrize(
    "true_but_rounded",
    [
        lambda case: hunt.real(1) < 1 + 1 / case.largest,
        lambda case: hunt.log2(case.largest + 2**60) <= math.log2(case.largest + 2**60),
        lambda case: hunt.real(case.output("distortion").value ** 0.5) ** 2 >= case.distortion,
    ],
    ids=["quotient", "logarithm", "root"],
)
def test_a_conjecture_that_computes_in_floats_is_refused_and_not_refuted(true_but_rounded):
    with pytest.raises(InputError, match="rounded float"):
        hunt.violation(true_but_rounded, tries=400)


def test_a_plain_false_is_said_to_be_taken_on_trust():
    found = hunt.violation(lambda case: math.sqrt(case.n) ** 2 <= case.n, tries=20)
    assert "if floats decided it, this proves nothing" in repr(found)


def test_a_ratio_just_under_one_is_not_shown_as_attained():
    found = hunt.tight(lambda _: hunt.real(10**9 - 1) <= 10**9, tries=5)
    assert "found is 0.999999 " in repr(found)
