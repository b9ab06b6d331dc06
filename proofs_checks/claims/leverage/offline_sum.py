"""Offline scores sum to the rank.

Problem
A row's offline score is aᵢᵀ(AᵀA)⁺aᵢ.

Guarantee
    Σ aᵢᵀ(AᵀA)⁺aᵢ = r

Proof
The scores are the diagonal of A(AᵀA)⁺Aᵀ, the orthogonal projection on the column space. The
trace of a projection is its rank.

Example
>>> from proofs_checks import check
>>> found = check([[1, 0], [0, 1], [1, 1]], "leverage.offline-sum").claims[0]
>>> print(found.verdict, found.value, found.bound)
proved 2 2
"""

from proofs_checks.claims.common.claim import claim
from proofs_checks.claims.common.finding import Finding, Inequality, conclude
from proofs_checks.claims.common.survey import sample_of, survey
from proofs_checks.claims.leverage import SECTION
from proofs_checks.claims.leverage._drawn import drawn
from proofs_checks.claims.leverage._steps import wrong_count
from proofs_checks.runs.leverage import OFFLINE_SCORES
from proofs_checks.runs.run import Run


@claim(
    section=SECTION,
    theorem="Lemma 2.7 (the sum of Lewis weights), at p = 2",
    statement="Σ aᵢᵀ(AᵀA)⁺aᵢ = r",
    latex=r"\sum_i a_i^\top (A^\top A)^+ a_i = r",
    rests_on="the kernel's exact matrices",
)
def decide(run: Run) -> Finding:
    part = drawn(run)
    scores = part.output(OFFLINE_SCORES)
    total = Inequality("the sum = the rank", sum(scores), "=", survey(part).rank)
    return wrong_count(scores, part) or conclude(run, total, sample=sample_of(part, run))
