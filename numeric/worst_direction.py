"""The true distortion Δ* = maxₓ ‖Ax‖∞ / ‖A_S x‖∞ of any set S of rows.

By duality it is the largest of one linear program a row: min ‖c‖₁ with A_Sᵀc = aᵢ. Upper
bounds discard nearly all rows, and HiGHS settles the rest.
"""

import math
from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from numeric.core.factor import TOLERANCE, Factor, squared_norms
from numeric.core.l1 import descend, minimise_l1
from numeric.core.result import Result
from numeric.core.rows import Floats, MatrixLike, checked_indices, finite, rereadable, stream, take

LP_WORK = 1e9
_LEAST_LP_WORK = 100_000
# Each row under study holds a weight for every kept row.
_WEIGHT_ENTRIES = 2**21
# A row must promise more than rounding could, or each repeat would cost a linear program.
_GAIN = 1 + 1e-12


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
    """Δ* for the rows at `indices`; 1 for a zero matrix. A linear program costs |S|·rank²."""
    A, chosen = rereadable(A), checked_indices(indices)
    kept = take(A, chosen)
    factor = Factor.of([kept], kept.shape[1], tolerance)
    search = _WorstRow(factor.whiten(kept), chosen, lp_work) if factor.rank else None
    start = 0
    for block in stream(A)[1]:
        if len(outside := np.flatnonzero(factor.outside(block))):
            null = factor.frame[:, factor.rank :]
            witness = null @ (block[outside[0]] @ null)
            return Distortion(None, start + int(outside[0]), witness, False, None, None)
        if search is not None:
            with np.errstate(all="ignore"):
                search.visit(factor.whiten(block), start)
        start += len(block)
    if search is None:
        return Distortion(1.0, 0, np.zeros(factor.columns), True, 1.0, 1.0)
    with np.errstate(all="ignore"):
        direction = factor.whitener() @ search.direction
    if search.ceiling <= search.value:
        return Distortion(search.value, search.row, direction, True, search.value, search.value)
    return Distortion(None, search.row, direction, True, search.value, search.ceiling)


class _WorstRow:
    """Works on whitened rows, where the kept ones have orthonormal columns."""

    def __init__(self, kept: Floats, indices: list[int], lp_work: float) -> None:
        self._kept, self._indices, self._work = finite(kept, "a row's score"), indices, lp_work
        self._lp_cost = max(len(kept) * kept.shape[1] ** 2, _LEAST_LP_WORK)
        longest = int(squared_norms(kept).argmax())
        self.value, self.row, self.ceiling = 1.0, indices[longest], 0.0
        self.direction = kept[longest] / (kept[longest] @ kept[longest])

    def visit(self, rows: Floats, start: int) -> None:
        by_norm = np.sqrt(len(self._kept) * squared_norms(finite(rows, "a row's score")))
        live = np.flatnonzero(by_norm > self.value * _GAIN)
        live = live[~np.isin(start + live, self._indices)]
        step = max(_WEIGHT_ENTRIES // len(self._kept), 1)
        for first in range(0, len(live), step):
            self._search(rows, start, live[first : first + step])

    def _search(self, rows: Floats, start: int, live: NDArray[np.intp]) -> None:
        rounds = 12 if self._work >= self._lp_cost else 0
        upper, _ = descend(self._kept, rows[live], self.value * _GAIN, rounds)
        for k in np.argsort(-finite(upper, "a row's score"), kind="stable"):
            if upper[k] <= self.value * _GAIN:
                return
            row, index = rows[live[k]], start + int(live[k])
            if self._work < self._lp_cost:
                self.ceiling = max(self.ceiling, float(upper[k]))
                self._offer(row, index, descend(self._kept, row[None], 0, 12)[1][0])
                return
            self._work -= self._lp_cost
            self._offer(row, index, minimise_l1(self._kept, row)[1])

    def _offer(self, row: Floats, index: int, direction: Floats) -> None:
        direction = direction / np.abs(self._kept @ direction).max()
        if self.value * _GAIN < (height := abs(float(row @ direction))) < math.inf:
            self.value, self.row, self.direction = height, index, direction
