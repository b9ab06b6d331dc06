"""Rows that are spread in angle answer every query that is itself a row.

Problem
A row is kept if its squared cosine with every kept row is under 1/(2d − 1). ρ is the length of
the longest row over that of the shortest kept row. The paper assumes that ρ = O(1).

Guarantee
Each nonzero row has a squared cosine of at least 1/(2d − 1) with a kept row, so that

    ‖Aaᵢ‖∞ ≤ ρ·√(2d − 1)·‖A_S aᵢ‖∞    for all i

The value is the least of those squared cosines. The note gives ρ and the factor.

Proof
By Cauchy–Schwarz, ‖Aaᵢ‖∞ is at most ‖aᵢ‖ times the longest length. The kept row that is near aᵢ
has an inner product with it of at least ‖aᵢ‖/√(2d − 1) times its own length.

Example
>>> from proofs_checks import check
>>> found = check([[1, 0], [0, 1], [3, 4]], "geometry.restricted").claims[0]
>>> print(found.verdict, found.value)
proved 16/25
"""

import numpy as np
from gmpy2 import mpq

from exact.core.result import scientific
from exact.core.rounding import sqrt_up
from exact.core.vectors import entries, squared_lengths
from proofs_checks.claims.common.claim import claim
from proofs_checks.claims.common.cover import bad_indices
from proofs_checks.claims.common.fields import misreported, wrong_rows
from proofs_checks.claims.common.finding import Finding, Inequality, conclude
from proofs_checks.claims.geometry import COSINES, RESTRICTED_SECTION
from proofs_checks.claims.geometry._cosines import highest_cosines
from proofs_checks.runs.geometry_angles import RESTRICTED
from proofs_checks.runs.run import Run


@claim(
    section=RESTRICTED_SECTION,
    theorem="Theorem 3.23 (the guarantee of Algorithm 4, Restricted ℓ∞ Subspace Sketch)",
    statement="‖Aaᵢ‖∞ ≤ ρ·√(2d − 1)·‖A_S aᵢ‖∞ for all i, where ρ is the ratio of the row norms",
    latex=r"\|Aa_i\|_\infty \le \rho\sqrt{2d - 1}\,\|A_S a_i\|_\infty",
    rests_on=COSINES,
)
def decide(run: Run) -> Finding:
    found, most = run.output(RESTRICTED), 2 * run.matrix.columns - 1
    if fault := bad_indices(found.indices, run.matrix.rows) or wrong_rows(run, found):
        return fault
    kept = run.matrix.take(found.indices)
    kept = kept[kept.nonzero_rows()]
    least, row, longest = mpq(1), 0, mpq(0)
    for start, block in run.matrix.positioned():
        places = np.flatnonzero(block.nonzero_rows())
        cosines = zip(highest_cosines(block[places], kept), (start + places).tolist(), strict=True)
        least, row = min([(least, row), *cosines])
        longest = max(longest, squared_lengths(block).largest_entry())
    spread = longest / min(entries(squared_lengths(kept)), default=1)
    ratio, factor = (scientific(sqrt_up(each), 3) for each in (spread, most * spread))
    near = Inequality("cos² ≥ 1/(2d − 1)", least, "≥", mpq(1, most), witness={"row": row})
    fault = misreported("factor", found.factor_squared, most * spread)
    note = f"the row norms differ by ρ = {ratio}, so the factor is {factor}" if spread > 1 else ""
    return fault if fault and least * most >= 1 else conclude(run, near, note=note)
