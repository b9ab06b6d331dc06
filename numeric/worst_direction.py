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
# Rows that are open after this many programs wait, since later rows may raise the bar past them.
# Once some wait, one program a run is enough to find that bar.
_PATIENCE = 16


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
        start = 0
        for block in stream(A)[1] if search.waiting() else ():
            search.revisit(factor.whiten(block), start)
            start += len(block)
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
        # For each run of rows that was left open: its first and last index, and an upper bound.
        self._postponed: list[tuple[int, int, float]] = []

    def waiting(self) -> list[tuple[int, int]]:
        bar = self.value * _GAIN
        return [(first, last) for first, last, bound in self._postponed if bound > bar]

    def revisit(self, rows: Floats, start: int) -> None:
        for first, last in self.waiting():
            skipped = max(first - start, 0)
            if len(inside := rows[skipped : max(last + 1 - start, 0)]):
                self.visit(inside, start + skipped, final=True)

    def visit(self, rows: Floats, start: int, *, final: bool = False) -> None:
        by_norm = np.sqrt(len(self._kept) * squared_norms(finite(rows, "a row's score")))
        live = np.flatnonzero(by_norm > self.value * _GAIN)
        live = live[~np.isin(start + live, self._indices)]
        step = max(_WEIGHT_ENTRIES // len(self._kept), 1)
        for first in range(0, len(live), step):
            some = live[first : first + step]
            patience = math.inf if final else 1 if self._postponed else _PATIENCE
            self._search(rows[some], start + some, patience)

    def _search(self, rows: Floats, indices: NDArray[np.intp], patience: float) -> None:
        rounds = 12 if self._work >= self._lp_cost and patience > 1 else 0
        upper, _ = descend(self._kept, rows, self.value * _GAIN, rounds)
        finite(upper, "a row's score")
        while len(live := np.flatnonzero(upper > self.value * _GAIN)):
            k = int(upper.argmax())
            row, index = rows[k], int(indices[k])
            if self._work < self._lp_cost:
                self.ceiling = max(self.ceiling, float(upper[k]))
                self._offer(row, index, descend(self._kept, row[None], 0, 12)[1][0])
                return
            if (patience := patience - 1) < 0:
                self._postponed.append((indices[live[0]], indices[live[-1]], upper[k]))
                return
            self._work -= self._lp_cost
            weights, direction = minimise_l1(self._kept, row)
            self._offer(row, index, direction)
            upper[live] = np.fmin(upper[live], self._by_support(rows[live], weights != 0))
            upper[k] = 0

    def _by_support(self, rows: Floats, support: NDArray[np.bool_]) -> Floats:
        """Rows near a solved one, as on a smooth curve, are best made of the same kept rows."""
        weights = rows @ np.linalg.pinv(self._kept[support])
        missed = squared_norms(rows - weights @ self._kept[support])
        return np.asarray(np.abs(weights).sum(axis=1) + np.sqrt(len(self._kept) * missed))

    def _offer(self, row: Floats, index: int, direction: Floats) -> None:
        direction = direction / np.abs(self._kept @ direction).max()
        if self.value * _GAIN < (height := abs(float(row @ direction))) < math.inf:
            self.value, self.row, self.direction = height, index, direction
