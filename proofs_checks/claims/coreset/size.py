"""The coreset keeps O(d log n) rows.

Problem
A row is kept if it is outside the span of the kept rows, or scores at least 1 against them. G_S
is the Gram matrix of the kept set S, and V the squared volume of the kept rows that raised the
rank r. M is the largest entry once A is scaled to integers.

Guarantee
    |S| ≤ r + log₂(pdet(G_S)/V) ≤ r + r·log₂(|S|·M²) ≤ r + r·log₂(|S|·d·M²/r)

The number of rows n does not appear, which is sharper than the paper. The kernel also replays
the rule on every row, so the twin must have kept just the rows that the rule keeps. Another
algorithm's coreset is held to the last bound alone, and a union of shards' coresets is judged
shard by shard.

Proof
Each kept row that is in the span multiplies pdet(G_S) by 1 + ℓ ≥ 2, so 2^(|S|−r)·V ≤ pdet(G_S).
The quotient pdet(G_S)/V is the same on r independent columns. There V ≥ 1 for integers, and
Hadamard's inequality bounds the determinant by (|S|·M²)^r.

Example
>>> from proofs_checks import check
>>> found = check([[1, 0], [1, 0], [1, 0]], "coreset.size").claims[0]
>>> print(found.verdict, found.value, found.bound)
proved 2 2
"""

from dataclasses import replace

from proofs_checks.claims.common.claim import claim
from proofs_checks.claims.common.cover import bad_indices
from proofs_checks.claims.common.finding import Finding, Verdict, conclude
from proofs_checks.claims.coreset import SECTION
from proofs_checks.claims.coreset._kept import KERNEL, against_the_rule, by_shard, size_bounds
from proofs_checks.runs.coreset import CORESET, shard_edges
from proofs_checks.runs.run import Run


@claim(
    section=SECTION,
    theorem="Theorem 3.10 (the guarantee of Algorithm 1, the online ℓ∞ coreset)",
    statement="|S| ≤ r + log₂(pdet(G_S)/V) ≤ r + r·log₂(|S|·M²) ≤ r + r·log₂(|S|·d·M²/r)",
    latex=r"|S| \le r + \log_2\frac{\mathrm{pdet}(G_S)}{V} \le r + r\log_2(|S| M^2)"
    r" \le r + r\log_2\frac{|S| d M^2}{r}",
    rests_on=KERNEL,
)
def decide(run: Run) -> Finding:
    indices = run.output(CORESET).indices
    if fault := bad_indices(indices, run.matrix.rows):
        return fault
    shards = sorted(by_shard(indices, shard_edges(run)), key=lambda shard: len(shard[0]))[::-1]
    ours = CORESET not in run.replaced
    largest, *others = (size_bounds(run, kept, by_our_rule=ours) for kept, _, _ in shards)
    unshown = [replace(bound, shown=False) for bounds in others for bound in bounds]
    found = conclude(run, *largest, *unshown, note="the largest shard's" if others else "")
    if ours and found.verdict != Verdict.VIOLATED:
        return next(filter(None, (against_the_rule(run, *shard) for shard in shards)), found)
    return found
