"""The pseudodeterminant is the volume of the basis times the growth of each other row.

Problem
B is the set of rows outside the span of the rows before them, V = det(A_B A_Bᵀ), and ℓᵢ is the
uncapped online score of each other row.

Guarantee
    pdet(AᵀA) = V·∏(1 + ℓᵢ)

The paper needs only the inequality that follows from it.

Proof
Start from the zero matrix, whose pdet is 1, and take one step a row: leverage.pdet-in-span or
leverage.pdet-new-row. By leverage.volume the factors of the second kind multiply to V.

Example
>>> from proofs_checks import check
>>> found = check([[1, 0], [0, 1], [1, 1]], "leverage.pdet-product").claims[0]
>>> print(found.verdict, found.value, found.bound)
proved 3 3
"""

import math

from proofs_checks.claims.common.claim import claim
from proofs_checks.claims.common.finding import (
    Finding,
    Inequality,
    conclude,
    violated,
    wrong_output,
)
from proofs_checks.claims.common.survey import COSTLY_RANK, sample_of, survey
from proofs_checks.claims.leverage import SECTION
from proofs_checks.claims.leverage._drawn import drawn
from proofs_checks.claims.leverage._spectrum import prefix_grams
from proofs_checks.claims.leverage._steps import steps
from proofs_checks.runs.leverage import GRAM, PDET
from proofs_checks.runs.run import Run


@claim(
    section=SECTION,
    theorem="the induction in the proof of Theorem 1.5 (Sum of Online Leverage Scores)",
    statement="pdet(AᵀA) = V·∏(1 + ℓᵢ)",
    latex=r"\mathrm{pdet}(A^\top A) = V \prod_{i \notin B} (1 + \ell_i)",
    rests_on="the kernel's exact matrices",
)
def decide(run: Run) -> Finding:
    part = drawn(run)
    if (
        part.matrix.columns <= COSTLY_RANK
        and part.output(GRAM) != prefix_grams(part)[-1].fractions()
    ):
        return violated(wrong_output("The Gram matrix is not AᵀA."), matrix=part.output(GRAM))
    growth = math.prod(1 + step.score for step in steps(part) if step.score is not None)
    identity = Inequality("pdet = V·∏(1 + ℓ)", part.output(PDET), "=", survey(part).volume * growth)
    return conclude(run, identity, sample=sample_of(part, run))
