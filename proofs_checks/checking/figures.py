"""The headline figures. Each exact one is what the kernel establishes, whatever a twin reports."""

from collections.abc import Collection
from typing import Any

from proofs_checks.claims.common.catalogue import select
from proofs_checks.claims.common.claim import Claim
from proofs_checks.claims.common.finding import Finding, Verdict
from proofs_checks.claims.common.survey import survey
from proofs_checks.claims.coreset._worst import worst_case
from proofs_checks.claims.leverage._total import total_score
from proofs_checks.runs.coreset import CORESET
from proofs_checks.runs.leverage import LEVERAGE_SUM, RANK
from proofs_checks.runs.run import Run


def exact_figures(run: Run) -> dict[str, Any]:
    run.output(RANK)  # so that the twins are compared on it
    total, coreset, worst = run.output(LEVERAGE_SUM), run.output(CORESET), worst_case(run)
    return {
        "pdet": survey(run).pdet,
        "basis_gram_det": survey(run).volume,
        "online_leverage_sum": list(total_score(run)),
        "coreset": coreset.indices,
        "distortion": worst.value,
        "distortion_enclosure": list(worst.ends) if worst.ends else None,
        "exact_rows": coreset.exact_rows,
        "leverage_exact_rows": total.exact_rows,
    }


def refuted_figures(run: Run, decided: Collection[str]) -> list[tuple[Claim, Finding]]:
    """Every report gives the kept rows and Δ*, so a wrong one fails it, asked for or not."""
    others = [c for c in select(["coreset.size", "coreset.distortion"]) if c.id not in decided]
    findings = [(claim, claim.decide(run)) for claim in others]
    return [pair for pair in findings if pair[1].verdict == Verdict.VIOLATED]
