"""The sum of the scores, and the keep rule, for rows in the span that are cut to its pivots."""

from collections.abc import Iterable, Sequence

import numpy as np
from gmpy2 import mpq

from proofs_checks.kernel.floats import Ends, gamma
from proofs_checks.kernel.frame import exact_scores
from proofs_checks.kernel.matrices import Exact, binary_exponent
from proofs_checks.kernel.survey import Stream
from proofs_checks.kernel.walk import Chunk, Walk

# Bounds this close that still hold 1 between them are taken for a tie, and solved exactly.
_TIE = 1e-4


def score_sum(gram: Exact, blocks: Iterable[Exact], width: float, count: int) -> Ends:
    """Bounds on Σ min(score, 1) for at most `count` rows, about 2·width·(the sum + 1) apart."""
    total = [mpq(0), mpq(0)]
    walk = Walk(gram, width / 4)
    width = max(width, 32 * walk.frame.accuracy)

    def narrow(chunk: Chunk, lower: float, upper: float) -> bool:
        return upper - lower <= width * (lower + (1 + float(total[0])) * len(chunk.rows) / count)

    def settle(chunk: Chunk) -> bool:
        ends = chunk.total()
        if not narrow(chunk, *ends):
            lower, upper = (float(np.minimum(side, 1).sum()) for side in chunk.each())
            ends = lower * (1 - gamma(len(chunk.rows))), upper * (1 + gamma(len(chunk.rows)))
        if narrow(chunk, *ends):
            lower, upper = map(mpq, ends)
        elif len(chunk.rows) == 1:
            lower, upper = _outward(min(chunk.exact(0), mpq(1)), 64)
        else:
            return False
        total[:] = total[0] + lower, total[1] + upper
        return True

    for rows in blocks:
        walk.through(rows, np.ones(len(rows), bool), settle)
    return total[0], total[1]


def sum_by_definition(gram: Exact, blocks: Iterable[Exact], bits: int | None) -> Ends:
    """The same sum at the price of an exact solve a row: to that many bits, or else exactly."""
    lower = upper = mpq(0)
    for rows in blocks:
        for position in np.flatnonzero(rows.nonzero().any(axis=1)).tolist():
            score = min(exact_scores(gram, rows[[position]])[0], mpq(1))
            low, high = (score, score) if bits is None else _outward(score, bits)
            lower, upper, gram = lower + low, upper + high, gram + rows[[position]].gram()
    return lower, upper


def _outward(number: mpq, bits: int) -> Ends:
    step = mpq(2) ** (binary_exponent(number) - bits)
    return number // step * step, -(-number // step) * step


def first_misjudged(gram: Exact, stream: Stream, kept: Sequence[int]) -> tuple[int, mpq] | None:
    """The first row that is kept with a score under 1, or dropped with more, and that score."""
    walk, faults = Walk(gram, _TIE / 64), list[tuple[int, mpq]]()

    def settle(chunk: Chunk) -> bool:
        lower, upper = chunk.each()
        doubtful = np.flatnonzero(~np.where(chunk.joins, lower >= 1, upper < 1))
        if len(chunk.rows) > 1 and not (lower >= (1 - _TIE) * upper)[doubtful].all():
            return False
        for position in doubtful.tolist():
            if not faults and ((score := chunk.exact(position)) >= 1) != chunk.joins[position]:
                faults.append((chunk.start + position, score))
        return True

    for places, rows in stream:
        walk.through(rows, np.isin(places, kept), settle)
        if faults:
            return int(places[faults[0][0]]), faults[0][1]
    return None
