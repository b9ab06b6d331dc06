"""The ℓ1 fit is exactly optimal.

Problem
b is the --response column, and A the others. This fit is a reference, not a result of the paper.

Guarantee
    ‖Ax − b‖₁ = ⟨b, y⟩/‖y‖∞    for a y with Aᵀy = 0

Proof
For every x′, ⟨b, y⟩ = ⟨b − Ax′, y⟩ ≤ ‖Ax′ − b‖₁·‖y‖∞. So no x′ does better than x.

Example
>>> from proofs_checks import check
>>> found = check([[1, 0], [1, 0], [1, 1]], "regression.l1").claims[0]
>>> print(found.verdict, found.value)
proved 1
"""

from proofs_checks.claims.common.claim import claim
from proofs_checks.claims.common.finding import Finding
from proofs_checks.claims.regression import DUALITY, REFERENCE, SECTION
from proofs_checks.claims.regression._fits import decide_optimal, held_part
from proofs_checks.runs.regression import L1_FIT
from proofs_checks.runs.run import Run


@claim(
    section=SECTION,
    theorem=f"{REFERENCE}, for p = 1",
    statement="‖Ax − b‖₁ equals a dual lower bound",
    latex=r"\|Ax - b\|_1 = \langle b, y \rangle / \|y\|_\infty, \quad A^\top y = 0",
    rests_on=DUALITY,
)
def decide(run: Run) -> Finding:
    part = held_part(run)
    return decide_optimal(part, run, part.output(L1_FIT), 1)
