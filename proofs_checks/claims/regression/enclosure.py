"""The ℓp optimum lies between the two bounds that the solver states.

Problem
b is the --response column, A the others, and p is --p (default 4). The optimum is irrational.
The paper cites a fast solver for it; ours is Newton's method, and its time is not decided here.

Guarantee
    lower ≤ ⟨b, y⟩/‖y‖_p′ ≤ min ‖Ax′ − b‖_p ≤ ‖Ax − b‖_p ≤ upper

Here 1/p + 1/p′ = 1, and y is the stated dual vector less its projection on A's columns.

Proof
Aᵀy = 0, so ⟨b, y⟩ = ⟨b − Ax′, y⟩ for every x′, and Hölder's inequality applies.

Example
>>> from proofs_checks import check
>>> found = check([[1, 0], [1, 2]], "regression.enclosure", p=3).claims[0]
>>> print(found.verdict, round(float(found.value) ** 3, 9))
proved 2.0
"""

from proofs_checks.claims.common.claim import claim
from proofs_checks.claims.common.finding import Finding, Inequality
from proofs_checks.claims.common.reals import Real
from proofs_checks.claims.regression import SECTION
from proofs_checks.claims.regression._fits import (
    conclude_on,
    cost,
    exactly,
    held_part,
    malformed,
    optimum,
)
from proofs_checks.runs.regression import LP_FIT, any_p, held
from proofs_checks.runs.run import Run


@claim(
    section=SECTION,
    theorem='the accuracy in Theorem "Fast ℓp Regression Solvers"',
    statement="lower ≤ min ‖Ax − b‖_p ≤ upper",
    latex=r"\mathrm{lower} \le \min_x \|Ax - b\|_p \le \mathrm{upper}",
)
def decide(run: Run) -> Finding:
    part, p = held_part(run), any_p(run)
    fit, rows = part.output(LP_FIT), held(part)
    if fault := malformed(part, fit):
        return fault
    best, reached = Real.between(*optimum(rows, fit, p)), Real.between(*cost(rows, fit.x, p))
    witness = {"x": exactly(fit.x), "lower": fit.lower, "upper": fit.upper}
    return conclude_on(
        part,
        run,
        Inequality("the stated lower end ≤ the optimum", fit.lower, "≤", best, witness=witness),
        Inequality("‖Ax − b‖_p ≤ the stated upper end", reached, "≤", fit.upper, witness=witness),
    )
