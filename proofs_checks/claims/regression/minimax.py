"""The minimax fit is exactly optimal.

Problem
b is the --response column, and A the others. This fit is a reference, not a result of the paper.

Guarantee
    ‖Ax − b‖∞ = ⟨b, y⟩/‖y‖₁    for a y with Aᵀy = 0

Proof
For every x′, ⟨b, y⟩ = ⟨b − Ax′, y⟩ ≤ ‖Ax′ − b‖∞·‖y‖₁. So no x′ does better than x.

Example
>>> from proofs_checks import check
>>> found = check([[1, 0], [1, 0], [1, 1]], "regression.minimax").claims[0]
>>> print(found.verdict, found.value)
proved 1/2
"""

import math

from proofs_checks.claims.common.claim import claim
from proofs_checks.claims.common.finding import Finding
from proofs_checks.claims.regression import DUALITY, REFERENCE, SECTION
from proofs_checks.claims.regression._fits import decide_optimal, held_part
from proofs_checks.runs.regression import MINIMAX_FIT
from proofs_checks.runs.run import Run


@claim(
    section=SECTION,
    theorem=f"{REFERENCE}, for p = ∞",
    statement="‖Ax − b‖∞ equals a dual lower bound",
    latex=r"\|Ax - b\|_\infty = \langle b, y \rangle / \|y\|_1, \quad A^\top y = 0",
    rests_on=DUALITY,
)
def decide(run: Run) -> Finding:
    part = held_part(run)
    return decide_optimal(part, run, part.output(MINIMAX_FIT), math.inf)
