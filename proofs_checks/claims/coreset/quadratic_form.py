"""The Gram matrix of the kept rows alone is a sketch of O(d² log n) bits.

Problem
The variant stores only H = G_S and the count s of kept rows. M is the largest entry once A is
scaled to integers.

Guarantee
    ‖Ax‖∞² ≤ xᵀHx ≤ s·‖Ax‖∞²    for all x
    bits ≤ d(d + 1)/2·(log₂(s·M²) + 2)

The left side is decided from H and the rows. For the right side the claim takes the coreset's
indices as a certificate, and checks that they are at most s rows whose Gram matrix is at least
H.

Proof
The left side is coreset.sandwich. If H ⪯ G_S, then xᵀHx is at most a sum of |S| squares, each
at most ‖Ax‖∞². An entry of H is a sum of s products, and one triangle of H is enough.

Example
>>> from proofs_checks import check
>>> found = check([[1, 0], [0, 1]], "coreset.quadratic-form").claims[0]
>>> print(found.verdict, found.value, found.bound)
proved 5 9
"""

import numpy as np

from exact.core.gram import Gram
from exact.core.semidefinite import is_semidefinite
from exact.core.state import block_from
from proofs_checks.claims.common.claim import claim
from proofs_checks.claims.common.cover import bad_indices, cover
from proofs_checks.claims.common.finding import Finding, Inequality, conclude, violated
from proofs_checks.claims.common.reals import log2
from proofs_checks.claims.common.survey import cheap_whole, sample_of, survey
from proofs_checks.claims.coreset import SECTION
from proofs_checks.claims.coreset._kept import kept_cover, kept_survey
from proofs_checks.runs.coreset import CORESET, QUADRATIC_FORM
from proofs_checks.runs.run import Run


@claim(
    section=SECTION,
    theorem="the remark on storing the quadratic form",
    statement="‖Ax‖∞² ≤ xᵀG_S x ≤ |S|·‖Ax‖∞² for all x, in d(d+1)/2·(log₂(|S|·M²) + 2) bits",
    latex=r"\|Ax\|_\infty^2 \le x^\top G_S x \le |S|\,\|Ax\|_\infty^2",
)
def decide(run: Run) -> Finding:
    part = run.head(run.cuts[0]) if run.cuts else run
    part = cheap_whole(part)
    form, indices = part.output(QUADRATIC_FORM), tuple(part.output(CORESET).indices)
    n, d, facts = part.matrix.rows, part.matrix.columns, survey(part)
    if fault := bad_indices(list(indices), n):
        return fault
    stored = block_from(form.matrix, d)
    if len(stored) != d or not is_semidefinite(stored):
        return violated("the stored matrix is not positive semidefinite", matrix=form.matrix)
    excess = kept_survey(part, indices).gram.matrix - stored
    if not is_semidefinite(excess):
        return violated("the form exceeds the kept rows'", matrix=form.matrix, rows=indices)
    if excess.nonzero_rows().any():
        covered = cover(part.matrix, Gram.of_matrix(stored), [])
    else:
        covered = kept_cover(part, indices, 0, n)
    triangle = stored.times(facts.scale**2).reduced().values[np.triu_indices(d)].tolist()
    bits = sum(entry.bit_length() + 1 for entry in triangle)
    bound = len(triangle) * (log2(max(form.size * facts.largest**2, 1)) + 2)
    return conclude(
        run,
        Inequality("bits stored", bits, "≤", bound),
        covered.inequality(),
        Inequality("rows behind the form ≤ its count", len(indices), "≤", form.size),
        sample=f"on the first shard, rows 0–{n - 1}" if run.cuts else sample_of(part, run),
    )
