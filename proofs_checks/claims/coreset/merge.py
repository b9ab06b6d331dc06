"""Shards' coresets merge by union, and lose nothing by it.

Problem
The rows are cut into shards, two halves unless a cluster cut them. Sⱼ is the coreset of shard
j, and U their union. R is the coreset of the rows of U.

Guarantee
    Δ*(U) ≤ √(max|Sⱼ|)
    Δ*(R) ≤ √(max|Sⱼ|)·√|R|

The value is the highest score of a dropped row against its own shard's kept rows. Each shard is
also held to the bound on its size.

Proof
The row that attains ‖Ax‖∞ lies in some shard j, so by coreset.sandwich it is at most √|Sⱼ|
times the height of Sⱼ, which is part of U. Reducing U applies the same claim once more, and the
factors multiply.

Example
>>> from proofs_checks import check
>>> found = check([[1, 0], [0, 1], [1, 1], [2, 2]], "coreset.merge").claims[0]
>>> print(found.verdict)
proved
"""

import exact
from proofs_checks.claims.common.claim import claim
from proofs_checks.claims.common.cover import bad_indices
from proofs_checks.claims.common.finding import Finding, conclude
from proofs_checks.claims.common.survey import cheap_whole, sample_of
from proofs_checks.claims.coreset import SECTION
from proofs_checks.claims.coreset._kept import by_shard, kept_cover, size_bounds
from proofs_checks.inputs.matrix import Matrix
from proofs_checks.runs.coreset import MERGED, merge_edges
from proofs_checks.runs.run import Run


@claim(
    section=SECTION,
    theorem='a consequence of the theorem on Algorithm "Online ℓ∞ Subspace Sketch Coreset"',
    statement="Δ*(S₁ ∪ … ∪ Sₖ) ≤ √(max|Sⱼ|); reducing the union to R costs a further √|R|",
    latex=r"\Delta^*(S_1 \cup \dots \cup S_k) \le \sqrt{\max_j |S_j|}",
)
def decide(run: Run) -> Finding:
    part = run if run.cuts else cheap_whole(run)
    indices = part.output(MERGED).indices
    if fault := bad_indices(indices, part.matrix.rows):
        return fault
    shards = by_shard(indices, merge_edges(part))
    covers = [kept_cover(part, *shard) for shard in shards]
    covers.sort(key=lambda each: each.highest.ends(64)[1] if each.highest else 2, reverse=True)
    sizes = [size_bounds(part, kept, by_our_rule=False)[0] for kept, _, _ in shards]
    rows = part.matrix.take(indices)
    union = Run(Matrix.holding(rows))
    reduced = tuple(exact.linf_coreset(rows).indices)
    again = kept_cover(union, reduced, 0, len(rows)).inequality("the union's coreset covers it")
    largest = max(len(kept) for kept, _, _ in shards)
    return conclude(
        run,
        *(each.inequality() for each in covers),
        *sizes,
        again,
        sample=sample_of(part, run),
        witness={"shards": len(shards), "largest": largest, "reduced_size": len(reduced)},
    )
