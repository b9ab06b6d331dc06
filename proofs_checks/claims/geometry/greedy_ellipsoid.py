"""Growing the ellipsoid by the least amount rounds the polytope within √(r + ln(pdet(Q)/V)).

Problem
The paper compares its ellipsoid with that of Makarychev, Manoj and Ovsiankin (COLT 2022), who start
from a ball inside the hull. This variant of their rule is ours: it needs no ball, and works at any
rank r. V is the squared volume of the rows that raised the rank.

Algorithm
A row outside the span of Q gets the weight 1. A row a with the score u = aᵀQ⁺a > 1 gets the least
power of 2 that is at least 1 − 1/u and at least 2⁻¹⁶. Then w·aaᵀ is added to Q.

Guarantee
    ‖Ax‖∞ ≤ √(xᵀQx) ≤ √(Σw)·‖Ax‖∞    for all x
    Σw ≤ r + (1 + 2⁻¹⁶)·ln(pdet(Q)/V)

The value is the proved factor √Σw. geometry.ellipsoid has that of the paper's rule.

Proof
The weight brings the row's score down to u/(1 + wu) ≤ 1, and Q only grows, so the inclusions are
those of geometry.ellipsoid. Each weighted row multiplies pdet(Q) by 1 + wu. Rounding less than
doubles 1 − 1/u, so 1 + wu > (2 + w)/(2 − w), whose logarithm is at least w. At the least weight,
ln(1 + wu) ≥ w/(1 + w), which costs the factor 1 + 2⁻¹⁶.

Example
>>> from proofs_checks import check
>>> found = check([[3], [4], [2]], "geometry.greedy-ellipsoid").claims[0]
>>> print(found.verdict, round(float(found.value) ** 2, 9))
proved 1.5
"""

from gmpy2 import mpq

from exact.core.gram import Gram
from exact.core.rows import whole
from exact.core.scalars import rational
from proofs_checks.claims.common.claim import claim
from proofs_checks.claims.common.finding import Finding, Inequality, Verdict, conclude
from proofs_checks.claims.common.finding import decide as decide_one
from proofs_checks.claims.common.reals import ln, sqrt
from proofs_checks.claims.common.survey import survey
from proofs_checks.claims.geometry import KERNEL_COVER
from proofs_checks.claims.geometry._rounding import rounding
from proofs_checks.runs.geometry_optima import GREEDY_ELLIPSOID
from proofs_checks.runs.run import Run

_COST_OF_FLOOR = 1 + mpq(1, 2**16)


@claim(
    section="Independent and Concurrent Work",
    theorem="the concurrent ellipsoid that is set beside Theorem 1.10, in a variant of our own",
    statement="‖Ax‖∞ ≤ √(xᵀQx) ≤ √(Σw)·‖Ax‖∞, with Σw ≤ r + (1 + 2⁻¹⁶)·ln(pdet(Q)/V)",
    latex=r"\|Ax\|_\infty \le \sqrt{x^\top Qx} \le \sqrt{\textstyle\sum w}\,\|Ax\|_\infty,\quad"
    r" \sum w \le r + (1 + 2^{-16})\ln\frac{\mathrm{pdet}(Q)}{V}",
    rests_on=KERNEL_COVER,
)
def decide(run: Run) -> Finding:
    if isinstance(inclusions := rounding(run, GREEDY_ELLIPSOID), Finding):
        return inclusions
    if (covered := conclude(run, *inclusions)).verdict != Verdict.PROVED:
        return covered
    found, facts = run.output(GREEDY_ELLIPSOID), survey(run)
    total, growth = rational(found.factor_squared), Gram.of_matrix(whole(found.matrix)).pdet()
    bound = facts.rank + _COST_OF_FLOOR * ln(max(growth / facts.volume, 1))
    # Decided in the squares, where a tie is rational.
    holds = decide_one(Inequality("", total, "≤", bound), run.limits.precision).holds
    witness = {"indices": found.indices, "weights": found.weights}
    label = "√Σw ≤ √(r + (1 + 2⁻¹⁶)·ln(pdet(Q)/V))"
    factor = Inequality(label, sqrt(total), "≤", sqrt(bound), holds, witness)
    note = f"it uses {len(found.indices):,} of {run.matrix.rows:,} rows"
    return conclude(run, factor, *inclusions, note=note)
