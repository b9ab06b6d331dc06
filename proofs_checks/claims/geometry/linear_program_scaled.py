"""The optimum over the kept constraints is feasible once it is divided by Δ*.

Problem
z maximises ⟨c, x⟩ over ‖A_S x‖∞ ≤ 1, for the c of geometry.linear-program. Δ* is the coreset's
true distortion, or its upper bound if --lp-work runs out.

Guarantee
    ‖Az‖∞ ≤ Δ*,    OPT ≤ ⟨c, z⟩

So z/Δ* is feasible and within Δ* of the optimum. The value is ‖Az‖∞: where it is over 1, z itself
is not feasible.

Proof
The first is the definition of Δ*. The second holds because z has fewer constraints to meet.

Example
>>> from proofs_checks import check
>>> found = check([[3, 0], [0, 3], [2, 2]], "geometry.linear-program-scaled").claims[0]
>>> print(found.verdict, found.value)
proved 4/3
"""

import exact
from proofs_checks.claims.common.claim import claim
from proofs_checks.claims.common.cover import bad_indices
from proofs_checks.claims.common.finding import (
    Finding,
    Inequality,
    Verdict,
    conclude,
    not_applicable,
)
from proofs_checks.claims.coreset import distortion
from proofs_checks.claims.geometry import KERNEL_DISTORTION, OVERVIEW_SECTION
from proofs_checks.claims.geometry._duality import (
    at_most,
    bad_combination,
    bad_shape,
    dot,
    is_ray,
    l1_norm,
)
from proofs_checks.claims.geometry._heights import column, robust_height
from proofs_checks.runs.coreset import CORESET, DISTORTION
from proofs_checks.runs.geometry_inputs import objective
from proofs_checks.runs.run import Run


@claim(
    section=OVERVIEW_SECTION,
    theorem="Theorem 1.14 (Streaming Linear Programming)",
    statement="‖Az‖∞ ≤ Δ* and OPT ≤ ⟨c, z⟩, for the optimum z over the kept rows",
    latex=r"\|Az\|_\infty \le \Delta^*,\quad \mathrm{OPT} \le \langle c, z\rangle",
    rests_on=KERNEL_DISTORTION,
)
def decide(run: Run) -> Finding:
    kept, c = run.output(CORESET).indices, objective(run)
    if fault := bad_indices(kept, run.matrix.rows):
        return fault
    # The bound below is Δ*, which is not taken on trust.
    if (judged := distortion.decide.decide(run)).verdict == Verdict.VIOLATED:
        return judged
    rows = run.matrix.take(kept)
    found = exact.solve_linear_program(rows, c)
    if fault := bad_shape(run, found):
        return fault
    if not found.bounded:
        if (ray := conclude(run, *is_ray(run, c, found.ray))).verdict != Verdict.PROVED:
            return ray
        return not_applicable("the objective is outside the span, so no optimum is there to scale")
    # Weights that write c in rows of A bound OPT from above.
    return bad_combination(run, [kept[i] for i in found.indices], found.weights, c) or conclude(
        run,
        at_most(run, found.x, run.output(DISTORTION).upper, "‖Az‖∞ ≤ Δ*"),
        # This proves the line above for the true Δ*, whatever was reported.
        Inequality("‖A_S z‖∞ ≤ 1", robust_height([rows], column(run, found.x), 0), "≤", 1),
        Inequality("OPT ≤ Σ|wⱼ| ≤ ⟨c, z⟩", l1_norm(found.weights), "≤", dot(run, c, found.x)),
    )
