"""The polar of the polytope's ellipsoid rounds the symmetric hull.

Problem
E° is the set of y in the span with yᵀPy ≤ 1, where the algorithm says that P = G_S⁺.

Guarantee
    conv(±A) ⊆ E° ⊆ √|S|·conv(±A)

The value is the highest aᵢᵀPaᵢ of a dropped row. The paper's lemma on polars writes conv(A) for
the polar of the polytope; it is conv(±A).

Proof
P is G_S⁺ if it is symmetric, kills the null space of G_S, and has G_S P G_S = G_S; that is
checked. Each row then lies in E°, since it scores at most 1. A point y of E° is A_Sᵀw for
w = A_S P y, and ‖w‖₁ ≤ √|S|·‖w‖₂ ≤ √|S|.

Example
>>> from proofs_checks import check
>>> found = check([[2, 0, 2], [0, 2, 0], [1, 1, 1]], "geometry.ellipsoid-polar").claims[0]
>>> print(found.verdict, round(float(found.value), 9))
proved 0.5
"""

from exact.core.gram import Gram
from exact.core.products import congruence, product
from exact.core.rows import whole
from proofs_checks.claims.common.claim import claim
from proofs_checks.claims.common.fields import faulty
from proofs_checks.claims.common.finding import Finding, Inequality, conclude
from proofs_checks.claims.geometry import KERNEL_COVER, SECTION
from proofs_checks.claims.geometry._rounding import rounding
from proofs_checks.runs.geometry_optima import ELLIPSOID, HULL_ELLIPSOID
from proofs_checks.runs.run import Run


@claim(
    section=SECTION,
    theorem="Corollary 4.6 (ellipsoids for convex hulls), and Lemma 4.4 (polars)",
    statement="conv(±A) ⊆ {y in the span : yᵀG_S⁺y ≤ 1} ⊆ √|S|·conv(±A)",
    latex=r"\mathrm{conv}(\pm A) \subseteq \{y : y^\top G_S^+ y \le 1\}"
    r" \subseteq \sqrt{|S|}\,\mathrm{conv}(\pm A)",
    rests_on=KERNEL_COVER,
)
def decide(run: Run) -> Finding:
    if isinstance(inclusions := rounding(run, ELLIPSOID), Finding):
        return inclusions
    inner, outer = run.output(ELLIPSOID), run.output(HULL_ELLIPSOID)
    if [len(row) for row in outer.matrix] != [run.matrix.columns] * run.matrix.columns:
        return faulty("the polar's matrix is not d×d", matrix=outer.matrix)
    gram, polar = Gram.of_matrix(whole(inner.matrix)), whole(outer.matrix)
    residuals = (
        polar - polar.T,
        product(polar, gram.span.null),
        congruence(polar, gram.matrix) - gram.matrix,
    )
    if any(residual.peak for residual in residuals):
        return faulty("the polar's matrix is not G_S⁺", indices=inner.indices, matrix=outer.matrix)
    factor = Inequality("|S| = the squared factor", inner.factor_squared, "=", outer.factor_squared)
    return conclude(run, *inclusions, factor)
