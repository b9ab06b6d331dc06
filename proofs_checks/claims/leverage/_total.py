"""The kernel's enclosure of the sum of the online scores."""

from gmpy2 import mpq

from proofs_checks.claims.common.reals import Ends
from proofs_checks.claims.common.streams import on_pivots
from proofs_checks.claims.common.survey import survey
from proofs_checks.kernel.matrices import Exact
from proofs_checks.kernel.online import score_sum, sum_by_definition
from proofs_checks.runs.run import Part, Run, input_fact

# Up to this many rows in the span, and this rank, the sum is a fraction.
_FEW_ROWS, _LOW_RANK = 24, 16


def total_score(run: Run, bits: int = 64) -> Ends:
    """About 10⁻⁶ wide in relative terms. Asked for many bits, it costs an exact solve a row."""
    facts = survey(run)
    if facts.rank in (0, facts.rows):
        return mpq(facts.rank), mpq(facts.rank)
    few = facts.rows - facts.rank <= _FEW_ROWS and facts.rank <= _LOW_RANK
    return _enclosed(run, None if few else bits if bits > 256 else 0)


@input_fact
def _enclosed(run: Run, bits: int | None) -> Ends:
    facts = survey(run)
    # The bounds on the rounding errors grow with the rank.
    width = 8e-7 if facts.rank <= 256 else 2e-4
    start = facts.grams, facts.basis_indices, facts.span.pivots
    parts = run.each_part(_part_sum, *start, bits, width, facts.rows)
    return facts.rank + sum(low for low, _ in parts), facts.rank + sum(high for _, high in parts)


def _part_sum(
    part: Part,
    grams: list[Exact],
    basis: list[int],
    pivots: list[int],
    bits: int | None,
    width: float,
    count: int,
) -> Ends:
    blocks = (rows for _, rows in on_pivots(part, basis, pivots))
    if bits == 0:
        return score_sum(grams[part.index], blocks, width, count)
    return sum_by_definition(grams[part.index], blocks, bits)
