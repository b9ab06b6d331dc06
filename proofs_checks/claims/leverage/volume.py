"""A Gram determinant is the product of the squared heights.

Problem
B is the set of rows that are outside the span of the rows before them, and aᵢ⊥ is the part of
such a row that is orthogonal to that span.

Guarantee
    V = det(A_B A_Bᵀ) = ∏ ‖aᵢ⊥‖²

Proof
Gram–Schmidt subtracts earlier rows from later ones, which multiplies A_B by a triangular matrix
with unit diagonal. That keeps the determinant, and makes the Gram matrix diagonal.

Example
>>> from proofs_checks import check
>>> found = check([[3, 4], [1, 0]], "leverage.volume").claims[0]
>>> print(found.verdict, found.value, found.bound)
proved 16 16
"""

import math

from proofs_checks.claims.common.claim import claim
from proofs_checks.claims.common.finding import Finding, Inequality, conclude
from proofs_checks.claims.common.survey import COSTLY_RANK, sample_of, survey
from proofs_checks.claims.leverage import SECTION
from proofs_checks.claims.leverage._drawn import drawn
from proofs_checks.claims.leverage._steps import squared_heights
from proofs_checks.runs.run import Run


@claim(
    section=SECTION,
    theorem="Lemma 3.7 (Determinant volume identity)",
    statement="det(A_B A_Bᵀ) = ∏‖aᵢ⊥‖²",
    latex=r"\det(A_B A_B^\top) = \prod_{i \in B} \|a_i^\perp\|_2^2",
    rests_on="the kernel's exact matrices",
)
def decide(run: Run) -> Finding:
    part = run if survey(run).rank <= COSTLY_RANK else drawn(run)
    facts, heights = survey(part), squared_heights(part)
    witness = {"rows": list(map(part.place, facts.basis_indices)), "squared_heights": heights}
    identity = Inequality("V = ∏‖a⊥‖²", facts.volume, "=", math.prod(heights), witness=witness)
    return conclude(run, identity, sample=sample_of(part, run))
