"""The least-squares fit is the shortest exact minimiser.

Problem
b is the --response column, and A the others. This fit is a reference, not a result of the paper.

Guarantee
    Aᵀ(b − Ax) = 0,    x is in the row span of A

The value is ‖Ax − b‖₂², and the bound is what the algorithm states for it.

Proof
A residual that is orthogonal to A's columns is the shortest, by Pythagoras. Any other minimiser
differs from x by a vector that A kills, which is orthogonal to the row span.

Example
>>> from proofs_checks import check
>>> found = check([[1, 0], [1, 0], [1, 1]], "regression.least-squares").claims[0]
>>> print(found.verdict, found.value)
proved 2/3
"""

from exact.core.products import gram_of
from proofs_checks.claims.common.claim import claim
from proofs_checks.claims.common.finding import Finding
from proofs_checks.claims.regression import REFERENCE, SECTION
from proofs_checks.claims.regression._fits import (
    conclude_on,
    exactly,
    held_part,
    malformed,
    minimises,
)
from proofs_checks.runs.regression import LEAST_SQUARES, held
from proofs_checks.runs.run import Run


@claim(
    section=SECTION,
    theorem=f"{REFERENCE}, for p = 2",
    statement="Aᵀ(b − Ax) = 0, and x is the shortest such vector",
    latex=r"A^\top (b - Ax) = 0, \quad x \in \mathrm{rowspan}(A)",
    rests_on="the exact products and the span test of `exact.core`",
)
def decide(run: Run) -> Finding:
    part = held_part(run)
    fit, form = part.output(LEAST_SQUARES), gram_of(held(part))
    if fault := malformed(part, fit):
        return fault
    return conclude_on(part, run, *minimises(form, exactly(fit.x), fit.residual_squared))
