from dataclasses import replace
from fractions import Fraction

import pytest

import numeric
from proofs_checks import check


def twins(rows):
    report = check(rows, "coreset.size")
    return {agreement.algorithm: agreement for agreement in report.twins}


def test_ordinary_rows_agree():
    report = check("random:n=200,d=4")
    assert report.twins_agree
    assert report.strictly_ok
    assert max(agreement.error_bits or 0 for agreement in report.twins) < 16


def test_a_tie_is_named_and_the_float_coreset_still_meets_the_theorem(monkeypatch):
    # Which way a real tie rounds depends on the machine.
    real = numeric.linf_coreset
    monkeypatch.setattr(numeric, "linf_coreset", lambda _: real([[3, 4], [0, 0], [1, 0]]))
    found = twins([[3, 4], [3, 4], [1, 0]])["coreset"]
    assert (found.agree, found.first_row, found.reason) == (False, 1, "tie")
    assert found.float_verdict == "proved"


def test_a_score_just_under_one_is_rounding():
    found = twins([[2**70], [2**70 - 1]])["coreset"]
    assert (found.first_row, found.reason) == (1, "rounding")
    assert "1 − 1.69e-21" in found.detail


def test_a_misjudged_rank_breaks_the_theorem():
    found = twins([[1, 1700000000000000 + k] for k in range(8)])
    assert (found["rank"].first_row, found["rank"].reason) == (1, "rank")
    assert (found["coreset"].reason, found["coreset"].float_verdict) == ("rank", "violated")
    assert found["leverage-sum"].error_bits > 50


@pytest.mark.parametrize(
    ("entry", "reason"), [(10**400, "overflow"), (Fraction(1, 10**400), "underflow")]
)
def test_an_entry_out_of_range_is_a_divergence(entry, reason):
    found = twins([[1, 0], [0, entry]])["coreset"]
    assert (found.agree, found.first_row, found.reason) == (False, 1, reason)


def test_an_overflow_inside_an_update_names_its_row():
    # The first column's norm leaves the range at row 41. LAPACK's own sums may do so at row 40.
    small = [[1, k] for k in range(40)]
    found = twins([*small, [15 * 10**307, 1], [15 * 10**307, 2], *small])
    assert found["leverage-sum"].reason == "overflow"
    assert found["leverage-sum"].first_row in (40, 41)


def test_a_nan_is_a_divergence(monkeypatch):
    real = numeric.online_leverage_sum([[1]])
    broken = type(real)(float("nan"), float("nan"), 0)
    monkeypatch.setattr(numeric, "online_leverage_sum", lambda *_, **__: broken)
    report = check([[1], [2]], "leverage.sum")
    assert report.ok
    assert not report.twins_agree
    assert report.to_json()["float"]["online_leverage_sum"] is None


def test_the_error_is_counted_in_bits(monkeypatch):
    monkeypatch.setattr(numeric, "online_leverage", lambda _: [1 + 2.0**-40, 1.0])
    [found] = [a for a in check([[1], [2]], "leverage.supremum").twins if "online" in a.algorithm]
    assert (found.agree, found.error_bits) == (True, 13)


def test_a_differing_count_is_named_and_not_taken_for_a_row(monkeypatch):
    real = numeric.lp_sketch
    monkeypatch.setattr(numeric, "lp_sketch", lambda *a: replace(real(*a), level_counts=[7]))
    [found] = [a for a in check([[9, 0], [0, 5]], "lp.sketch").twins if not a.agree]
    assert found.first_row is None
    assert found.detail.startswith("level counts: exact gives")
