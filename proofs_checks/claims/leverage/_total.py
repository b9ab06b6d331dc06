"""The kernel's enclosure of the sum of the online scores."""

from collections.abc import Iterable

import numpy as np
from gmpy2 import mpq

from proofs_checks.claims.common.reals import Ends
from proofs_checks.claims.common.streams import on_pivots
from proofs_checks.claims.common.survey import COSTLY_RANK, survey
from proofs_checks.kernel.floats import Array
from proofs_checks.kernel.matrices import Exact
from proofs_checks.kernel.online import Chunk, score_sum, sum_by_definition
from proofs_checks.runs.run import Part, Run, input_fact

# Up to this many rows in the span, and this rank, the sum is a fraction.
_FEW_ROWS, _LOW_RANK = 24, 16
_MOST_ROWS_HELD = 2**20


def total_score(run: Run, bits: int = 64) -> Ends:
    """About 10⁻⁶ wide in relative terms. Asked for many bits, it costs an exact solve a row."""
    facts = survey(run)
    if facts.rank in (0, facts.rows):
        return mpq(facts.rank), mpq(facts.rank)
    if facts.rows - facts.rank <= _FEW_ROWS and facts.rank <= _LOW_RANK:
        parts = _by_definition(run, None)
    else:
        parts = _by_definition(run, bits) if bits > 256 else [ends for ends, _ in _in_floats(run)]
    return added([(mpq(facts.rank), mpq(facts.rank)), *parts])


def added(parts: Iterable[Ends]) -> Ends:
    lower, upper = zip(*parts, strict=True)
    return sum(lower), sum(upper)


def score_bounds(run: Run) -> list[Array] | None:
    """For each part, a line of lower and one of upper bounds on the scores of its rows in the span.

    The sum leaves them behind where a second walk would be dear. Elsewhere there are none.
    """
    return [np.hstack(held) for _, held in _in_floats(run)] if _holds_bounds(run) else None


def _holds_bounds(run: Run) -> bool:
    return survey(run).rank > COSTLY_RANK and run.matrix.rows <= _MOST_ROWS_HELD


@input_fact
def _in_floats(run: Run) -> list[tuple[Ends, list[Array]]]:
    facts = survey(run)
    # The bounds on the rounding errors grow with the rank.
    width = 8e-7 if facts.rank <= 256 else 4e-4
    start = facts.grams, facts.basis_indices, facts.span.pivots
    return run.each_part(_walk_part, *start, width, facts.rows, _holds_bounds(run))


def _walk_part(
    part: Part,
    grams: list[Exact],
    basis: list[int],
    pivots: list[int],
    width: float,
    count: int,
    hold: bool,
) -> tuple[Ends, list[Array]]:
    blocks, held = (rows for _, rows in on_pivots(part, basis, pivots)), [np.zeros((2, 0))]

    def keep(chunk: Chunk) -> None:
        lower, upper = chunk.bounds
        rough = (lower < 0.999 * upper - 1e-6).any()
        held.append(np.array(chunk.each() if rough else chunk.bounds))

    return score_sum(grams[part.index], blocks, width, count, keep if hold else id), held


@input_fact
def _by_definition(run: Run, bits: int | None) -> list[Ends]:
    facts = survey(run)
    return run.each_part(_solve_part, facts.grams, facts.basis_indices, facts.span.pivots, bits)


def _solve_part(
    part: Part, grams: list[Exact], basis: list[int], pivots: list[int], bits: int | None
) -> Ends:
    blocks = (rows for _, rows in on_pivots(part, basis, pivots))
    return sum_by_definition(grams[part.index], blocks, bits)
