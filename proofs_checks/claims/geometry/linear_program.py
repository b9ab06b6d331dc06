"""One pass gives a feasible point within √|S| of the optimum, or a ray.

Problem
OPT is the largest ⟨c, x⟩ with ‖Ax‖∞ ≤ 1. c is --objective, or else the part of the all-ones
vector in the rows' span. The sketch returns x̂ = G_S⁺c/√(cᵀG_S⁺c), with the root rounded up.

Guarantee
    ‖Ax̂‖∞ ≤ 1,    OPT ≤ (1 + 2⁻³⁰)·√|S|·⟨c, x̂⟩

The 2⁻³⁰ pays for the rounded root: without it, no rational multiple of G_S⁺c inside the
ellipsoid would do for the square and c = (1, 1). The program is unbounded just when c is outside
the span, and then A·ray = 0 and ⟨c, ray⟩ > 0. The value is OPT/⟨c, x̂⟩, with OPT certified as in
geometry.linear-program-optimum.

Proof
x̂ is the best point of the ellipsoid ‖A_S x‖₂ ≤ 1. By geometry.ellipsoid, that lies inside the
polytope, and its √|S|-fold holds the polytope.

Example
>>> from proofs_checks import check
>>> found = check([[1, 0], [0, 1]], "geometry.linear-program", objective="3,4").claims[0]
>>> print(found.verdict, found.value)
proved 7/5
"""

from proofs_checks.claims.common.claim import claim
from proofs_checks.claims.common.cover import bad_indices
from proofs_checks.claims.common.fields import faulty, is_float, misreported
from proofs_checks.claims.common.finding import Finding, Inequality, Verdict, conclude
from proofs_checks.claims.common.reals import sqrt
from proofs_checks.claims.geometry import KERNEL_COVER, OVERVIEW_SECTION, linear_program_optimum
from proofs_checks.claims.geometry._covers import covering
from proofs_checks.claims.geometry._duality import at_most, bad_shape, dot, is_ray
from proofs_checks.claims.geometry._heights import ROUNDED_ROOT
from proofs_checks.claims.geometry.linear_program_optimum import UNBOUNDED, optimum
from proofs_checks.runs.geometry_inputs import objective
from proofs_checks.runs.geometry_optima import LINEAR_PROGRAM
from proofs_checks.runs.run import Run


@claim(
    section=OVERVIEW_SECTION,
    theorem="Theorem 1.14 (Streaming Linear Programming)",
    statement="‖Ax̂‖∞ ≤ 1 and OPT ≤ (1 + 2⁻³⁰)·√|S|·⟨c, x̂⟩",
    latex=r"\|A\hat x\|_\infty \le 1,\quad"
    r" \mathrm{OPT} \le (1 + 2^{-30})\sqrt{|S|}\,\langle c, \hat x\rangle",
    rests_on=KERNEL_COVER,
)
def decide(run: Run) -> Finding:
    found, c = run.output(LINEAR_PROGRAM), objective(run)
    if fault := bad_shape(run, found) or bad_indices(found.indices, run.matrix.rows):
        return fault
    if not found.bounded:
        ray = is_ray(run, c, found.ray)
        return conclude(run, *ray, *covering(run, found.indices), note=UNBOUNDED)
    if (certified := linear_program_optimum.decide.decide(run)).verdict != Verdict.PROVED:
        return certified
    if (best := optimum(run)) is None:
        return faulty("the program is unbounded, and no ray is given", objective=c)
    value, factor = dot(run, c, found.x), ROUNDED_ROOT * sqrt(len(found.indices))
    sides = (best / value, factor) if value > 0 else (best, factor * value)
    ceiling = [
        Inequality("the reported upper bound is not under the optimum", found.upper, "≥", best),
        Inequality(
            "the reported upper bound is within the factor", found.upper, "≤", factor * value
        ),
    ]
    return misreported("value", found.value, value) or conclude(
        run,
        Inequality("OPT ≤ (1 + 2⁻³⁰)·√|S|·⟨c, x̂⟩", sides[0], "≤", sides[1]),
        at_most(run, found.x, 1, "‖Ax̂‖∞ ≤ 1"),
        *([] if is_float(found.upper) else ceiling),
        *covering(run, found.indices),
        witness={"value": value, "optimum": best},
    )
