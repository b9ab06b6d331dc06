"""Faults in the exact twin that only the kernel can catch, at the default settings of `check`."""

from dataclasses import replace
from functools import cache

import numpy as np
import pytest
from gmpy2 import mpq

import exact
from exact.core.programs.worst_row import WorstRow
from exact.core.span import Span
from exact.core.whitener import Whitener
from proofs_checks import check
from tests import oracles
from tests.proofs_checks.kernel import truth
from tests.proofs_checks.kernel.making import integers

ROWS = integers(0, 400, 3)
ROWS[350] = [60, -45, 50]
HEADLINE = ["leverage.sum", "coreset.size", "coreset.sandwich", "coreset.distortion"]


@cache
def right():
    A = truth.rationals(ROWS)
    kept = truth.kept(A[:0].T @ A[:0], A)
    return truth.capped_sum(truth.online_scores(A)), kept, oracles.distortion(ROWS.tolist(), kept)


def refuted(claim, rows=ROWS):
    """The report, after making sure that it blames the output for that claim."""
    report = check(rows, HEADLINE)
    [found] = [result for result in report.claims if result.id == claim]
    assert found.verdict == "violated" and not report.ok
    assert "not the paper" in " ".join(repr(report).split())
    return report


def test_without_a_fault_the_figures_are_right():
    report, (total, kept, worst) = check(ROWS, HEADLINE), right()
    lower, upper = report.exact["online_leverage_sum"]
    assert report.ok and lower <= total <= upper
    assert (report.exact["coreset"], report.exact["distortion"]) == (kept, worst)


def test_a_sum_that_ignores_the_rows_past_250(monkeypatch):
    real = exact.online_leverage_sum
    monkeypatch.setattr(exact, "online_leverage_sum", lambda _, **more: real(ROWS[:250], **more))
    lower, upper = refuted("leverage.sum").exact["online_leverage_sum"]
    assert lower <= right()[0] <= upper


def test_a_sum_that_is_low_by_one_part_in_100_000(monkeypatch):
    real, share = exact.online_leverage_sum, 1 - mpq(1, 10**5)

    def low(*given, **more):
        found = real(*given, **more)
        return replace(found, lower=found.lower * share, upper=found.upper * share)

    monkeypatch.setattr(exact, "online_leverage_sum", low)
    refuted("leverage.sum")


def test_a_search_for_the_distortion_that_visits_no_row(monkeypatch):
    monkeypatch.setattr(WorstRow, "visit", lambda *_: None)
    lower, upper = refuted("coreset.distortion").exact["distortion_enclosure"]
    assert 1 < lower <= right()[2] <= upper


def test_a_whitener_that_zeroes_a_row(monkeypatch):
    def blind(real):
        def method(self, rows, *more):
            values = np.where(rows.values[:, :1] == 60, 0, rows.values)
            return real(self, replace(rows, values=values), *more)

        return method

    for name in ("apply", "enclose_near", "surely_below_one"):
        monkeypatch.setattr(Whitener, name, blind(getattr(Whitener, name)))
    assert 350 not in refuted("coreset.sandwich").exact["coreset"]
    refuted("coreset.distortion")


@pytest.mark.parametrize("claim", ["coreset.size", "coreset.sandwich", "coreset.distortion"])
def test_a_span_that_misses_a_new_direction(monkeypatch, claim):
    rows, real = np.column_stack([ROWS, np.arange(400) == 300]), Span.outside
    monkeypatch.setattr(Span, "outside", lambda span, block: real(span, block) & (span.rank < 3))
    assert refuted(claim, rows).input["rank"] == 4
