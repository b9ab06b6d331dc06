"""The tie between the claims and the Coq files. None of this needs Coq."""

import json
import re
from pathlib import Path

import pytest

from proofs_checks import check
from proofs_checks.claims.common.catalogue import all_claims
from proofs_checks.cli.app import invoke
from proofs_checks.formal import audit, coq
from proofs_checks.formal.theorems import BY_CLAIM

ROOT = Path(__file__).parents[3]
WORDS = "machine-checked in Coq for all matrices, as coreset_sandwich, cover_test."
LIMIT = "The Python code is not machine-checked."


@pytest.fixture
def claims(capsys):
    def printed(*arguments):
        assert invoke(["claims", *arguments]) == 0
        return capsys.readouterr().out

    return printed


def test_the_table_names_claims_and_statements_that_exist():
    assert set(BY_CLAIM) - {claim.id for claim in all_claims()} == set()
    named = {name for formal in BY_CLAIM.values() for name in formal.theorems}
    assert named - set(audit.statements()) == set()


def test_each_statement_has_one_theorem():
    text = "".join(path.read_text("utf-8") for path in (coq.SOURCES / "proofs").glob("*.v"))
    proved = re.findall(r"^Theorem (\w+) : Statement\.\1\.$", text, re.MULTILINE)
    assert sorted(proved) == sorted(audit.statements())


def test_the_manual_lists_every_statement_axiom_and_package():
    page = (ROOT / "docs/reference/formal.md").read_text("utf-8")
    names = [*audit.statements(), *BY_CLAIM, *audit.ALLOWED_AXIOMS]
    assert [name for name in names if f"`{name}`" not in page] == []
    assert " ".join(coq.PACKAGES) in page


def test_the_command_shows_the_theorems(claims):
    explained = " ".join(claims("coreset.sandwich").split())
    assert WORDS in explained and LIMIT in explained
    assert "leaves out the older bound" in " ".join(claims("leverage.sum").split())
    assert "machine-checked" not in claims("leverage.ridge")
    listed = {claim["id"]: claim["formal"] for claim in json.loads(claims("--json"))}
    assert listed["coreset.sandwich"] == ["coreset_sandwich", "cover_test"]
    assert listed["leverage.ridge"] == []


def test_the_list_marks_the_claims_that_have_a_theorem(claims):
    lines = claims("leverage").splitlines()
    marked = {line.split()[0] for line in lines if line.endswith(" [Coq]")}
    assert marked == {name for name in BY_CLAIM if name.startswith("leverage.")}


def test_a_report_shows_the_theorems():
    report = check([[1, 0], [0, 1], [1, 1]], ["coreset.sandwich", "coreset.bits"])
    found = {claim["id"]: claim["formal"] for claim in report.to_json()["claims"]}
    assert found == {"coreset.sandwich": ["coreset_sandwich", "cover_test"], "coreset.bits": []}
    page = report.to_html()
    assert (page.count(WORDS), page.count(LIMIT)) == (1, 1)
