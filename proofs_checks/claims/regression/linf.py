"""One pass solves ℓ∞ regression within √|S|.

Problem
b is the --response column, and A the others. The value is the ratio to the exact optimum.

Algorithm
Keep the ℓ∞ coreset S of [A b], as its Gram matrix, and take the least-squares fit x of its rows.

Guarantee
    ‖Ax − b‖∞ ≤ √|S|·min ‖Ax′ − b‖∞,    |S| ≤ r + r·log₂(n·d·M²/r)

Here r, d and M are the rank, the width and the largest integer entry of [A b]. The fit keeps no
rows, so √|S| is the factor that it states, and both inequalities are decided for that.

Proof
Apply coreset.sandwich at (x, −1): the residual is at most the coreset's ℓ2 residual at x. That
is at most the one at the best x′, and so at most √|S| times the optimum.

Example
>>> from proofs_checks import check
>>> found = check([[1, 0], [1, 0], [1, 1]], "regression.linf").claims[0]
>>> print(found.verdict, found.value)
proved 4/3
"""

import math

from proofs_checks.claims.common.claim import claim
from proofs_checks.claims.common.finding import Finding, Inequality
from proofs_checks.claims.common.reals import sqrt
from proofs_checks.claims.regression import STREAMING_SECTION
from proofs_checks.claims.regression._fits import (
    arranged_survey,
    conclude_on,
    held_part,
    malformed,
    within,
)
from proofs_checks.runs.regression import LINF_REGRESSION, MINIMAX_FIT, held
from proofs_checks.runs.run import Run


@claim(
    section=STREAMING_SECTION,
    theorem='Corollary "Online Coresets for ℓp Regression", for p = ∞',
    statement="‖Ax − b‖∞ ≤ √|S|·min ‖Ax′ − b‖∞",
    latex=r"\|Ax - b\|_\infty \le \sqrt{|S|} \min_{x'} \|Ax' - b\|_\infty",
    headline=True,
)
def decide(run: Run) -> Finding:
    part = held_part(run)
    fit, best, rows = part.output(LINF_REGRESSION), part.output(MINIMAX_FIT), held(part)
    facts = arranged_survey(part)
    ceiling = sqrt(facts.integer_bound(len(rows))) if facts.rank else 1
    return (
        malformed(part, fit)
        or malformed(part, best)
        or conclude_on(
            part,
            run,
            within("the residual ≤ √|S| times the best", rows, fit.x, best, math.inf, fit.factor),
            Inequality("√|S| ≤ √(r + r·log₂(n·d·M²/r))", fit.factor, "≤", ceiling),
        )
    )
