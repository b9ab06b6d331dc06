"""Rows from all over a long stream, for the identities that need an exact solve for each row."""

import numpy as np

from exact.core.rows import block_rows
from proofs_checks.claims.common.streams import as_block, rows_at
from proofs_checks.claims.common.survey import affordable_rows, basis_is_costly, survey
from proofs_checks.inputs.matrix import Matrix
from proofs_checks.runs.run import Run, fact

_MOST_CUT_COLUMNS = 16


@fact
def drawn(run: Run) -> Run:
    """The run itself if it is short enough, and otherwise the run on some of its rows, in order."""
    count, facts = affordable_rows(run), survey(run)
    if count >= run.matrix.rows:
        return run
    if basis_is_costly(run) and not run.limits.exact_rows and facts.largest.bit_length() <= 128:
        count = min(2 * count, run.matrix.rows - 1)
    places = _places(run, count)
    rows = rows_at(run, places)
    if count <= facts.rank:
        # With all their columns, hardly any of these rows would lie in the span of the others.
        fullest = np.argsort(-rows.nonzero().sum(axis=0), kind="stable")
        rows = rows.columns(sorted(fullest[: min(max(count // 2, 1), _MOST_CUT_COLUMNS)].tolist()))
    matrix = Matrix.holding(as_block(rows), run.matrix.name)
    return Run(matrix, run.parameters, run.limits, run.twin, made=run.made, places=tuple(places))


def _places(run: Run, count: int) -> list[int]:
    """The first and last rows, rises of rank, both sides of block edges, and seeded others."""
    n, rises = run.matrix.rows, survey(run).basis_indices
    random = np.random.default_rng(run.parameters.seed)
    edges = range(step := block_rows(run.matrix.columns), n, step)
    wanted = [0, n - 1, *(rises if len(rises) < count else _spread(rises, count // 4))]
    wanted += [edge + side for edge in _spread(list(edges), count // 12) for side in (-1, 0)]
    wanted += random.choice(n, count, replace=False).tolist()
    return sorted(list(dict.fromkeys(wanted))[:count])


def _spread(items: list[int], count: int) -> list[int]:
    """At most that many, evenly from the first to the last."""
    return [items[k] for k in np.linspace(0, len(items) - 1, min(count, len(items))).astype(int)]
