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
from proofs_checks.claims.common.cover import bad_indices, covered_by
from proofs_checks.claims.common.finding import Finding, conclude
from proofs_checks.claims.common.streams import as_block
from proofs_checks.claims.coreset import SECTION
from proofs_checks.claims.coreset._kept import (
    KERNEL,
    by_shard,
    kept_cover,
    kept_rows,
    kept_survey,
    size_bounds,
    wrong_copies,
)
from proofs_checks.inputs.matrix import Matrix
from proofs_checks.runs.coreset import MERGED, merge_edges
from proofs_checks.runs.run import Run


@claim(
    section=SECTION,
    theorem="a consequence of Theorem 3.10 (the guarantee of the online ℓ∞ coreset)",
    statement="Δ*(S₁ ∪ … ∪ Sₖ) ≤ √(max|Sⱼ|); reducing the union to R costs a further √|R|",
    latex=r"\Delta^*(S_1 \cup \dots \cup S_k) \le \sqrt{\max_j |S_j|}",
    rests_on=KERNEL,
)
def decide(run: Run) -> Finding:
    merged = run.output(MERGED)
    fault = bad_indices(merged.indices, run.matrix.rows)
    if fault := fault or (None if MERGED in run.replaced else wrong_copies(run, merged)):
        return fault
    shards = by_shard(merged.indices, merge_edges(run))
    covers = [kept_cover(run, *shard) for shard in shards]
    covers.sort(key=lambda each: each.highest.ends(64)[1] if each.highest else 2, reverse=True)
    sizes = [size_bounds(run, kept, by_our_rule=False)[0] for kept, _, _ in shards]
    rows = as_block(kept_rows(run, tuple(merged.indices)))
    reduced = exact.LinfCoreset(rows.columns).update(rows).indices
    if fault := bad_indices(reduced, len(rows)):
        return fault
    places = sorted(merged.indices)
    form = kept_survey(run, tuple(places[position] for position in reduced)).form
    again = covered_by(Run(Matrix.holding(rows)), form, reduced, 0, len(rows))
    largest = max(len(kept) for kept, _, _ in shards)
    return conclude(
        run,
        *(each.inequality() for each in covers),
        *sizes,
        again.inequality("the union's coreset covers it"),
        witness={"shards": len(shards), "largest": largest, "reduced_size": len(reduced)},
    )
