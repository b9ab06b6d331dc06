"""The true distortion Δ* = maxₓ ‖Ax‖∞ / ‖A_S x‖∞ of any set S of rows.

By duality it is the largest of one linear program a row: min ‖c‖₁ with A_Sᵀc = aᵢ. Proved
upper bounds discard nearly all rows, and the exact simplex method settles the rest.
"""

from bisect import bisect_left
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field

import numpy as np
from gmpy2 import mpq

from exact.core import rounding
from exact.core.block import Array, Block
from exact.core.programs.hints import WeightHints
from exact.core.programs.worst_row import WorstRow
from exact.core.result import Result
from exact.core.rows import MatrixLike, checked_indices, rereadable, stream, take
from exact.core.span import Span

LP_WORK = 1e9


@dataclass(frozen=True, repr=False)
class Distortion(Result):
    """Δ* is `value`, and |⟨A[row], direction⟩| = value · ‖A_S·direction‖∞.

    If S does not span A, `spans` is False, the three numbers are None, and A_S kills
    `direction` while A[row] does not. If `lp_work` ran out, `value` is None,
    lower ≤ Δ* ≤ upper, and `row` and `direction` attain `lower`.
    """

    value: mpq | None
    row: int
    direction: list[mpq]
    spans: bool
    lower: mpq | None
    upper: mpq | None
    _hints: WeightHints | None = field(default=None, repr=False, compare=False)


def distortion(A: MatrixLike, indices: Iterable[int], *, lp_work: float = LP_WORK) -> Distortion:
    """The true distortion Δ* of the rows S at `indices`: the largest ‖Ax‖∞ / ‖A_S x‖∞ over all x.

    Δ* is exact, and so is the direction that attains it. Of several worst rows, the first is
    reported. A zero matrix has Δ* = 1. For the rows that `linf_coreset` keeps, Δ* ≤ √|S|.

    Args:
        A: The matrix. It is read several times, so the rows of an iterator are held in memory.
        indices: The rows of S, counted from 0. Order and repeats do not matter.
        lp_work: A limit on the search for the worst row. The default allows about half a minute.
            When it runs out, the result is a proved enclosure of Δ*, which is also what 0 gives.

    Returns:
        A `Distortion`. `value` is Δ*, or None if S does not span A or the work ran out. `row` and
        `direction` attain it, `spans` says whether S spans A, and `lower` and `upper` enclose Δ*.

    Example:
        >>> import exact
        >>> found = exact.distortion([[2, 0], [0, 2], [1, 2]], [0, 1])
        >>> print(found.value, found.row, *found.direction)
        3/2 2 1/2 1/2
    """
    A, chosen = rereadable(A), checked_indices(indices)
    kept = take(A, chosen)
    hints, (row, direction) = WeightHints(kept), _attaining_one(kept, chosen)
    # Where every row is kept, no Gram matrix is needed.
    if next(_other_rows(A, chosen), None) is None:
        return Distortion(mpq(1), row, direction, True, mpq(1), mpq(1), hints)
    span, search = Span(kept.columns), None
    if (programs := hints.programs) is not None:
        span, search = programs.gram.span, WorstRow(programs, lp_work, chosen[-1] + 1)
    for block, places in _other_rows(A, chosen):
        if len(outside := np.flatnonzero(span.outside(block))):
            witness = span.separating_direction(block[outside[:1]]).T.fractions()[0]
            return Distortion(None, int(places[outside[0]]), witness, False, None, None)
        if search is not None:
            search.visit(block, places)
    value, ceiling = mpq(1), mpq(0)
    if search is not None:
        search.finish()
        value, ceiling = search.value, search.ceiling
        if search.direction is not None:
            row, direction = search.row, search.direction
    if ceiling <= value:
        return Distortion(value, row, direction, True, value, value, hints)
    return Distortion(None, row, direction, True, value, rounding.round_up(ceiling), hints)


def _attaining_one(kept: Block, chosen: list[int]) -> tuple[int, list[mpq]]:
    """Every direction attains 1, at the kept row that is highest along it. An axis is simplest."""
    direction = [mpq(0)] * kept.columns
    if not kept.peak:
        return 0, direction
    column = int(kept.T.nonzero_rows().argmax())
    entries = [abs(entry) for [entry] in kept[:, column : column + 1].fractions()]
    direction[column] = 1 / max(entries)
    return chosen[entries.index(max(entries))], direction


def _other_rows(A: MatrixLike, chosen: list[int]) -> Iterator[tuple[Block, Array]]:
    """A pass over the rows that are not chosen, with their indices."""
    start = 0
    for block in stream(A)[1]:
        places, others = np.arange(start, start + len(block)), np.ones(len(block), bool)
        inside = chosen[bisect_left(chosen, start) : bisect_left(chosen, start + len(block))]
        others[[index - start for index in inside]] = False
        if others.any():
            yield block if others.all() else block[others], places[others]
        start += len(block)
