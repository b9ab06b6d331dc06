"""The Gram matrix of the kept rows alone is a sketch of O(d² log n) bits.

Problem
The variant stores only H = G_S and the count s of kept rows. M is the largest entry once A is
scaled to integers.

Guarantee
    ‖Ax‖∞² ≤ xᵀHx ≤ s·‖Ax‖∞²    for all x
    bits ≤ d(d + 1)/2·(log₂(s·M²) + 2)

The claim takes the coreset's indices as a certificate. It checks that they are s rows whose Gram
matrix is H, and that H covers every row.

Proof
The left side is coreset.sandwich. On the right, xᵀHx is a sum of s squares, and each is
at most ‖Ax‖∞². An entry of H is a sum of s products, and one triangle of H is enough.

Example
>>> from proofs_checks import check
>>> found = check([[1, 0], [0, 1]], "coreset.quadratic-form").claims[0]
>>> print(found.verdict, found.value, found.bound)
proved 5 9
"""

import numpy as np

from proofs_checks.claims.common.claim import claim
from proofs_checks.claims.common.cover import bad_indices
from proofs_checks.claims.common.finding import (
    Finding,
    Inequality,
    conclude,
    violated,
    wrong_output,
)
from proofs_checks.claims.common.reals import log2
from proofs_checks.claims.common.survey import survey
from proofs_checks.claims.coreset import SECTION
from proofs_checks.claims.coreset._kept import KERNEL, bits_of, holds_entries, kept_cover, kept_rows
from proofs_checks.runs.coreset import BATCHED, CORESET, QUADRATIC_FORM
from proofs_checks.runs.run import Run


@claim(
    section=SECTION,
    theorem="Remark 3.11 (storing the quadratic form)",
    statement="‖Ax‖∞² ≤ xᵀG_S x ≤ |S|·‖Ax‖∞² for all x, in d(d+1)/2·(log₂(|S|·M²) + 2) bits",
    latex=r"\|Ax\|_\infty^2 \le x^\top G_S x \le |S|\,\|Ax\|_\infty^2",
    rests_on=KERNEL,
)
def decide(run: Run) -> Finding:
    # The form is that of the unbroken stream, and a cluster's coreset is not.
    indices = tuple(run.output(BATCHED if run.cuts else CORESET).indices)
    form, n, facts = run.output(QUADRATIC_FORM), run.matrix.rows, survey(run)
    if fault := bad_indices(list(indices), n):
        return fault
    gram = kept_rows(run, indices).gram()
    whole, unit = gram.integers()
    if form.size != len(indices) or not holds_entries(form.matrix, whole, unit):
        said = "The stored form is not the Gram matrix and the count of the kept rows."
        return violated(wrong_output(said), size=form.size, rows=list(indices))
    triangle = whole[np.triu(np.ones(whole.shape, bool))]
    bound = len(triangle) * (log2(max(form.size * facts.largest**2, 1)) + 2)
    return conclude(
        run,
        Inequality("bits stored", bits_of(triangle, unit * facts.scale**2), "≤", bound),
        kept_cover(run, indices, 0, n).inequality(),
        Inequality("rows behind the form ≤ its count", len(indices), "≤", form.size),
    )
