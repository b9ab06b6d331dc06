import runpy
from pathlib import Path

from proofs_checks.claims.common.catalogue import all_claims

DOCS = Path(__file__).parent.parent / "docs"


def test_the_claim_reference_is_current():
    stored = (DOCS / "reference" / "claims.md").read_text("utf-8")
    current = stored == runpy.run_path(str(DOCS / "write_claims.py"))["page"]()
    assert current, "run `python docs/write_claims.py`"
    assert all(f"\n### {claim.id}\n" in stored for claim in all_claims())
