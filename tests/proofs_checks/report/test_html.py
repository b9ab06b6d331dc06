import re
from dataclasses import replace
from fractions import Fraction
from html import unescape

import pytest

import twinbound
from proofs_checks import Limits, check
from proofs_checks.candidates.rules import statements
from proofs_checks.claims.common.catalogue import all_claims
from proofs_checks.report import wording
from proofs_checks.report.formulas import Typesetter
from proofs_checks.report.listings import PAPER_ADDRESS

SMALL = [[1, 0], [0, 1], [1, 1], [3, 1]]


@pytest.mark.parametrize("claim", all_claims(), ids=lambda claim: claim.id)
def test_every_formula_is_typeset(claim):
    assert "<use" in (Typesetter().formula(claim.latex) or "")


def test_every_formula_for_a_candidate_is_typeset():
    assert all(Typesetter().formula(latex) for *_, latex in statements._STATEMENTS.values())


def test_a_formula_that_cannot_be_set_gives_way_to_the_statement(monkeypatch):
    assert Typesetter().formula(r"\nosuchcommand x") is None
    monkeypatch.setattr(Typesetter, "formula", lambda *_: None)
    report = check(SMALL, "leverage.sum")
    assert f'<p class="formula">{report.claims[0].claim.statement}</p>' in report.to_html()


def test_the_answer_says_what_was_found(violated_report):
    assert wording.answer(check(SMALL, "coreset.size")) == (
        "On this 4 × 2 matrix, the claim is proved; float64 makes the same decisions."
    )
    asked = [violated_report[name] for name in ("leverage.offline-sum", "coreset.sandwich")]
    answer = wording.answer(replace(violated_report, claims=asked))
    assert "1 of 2 claims is violated and 1 is proved" in answer
    hidden_rank = check([[10**17, 1], [10**17 + 1, 1]], "leverage.sum")
    assert "same decisions" not in wording.answer(hidden_rank)
    assert "</b> parts at row 1" in " ".join(hidden_rank.to_html().split())


def test_the_answer_does_not_credit_the_input_with_a_lower_bound():
    alone = wording.answer(check(SMALL, "lower-bound.online-coreset"))
    assert alone == "On the lower bounds' own instances, the claim is proved."
    both = wording.answer(check(SMALL, ["lower-bound.online-coreset", "coreset.size"]))
    assert both.startswith("On this 4 × 2 matrix and the lower bounds' own instances, both")


def test_the_page_is_self_contained_and_repeatable(violated_report):
    page = violated_report.to_html(command="twinbound check 'a&b.csv'")
    ids = re.findall(r' id="([^"]+)"', page)
    assert len(ids) == len(set(ids))
    assert set(re.findall(r'(?:href="|url\()#([^")]+)', page)) <= set(ids)
    assert not re.search("<script|https?:", page.replace(f'<a href="{PAPER_ADDRESS}">', ""))
    assert "twinbound check 'a&b.csv'" in unescape(re.sub("</?span>", "", page))
    assert page.index('"claim-coreset.sandwich"') < page.index('"claim-leverage.offline-sum"')
    assert page == violated_report.to_html(command="twinbound check 'a&b.csv'")


def test_a_witness_is_shortened_and_still_whole(violated_report):
    result = violated_report["coreset.sandwich"]
    # The direction is the third row, whose height along itself is 10⁶⁰ + 1.
    for view in (violated_report.to_html(), violated_report._repr_html_(), result._repr_html_()):
        assert "≈1e+120</summary>" in view
        assert str((10**60 + 1) ** 2) in view


def test_names_stay_text(hostile_report):
    for view in (hostile_report.to_html(), hostile_report._repr_html_()):
        assert not re.search("<img src=x|<script|\u202e", view)
        assert "&lt;img src=x&gt; $a_b$ {{7*7}}" in view


def test_the_python_call_makes_the_report_again():
    limits = Limits(exact_rows=2)
    report = check(SMALL, "leverage.ridge", ridge=Fraction(1, 3), seed=4, limits=limits)
    again = eval(wording.python_call(report), {"twinbound": twinbound, "A": SMALL})
    assert again.to_json() == report.to_json() != check(SMALL, "leverage.ridge").to_json()


@pytest.mark.parametrize("rows", [[[0, 0]], [[5]], [["1e400", 1], [1, "1e-400"], [2, 3]]])
def test_edge_cases_have_a_page(rows):
    assert check(rows, "leverage.sum").to_html().count("<figure") == 2
