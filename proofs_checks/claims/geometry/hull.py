"""The kept rows' symmetric hull holds that of all rows, once it is enlarged by Δ* ≤ √|S|.

Problem
S is the ℓ∞ coreset, Δ* its true distortion, and r the rank.

Guarantee
    conv(±A_S) ⊆ conv(±A) ⊆ Δ*·conv(±A_S),    Δ* ≤ √|S|

So the two hulls' volumes, within the span, differ by a factor of at most Δ*^r. No factor under
Δ* will do.

Proof
A row a lies in t·conv(±A_S) just when a = A_Sᵀw for some w with ‖w‖₁ ≤ t. By LP duality the
largest such least t is Δ*. For w = A_S G_S⁺a, ‖w‖₂² is the row's score, which is at most 1, and
‖w‖₁ ≤ √|S|·‖w‖₂. The claim is decided as coreset.distortion is, on the hull's rows.

Example
>>> from proofs_checks import check
>>> found = check([[3, 0], [0, 3], [2, 2]], "geometry.hull").claims[0]
>>> print(found.verdict, found.value)
proved 4/3
"""

from dataclasses import replace

from proofs_checks.claims.common.claim import claim
from proofs_checks.claims.common.finding import Finding
from proofs_checks.claims.coreset import distortion
from proofs_checks.claims.geometry import KERNEL_DISTORTION, SECTION
from proofs_checks.runs.coreset import CORESET
from proofs_checks.runs.geometry_extents import HULL
from proofs_checks.runs.run import Run


@claim(
    section=SECTION,
    theorem="Theorem 1.9 (Streaming Convex Hulls in Polynomial Space)",
    statement="conv(±A_S) ⊆ conv(±A) ⊆ Δ*·conv(±A_S), with Δ* ≤ √|S|",
    latex=r"\mathrm{conv}(\pm A_S) \subseteq \mathrm{conv}(\pm A)"
    r" \subseteq \Delta^*\,\mathrm{conv}(\pm A_S)",
    rests_on=KERNEL_DISTORTION,
)
def decide(run: Run) -> Finding:
    hull = run.output(HULL)
    if run.cuts or hull.indices != run.output(CORESET).indices:
        run = replace(run.replacing({CORESET: hull}), cuts=())
    return distortion.decide.decide(run)
