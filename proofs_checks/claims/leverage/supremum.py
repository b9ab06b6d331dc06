"""A score is the largest share that its row takes of any direction.

Problem
A is the matrix of the rows so far, G its Gram matrix, and the next row a lies in their span.

Guarantee
    max over x of ⟨a, x⟩² / ‖Ax‖₂² = aᵀG⁺a,    attained where Gx = a

For each row the claim finds such an x, evaluates the quotient there, and holds the algorithm's
score to it. A row for which Gx = a has no solution must score 1. The value is the number of
rows whose score is right, and the witness is the last row's maximiser.

Proof
If Gx = a, then for any y we have ⟨a, y⟩ = ⟨Ax, Ay⟩, whose square is at most ‖Ax‖₂²·‖Ay‖₂² by
Cauchy–Schwarz, with equality at y = x. And ‖Ax‖₂² = aᵀG⁺a.

Example
>>> from proofs_checks import check
>>> found = check([[1, 0], [0, 1], [1, 1]], "leverage.supremum").claims[0]
>>> print(found.verdict, found.value, found.bound)
proved 3 3
"""

from typing import Any

from proofs_checks.claims.common.claim import claim
from proofs_checks.claims.common.finding import Finding, all_hold, conclude
from proofs_checks.claims.common.survey import sample_of, survey
from proofs_checks.claims.common.witnesses import lifted
from proofs_checks.claims.leverage import SECTION
from proofs_checks.claims.leverage._drawn import drawn
from proofs_checks.claims.leverage._steps import Step, steps, wrong_count
from proofs_checks.runs.leverage import ONLINE_SCORES
from proofs_checks.runs.run import Run


@claim(
    section=SECTION,
    theorem="Lemma 3.2 (a score is a supremum)",
    statement="sup ⟨a, x⟩²/‖Ax‖₂² = aᵀ(AᵀA)⁺a",
    latex=r"\sup_x \frac{\langle a, x\rangle^2}{\|Ax\|_2^2} = a^\top (A^\top A)^+ a",
    rests_on="the kernel's exact matrices",
)
def decide(run: Run) -> Finding:
    part = drawn(run)
    scores = part.output(ONLINE_SCORES)
    if fault := wrong_count(scores, part):
        return fault
    failures = [
        _describe(part, step) | {"reported": scores[step.index]}
        for step in steps(part)
        if scores[step.index] != step.capped
    ]
    agreement = all_hold("scores that are the supremum", len(scores), failures)
    last = _describe(part, steps(part)[-1])
    return conclude(run, agreement, sample=sample_of(part, run), witness=last)


def _describe(part: Run, step: Step) -> dict[str, Any]:
    column = None if step.maximiser is None else lifted(survey(part).span, step.maximiser)
    direction = None if column is None else column.T.fractions()[0]
    found = {"row": part.place(step.index), "direction": direction, "supremum": step.score}
    return found | ({"drawn_rows": list(part.places)} if part.places else {})
