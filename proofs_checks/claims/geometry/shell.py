"""The shell holds every point, and is within 4√|S| of the thinnest about its centre.

Problem
Put the origin at the first point. S is the coreset of the rows bᵢ = (−2aᵢ, ‖aᵢ‖²). For the centre
c, let g = ‖B_S(c, 1)‖₂, rounded up. The radii are R² = ‖c‖² + g and r² = max(0, ‖c‖² − g). The
farthest and the nearest point are at distances R* and r* from c.

Guarantee
    r ≤ r* ≤ R* ≤ R,    R − r ≤ 4√|S|·(R* − r*)

Every point's distance is computed exactly. The value is R − r, which is 0 for points on a sphere.
geometry.shell-centre compares it with all other centres.

Proof
⟨bᵢ, (c, 1)⟩ = ‖aᵢ − c‖² − ‖c‖², and by coreset.sandwich that is at most g in size. It is 0 for
the first point, so R*² − r*² ≥ g/√|S|. Then R − r ≤ 2g/(R + r) and R* − r* ≥ g/(√|S|·(R + ‖c‖)).
The quotient (R + ‖c‖)/(R + r) is at most 1 + 1/√2, which leaves room for the rounding.

Example
>>> from proofs_checks import check
>>> found = check([[3, 4], [5, 0], [-4, 3], [0, -5]], "geometry.shell").claims[0]
>>> print(found.verdict, found.value)
proved 0
"""

from gmpy2 import mpq

from exact.core.block import Block
from exact.core.products import gram_of, product
from exact.core.scalars import rational
from proofs_checks.claims.common.claim import claim
from proofs_checks.claims.common.fields import faulty, wrong_lengths
from proofs_checks.claims.common.finding import Finding, Inequality, conclude
from proofs_checks.claims.common.reals import Real, sqrt
from proofs_checks.claims.geometry import KERNEL_COVER, SECTION
from proofs_checks.claims.geometry._covers import bad_anchored, covering
from proofs_checks.claims.geometry._heights import column, extremes
from proofs_checks.runs.geometry_extents import SHELL
from proofs_checks.runs.geometry_inputs import lifted
from proofs_checks.runs.run import Run


@claim(
    section=SECTION,
    theorem="Theorem 1.13 (Minimum Width Spherical Shell in Polynomial Space), for one centre",
    statement="r ≤ ‖aᵢ − c‖ ≤ R for all i, and R − r ≤ 4√|S|·(R* − r*)",
    latex=r"r \le \|a_i - c\| \le R,\quad R - r \le 4\sqrt{|S|}\,(R^* - r^*)",
    rests_on=KERNEL_COVER,
)
def decide(run: Run) -> Finding:
    found = run.output(SHELL)
    fault = wrong_lengths(found, centre=run.matrix.columns)
    if fault := fault or bad_anchored(found.indices, run.matrix.rows):
        return fault
    inner, outer = rational(found.inner_squared), rational(found.outer_squared)
    if not 0 <= inner <= outer:
        return faulty("the squared radii are not in order", inner=inner, outer=outer)
    centre = column(run, found.centre) - run.matrix.take([0]).T
    through_first, v = gram_of(centre).entry(0, 0), Block.stack([centre, Block.identity(1)], 1)
    (low, nearest), (high, farthest) = extremes(product(b, v) for b in lifted(run).matrix)
    low, high, kept = through_first + low, through_first + high, found.indices[1:]
    bound = 4 * sqrt(len(kept)) * thickness(low, high)
    return conclude(
        run,
        Inequality("R − r ≤ 4√|S|·(R* − r*)", thickness(inner, outer), "≤", bound),
        Inequality("r² ≤ ‖aᵢ − c‖²", inner, "≤", low, witness={"row": nearest}),
        Inequality("R² ≥ ‖aᵢ − c‖²", outer, "≥", high, witness={"row": farthest}),
        *covering(lifted(run), kept),
        witness={"centre": found.centre, "inner_squared": inner, "outer_squared": outer},
    )


def thickness(inner: mpq, outer: mpq) -> Real:
    """The difference of two radii, given their squares, without cancellation."""
    return Real.of(0) if inner == outer else (outer - inner) / (sqrt(inner) + sqrt(outer))
