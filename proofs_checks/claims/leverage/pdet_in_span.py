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
from proofs_checks.claims.common.survey import sample_of
from proofs_checks.claims.leverage import SECTION
from proofs_checks.claims.leverage._drawn import drawn
from proofs_checks.claims.leverage._steps import pdets, steps, wrong_count
from proofs_checks.runs.leverage import ONLINE_SCORES
from proofs_checks.runs.run import Run


@claim(
    section=SECTION,
    theorem="Lemma 3.6 (Matrix Pseudodeterminant Lemma)",
    statement="pdet(G + aaᵀ) = pdet(G)·(1 + aᵀG⁺a) for a in the span",
    latex=r"\mathrm{pdet}(G + aa^\top) = \mathrm{pdet}(G)\,(1 + a^\top G^+ a)",
)
def decide(run: Run) -> Finding:
    part = drawn(run)
    scores = part.output(ONLINE_SCORES)
    if fault := wrong_count(scores, part):
        return fault
    inside = [(step, step.score) for step in steps(part) if step.score is not None]
    if not inside and part is not run:
        return not_applicable("none of the rows drawn is in the span; raise --exact-rows")
    known = pdets(part, tuple(step.index + more for step, _ in inside for more in (0, 1)))
    failures = []
    for step, uncapped in inside:
        score = max(uncapped, 1) if scores[step.index] == 1 else scores[step.index]
        if (after := known[step.index + 1]) != (before := known[step.index]) * (1 + score):
            sides = {"pdet_before": before, "pdet_after": after}
            failures.append({"row": part.place(step.index), "score": score, **sides})
    return conclude(
        run, all_hold("steps that hold", len(inside), failures), sample=sample_of(part, run)
    )
