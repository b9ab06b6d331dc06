"""The true distortion Δ* = maxₓ ‖Ax‖∞ / ‖A_S x‖∞ of any set S of rows.

By duality it is the largest of one linear program a row: min ‖c‖₁ with A_Sᵀc = aᵢ. Proved
upper bounds discard nearly all rows, and the exact simplex method settles the rest.
"""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass

import numpy as np
from gmpy2 import mpq

from exact.core import rounding
from exact.core.block import Array, Block
from exact.core.gram import Gram
from exact.core.programs.worst_row import WorstRow
from exact.core.result import Result
from exact.core.rows import MatrixLike, checked_indices, rereadable, stream, take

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


def distortion(A: MatrixLike, indices: Iterable[int], *, lp_work: float = LP_WORK) -> Distortion:
    """Δ* for the rows at `indices`; 1 for a zero matrix. A linear program costs |S|·rank²."""
    A, chosen = rereadable(A), checked_indices(indices)
    kept = take(A, chosen)
    gram = Gram.of([kept], kept.columns)
    search = WorstRow(kept, chosen, gram, lp_work) if gram.rank else None
    for block, places in _other_rows(A, chosen):
        if len(outside := np.flatnonzero(gram.span.outside(block))):
            witness = gram.span.separating_direction(block[outside[:1]]).T.fractions()[0]
            return Distortion(None, int(places[outside[0]]), witness, False, None, None)
        if search is not None:
            search.visit(block, places)
    direction = [mpq(0)] * kept.columns
    if search is None:
        return Distortion(mpq(1), 0, direction, True, mpq(1), mpq(1))
    if search.waiting():
        for block, places in _other_rows(A, chosen):
            search.revisit(block, places)
    for pivot, [entry] in zip(gram.span.pivots, search.direction.fractions(), strict=True):
        direction[pivot] = entry
    if search.ceiling <= search.value:
        return Distortion(search.value, search.row, direction, True, search.value, search.value)
    upper = rounding.round_up(search.ceiling)
    return Distortion(None, search.row, direction, True, search.value, upper)


def _other_rows(A: MatrixLike, chosen: list[int]) -> Iterator[tuple[Block, Array]]:
    """A pass over the rows that are not chosen, with their indices."""
    start = 0
    for block in stream(A)[1]:
        places = np.arange(start, start + len(block))
        if (others := ~np.isin(places, chosen)).any():
            yield block if others.all() else block[others], places[others]
        start += len(block)
