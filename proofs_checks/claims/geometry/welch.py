"""The Welch bound lets the restricted sketch keep at most 2d − 1 rows.

Problem
S is the set of rows that the restricted sketch keeps, and μ² the highest squared cosine of two
of them.

Guarantee
    |S| ≤ 2d − 1,    (|S| − d)/(d·(|S| − 1)) ≤ μ² < 1/(2d − 1)

The middle step is the Welch bound, for |S| ≥ 2. The value is |S|.

Proof
The Gram matrix of m unit vectors has trace m and rank at most d, so its squared entries sum to at
least m²/d. They sum to at most m + m·(m − 1)·μ². For m = 2d that gives μ² ≥ 1/(2d − 1), which
the rule does not allow.

Example
>>> from proofs_checks import check
>>> found = check([[2, 0], [-1, 2], [-4, -7]], "geometry.welch").claims[0]
>>> print(found.verdict, found.value, found.bound)
proved 3 3
"""

from gmpy2 import mpq

from proofs_checks.claims.common.claim import claim
from proofs_checks.claims.common.cover import bad_indices
from proofs_checks.claims.common.fields import faulty
from proofs_checks.claims.common.finding import Finding, Inequality, conclude
from proofs_checks.claims.geometry import COSINES, RESTRICTED_SECTION
from proofs_checks.claims.geometry._cosines import highest_cosines
from proofs_checks.runs.geometry_angles import RESTRICTED
from proofs_checks.runs.run import Run


@claim(
    section=RESTRICTED_SECTION,
    theorem="Theorem 3.22 (Inner Product Lower Bound), and the size in Theorem 3.23",
    statement="|S| ≤ 2d − 1, and (|S| − d)/(d·(|S| − 1)) ≤ μ² < 1/(2d − 1)",
    latex=r"|S| \le 2d - 1,\quad \frac{|S| - d}{d(|S| - 1)} \le \mu^2 < \frac{1}{2d - 1}",
    rests_on=COSINES,
)
def decide(run: Run) -> Finding:
    indices, d = run.output(RESTRICTED).indices, run.matrix.columns
    if fault := bad_indices(indices, run.matrix.rows):
        return fault
    kept, size = run.matrix.take(indices), len(indices)
    if not kept.nonzero_rows().all():
        return faulty("a zero row is kept", row=indices[int(kept.nonzero_rows().argmin())])
    few = Inequality("|S| ≤ 2d − 1", size, "≤", 2 * d - 1)
    if not 2 <= size < 2 * d:
        return conclude(run, few)
    closest, row = max(
        (highest_cosines(kept[i : i + 1], kept[:i])[0], indices[i]) for i in range(1, size)
    )
    threshold = mpq(1, 2 * d - 1)
    return conclude(
        run,
        few,
        Inequality("μ² < 1/(2d − 1)", closest, "≤", threshold, closest < threshold, {"row": row}),
        Inequality("the Welch bound ≤ μ²", mpq(size - d, d * (size - 1)), "≤", closest),
    )
