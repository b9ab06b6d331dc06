"""One pass solves ℓp regression within the sketch's distortion.

Problem
b is the --response column, A the others, and p > 2 is --p (default 4). The value is a proved
upper bound on the ratio to the optimum, which a dual vector bounds from below.

Algorithm
Keep the quadratic form Q of the ℓp sketch of [A b], and minimise it over (x, −1).

Guarantee
    ‖Ax − b‖_p ≤ F·min ‖Ax′ − b‖_p,    F ≤ 2·(2 + r + r·log₂(n·d·M²/r))^(1/2−1/p)

F is the sketch's distortion; r, d and M are the rank, width and largest integer entry of [A b].
Many x come within that factor, so the claim also has lp.sketch prove Q and F for [A b], and checks
that x and the estimate are exactly the minimiser and the minimum of that Q.

Proof
The residual at x is at most the root of Q there, which is at most its root at the best x′, and
so at most F times the optimum. No weight exceeds 1, so pdet(Q) is at most the pdet of the plain
Gram matrix, and leverage.sum bounds the weights' mass. The floors on the scores add less than 2.

Example
>>> from proofs_checks import check
>>> found = check([[1, 0], [1, 2]], "regression.lp", p=4).claims[0]
>>> print(found.verdict, round(float(found.value), 6), round(float(found.bound) ** 4, 6))
proved 1.0 2.0
"""

from gmpy2 import mpq

from exact.core.rows import whole
from proofs_checks.claims.common.claim import claim
from proofs_checks.claims.common.fields import is_float
from proofs_checks.claims.common.finding import Finding, Inequality, Verdict
from proofs_checks.claims.lp import sketch
from proofs_checks.claims.regression import (
    NORMS,
    STREAMING_SECTION,
    STREAMING_THEOREM,
    linf,
)
from proofs_checks.claims.regression._fits import (
    arranged_survey,
    conclude_near,
    exactly,
    held_part,
    joined,
    malformed,
    minimises,
    within,
)
from proofs_checks.runs.lp import LP_SKETCH
from proofs_checks.runs.regression import (
    LP_FIT,
    LP_REGRESSION,
    held,
    is_infinite,
    streaming_p,
)
from proofs_checks.runs.run import Run


@claim(
    section=STREAMING_SECTION,
    theorem=STREAMING_THEOREM,
    statement="‖Ax − b‖_p ≤ O((d log n)^(1/2−1/p))·min ‖Ax′ − b‖_p",
    latex=r"\|Ax - b\|_p \le 2\,(2 + r + r\log_2(n d M^2/r))^{1/2 - 1/p} \min_{x'} \|Ax' - b\|_p",
    rests_on=f"the claim lp.sketch, {NORMS}",
)
def decide(run: Run) -> Finding:
    part, p = held_part(run), streaming_p(run)
    fit, best, rows = part.output(LP_REGRESSION), part.output(LP_FIT), held(part)
    power = mpq(1, 2) - (0 if is_infinite(run) else 1 / p)
    ceiling = 2 * (2 + arranged_survey(part).integer_bound(len(rows))) ** power
    if fault := malformed(part, fit) or malformed(part, best):
        return fault
    stated = [
        within("the residual ≤ F times the best", rows, fit.x, best, p, fit.factor),
        Inequality("F ≤ 2·(2 + r + r·log₂(n·d·M²/r))^(1/2−1/p)", fit.factor, "≤", ceiling),
    ]
    # The float twin's fit is rounded, and may come from other weights.
    if is_float(fit.x):
        return conclude_near(part, run, *stated)
    if is_infinite(run):
        return linf.judged(part, run, fit, stated)
    if (sketched := sketch.decide.decide(joined(part, p))).verdict == Verdict.VIOLATED:
        return sketched
    form = joined(part, p).output(LP_SKETCH)
    return conclude_near(
        part,
        run,
        *stated,
        Inequality("F is the sketch's distortion", fit.factor, "=", max(form.distortion, 1)),
        *minimises(whole(form.matrix), exactly(fit.x), fit.estimate_squared),
    )
