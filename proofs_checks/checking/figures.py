"""The headline figures. Each exact one is what the kernel establishes, whatever a twin reports."""

from typing import Any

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
