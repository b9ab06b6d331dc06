"""One pass solves ℓ∞ regression within √|S|.

Problem
b is the --response column, and A the others. The value is the ratio to the exact optimum.

Algorithm
Keep the ℓ∞ coreset S of [A b], as its Gram matrix, and take the least-squares fit x of its rows.

Guarantee
    ‖Ax − b‖∞ ≤ √|S|·min ‖Ax′ − b‖∞,    |S| ≤ r + r·log₂(n·d·M²/r)

Here r, d and M are the rank, the width and the largest integer entry of [A b]. Many x come within
that factor, so the claim also finds S itself, proves that it covers every row, and checks that x,
the estimate and the factor are exactly those of S.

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

from gmpy2 import mpq

from exact.core.products import gram_of
from exact.core.rounding import sqrt_up
from exact.regression.streaming import StreamedFit
from proofs_checks.claims.common.claim import claim
from proofs_checks.claims.common.cover import bad_indices
from proofs_checks.claims.common.fields import is_float
from proofs_checks.claims.common.finding import Finding, Inequality
from proofs_checks.claims.common.reals import sqrt
from proofs_checks.claims.coreset._kept import kept_cover
from proofs_checks.claims.regression import DUALITY, STREAMING_SECTION, STREAMING_THEOREM
from proofs_checks.claims.regression._fits import (
    arranged_survey,
    conclude_on,
    exactly,
    held_part,
    joined,
    malformed,
    minimises,
    within,
)
from proofs_checks.runs.coreset import CORESET
from proofs_checks.runs.regression import LINF_REGRESSION, MINIMAX_FIT, held
from proofs_checks.runs.run import Run


@claim(
    section=STREAMING_SECTION,
    theorem=f"{STREAMING_THEOREM}, for p = ∞",
    statement="‖Ax − b‖∞ ≤ √|S|·min ‖Ax′ − b‖∞",
    latex=r"\|Ax - b\|_\infty \le \sqrt{|S|} \min_{x'} \|Ax' - b\|_\infty",
    headline=True,
    rests_on=f"the kernel for the coreset, and {DUALITY}",
)
def decide(run: Run) -> Finding:
    part = held_part(run)
    fit, best, rows = part.output(LINF_REGRESSION), part.output(MINIMAX_FIT), held(part)
    facts = arranged_survey(part)
    ceiling = sqrt(facts.integer_bound(len(rows))) if facts.rank else 1
    if fault := malformed(part, fit) or malformed(part, best):
        return fault
    stated = [
        within("the residual ≤ √|S| times the best", rows, fit.x, best, math.inf, fit.factor),
        Inequality("√|S| ≤ √(r + r·log₂(n·d·M²/r))", fit.factor, "≤", ceiling),
    ]
    # The float twin's fit is rounded, and may come from other rows.
    if is_float(fit.x):
        return conclude_on(part, run, *stated)
    return judged(part, run, fit, stated)


def judged(part: Run, run: Run, fit: StreamedFit, stated: list[Inequality]) -> Finding:
    """The `stated` inequalities, and that the fit is that of a coreset which covers [A b]."""
    rows, kept = held(part), joined(part).output(CORESET).indices
    return bad_indices(kept, len(rows)) or conclude_on(
        part,
        run,
        *stated,
        Inequality("the factor is √|S|", fit.factor, "=", sqrt_up(mpq(max(len(kept), 1)))),
        *minimises(gram_of(joined(part).matrix.take(kept)), exactly(fit.x), fit.estimate_squared),
        kept_cover(joined(part), tuple(kept), 0, len(rows)).inequality(),
    )
