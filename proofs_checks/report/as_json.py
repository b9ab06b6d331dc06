"""The JSON of `check`. docs/reference/json.md lists its keys."""

from typing import Any

from gmpy2 import mpq

from proofs_checks.claims.common.finding import Comparison
from proofs_checks.formal.theorems import theorems_of
from proofs_checks.report.plain import SCHEMA, plain
from proofs_checks.report.results import Decided, Results


def report_data(report: Results) -> dict[str, Any]:
    return {
        "schema": SCHEMA,
        "ok": report.ok,
        "input": plain(report.input),
        "exact": plain(report.exact),
        "float": plain(report.float),
        "twins_agree": report.twins_agree,
        "twins": plain(report.twins),
        "claims": [claim_data(result, ours=not report._candidate) for result in report.claims],
    }


def claim_data(result: Decided, *, ours: bool) -> dict[str, Any]:
    """The Coq theorems are about our algorithms, and say nothing of a candidate."""
    return {
        "id": result.id,
        "verdict": str(result.verdict),
        "value": plain(result.value),
        "bound": plain(result.bound),
        "ratio": _ratio(result.ratio),
        "note": result.note,
        "witness": plain(result.witness),
        "comparisons": [_comparison_data(each) for each in result.finding.comparisons],
        "formal": theorems_of(result.id) if ours else [],
    }


def _comparison_data(comparison: Comparison) -> dict[str, Any]:
    return {
        "label": comparison.label,
        "value": plain(comparison.value_enclosure),
        "relation": comparison.relation,
        "bound": plain(comparison.bound_enclosure),
        "holds": comparison.holds,
    }


def _ratio(ratio: mpq | None) -> float | None:
    return None if ratio is None or abs(ratio) > 10**300 else float(ratio)
