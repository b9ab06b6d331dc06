"""The coreset distorts by O(√(d log n)).

Problem
S is the set of kept rows, and Δ* the largest value of ‖Ax‖∞/‖A_S x‖∞ over all directions x. A
has rank r, and M is its largest entry once it is scaled to integers. For a zero matrix Δ* is
taken as 1.

Guarantee
    Δ* ≤ √|S| ≤ √(r + r·log₂(n·M²)) ≤ √(r + r·log₂(n·d·M²/r))

The exact twin proposes Δ*, and the kernel proves it from both sides. It evaluates the twin's
direction on the input, which shows that Δ* is no smaller. For each row a it then checks weights
c with A_Sᵀc = a whose sizes sum to at most Δ*, which shows that no row is worse. If the work
limit leaves Δ* enclosed, the rows' scores still decide the first inequality.

For the union of several shards' coresets, the largest of them stands for S.

Proof
The first step is coreset.sandwich. The second is coreset.size, with |S| ≤ n under the
logarithm.

Example
>>> from proofs_checks import check
>>> found = check([[2, 0], [0, 2], [1, 1], [-1, 1], [1, 0]], "coreset.distortion").claims[0]
>>> print(found.verdict, found.value)
proved 1
"""

from proofs_checks.claims.common.claim import claim
from proofs_checks.claims.common.finding import Finding, Inequality, conclude, wrong_output
from proofs_checks.claims.common.reals import Real, sqrt
from proofs_checks.claims.common.survey import exactly, survey
from proofs_checks.claims.coreset import SECTION
from proofs_checks.claims.coreset._kept import KERNEL, by_shard, kept_cover
from proofs_checks.claims.coreset._worst import worst_case
from proofs_checks.kernel.logarithm import under_logarithm
from proofs_checks.runs.coreset import CORESET, shard_edges
from proofs_checks.runs.run import Run

_EXPLICIT = {False: "√(r + r·log₂(n·d·M²/r))", True: "√(r + r·log₂(n·M²))"}


@claim(
    section=SECTION,
    theorem="Theorem 3.10 (the guarantee of Algorithm 1, the online ℓ∞ coreset)",
    statement="Δ* ≤ √|S| ≤ √(r + r·log₂(n·M²)) ≤ √(r + r·log₂(n·d·M²/r))",
    latex=r"\Delta^* \le \sqrt{|S|} \le \sqrt{r + r\log_2(n M^2)}"
    r" \le \sqrt{r + r\log_2(n d M^2/r)}",
    headline=True,
    rests_on=KERNEL,
)
def decide(run: Run) -> Finding:
    found, facts, n = worst_case(run), survey(run), run.matrix.rows
    if found.fault:
        return found.fault
    assert found.ends is not None
    if facts.rank == 0:
        return conclude(run, Inequality("Δ* ≤ 1 for a zero matrix", 1, "≤", 1))
    shards = by_shard(run.output(CORESET).indices, shard_edges(run))
    size, (lower, upper) = max(len(kept) for kept, _, _ in shards), found.ends
    value, squares = Real.between(lower, upper), (lower**2, upper**2)
    if squares[0] <= size < squares[1] and all(kept_cover(run, *shard).holds for shard in shards):
        value, squares = Real(lambda bits: (lower, sqrt(size).ends(bits)[1])), (lower**2, size)
    holds = False if squares[0] > size else squares[1] <= size or None
    cause = wrong_output(f"Row {found.witness['row']} is distorted so much that Δ* ≤ √|S| fails.")

    def explicit(sharp: bool) -> Inequality:
        power, bound = facts.integer_power(n, sharp=sharp), facts.integer_bound(n, sharp=sharp)
        under = under_logarithm(lambda _: squares, power, run.limits.precision)
        return Inequality(_EXPLICIT[sharp], value, "≤", sqrt(bound), under, shown=True)

    stated = [Inequality("Δ* ≤ √|S|", value, "≤", sqrt(size), holds, cause=cause), explicit(False)]
    # Another algorithm's coreset owes its size to coreset.size alone.
    if CORESET not in run.replaced:
        few = under_logarithm(exactly(size), facts.integer_power(n), run.limits.precision)
        bound = sqrt(facts.integer_bound(n))
        stated += [Inequality(f"√|S| ≤ {_EXPLICIT[False]}", sqrt(size), "≤", bound, few)]
        stated += [explicit(True)]
    note = "Δ* is only enclosed; raise --lp-work for its value" if found.value is None else ""
    return conclude(run, *stated, note=note, witness=found.witness)
