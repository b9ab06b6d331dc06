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
from proofs_checks.claims.common.finding import Finding, conclude
from proofs_checks.claims.common.survey import cheap_whole, sample_of
from proofs_checks.claims.coreset._kept import kept_cover, size_bounds
from proofs_checks.runs.coreset import BATCHED
from proofs_checks.runs.run import Run


@claim(
    section="Nearly Input Sparsity Time",
    theorem='the batched form of Algorithm "Online ℓ∞ Subspace Sketch Coreset"',
    statement="the batched coreset meets the sandwich and the bound on its size",
    latex=r"\|Ax\|_\infty \le \|A_S x\|_2, \quad |S| \le r + r\log_2(|S| d M^2/r)",
)
def decide(run: Run) -> Finding:
    part = cheap_whole(run)
    indices, rows = part.output(BATCHED).indices, part.matrix.rows
    if fault := bad_indices(indices, rows):
        return fault
    size = size_bounds(part, tuple(indices), by_our_rule=BATCHED not in part.replaced)[0]
    covered = kept_cover(part, tuple(indices), 0, rows).inequality()
    return conclude(run, size, covered, sample=sample_of(part, run))
