"""Hints for whoever proves that no row is worse than Δ*. They prove nothing themselves."""

from __future__ import annotations

from functools import cached_property
from typing import Any

import numpy as np
from gmpy2 import mpq

from exact.core.block import Block, Floats
from exact.core.gram import Gram
from exact.core.programs.l1_bounds import L1Bounds
from exact.core.programs.l1_simplex import float_optimum, minimise_l1
from exact.core.programs.vertex import corner_preference

_MARGIN = 1e-4


class WeightHints:
    """Weights c with A_Sᵀc = a and a small ‖c‖₁, for rows a in the span of the `kept` rows A_S."""

    def __init__(self, kept: Block) -> None:
        self._kept = kept

    @cached_property
    def _gram(self) -> Gram:
        return Gram.of([self._kept], self._kept.columns)

    @cached_property
    def _bounds(self) -> L1Bounds:
        return L1Bounds(self._kept, self._gram.whitener(2.0**-20))

    def approximate(self, rows: Block, bound: mpq) -> Floats:
        """A row of finite weights for each row, with ‖c‖₁ under `bound` where that is cheap."""
        best = np.zeros((len(rows), len(self._kept)))
        if self._gram.rank == 0:
            return best
        basis, goal = self._bounds.kept, float(min(bound, 2**1000)) * (1 - _MARGIN)
        with np.errstate(all="ignore"):
            targets = self._bounds.whitener.apply(rows)
            best = targets @ basis.T
            live = np.flatnonzero(np.abs(best).sum(axis=1) > goal)
            point = best[live]
            threshold = np.abs(point).mean(axis=1, keepdims=True)
            for _ in range(200):
                point, weights, _ = self._bounds._step(point, threshold, targets[live])
                best[live] = weights
                still = np.abs(weights).sum(axis=1) > goal
                live, point, threshold = live[still], point[still], threshold[still]
            for k in live[:16]:
                if guess := float_optimum(basis, targets[k]):
                    best[k] = guess[0]
            best += (targets - best @ basis) @ basis.T
        return np.where(np.isfinite(best), best, 0)

    def basis(self, row: Block) -> list[int]:
        """Positions of independent kept rows that give the one `row` with the least ‖c‖₁."""
        if self._gram.rank == 0:
            return []
        whitened, pivots = self._bounds.kept, self._gram.span.pivots
        guess = float_optimum(whitened, self._bounds.whitener.apply(row)[0])
        start = corner_preference(whitened, guess)
        return minimise_l1(self._kept[:, pivots], row[:, pivots], *start).basis


def hints_of(result: Any, kept: Block) -> WeightHints:
    """Hints for `kept`, with whatever the search behind `result`, a `Distortion`, has found."""
    return WeightHints(kept)
