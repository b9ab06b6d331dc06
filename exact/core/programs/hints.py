"""Hints for whoever proves that no row is worse than Δ*. They prove nothing themselves."""

from __future__ import annotations

from functools import cached_property
from typing import Any

import numpy as np
from gmpy2 import mpq

from exact.core.block import Array, Block, Floats
from exact.core.gram import Gram
from exact.core.programs.descent import descend
from exact.core.programs.pivoting import best_corner
from exact.core.programs.row_programs import RowPrograms

_MARGIN = 1e-4
# Weights this close to the bound may be the best there are.
_TIE = 1 + 1e-9
_FEW_STEPS, _MANY_STEPS = 16, 256
# For one call of `approximate`: the most programs that it solves, and known bases that it tries.
_PROGRAMS = 64


class WeightHints:
    """Weights c with A_Sᵀc = a and a small ‖c‖₁, for rows a in the span of the `kept` rows A_S."""

    def __init__(self, kept: Block) -> None:
        self._kept = kept

    def __reduce__(self) -> tuple[Any, ...]:
        """What was found can be found again, and is too large to send."""
        return WeightHints, (self._kept,)

    @cached_property
    def programs(self) -> RowPrograms | None:
        """None if the kept rows are all zero."""
        gram = Gram.of([self._kept], self._kept.columns)
        return RowPrograms(self._kept, gram) if gram.rank else None

    def approximate(self, rows: Block, bound: mpq) -> Floats:
        """A row of finite weights for each row, with ‖c‖₁ under `bound` where that is cheap."""
        found = np.zeros((len(rows), len(self._kept)))
        if self.programs is not None:
            step, limit = self.programs.rows_at_once, float(min(bound, 2**1000))
            with np.errstate(all="ignore"):
                for start in range(0, len(rows), step):
                    targets = self.programs.bounds.whitener.apply(rows[start : start + step])
                    _Fitting(self.programs, targets, found[start : start + step]).under(limit)
        return found

    def basis(self, row: Block) -> list[int]:
        """Positions of independent kept rows that give the one `row` with the least ‖c‖₁."""
        if (programs := self.programs) is None:
            return []
        if (known := programs.solved.get(tuple(row.fractions()[0]))) is not None:
            return list(known)
        guess = best_corner(programs.bounds.kept, programs.bounds.whitener.apply(row)[0])
        return list(programs.solve(row, guess).basis)


def hints_of(result: Any, kept: Block) -> WeightHints:
    """Hints for `kept`, with whatever the search behind `result`, a `Distortion`, has found."""
    hints = getattr(result, "_hints", None)
    if isinstance(hints, WeightHints) and _equal(hints._kept, kept):
        return hints
    return WeightHints(kept)


def _equal(left: Block, right: Block) -> bool:
    if left.values.shape != right.values.shape:
        return False
    if (left.denominator, left.values.dtype) == (right.denominator, right.values.dtype):
        return np.array_equal(left.values, right.values)
    return not (left - right).peak


class _Fitting:
    """Writes the best weights so far for whitened `targets` into `weights`."""

    def __init__(self, programs: RowPrograms, targets: Floats, weights: Floats) -> None:
        self._programs, self._targets, self._weights = programs, targets, weights
        self._kept, self._sums = programs.bounds.kept, np.where(targets.any(axis=1), np.inf, 0)

    def under(self, bound: float) -> None:
        if recalled := self._programs.recall(self._targets):
            self._try(np.array(list(recalled)), np.array(list(recalled.values()), np.float64))
        goal, tie = bound * (1 - _MARGIN), bound * _TIE
        self._descend(self._over(goal), goal, _FEW_STEPS)
        for basis in list(self._programs.solved.values())[-_PROGRAMS:]:
            self._try_basis(self._over(goal), np.array(basis))
        self._descend(self._over(tie), goal, _MANY_STEPS)
        untried = np.ones(len(self._targets), bool)
        for _ in range(_PROGRAMS):
            if len(live := np.flatnonzero((self._sums > tie) & untried)) == 0:
                break
            untried[live[0]] = False
            if (corner := best_corner(self._kept, self._targets[live[0]])) is not None:
                self._try_basis(live, corner.basis)
                # The bound is false, and this row is enough to show it.
                if self._sums[live[0]] > bound * (1 + _MARGIN):
                    break

    def _over(self, limit: float) -> Array:
        return np.flatnonzero(self._sums > limit)

    def _descend(self, live: Array, goal: float, steps: int) -> None:
        # Aiming a little lower leaves room for the correction.
        found = descend(
            self._programs.bounds.single, self._targets[live], goal * (1 - _MARGIN), steps
        )
        self._try(live, found.weights)

    def _try_basis(self, live: Array, basis: Array) -> None:
        if len(live):
            weights = np.zeros((len(live), len(self._kept)))
            weights[:, basis] = self._targets[live] @ np.linalg.pinv(self._kept[basis])
            self._try(live, weights)

    def _try(self, live: Array, weights: Floats) -> None:
        """Keep the weights that are better, once least squares has taken up their residual."""
        missed = self._targets[live] - weights @ self._kept
        # The residual is a millionth of the row, so float32 is enough to correct it.
        weights += missed.astype(np.float32) @ self._programs.bounds.single.T
        sums = np.abs(weights).sum(axis=1)
        better = sums < self._sums[live]
        self._weights[live[better]], self._sums[live[better]] = weights[better], sums[better]
