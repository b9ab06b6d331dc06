"""Στ and the coreset's size after some prefixes of the input, with each prefix's own bounds."""

from bisect import bisect_left
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache
from itertools import pairwise

import numpy as np

from proofs_checks.claims.common.cover import bad_indices
from proofs_checks.claims.common.reals import Real, log2
from proofs_checks.claims.common.streams import on_pivots
from proofs_checks.claims.common.survey import Survey, survey
from proofs_checks.claims.leverage._total import total_score
from proofs_checks.inputs.matrix import Matrix
from proofs_checks.kernel.matrices import Exact
from proofs_checks.kernel.online import score_sum
from proofs_checks.runs.coreset import CORESET, shard_edges
from proofs_checks.runs.run import Part, Run

# The relative width of a plotted sum's enclosure, which is far less than a pixel.
_WIDTH = 1e-4


@dataclass(frozen=True)
class Bounded:
    """A value, its bound through pdet/V, and its bound through M. None: that one does not apply."""

    value: float
    instance_bound: float | None
    integer_bound: float | None


@dataclass(frozen=True)
class Prefix:
    rows: int
    leverage_sum: Bounded
    coreset_size: Bounded


def prefixes(run: Run) -> list[Prefix]:
    """Each is surveyed by the kernel. The last prefix is the whole."""
    indices, rows = run.output(CORESET).indices, run.matrix.rows
    sound = bad_indices(indices, rows) is None
    indices = sorted(indices) if sound else []
    kept = run.matrix.take(indices)

    @cache
    def kept_bound(first: int, last: int) -> float:
        part = kept[first:last]
        return _instance_bound(survey(Run(Matrix.holding(part))))

    found = []
    for stop, total in _running_sums(run):
        facts = survey(run if stop == rows else Run(run.matrix.between(0, stop)))
        edges = [bisect_left(indices, min(edge, stop)) for edge in shard_edges(run)]
        size = edges[-1]
        # The first bound needs our own rule, and adds up over shards. The second needs one shard.
        instance = integer = None
        if CORESET not in run.replaced:
            instance = sum(kept_bound(*ends) for ends in pairwise(edges) if ends[0] < ends[1])
        if not run.cuts:
            integer = _top(facts.integer_bound(size)) if size else 0.0
        scores = Bounded(total, _instance_bound(facts), _top(facts.integer_bound(stop)))
        found.append(Prefix(stop, scores, Bounded(size, instance, integer)))
    return found


def _running_sums(run: Run) -> Iterator[tuple[int, float]]:
    """Each checkpoint with its Στ. A stretch goes on from the last, so no row is scored twice."""
    facts, total = survey(run), 0.0
    gram, basis = facts.grams[0], facts.basis_indices

    def stretch(start: int, stop: int) -> Iterator[Exact]:
        part = Part(0, start, run.matrix.between(start, stop))
        return (rows for _, rows in on_pivots(part, basis, facts.span.pivots))

    for start, stop in pairwise([0, *_checkpoints(run)[:-1]]):
        if 0 < facts.rank < facts.rows:
            ends = score_sum(gram, stretch(start, stop), _WIDTH, stop - start)
            total += float(sum(ends)) / 2
            gram = sum((rows.gram() for rows in stretch(start, stop)), gram)
        yield stop, total + bisect_left(basis, stop)
    yield facts.rows, float(total_score(run)[1])


def _checkpoints(run: Run) -> list[int]:
    """Even on a logarithmic axis, and fewer where the determinants that each takes are long."""
    facts = survey(run)
    cost = max(facts.rank, 1) ** 3 * (1 + facts.largest.bit_length() / 48)
    count = int(min(max(4e6 / cost, 5), 60))
    return sorted({round(stop) for stop in np.geomspace(1, run.matrix.rows, count)})


def _instance_bound(facts: Survey) -> float:
    return _top(facts.rank + log2(Real(facts.growth_ends)))


def _top(bound: Real) -> float:
    return float(bound.ends(64)[1])
