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

from exact.core.block import Block
from exact.core.gram import Gram
from exact.core.products import gram_of, product
from exact.core.programs.fit_bounds import residuals
from proofs_checks.claims.common.claim import claim
from proofs_checks.claims.common.finding import Finding, Inequality
from proofs_checks.claims.regression import REFERENCE, SECTION
from proofs_checks.claims.regression._fits import conclude_on, exactly, held_part, malformed
from proofs_checks.runs.regression import LEAST_SQUARES, held
from proofs_checks.runs.run import Run


@claim(
    section=SECTION,
    theorem=f"{REFERENCE}, for p = 2",
    statement="Aᵀ(b − Ax) = 0, and x is the shortest such vector",
    latex=r"A^\top (b - Ax) = 0, \quad x \in \mathrm{rowspan}(A)",
)
def decide(run: Run) -> Finding:
    part = held_part(run)
    fit, form = part.output(LEAST_SQUARES), gram_of(held(part))
    if fault := malformed(part, fit):
        return fault
    x = exactly(fit.x)
    moments, row = residuals(form, x), Block.of_fractions([x], len(x))
    squared = (moments[-1:] - product(row, moments[:-1])).entry(0, 0)
    outside = int(Gram.of_matrix(form[:-1, :-1]).span.outside(row)[0])
    return conclude_on(
        part,
        run,
        Inequality("‖Ax − b‖₂² is as stated", squared, "=", fit.residual_squared),
        Inequality("‖Aᵀ(b − Ax)‖∞ = 0", moments[:-1].largest_entry(), "=", 0, witness={"x": x}),
        Inequality("x has no part that A kills", outside, "=", 0, witness={"x": x}),
    )
