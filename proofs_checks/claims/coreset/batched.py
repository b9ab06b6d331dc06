"""Screening in batches keeps the coreset's guarantees.

Problem
Each batch of --batch-size rows is scored at once against the rows kept before it, with one
sparse product. Only the rows that may reach 1 are then decided in turn. The time is O(nnz(A)·d)
plus the cost of the keeps; a running time is not something that this claim can decide.

Guarantee
    ‖Ax‖∞ ≤ ‖A_S x‖₂ for all x,    |S| ≤ r + r·log₂(|S|·d·M²/r)

The paper's section scores a row against its own batch too. Read literally that can lose a whole
direction: three equal rows in one batch each score 1/3, and a threshold of 1/2 keeps none.

Proof
A score against fewer kept rows is at least the score against more. So a row that the screen
discards is one that the plain rule drops, both keep the same rows, and coreset.sandwich and
coreset.size apply.

Example
>>> from proofs_checks import check
>>> found = check([[1, 0], [1, 0], [1, 0]], "coreset.batched").claims[0]
>>> print(found.verdict, found.value, found.bound)
proved 2 2
"""

from proofs_checks.claims.common.claim import claim
from proofs_checks.claims.common.cover import bad_indices
from proofs_checks.claims.common.finding import Finding, Verdict, conclude
from proofs_checks.claims.coreset._kept import (
    KERNEL,
    against_the_rule,
    kept_cover,
    size_bounds,
    wrong_copies,
)
from proofs_checks.runs.coreset import BATCHED
from proofs_checks.runs.run import Run


@claim(
    section="Nearly Input Sparsity Time",
    theorem="the batched form of Algorithm 1 (the online ℓ∞ coreset), after Theorem 3.10",
    statement="the batched coreset meets the sandwich and the bound on its size",
    latex=r"\|Ax\|_\infty \le \|A_S x\|_2, \quad |S| \le r + r\log_2(|S| d M^2/r)",
    rests_on=KERNEL,
)
def decide(run: Run) -> Finding:
    coreset, rows, ours = run.output(BATCHED), run.matrix.rows, BATCHED not in run.replaced
    if fault := bad_indices(coreset.indices, rows):
        return fault
    indices = tuple(coreset.indices)
    size = size_bounds(run, indices, by_our_rule=ours)[0]
    found = conclude(run, size, kept_cover(run, indices, 0, rows).inequality())
    if ours and found.verdict != Verdict.VIOLATED:
        return against_the_rule(run, indices, 0, rows) or wrong_copies(run, coreset) or found
    return found
