"""Στ and the coreset's size after some prefixes of the input, with each prefix's own bounds."""

from bisect import bisect_left
from dataclasses import dataclass
from functools import cache
from itertools import pairwise

import numpy as np

from proofs_checks.claims.common.cover import bad_indices
from proofs_checks.claims.common.reals import Real, log2
from proofs_checks.claims.common.survey import Survey, survey
from proofs_checks.claims.leverage._total import total_score
from proofs_checks.inputs.matrix import Matrix
from proofs_checks.runs.coreset import CORESET, shard_edges
from proofs_checks.runs.run import Run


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
    for stop in _checkpoints(run):
        head = run if stop == rows else Run(run.matrix.between(0, stop))
        total, facts = total_score(head)[1], survey(head)
        edges = [bisect_left(indices, min(edge, stop)) for edge in shard_edges(run)]
        size = edges[-1]
        # The first bound needs our own rule, and adds up over shards. The second needs one shard.
        instance = integer = None
        if CORESET not in run.replaced:
            instance = sum(kept_bound(*ends) for ends in pairwise(edges) if ends[0] < ends[1])
        if not run.cuts:
            integer = _top(facts.integer_bound(size)) if size else 0.0
        scores = Bounded(float(total), _instance_bound(facts), _top(facts.integer_bound(stop)))
        found.append(Prefix(stop, scores, Bounded(size, instance, integer)))
    return found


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
