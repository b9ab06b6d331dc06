"""The first point and the kept ones give the directional width, within 2√|S|.

Problem
The width of any point set along x is ω(x, A) = max⟨aᵢ, x⟩ − min⟨aᵢ, x⟩. Y has the offsets
yᵢ = aᵢ − a₁, S is their ℓ∞ coreset, and T is S with the first point.

Guarantee
    ‖Yx‖∞ ≤ ‖Y_S x‖₂,    ω(x, A_T) ≤ ω(x, A) ≤ 2‖Y_S x‖₂ ≤ 2√|S|·ω(x, A_T)    for all x

with |S| = O(d log n) as in coreset.size. The value is the highest score of a dropped offset. The
second line is the true ratio along --point, where the sketch's answer is checked too.

Proof
A translation keeps the width. One offset is 0, so ‖Yx‖∞ ≤ ω(x, A) ≤ 2‖Yx‖∞, and likewise for T.
Between the two stands coreset.sandwich for Y. The paper's introduction writes the width as equal
to ‖Yx‖∞; the points 0, 1 and −1 show that the factor 2 is needed.

Example
>>> from proofs_checks import check
>>> found = check([[5, 5], [7, 5], [5, 7], [4, 4]], "geometry.width").claims[0]
>>> print(found.verdict, round(float(found.value), 9))
proved 0.5
"""

from proofs_checks.claims.common.claim import claim
from proofs_checks.claims.common.fields import misreported, wrong_rows
from proofs_checks.claims.common.finding import Finding, conclude
from proofs_checks.claims.geometry import KERNEL_COVER, SECTION
from proofs_checks.claims.geometry._covers import bad_anchored, covering
from proofs_checks.claims.geometry._heights import (
    answer,
    column,
    ratio_at_point,
    width,
)
from proofs_checks.runs.geometry_extents import WIDTH, WIDTH_CORESET
from proofs_checks.runs.geometry_inputs import direction, offsets
from proofs_checks.runs.run import Run


@claim(
    section=SECTION,
    theorem="Definition 4.1 (Directional width and height), with the translation to a₁",
    statement="ω(x, A_T) ≤ ω(x, A) ≤ 2√|S|·ω(x, A_T) for all x",
    latex=r"\omega(x, A_T) \le \omega(x, A) \le 2\sqrt{|S|}\,\omega(x, A_T)",
    headline=True,
    rests_on=KERNEL_COVER,
)
def decide(run: Run) -> Finding:
    found, x = run.output(WIDTH_CORESET), column(run, direction(run))
    indices, factor = found.indices, 4 * (len(found.indices) - 1)
    if fault := bad_anchored(indices, run.matrix.rows) or wrong_rows(run, found):
        return fault
    truth, kept = width(run.matrix, x), width([run.matrix.take(indices)], x)
    return misreported("factor", getattr(found, "factor_squared", factor), factor) or conclude(
        run,
        *covering(offsets(run), indices[1:]),
        ratio_at_point(truth, kept, factor, x),
        *answer(run, WIDTH, WIDTH_CORESET, truth, kept, factor),
    )
