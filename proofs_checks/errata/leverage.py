"""Slips about online leverage scores."""

from typing import Any

import exact
from proofs_checks.claims.common.reals import log2
from proofs_checks.errata.entry import Counterexample, Erratum

_SECTION = "Sharper Online Numerical Linear Algebra"


def _pdet_step() -> tuple[Any, Any]:
    A, inside, across = [[1, 0]], [1, 0], [0, 1]
    formula = exact.gram_pdet([across]) * exact.gram_pdet(A) * (1 + exact.pinv_form(A, inside))
    return exact.gram_pdet([*A, [1, 1]]), formula


def _ridge_logarithm() -> tuple[Any, Any]:
    # The ridge λ = 4 is the Gram matrix of the row (2).
    return exact.pinv_form([[1], [2]], [1]), log2("1/4")


def _condition_without_prefix() -> tuple[Any, Any]:
    # One column has one singular value, so the whole matrix has κ = 1.
    return sum(exact.online_leverage([[1], [2]])), 1 + 2 * log2(1)


ERRATA = [
    Erratum(
        id="pdet-step",
        section=_SECTION,
        place="the proof of Theorem 1.5 (Sum of Online Leverage Scores)",
        printed="For a row outside the span, aaᵀ is split into a∥a∥ᵀ + a⊥a⊥ᵀ with no cross terms, "
        "and the pdet grows by ‖a⊥‖²·(1 + a∥ᵀG⁺a∥).",
        holds="It grows by exactly ‖a⊥‖². The proof goes on to use only that much.",
        claim="leverage.pdet-new-row",
        counterexample=Counterexample(
            "A = [(1, 0)] and a = (1, 1)", "the new pdet = the formula", "=", _pdet_step
        ),
    ),
    Erratum(
        id="ridge-prefix",
        section=_SECTION,
        place="Lemma 3.3 (the sum of online ridge scores)",
        printed="A row's online ridge score is taken against the whole of A.",
        holds="The cited bound is about the score against the earlier rows, capped at 1. As "
        "printed, these are the offline scores.",
        claim="leverage.ridge",
    ),
    Erratum(
        id="ridge-logarithm",
        section=_SECTION,
        place="Lemma 3.3 (the sum of online ridge scores)",
        printed="For every λ > 0, the scores sum to O(d·log(‖A‖₂/λ)).",
        holds="That logarithm is negative once λ > ‖A‖₂. The sum is at most d·log₂(1 + ‖A‖₂²/λ).",
        claim="leverage.ridge",
        counterexample=Counterexample(
            "A = [(1)] and λ = 4", "the sum ≤ d·log₂(‖A‖₂/λ)", "≤", _ridge_logarithm
        ),
    ),
    Erratum(
        id="condition-prefix",
        section="Techniques for Online ℓ∞ Subspace Sketch",
        place='the paragraph "Our Approach", before Theorem 1.5',
        printed="κ^OL is ‖A‖₂·maxᵢ ‖A⁺‖₂, with no index on the second A.",
        holds="The maximum is over the prefixes Aᵢ, as the paper has it elsewhere. The condition "
        "number of A alone does not bound the scores: the rows 2ⁱ each score 1.",
        claim="leverage.sum",
        counterexample=Counterexample(
            "the rows (1), (2)", "Στ ≤ r + 2r·log₂ κ", "≤", _condition_without_prefix
        ),
    ),
]
