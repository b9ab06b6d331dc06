"""Further passes give the linear program's exact optimum, with its dual.

Problem
OPT is the largest ⟨c, x⟩ with ‖Ax‖∞ ≤ 1, for the c of geometry.linear-program.

Algorithm
Solve the program on the coreset by the exact simplex method. Add the constraints that the
solution breaks most, and repeat until a pass finds none.

Guarantee
    ‖Ax‖∞ ≤ 1,    c = Σwⱼaⱼ,    ⟨c, x⟩ = Σ|wⱼ| = OPT

or else A·ray = 0 and ⟨c, ray⟩ > 0. The value is OPT.

Proof
Every feasible point z has ⟨c, z⟩ = Σwⱼ⟨aⱼ, z⟩ ≤ Σ|wⱼ|, and x attains that.

Example
>>> from proofs_checks import check
>>> found = check([[3, 0], [0, 3], [2, 2]], "geometry.linear-program-optimum").claims[0]
>>> print(found.verdict, found.value)
proved 1/2
"""

from gmpy2 import mpq

from proofs_checks.claims.common.claim import claim
from proofs_checks.claims.common.fields import misreported, wrong_lengths
from proofs_checks.claims.common.finding import Finding, Inequality, conclude
from proofs_checks.claims.geometry import CERTIFICATE, OVERVIEW_SECTION
from proofs_checks.claims.geometry._duality import (
    at_most,
    bad_combination,
    bad_shape,
    dot,
    is_ray,
    l1_norm,
)
from proofs_checks.runs.geometry_inputs import objective
from proofs_checks.runs.geometry_optima import OPTIMUM
from proofs_checks.runs.run import Run

UNBOUNDED = "the program is unbounded, along a ray that was checked on every row"


@claim(
    section=OVERVIEW_SECTION,
    theorem="the optimum in Theorem 1.14 (Streaming Linear Programming)",
    statement="‖Ax‖∞ ≤ 1 and c = Σwⱼaⱼ, with ⟨c, x⟩ = Σ|wⱼ|",
    latex=r"\|Ax\|_\infty \le 1,\quad c = \sum_j w_j a_j,\quad \langle c, x\rangle = \|w\|_1",
    rests_on=CERTIFICATE,
)
def decide(run: Run) -> Finding:
    found, c = run.output(OPTIMUM), objective(run)
    if fault := bad_shape(run, found):
        return fault
    if not found.bounded:
        fault = wrong_lengths(found, indices=0, weights=0)
        return fault or conclude(run, *is_ray(run, c, found.ray), note=UNBOUNDED)
    value = dot(run, c, found.x)
    fault = bad_combination(run, found.indices, found.weights, c)
    return (fault or misreported("optimum", found.value, value)) or conclude(
        run,
        Inequality("⟨c, x⟩ = Σ|wⱼ|", value, "=", l1_norm(found.weights)),
        at_most(run, found.x, 1, "‖Ax‖∞ ≤ 1"),
    )


def optimum(run: Run) -> mpq | None:
    """OPT, or None if there is none. It is certain once this claim is proved."""
    found = run.output(OPTIMUM)
    return l1_norm(found.weights) if found.bounded else None
