"""Independent integer rows span a volume of at least 1.

Problem
B is the set of rows outside the span of the rows before them. Rational input is first
multiplied by the least integer that clears its denominators.

Guarantee
    V = det(A_B A_Bᵀ) is an integer, and V ≥ 1

This step removes the condition number from the bound on the scores. The claim also holds the
algorithm's rank to the size of B.

Proof
A determinant of integers is an integer. A Gram matrix of independent rows is positive definite,
so that integer is positive.

Example
>>> from proofs_checks import check
>>> found = check([[1, 1000], [1, 1001]], "leverage.integer-gram").claims[0]
>>> print(found.verdict, found.value, found.bound)
proved 1 1
"""

from gmpy2 import mpq

from proofs_checks.claims.common.claim import claim
from proofs_checks.claims.common.finding import Finding, Inequality, conclude, wrong_output
from proofs_checks.claims.common.survey import survey
from proofs_checks.claims.leverage import SECTION
from proofs_checks.runs.leverage import RANK
from proofs_checks.runs.run import Run


@claim(
    section=SECTION,
    theorem="the last step in the proof of Theorem 1.5 (Sum of Online Leverage Scores)",
    statement="V = det(A_B A_Bᵀ) ≥ 1 for integer rows",
    latex=r"V = \det(A_B A_B^\top) \ge 1",
    rests_on="the kernel alone",
)
def decide(run: Run) -> Finding:
    facts = survey(run)
    volume = facts.volume * mpq(facts.scale) ** (2 * facts.rank)
    miscounted = wrong_output(
        f"The rank was reported as {run.output(RANK)}, but it is {facts.rank}."
    )
    return conclude(
        run,
        Inequality("V ≥ 1", volume, "≥", 1),
        Inequality("V's denominator = 1", volume.denominator, "=", 1),
        Inequality("the rank = |B|", run.output(RANK), "=", facts.rank, cause=miscounted),
        witness={"rows": facts.basis_indices, "scale": facts.scale},
    )
