"""docs/reference/paper.md has every result of the paper, and every claim."""

import re
from collections import Counter
from pathlib import Path

from proofs_checks.claims.common.catalogue import all_claims
from proofs_checks.errata.catalogue import ERRATA

PAGE = (Path(__file__).parent.parent / "docs/reference/paper.md").read_text("utf-8")
IN_THE_PAPER = {"Theorem": 42, "Corollary": 3, "Lemma": 30, "Algorithm": 8}
RESULTS = re.findall(r"^\| (Theorem|Lemma|Corollary|Algorithm)\b.*\|(.*)\|(.*)\|$", PAGE, re.M)


def test_the_table_names_just_the_claims_that_exist():
    assert set(re.findall(r"`([a-z-]+\.[a-z0-9-]+)`", PAGE)) == {c.id for c in all_claims()}


def test_each_result_has_a_claim_or_a_reason():
    assert Counter(kind for kind, _, _ in RESULTS) == IN_THE_PAPER
    assert all(claims.strip() or reason.strip() for _, claims, reason in RESULTS)


def test_every_claim_and_erratum_cites_a_result_by_its_number():
    numbered = r"(?:Theorem|Lemma|Corollary|Definition|Remark|Section)s? [\dAB]\.\d+|Algorithm \d"
    cited = {claim.id: claim.theorem for claim in all_claims()} | {
        k: x.place for k, x in ERRATA.items()
    }
    assert [name for name, text in cited.items() if not re.search(numbered, text)] == []
    # The table has no rows for definitions and remarks.
    results = re.findall(r"(?:Theorem|Lemma|Corollary|Algorithm) [\dAB][\d.]*\b", str(cited))
    listed = re.findall(rf"^\| ({numbered})", PAGE, re.MULTILINE)
    assert {result.rstrip(".") for result in results} <= set(listed)
