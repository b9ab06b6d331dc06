"""A row in the span multiplies the pseudodeterminant by 1 + ℓ.

Problem
G is the Gram matrix of the rows so far, and the next row a lies in their span.

Guarantee
    pdet(G + aaᵀ) = pdet(G)·(1 + ℓ),    ℓ = aᵀG⁺a

Each pseudodeterminant comes from determinants, and each ℓ from the algorithm's score, or from a
linear solve where the score is capped. The value is the number of rows for which the two sides
are equal.

Proof
In an orthonormal basis of the span, G is invertible and both pseudodeterminants are
determinants. Then det(G + aaᵀ) = det(G)·det(I + G⁻¹aaᵀ), and the last matrix has the eigenvalue
1 + ℓ once and 1 otherwise.

Example
>>> from proofs_checks import check
>>> found = check([[1, 0], [0, 1], [1, 1]], "leverage.pdet-in-span").claims[0]
>>> print(found.verdict, found.value, found.bound)
proved 1 1
"""

from proofs_checks.claims.common.claim import claim
from proofs_checks.claims.common.finding import Finding, all_hold, conclude, not_applicable
from proofs_checks.claims.common.survey import exact_head, sample_of
from proofs_checks.claims.leverage import SECTION
from proofs_checks.claims.leverage._steps import steps, wrong_count
from proofs_checks.runs.leverage import ONLINE_SCORES
from proofs_checks.runs.run import Run


@claim(
    section=SECTION,
    theorem='Lemma "Matrix Pseudodeterminant Lemma"',
    statement="pdet(G + aaᵀ) = pdet(G)·(1 + aᵀG⁺a) for a in the span",
    latex=r"\mathrm{pdet}(G + aa^\top) = \mathrm{pdet}(G)\,(1 + a^\top G^+ a)",
)
def decide(run: Run) -> Finding:
    head = exact_head(run)
    scores = head.output(ONLINE_SCORES)
    if fault := wrong_count(scores, head):
        return fault
    inside = [(step, step.score) for step in steps(head) if step.score is not None]
    if not inside and head is not run:
        return not_applicable("no row of the exact head is in the span; raise --exact-rows")
    failures = []
    for step, uncapped in inside:
        score = max(uncapped, 1) if scores[step.index] == 1 else scores[step.index]
        if step.pdet_after != step.pdet_before * (1 + score):
            pdets = {"pdet_before": step.pdet_before, "pdet_after": step.pdet_after}
            failures.append({"row": step.index, "score": score, **pdets})
    return conclude(
        run, all_hold("steps that hold", len(inside), failures), sample=sample_of(head, run)
    )
