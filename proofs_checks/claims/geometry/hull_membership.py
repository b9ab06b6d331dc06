"""A point's place in the kept hull comes with a combination and a separating direction.

Problem
The gauge of a point y is the least t with y in t·conv(±A_S). y is --point, or the last row.

Guarantee
    y = Σwⱼaⱼ over kept rows,    ‖A_S x‖∞ ≤ 1,    Σ|wⱼ| = ⟨y, x⟩ = the gauge

The answers for the hull (t = 1) and its √|S|-fold follow from the gauge. For a point outside the
span, Ax = 0 and ⟨y, x⟩ > 0.

Proof
The weights, with their signs moved to the rows, put y in the t-fold for every t ≥ Σ|wⱼ|. No
point of the t-fold is higher than t along x, so x separates y from it for every t < ⟨y, x⟩.

Example
>>> from proofs_checks import check
>>> found = check([[3, 0], [0, 3]], "geometry.hull-membership", point="1,-4").claims[0]
>>> print(found.verdict, found.value)
proved 5/3
"""

from proofs_checks.claims.common.claim import claim
from proofs_checks.claims.common.cover import bad_indices
from proofs_checks.claims.common.fields import faulty, misreported, wrong_lengths
from proofs_checks.claims.common.finding import Finding, Inequality, conclude
from proofs_checks.claims.geometry import CERTIFICATE, SECTION
from proofs_checks.claims.geometry._duality import bad_combination, dot, is_ray, l1_norm
from proofs_checks.claims.geometry._heights import column, robust_height
from proofs_checks.runs.geometry_extents import HULL, MEMBERSHIP
from proofs_checks.runs.geometry_inputs import point
from proofs_checks.runs.run import Run


@claim(
    section=SECTION,
    theorem="Theorem 1.9 (Streaming Convex Hulls in Polynomial Space)",
    statement="y = Σwⱼaⱼ and ‖A_S x‖∞ ≤ 1, with Σ|wⱼ| = ⟨y, x⟩",
    latex=r"y = \sum_j w_j a_j,\quad \|A_S x\|_\infty \le 1,\quad \|w\|_1 = \langle y, x\rangle",
    rests_on=CERTIFICATE,
)
def decide(run: Run) -> Finding:
    kept, y = run.output(HULL).indices, point(run)
    if fault := bad_indices(kept, run.matrix.rows):
        return fault
    found = run.output(MEMBERSHIP)
    if fault := wrong_lengths(found, direction=run.matrix.columns):
        return fault
    if found.gauge is None:
        if fault := wrong_lengths(found, indices=0, weights=0):
            return fault
        if found.in_hull or found.in_fold:
            return faulty("a point outside the span is called inside", point=y)
        return conclude(run, *is_ray(run, y, found.direction), note="the point is outside the span")
    if not set(found.indices) <= set(kept):
        return faulty("the combination uses rows that are not kept", indices=found.indices)
    gauge, x = l1_norm(found.weights), column(run, found.direction)
    if (found.in_hull, found.in_fold) != (gauge <= 1, gauge**2 <= len(kept)):
        return faulty("the answers do not follow from the gauge", gauge=gauge, size=len(kept))
    fault = bad_combination(run, found.indices, found.weights, y)
    return (fault or misreported("gauge", found.gauge, gauge)) or conclude(
        run,
        Inequality("Σ|wⱼ| = ⟨y, x⟩", gauge, "=", dot(run, y, found.direction)),
        Inequality("‖A_S x‖∞ ≤ 1", robust_height([run.matrix.take(kept)], x, 0), "≤", 1),
        witness={"point": y, "direction": found.direction},
    )
