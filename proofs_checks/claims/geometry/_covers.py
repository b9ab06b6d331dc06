"""The two facts that most geometric claims rest on: the kept rows cover all, and are few."""

from proofs_checks.claims.common.cover import bad_indices
from proofs_checks.claims.common.fields import faulty
from proofs_checks.claims.common.finding import Finding, Inequality
from proofs_checks.claims.coreset._kept import kept_cover, size_bounds
from proofs_checks.runs.run import Run


def covering(run: Run, indices: list[int]) -> list[Inequality]:
    """The highest score of a dropped row is at most 1, and |S| = O(d log n)."""
    kept = tuple(indices)
    scores = kept_cover(run, kept, 0, run.matrix.rows).inequality()
    return [scores, *size_bounds(run, kept, by_our_rule=False)]


def bad_anchored(indices: list[int], rows: int) -> Finding | None:
    """`violated` unless these are distinct indices that start with the first point's."""
    if list(indices[:1]) != [0]:
        return faulty("the first point is not kept", indices=indices)
    return bad_indices(indices, rows)
