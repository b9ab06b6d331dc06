"""One pass and a quadratic form give ‖Ax‖_p within O((d log n)^(1/2−1/p)).

Problem
For p > 2, which --p sets (default 4), answer ‖Ax‖_p for every x from one d×d matrix Q. The rank
is r, and V the squared volume of the rows that raised it.

Algorithm
Let s be row i's score against Q, held between 1/(i + 1)² and 1, and 1 outside the span. Add
w²·aaᵀ to Q, with w the least power of 2 from s^((p−2)/4) up. T is the sum of w^(2p/(p−2)).

Guarantee
    ‖Ax‖_p ≤ √(xᵀQx) ≤ T^(1/2−1/p)·‖Ax‖_p    for all x
    T^(1/2−1/p) ≤ 2·(1 + r + log₂(pdet(Q)/V))^(1/2−1/p)

The paper prints xᵀQx without its root. The claim takes the weights as a certificate, checks each
against its score, and builds Q again. The value is the distortion that the sketch states.

Proof
Let t = ⟨a, x⟩ and N = xᵀQx. As t² ≤ ℓN, a weight that large gives (N + w²t²)^(p/2) ≥ N^(p/2) +
|t|^p, and the left side follows row by row. The right side is Hölder's inequality. Rounding
less than doubles w, and s^(p/2) is at most the floor's power plus the weighted row's capped
online score. The floors add up to under 1, and leverage.sum bounds the scores.

Example
>>> from proofs_checks import check
>>> found = check([[3, 4]], "lp.sketch", p=4).claims[0]
>>> print(found.verdict, found.value)
proved 1
"""

from gmpy2 import mpq

from exact.core.scalars import rational
from exact.core.state import block_from
from proofs_checks.claims.common.claim import claim
from proofs_checks.claims.common.fields import misreported
from proofs_checks.claims.common.finding import Finding, Inequality, Verdict, violated
from proofs_checks.claims.common.survey import cheap_whole, sample_of
from proofs_checks.claims.lp import BY_WEIGHTS, SECTION
from proofs_checks.claims.lp._certificate import certificate, distortion_bound
from proofs_checks.claims.lp._forms import judge_form
from proofs_checks.runs.lp import LP_SKETCH, LP_WEIGHTS, exponent
from proofs_checks.runs.run import Run


@claim(
    section=SECTION,
    theorem="Theorem 3.15 (Streaming ℓp Subspace Sketch)",
    statement="‖Ax‖_p ≤ √(xᵀQx) ≤ 2·(1 + r + log₂(pdet(Q)/V))^(1/2−1/p)·‖Ax‖_p for all x",
    latex=r"\|Ax\|_p \le \sqrt{x^\top Qx} \le"
    r" 2\left(1 + r + \log_2\frac{\mathrm{pdet}(Q)}{V}\right)^{1/2-1/p}\|Ax\|_p",
    rests_on=BY_WEIGHTS,
)
def decide(run: Run) -> Finding:
    part = run if LP_SKETCH in run.replaced else cheap_whole(run)
    sketch, proof = part.output(LP_SKETCH), certificate(part)
    if isinstance(proof, Finding):
        return proof
    columns = run.matrix.columns
    if {len(sketch.matrix), *map(len, sketch.matrix)} != {columns}:
        return violated("the form is not square", rows=len(sketch.matrix), columns=columns)
    form, distortion = block_from(sketch.matrix, columns), rational(sketch.distortion)
    stated = Inequality("the distortion", distortion, "≤", distortion_bound(part, proof))
    symmetric = (form + form.T).times(mpq(1, 2))
    found = judge_form(part, proof, symmetric, distortion, stated, sample=sample_of(part, run))
    if found.verdict == Verdict.VIOLATED or {LP_SKETCH, LP_WEIGHTS} & run.replaced.keys():
        return found
    # Our own twin's sketch must be the very one that its weights define.
    least = (proof.mass ** (mpq(1, 2) - 1 / exponent(run))).ends(128)[0]
    return (
        misreported("matrix", sketch.matrix, proof.form.matrix.fractions())
        or misreported("list of level counts", sketch.level_counts, proof.level_counts)
        or misreported("distortion", distortion, max(distortion, least))
        or found
    )
