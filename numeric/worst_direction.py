"""The true distortion Δ* = maxₓ ‖Ax‖∞ / ‖A_S x‖∞ of any set S of rows.

By duality it is the largest of one linear program a row: min ‖c‖₁ with A_Sᵀc = aᵢ. Upper
bounds discard nearly all rows, and the simplex method settles the rest.
"""

from bisect import bisect_left
from collections.abc import Iterable, Iterator
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from numeric.core.factor import TOLERANCE, Factor
from numeric.core.programs.worst_row import WorstRow
from numeric.core.result import Result
from numeric.core.rows import Floats, MatrixLike, checked_indices, rereadable, stream, take

LP_WORK = 1e9


@dataclass(frozen=True, repr=False, eq=False)
class Distortion(Result):
    """Δ* is `value`, and |⟨A[row], direction⟩| = value · ‖A_S·direction‖∞.

    If S does not span A, `spans` is False, the three numbers are None, and A_S kills
    `direction` while A[row] does not. If `lp_work` ran out, `value` is None,
    lower ≤ Δ* ≤ upper, and `row` and `direction` attain `lower`.
    """

    value: float | None
    row: int
    direction: Floats
    spans: bool
    lower: float | None
    upper: float | None


def distortion(
    A: MatrixLike,
    indices: Iterable[int],
    *,
    lp_work: float = LP_WORK,
    tolerance: float = TOLERANCE,
) -> Distortion:
    """The true distortion Δ* of the rows S at `indices`: the largest ‖Ax‖∞ / ‖A_S x‖∞ over all x.

    The result is an estimate, and nothing about it is proved. A zero matrix has Δ* = 1. For the
    rows that `linf_coreset` keeps, Δ* ≤ √|S|.

    Args:
        A: The matrix. It is read several times, so the rows of an iterator are held in memory.
        indices: The rows of S, counted from 0. Order and repeats do not matter.
        lp_work: A limit on the search for the worst row. The default allows about half a minute.
            When it runs out, the result is an enclosure of Δ*, which is also what 0 gives.
        tolerance: The rank tolerance, as in `rank`.

    Returns:
        A `Distortion`. `value` is Δ*, or None if S does not span A or the work ran out. `row` and
        `direction` attain it, `spans` says whether S spans A, and `lower` and `upper` enclose Δ*.

    Example:
        >>> import numeric
        >>> found = numeric.distortion([[2, 0], [0, 2], [1, 2]], [0, 1])
        >>> round(found.value, 9), found.row
        (1.5, 2)
    """
    A, chosen = rereadable(A), checked_indices(indices)
    kept = take(A, chosen)
    factor, search = Factor.of([kept], kept.shape[1], tolerance), None
    with np.errstate(all="ignore"):
        value, ceiling, (row, direction) = 1.0, 0.0, _attaining_one(kept, chosen)
        for block, places in _other_rows(A, chosen):
            if len(outside := np.flatnonzero(factor.outside(block))):
                witness = factor.span.separating_direction(block[outside[0]])
                return Distortion(None, int(places[outside[0]]), witness, False, None, None)
            if factor.rank:
                search = search or WorstRow(factor.whiten(kept), lp_work, chosen[-1] + 1)
                search.visit(factor.whiten(block), places)
        if search is not None:
            search.finish()
            value, ceiling = search.value, search.ceiling
            if search.direction is not None:
                row, direction = search.row, factor.inverse() @ search.direction
    if ceiling <= value:
        return Distortion(value, row, direction, True, value, value)
    return Distortion(None, row, direction, True, value, ceiling)


def _attaining_one(kept: Floats, chosen: list[int]) -> tuple[int, Floats]:
    """Every direction attains 1, at the kept row that is highest along it. An axis is simplest."""
    direction = np.zeros(kept.shape[1])
    if not kept.any():
        return 0, direction
    column = int(kept.any(axis=0).argmax())
    entries = np.abs(kept[:, column])
    direction[column] = 1 / entries.max()
    return chosen[int(entries.argmax())], direction


def _other_rows(A: MatrixLike, chosen: list[int]) -> Iterator[tuple[Floats, NDArray[np.intp]]]:
    """A pass over the rows that are not chosen, with their indices."""
    start = 0
    for block in stream(A)[1]:
        places, others = np.arange(start, start + len(block)), np.ones(len(block), bool)
        inside = chosen[bisect_left(chosen, start) : bisect_left(chosen, start + len(block))]
        others[[index - start for index in inside]] = False
        if others.any():
            yield block if others.all() else block[others], places[others]
        start += len(block)
