"""The ℓp optimum lies between the two bounds that the solver states.

Problem
b is the --response column, A the others, and p is --p (default 4). The optimum is irrational.
The paper cites a fast solver for it; ours is Newton's method, and its time is not decided here.

Guarantee
    lower ≤ ⟨b, y⟩/‖y‖_p′ ≤ min ‖Ax′ − b‖_p ≤ ‖Ax − b‖_p ≤ upper ≤ (1 + 2⁻¹⁰)·lower

Here 1/p + 1/p′ = 1, and y is the stated dual vector less its projection on A's columns. Each end
must be within 2⁻²⁰ of what it stands for, and x no worse than the least-squares fit. If the ends
are still too far apart, x may be good and only y poor, so the verdict is `undecided`.

Proof
Aᵀy = 0, so ⟨b, y⟩ = ⟨b − Ax′, y⟩ for every x′, and Hölder's inequality applies.

Example
>>> from proofs_checks import check
>>> found = check([[1, 0], [1, 2]], "regression.enclosure", p=3).claims[0]
>>> print(found.verdict, round(float(found.value) ** 3, 9))
proved 2.0
"""

from dataclasses import replace

from gmpy2 import mpq

from proofs_checks.claims.common.claim import claim
from proofs_checks.claims.common.finding import Finding, Inequality, Verdict
from proofs_checks.claims.common.reals import Real
from proofs_checks.claims.regression import NORMS, SECTION
from proofs_checks.claims.regression._fits import (
    conclude_on,
    cost,
    exactly,
    held_part,
    malformed,
    optimum,
)
from proofs_checks.runs.regression import LEAST_SQUARES, LP_FIT, any_p, held
from proofs_checks.runs.run import Run

_ACCURACY = 1 + mpq(1, 2**10)
# What the stated ends may lose to rounding.
_ROUNDED = 1 + mpq(1, 2**20)


@claim(
    section=SECTION,
    theorem="the accuracy in Theorem 6.2 (Fast ℓp Regression Solvers)",
    statement="lower ≤ min ‖Ax − b‖_p ≤ upper ≤ (1 + 2⁻¹⁰)·lower",
    latex=r"\mathrm{lower} \le \min_x \|Ax - b\|_p \le \mathrm{upper}"
    r" \le (1 + 2^{-10})\,\mathrm{lower}",
    rests_on=NORMS,
)
def decide(run: Run) -> Finding:
    part, p = held_part(run), any_p(run)
    fit, rows = part.output(LP_FIT), held(part)
    plain = part.output(LEAST_SQUARES)
    if fault := malformed(part, fit) or malformed(part, plain):
        return fault
    least, reached = optimum(rows, fit, p)[0], Real.between(*cost(rows, fit.x, p))
    rival = _ACCURACY * cost(rows, plain.x, p)[1]
    witness = {"x": exactly(fit.x), "lower": fit.lower, "upper": fit.upper}
    sure = [
        Inequality("the stated lower end ≤ the dual bound", fit.lower, "≤", least),
        Inequality("‖Ax − b‖_p ≤ the stated upper end", reached, "≤", fit.upper),
        Inequality("the lower end is near the dual bound", _ROUNDED * fit.lower, "≥", least),
        Inequality("the upper end is near ‖Ax − b‖_p", fit.upper, "≤", _ROUNDED * reached),
        Inequality("x is no worse than the least-squares fit", reached, "≤", rival),
    ]
    sure = [replace(each, witness=witness) for each in sure]
    if (found := conclude_on(part, run, *sure)).verdict == Verdict.VIOLATED:
        return found
    if fit.upper > _ACCURACY * fit.lower:
        note = "the solver's two ends are over 2⁻¹⁰ apart; a --p nearer to 2 is easier for it"
        return replace(found, verdict=Verdict.UNDECIDED, note=note, witness=witness)
    return found
