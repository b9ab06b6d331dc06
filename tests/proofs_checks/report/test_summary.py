"""The default report answers first, and hides nothing that went wrong."""

from dataclasses import replace

import pytest

from proofs_checks import Limits, check
from proofs_checks.claims.common.catalogue import all_claims
from proofs_checks.claims.common.finding import (
    Comparison,
    Finding,
    Verdict,
    undecided,
    violated,
)
from proofs_checks.cli.app import invoke
from proofs_checks.report import sentences
from proofs_checks.report.model import ClaimResult
from proofs_checks.report.terminal import under_verdict

# The scores are 1, 1 and 13/16, and the last row needs the weights 3/4 and 1/2.
SMALL = [[2, 0], [0, 2], ["1.5", 1]]
UNDERFLOWING = [[1, 0], [0, "1e-400"]]


@pytest.fixture(scope="module")
def report():
    return check(SMALL)


def prose(text):
    return " ".join(text.split())


def fits(text):
    return len(text.splitlines()) <= 24 and max(map(len, text.splitlines())) <= 100


def with_finding(report, name, finding):
    results = [replace(x, finding=finding) if x.id == name else x for x in report.claims]
    return replace(report, claims=results)


@pytest.mark.parametrize("notes", [[], ["dropped " + "a long name, " * 9] * 3])
def test_the_first_twelve_lines_answer(report, notes):
    text = replace(report, input=report.input | {"notes": notes}).to_text()
    top = prose("\n".join(text.splitlines()[:12]))
    assert fits(text)
    for part in ["3 × 2, rank 2", "sum to 2.8125.", "distortion of 1.25.", "bound is 1.41421"]:
        assert part in top
    assert "float64 makes the same decisions" in top
    assert text.count("dropped") == len(notes)
    assert sum("supporting" in line for line in text.splitlines()) == 1


@pytest.mark.parametrize("group", [None, "geometry", "lp", "coreset"])
def test_any_choice_of_claims_fits(report, group):
    held = report["coreset.size"].finding
    chosen = [claim for claim in all_claims() if group in (None, claim.group)]
    results = [ClaimResult(claim, replace(held, note="a remark " * 9)) for claim in chosen]
    text = replace(report, claims=results).to_text()
    assert fits(text)
    assert f"{len(chosen)} proved" in text
    assert ("not for all algorithms" in prose(text)) == (group is None)


def test_a_tested_lemma_is_not_shown_as_proved():
    text = check("random:n=12,d=2", limits=Limits(exact_rows=4)).to_text()
    [line] = [line for line in text.splitlines() if "supporting" in line]
    assert line.startswith("tested")


def test_a_failed_lemma_is_a_sentence_in_every_view(report):
    sides = Comparison("the rank = the sum", "=", (3, 3), (2, 2), holds=False)
    failed = Finding(Verdict.VIOLATED, (sides,), "fails: the rank = the sum", {"row": 17})
    broken = with_finding(report, "leverage.offline-sum", failed)
    broken = with_finding(broken, "leverage.ridge", undecided("too near; raise --precision"))
    said = "The comparison “the rank = the sum” fails at row 17: the value is 3, and it must be 2."
    for view in (repr(broken), broken.to_text(verbose=True), broken._repr_html_()):
        assert said in prose(view)
        assert "Too near; raise --precision." in view
        assert "nothing violated" not in view
    assert "twinbound claims leverage.offline-sum" in prose(repr(broken))
    page = broken.to_html()
    assert page.index(said) < page.index("Too near") < page.index('<details class="fold"')


def test_a_failed_bound_is_not_told_as_holding(report):
    broken = with_finding(report, "leverage.sum", violated("a score is negative", row=2))
    assert "Their bound" not in repr(broken)
    assert "leverage.sum: A score is negative. Row 2 shows it." in repr(broken)


def test_a_wrong_float_output_has_the_last_word():
    parted = check(UNDERFLOWING, "coreset")
    for text in (repr(parted), parted.to_text(verbose=True)):
        assert "float64 breaks the theorem" in text
        assert "The twins part at row 1 (underflow)" in text
        assert "nothing violated" not in text
        assert "float64's output is wrong" in text


def test_the_sharper_bound_is_shown_only_where_it_differs(report):
    def labels(result):
        return [each.label for each in sentences.shown(result)]

    assert "r + r·log₂(n·M²)" not in labels(report["leverage.sum"])
    deficient = check([[1, 1, 0], [2, 2, 0], [1, 1, 0]], "leverage.sum")
    assert "r + r·log₂(n·M²)" in labels(deficient.claims[0])


def test_verbose_gives_the_table(capsys):
    for flags, listed in [([], False), (["--verbose"], True)]:
        assert invoke(["check", "random:n=6,d=2", "--claim", "coreset", *flags]) == 0
        assert ("coreset.sandwich" in capsys.readouterr().out) == listed


def test_the_page_and_the_view_open_with_the_bounds(report):
    for view, picture in [(report.to_html(), "<figure"), (report._repr_html_(), "<img")]:
        opening = view[: view.index('<details class="fold"')]
        assert opening.count(picture) == 2
        assert "sum to 2.8125." in opening
        assert "distortion of 1.25." in opening
        assert "leverage.supremum" not in opening


def test_a_cause_in_words_keeps_the_value_and_the_bound(violated_report):
    # The dropped row (10³⁰, 1) scores 10⁶⁰ + 1 against the identity.
    assert "Row 2 was dropped with a score of 1e+60" in prose(repr(violated_report))
    assert "The value is 1e+60, and it may be at most 1." in repr(violated_report)


@pytest.mark.parametrize("length", range(86, 91))
def test_a_long_sentence_hangs_evenly(length):
    lines = under_verdict(Verdict.PROVED, ["x" * length + " and more"])
    assert [len(line) - len(line.plain.lstrip()) for line in lines[1:]] == [11] * (len(lines) - 1)
    assert "".join("".join(line.plain for line in lines).split()) == f"proved{'x' * length}andmore"


def test_a_conjecture_is_named_beside_the_bounds():
    def at_most_the_rank(case):
        return case.distortion <= case.rank

    found = check(SMALL, ["coreset", at_most_the_rank])
    [line] = [line for line in repr(found).splitlines() if "at_most_the_rank" in line]
    assert line.startswith("proved")
    assert "1.25 ≤ 2" in prose(repr(found))
    for view in (found.to_html(), found._repr_html_()):
        assert view.index("at_most_the_rank") < view.index('<details class="fold"')


def test_a_witness_is_a_sentence(report):
    witness = {"row": 2, "weights": [1, 3], "row_height_squared": 4}
    broken = with_finding(report, "coreset.size", violated("row 2 is too high", **witness))
    said = "the row is 2, the weights are [1, 3] and the row's squared height is 4."
    assert said in prose(repr(broken))
    assert broken["coreset.size"].witness == witness
