"""One pass gives an ellipsoid that rounds the polytope within O(√(d log n)).

Problem
K is the polytope ‖Ax‖∞ ≤ 1, and E the ellipsoid xᵀG_S x ≤ 1. If the rank is under d, both are
cylinders over the span.

Guarantee
    E ⊆ K ⊆ √|S|·E,    |S| ≤ r + r·log₂(n·d·M²/r)

The value is the proved factor √|S|. geometry.ellipsoid-offline has the one to compare it with.

Proof
Let N = Σwᵢaᵢaᵢᵀ with weights that are not negative; here they are 1 on S. If no row scores over 1
against N, then ⟨aᵢ, x⟩² ≤ xᵀNx, so E ⊆ K. A point of K has xᵀNx ≤ Σwᵢ, so K ⊆ √(Σwᵢ)·E.

Example
>>> from proofs_checks import check
>>> found = check([[1, 0], [0, 1], [2, 0], [0, 2]], "geometry.ellipsoid").claims[0]
>>> print(found.verdict, found.value)
proved 2
"""

from exact.core.scalars import rational
from proofs_checks.claims.common.claim import claim
from proofs_checks.claims.common.finding import Finding, Inequality, conclude
from proofs_checks.claims.common.finding import decide as decide_one
from proofs_checks.claims.common.reals import sqrt
from proofs_checks.claims.common.survey import survey
from proofs_checks.claims.geometry import KERNEL_COVER, SECTION
from proofs_checks.claims.geometry._rounding import rounding
from proofs_checks.runs.geometry_optima import ELLIPSOID
from proofs_checks.runs.run import Run


@claim(
    section=SECTION,
    theorem="Theorem 1.10 (Löwner–John Ellipsoids in Polynomial Space)",
    statement="E ⊆ {x : ‖Ax‖∞ ≤ 1} ⊆ √|S|·E, for E = {x : ‖A_S x‖₂ ≤ 1}",
    latex=r"E \subseteq \{x : \|Ax\|_\infty \le 1\} \subseteq \sqrt{|S|}\,E",
    rests_on=KERNEL_COVER,
)
def decide(run: Run) -> Finding:
    if isinstance(inclusions := rounding(run, ELLIPSOID), Finding):
        return inclusions
    squared = abs(rational(run.output(ELLIPSOID).factor_squared))
    bound = survey(run).integer_bound(run.matrix.rows)
    # Decided in the squares, where a tie is rational.
    holds = decide_one(Inequality("", squared, "≤", bound), run.limits.precision).holds
    factor = Inequality("√|S| ≤ √(r + r·log₂(n·d·M²/r))", sqrt(squared), "≤", sqrt(bound), holds)
    return conclude(run, factor, *inclusions)
