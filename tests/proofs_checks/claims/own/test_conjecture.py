"""A researcher's conjecture as a claim: in the report, the page, a baseline and an assertion."""

import json
import math
import sys
from pathlib import Path

import pytest

from proofs_checks import check
from proofs_checks.base.errors import InputError
from proofs_checks.cli.app import invoke
from proofs_checks.hunt import ln
from proofs_checks.testing import assert_claims

# The rule keeps 3 and 3, and drops 4, so Δ* = 4/3.
COLUMN = [[3], [3], [4]]
BOUNDS = '''
from proofs_checks.hunt import sqrt

def root_size(case):
    """Δ* is at most <b>√|S|</b>."""
    print("noise")
    return case.distortion <= sqrt(case.coreset_size)

def root_rank(case):
    return case.distortion <= sqrt(case.rank)
'''


@pytest.fixture
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr("sys.path", [*sys.path])
    monkeypatch.setattr("sys.dont_write_bytecode", True)
    Path("my_bounds.py").write_text(BOUNDS, "utf-8")
    Path("a.csv").write_text("3\n3\n4\n")


@pytest.mark.parametrize(
    ("conjecture", "verdict", "shown"),
    [
        (lambda case: case.distortion <= "4/3", "proved", "1.33333  ≤  1.33333"),
        (lambda case: case.distortion < "4/3", "violated", "4/3 < 4/3 fails"),
        (lambda case: case.distortion > 1, "proved", "1.33333  ≥"),
        (lambda case: case.distortion > 2, "violated", "1.33333  ≱"),
        (lambda case: case.distortion != 1, "proved", "4/3 ≠ 1 holds"),
        (lambda case: case.distortion == 1, "violated", "1.33333  ≠"),
        (lambda case: ln(4) <= 2 * ln(2), "undecided", "is undecided; check that both"),
        (lambda case: None, "not-applicable", "returns None"),
        (lambda case: case.value("coreset.size", 9) <= 1, "not-applicable", "no inequality 9"),
        (lambda case: case.n == 3, "tested", "taken on trust"),
        (lambda case: case.n == 4, "violated", "taken on trust"),
    ],
)
def test_each_answer_has_its_verdict(conjecture, verdict, shown):
    report = check(COLUMN, conjecture)
    assert report.claims[0].verdict == verdict
    assert shown in report.to_text(verbose=True)


def test_two_lambdas_are_two_claims_and_the_zero_matrix_is_not_tried():
    both = [lambda case: case.distortion <= 1, "coreset.size", lambda case: case.distortion <= 2]
    assert [x.verdict for x in check(COLUMN, both).claims] == ["violated", "proved", "proved"]
    assert check([[0]], "headline").claims[0].verdict == "not-applicable"


@pytest.mark.parametrize(
    ("conjecture", "message"),
    [
        (lambda case: case.distortion <= math.log(3), "is a rounded float"),
        (lambda case: math.sqrt(case.distortion) <= 2, "would round a quantity"),
        (lambda case: case.distortion, "not a Quantity"),
        (lambda case: case.size, r"AttributeError.*test_conjecture.py, line"),
        ("missing.py:f", "there is no file missing.py"),
    ],
)
def test_a_faulty_conjecture_is_bad_input(conjecture, message):
    with pytest.raises(InputError, match=message):
        check(COLUMN, conjecture)


def test_it_enters_the_json_the_page_the_table_and_a_baseline(folder, capsys):
    line = ["check", "a.csv", "--claim", "my_bounds.py:root_size", "--baseline", "b.json", "--json"]
    assert invoke([*line, "--update-baseline", "--html", "r.html", "--latex", "r.tex"]) == 0
    [claim] = json.loads(capsys.readouterr().out)["claims"]
    assert (claim["id"], claim["verdict"]) == ("my_bounds.py:root_size", "proved")
    assert claim["value"] == "4/3"
    page = Path("r.html").read_text("utf-8")
    assert "at most &lt;b&gt;√|S|" in page and "case.distortion &lt;= sqrt(" in page
    table = Path("r.tex").read_text()
    assert r"\texttt{my\_bounds.py:root\_size}" in table and "$$" not in table
    Path("my_bounds.py").write_text("def root_size(case): return None")
    assert invoke(line) == 1
    failures = json.loads(capsys.readouterr().out)["baseline"]["failures"]
    assert failures == ["my_bounds.py:root_size: was proved, is not-applicable"]


def test_an_assertion_replays_it(folder):
    assert assert_claims("a.csv", "my_bounds.py:root_size").ok
    with pytest.raises(AssertionError, match=r"check a\.csv --claim my_bounds\.py:root_rank"):
        assert_claims("a.csv", "my_bounds.py:root_rank")
    assert invoke(["check", "a.csv", "--claim", "my_bounds.py:root_rank"]) == 1
