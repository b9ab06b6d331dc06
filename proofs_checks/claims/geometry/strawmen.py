"""Four points in the plane defeat the simple rules, and not the coreset.

Problem
One rule keeps a row that is far in angle from those kept. Another keeps the highest row along
each of some random directions, drawn from --seed. Either may also keep the rows that raise the
rank. The stream is (1, 0), (−1, 0), (1/2, 1/g²), (1/2, 1/g) with g = 2⁴⁰, whatever the input is.
`twinbound run strawmen` tries the rules on the input. So that the verdict is about these very
rules, each is also replayed from its definition on the input's first 100 rows.

Guarantee
The coreset has Δ* ≤ √|S|. Both rules keep rows of rank 1, so their Δ* is infinite. With the
repair by rank, their Δ* is at least g. The value is the coreset's Δ*.

Proof
The last two rows are nearly parallel to the first. They are also lower along every direction but
a share under 1/g, so eight directions catch one with a chance under 10⁻¹¹. The repair keeps the
third row, and the fourth is g times higher along (0, 1).

Example
>>> from proofs_checks import check
>>> found = check([[1]], "geometry.strawmen").claims[0]
>>> print(found.verdict, found.value)
proved 1
"""

from itertools import combinations

import numpy as np
from gmpy2 import mpq

import exact
from exact.core.block import Block
from exact.core.products import product
from proofs_checks.claims.common.claim import claim
from proofs_checks.claims.common.cover import bad_indices
from proofs_checks.claims.common.fields import faulty, misreported, wrong_rows
from proofs_checks.claims.common.finding import Finding, Inequality, conclude
from proofs_checks.claims.common.reals import sqrt
from proofs_checks.claims.geometry import COSINES
from proofs_checks.claims.geometry._cosines import highest_cosines
from proofs_checks.runs.geometry_angles import ANGLE_STRAWMAN, DIRECTION_STRAWMAN, RULES
from proofs_checks.runs.run import Run

_GROWTH = 2**40
_REPLAYED_ROWS = 100


@claim(
    section="Techniques for Online ℓ∞ Subspace Sketch",
    theorem='the paragraph "Strawman Solutions", before Theorem 1.5',
    statement="on one stream, the coreset has Δ* ≤ √|S| and each simple rule has Δ* ≥ 2⁴⁰",
    latex=r"\Delta^*_{\mathrm{coreset}} \le \sqrt{|S|},\quad \Delta^*_{\mathrm{rule}} \ge 2^{40}",
    rests_on=COSINES,
)
def decide(run: Run) -> Finding:
    if fault := _departure_from_rule(run.head(_REPLAYED_ROWS)):
        return fault
    stream, stated = exact.strawman_stream(_GROWTH), []
    for name, rule in RULES.items():
        indices = rule(exact, stream, run.parameters.seed).indices
        if fault := bad_indices(indices, len(stream)):
            return fault
        found, witness = _plane_distortion(stream, indices), {"stream": stream, "indices": indices}
        if name == "coreset" and found is None:
            return faulty("the coreset does not span the stream", **witness)
        if name == "coreset":
            stated.append(Inequality("Δ* ≤ √|S|", found, "≤", sqrt(len(indices)), witness=witness))
        elif found is not None:
            label = f"Δ* by {name}"
            stated.append(Inequality(label, found, "≥", _GROWTH, witness=witness, shown=True))
    note = "on a built-in stream; a simple rule that is not listed has Δ* = ∞"
    return conclude(run, *stated, note=note)


def _plane_distortion(points: list[list[mpq]], indices: list[int]) -> mpq | None:
    """Δ*, by Cramer's rule on every pair of kept points. None if they do not span the plane."""

    def area(u: list[mpq], v: list[mpq]) -> mpq:
        return abs(u[0] * v[1] - u[1] * v[0])

    bases = [(u, v) for u, v in combinations([points[i] for i in indices], 2) if area(u, v)]
    if not bases:
        return None
    return max(min((area(a, v) + area(u, a)) / area(u, v) for u, v in bases) for a in points)


def _departure_from_rule(run: Run) -> Finding | None:
    rows, d = run.matrix.take(range(run.matrix.rows)), run.matrix.columns
    spread: list[int] = []
    for i in np.flatnonzero(rows.nonzero_rows()).tolist():
        if not spread or highest_cosines(rows[i : i + 1], rows[spread])[0] < mpq(1, 4 * d * d):
            spread.append(i)
    directions = Block(np.random.default_rng(run.parameters.seed).normal(size=(d, 4 * d)))
    leaders = np.abs(product(rows, directions).values.astype(object)).argmax(axis=0)
    expected = {ANGLE_STRAWMAN: spread, DIRECTION_STRAWMAN: sorted(set(leaders.tolist()))}
    for algorithm, indices in expected.items():
        found = run.output(algorithm)
        fault = misreported(f"choice of {algorithm.name}", found.indices, indices)
        if fault := fault or wrong_rows(run, found):
            return fault
    return None
