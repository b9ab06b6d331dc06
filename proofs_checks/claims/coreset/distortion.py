"""The coreset distorts by O(√(d log n)).

Problem
S is the set of kept rows, and Δ* the largest value of ‖Ax‖∞/‖A_S x‖∞ over all directions x. A
has rank r, and M is its largest entry once it is scaled to integers. For a zero matrix Δ* is
taken as 1.

Guarantee
    Δ* ≤ √|S| ≤ √(r + r·log₂(n·d·M²/r))

The reported Δ* is a fraction that LP duality proves. The claim evaluates its direction on the
input again, and decides the first inequality from the rows' scores, without the linear
programs. For the union of several shards' coresets, the largest of them stands for S.

Proof
The first step is coreset.sandwich. The second is coreset.size, with |S| ≤ n under the
logarithm.

Example
>>> from proofs_checks import check
>>> found = check([[2, 0], [0, 2], [1, 1], [-1, 1], [1, 0]], "coreset.distortion").claims[0]
>>> print(found.verdict, found.value)
proved 1
"""

from typing import Any

from gmpy2 import mpq

from exact.core.products import product
from exact.core.rows import vector
from exact.worst_direction import Distortion, distortion
from proofs_checks.claims.common.claim import claim
from proofs_checks.claims.common.cover import bad_indices
from proofs_checks.claims.common.finding import Finding, Inequality, conclude, violated
from proofs_checks.claims.common.reals import Real, sqrt
from proofs_checks.claims.common.survey import survey
from proofs_checks.claims.coreset import SECTION
from proofs_checks.claims.coreset._kept import by_shard, kept_cover
from proofs_checks.runs.coreset import CORESET, DISTORTION, shard_edges
from proofs_checks.runs.run import Run


@claim(
    section=SECTION,
    theorem='the theorem on Algorithm "Online ℓ∞ Subspace Sketch Coreset"',
    statement="Δ* ≤ √|S| ≤ √(r + r·log₂(n·d·M²/r))",
    latex=r"\Delta^* \le \sqrt{|S|} \le \sqrt{r + r\log_2(n d M^2/r)}",
    headline=True,
)
def decide(run: Run) -> Finding:
    indices, facts = run.output(CORESET).indices, survey(run)
    if fault := bad_indices(indices, run.matrix.rows):
        return fault
    if facts.rank == 0:
        return conclude(run, Inequality("Δ* ≤ 1 for a zero matrix", 1, "≤", 1))
    shards = by_shard(indices, shard_edges(run))
    size = max(len(kept) for kept, _, _ in shards)
    covered = all(kept_cover(run, *shard).holds for shard in shards)
    # Without the cover the verdict rests on the linear programs, so the claim solves its own.
    own = None if covered else distortion(run.rows, indices, lp_work=run.limits.lp_work)
    found = own or run.output(DISTORTION)
    witness = {"row": found.row, "direction": found.direction}
    if fault := _false_witness(run, indices, found, witness):
        return fault
    lower, upper = mpq(found.lower), mpq(found.upper)
    value = Real.between(lower, upper)
    if covered and upper**2 > size >= lower**2:
        value = Real(lambda bits: (lower, sqrt(size).ends(bits)[1]))
    holds = False if lower**2 > size else (covered or upper**2 <= size) or None
    ceiling = (2 * facts.integer_ratio(run.matrix.rows)) ** facts.rank
    explicit = sqrt(facts.integer_bound(run.matrix.rows))
    return conclude(
        run,
        Inequality("Δ* ≤ √|S|", value, "≤", sqrt(size), holds),
        Inequality(
            "√(r + r·log₂(n·d·M²/r))",
            value,
            "≤",
            explicit,
            _both(holds, 2**size <= ceiling),
            shown=True,
        ),
        Inequality("√|S| ≤ √(r + r·log₂(n·d·M²/r))", sqrt(size), "≤", explicit, 2**size <= ceiling),
        note="Δ* is only enclosed; raise --lp-work for its value" if found.value is None else "",
        witness=witness,
    )


def _both(first: bool | None, second: bool) -> bool | None:
    """True if a chain of two steps proves it, and otherwise left to be compared directly."""
    return (first and second) or None


def _false_witness(
    run: Run, indices: list[int], found: Distortion, witness: dict[str, Any]
) -> Finding | None:
    """`violated` unless the direction attains a finite lower bound that was reported."""
    if fault := bad_indices([found.row], run.matrix.rows):
        return fault
    direction = vector(found.direction, run.matrix.columns).T
    heights = product(run.matrix.take([found.row, *indices]), direction)
    row, kept = heights[:1].largest_entry(), heights[1:].largest_entry()
    evidence: dict[str, mpq] = witness | {"row_height": row, "kept_height": kept}
    if kept == 0 < row:
        return violated("the kept rows do not span A, so Δ* is infinite", **evidence)
    if found.upper is None or kept == 0 or not found.lower == row / kept <= found.upper:
        return violated("the direction does not attain the reported Δ*", **evidence)
    if found.value is not None and not found.lower == found.value == found.upper:
        return violated("the reported Δ* is not its own bounds", value=found.value, **evidence)
    return None
