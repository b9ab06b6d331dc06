"""The kept rows give the directional height, within √|S|.

Problem
The height of the rows along x is h(x, A) = max|⟨aᵢ, x⟩|. S is the ℓ∞ coreset.

Guarantee
    h(x, A_S) ≤ h(x, A) ≤ ‖A_S x‖₂ ≤ √|S|·h(x, A_S)    for all x

with |S| ≤ r + r·log₂(|S|·d·M²/r). The value is the highest score of a dropped row. The second
line is the true ratio along --point, where the sketch's answer is checked too.

Proof
The height is ‖Ax‖∞, so this is coreset.sandwich and coreset.size.

Example
>>> from proofs_checks import check
>>> found = check([[2, 0], [0, 2], [1, 1]], "geometry.height").claims[0]
>>> print(found.verdict, round(float(found.value), 9))
proved 0.5
"""

from proofs_checks.claims.common.claim import claim
from proofs_checks.claims.common.cover import bad_indices
from proofs_checks.claims.common.fields import misreported, wrong_rows
from proofs_checks.claims.common.finding import Finding, conclude
from proofs_checks.claims.geometry import KERNEL_COVER, SECTION
from proofs_checks.claims.geometry._covers import covering
from proofs_checks.claims.geometry._heights import (
    answer,
    column,
    ratio_at_point,
    robust_height,
)
from proofs_checks.runs.geometry_extents import HEIGHT, HULL
from proofs_checks.runs.geometry_inputs import direction
from proofs_checks.runs.run import Run


@claim(
    section=SECTION,
    theorem="the remark after Definition 4.1 (Directional width and height)",
    statement="h(x, A_S) ≤ h(x, A) ≤ √|S|·h(x, A_S) for all x",
    latex=r"h(x, A_S) \le h(x, A) \le \sqrt{|S|}\,h(x, A_S)",
    rests_on=KERNEL_COVER,
)
def decide(run: Run) -> Finding:
    found, x = run.output(HULL), column(run, direction(run))
    indices, size = found.indices, len(found.indices)
    if fault := bad_indices(indices, run.matrix.rows) or wrong_rows(run, found):
        return fault
    truth, kept = (robust_height(rows, x, 0) for rows in (run.matrix, [run.matrix.take(indices)]))
    return misreported("factor", getattr(found, "factor_squared", size), size) or conclude(
        run,
        *covering(run, indices),
        ratio_at_point(truth, kept, size, x),
        *answer(run, HEIGHT, HULL, truth, kept, size),
    )
