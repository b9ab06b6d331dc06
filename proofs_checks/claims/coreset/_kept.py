"""A set of kept rows, read again from the input, so that only its indices are taken on trust."""

from itertools import pairwise

from proofs_checks.claims.common.cover import Cover, cover
from proofs_checks.claims.common.finding import Inequality
from proofs_checks.claims.common.reals import log2
from proofs_checks.claims.common.survey import Survey, survey
from proofs_checks.inputs.matrix import Matrix
from proofs_checks.runs.run import Run, input_fact


@input_fact
def kept_survey(run: Run, indices: tuple[int, ...]) -> Survey:
    rows = run.matrix.take(sorted(indices))
    return survey(Run(Matrix.holding(rows)))


@input_fact
def kept_cover(run: Run, indices: tuple[int, ...], start: int, stop: int) -> Cover:
    """Whether the rows at `indices` cover rows `start` to `stop - 1`."""
    gram = kept_survey(run, indices).gram
    found = cover(run.matrix.between(start, stop), gram, [index - start for index in indices])
    if found.holds:
        return found
    return Cover(found.highest, found.witness | {"row": found.witness["row"] + start})


def by_shard(indices: list[int], edges: tuple[int, ...]) -> list[tuple[tuple[int, ...], int, int]]:
    """Each shard's kept indices, its first row, and the row after its last."""
    return [
        (tuple(index for index in indices if start <= index < stop), start, stop)
        for start, stop in pairwise(edges)
    ]


def size_bounds(run: Run, indices: tuple[int, ...], *, by_our_rule: bool) -> list[Inequality]:
    """Both bounds on |S|, decided through integer powers. The sharper needs our own rule."""
    size, kept, whole = len(indices), kept_survey(run, indices), survey(run)
    witness = {"size": size, "rank": whole.rank, "largest_integer_entry": whole.largest}
    fits = size == 0 or 2**size <= (2 * whole.integer_ratio(size)) ** whole.rank
    bound = whole.integer_bound(size) if size else 0
    general = Inequality("r + r·log₂(|S|·d·M²/r)", size, "≤", bound, fits, witness, by_our_rule)
    if not by_our_rule:
        return [general]
    growth = kept.pdet / kept.volume
    doubled = 2 ** (size - kept.rank) <= growth
    witness = {"size": size, "rank": kept.rank, "pdet": kept.pdet, "volume": kept.volume}
    bound = kept.rank + log2(growth)
    return [Inequality("|S| ≤ r + log₂(pdet(G_S)/V)", size, "≤", bound, doubled, witness), general]
