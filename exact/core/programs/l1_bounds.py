"""Proved upper bounds on min ‖c‖₁ with Bᵀc = a, for many rows a at once.

Any c gives one. If it misses a by a residual of score s against B, then the least-squares
correction has ℓ₂ norm √s, so the minimum is at most ‖c‖₁ + √(len(B)·s).
"""

import math

import numpy as np

from exact.core import rounding
from exact.core.block import Array, Block, Floats
from exact.core.whitener import UNDERFLOW, Whitener

_ROUNDS = 12
_STEPS_A_ROUND = 8


class L1Bounds:
    """Works on whitened rows, where B has nearly orthonormal columns."""

    def __init__(self, kept: Block, whitener: Whitener) -> None:
        self.whitener = whitener
        self.kept = whitener.apply(kept)

    def by_norm(self, whitened: Floats) -> Floats:
        """The bound for c = 0."""
        roots = np.sqrt(self.whitener.enclose(whitened)[1])
        return roots * (math.sqrt(len(self.kept)) * (1 + rounding.gamma(4)))

    def by_weights(self, whitened: Floats, weights: Floats, support: Array | None = None) -> Floats:
        """The bound for each row's own c, whatever floats those are. It is 0 off the `support`."""
        used = self.kept if support is None else self.kept[support]
        count, rank = self.kept.shape
        slack, eta = 1 + rounding.gamma(count + rank + 8), self.whitener.row_error()
        with np.errstate(all="ignore"):
            total = np.abs(weights).sum(axis=1) * slack
            missed = np.linalg.norm(whitened - weights @ used, axis=1) * slack
            # A row of B scores at most 1 against B, so it has length under 2 here.
            missed += eta * np.sqrt(self.whitener.enclose(whitened)[1]) + math.sqrt(UNDERFLOW)
            missed += (eta + 2 * rounding.gamma(count + 1)) * total
            repair = missed * math.sqrt(count * (1 + self.whitener.score_error()))
            bounds = (total + repair) * slack
        return np.where(np.isfinite(bounds), bounds, np.inf)

    def by_projection(self, whitened: Floats) -> Floats:
        """The bound for the least-squares c."""
        with np.errstate(all="ignore"):
            return self.by_weights(whitened, whitened @ self.kept.T)

    def by_support(self, whitened: Floats, support: Array) -> Floats:
        """The bound for the least-squares c on a few rows of B, such as a neighbour's best ones."""
        with np.errstate(all="ignore"):
            weights = whitened @ np.linalg.pinv(self.kept[support])
        return self.by_weights(whitened, weights, support)

    def by_descent(self, whitened: Floats, floor: float) -> Floats:
        """The bound after some steps towards the best c.

        Work on a row stops once it is under `floor`, or seems to be under another row.
        """
        upper = np.full(len(whitened), np.inf)
        live: Array = np.arange(len(whitened))
        with np.errstate(all="ignore"):
            point = whitened @ self.kept.T
            threshold = np.abs(point).mean(axis=1, keepdims=True)
            for _ in range(_ROUNDS):
                targets = whitened[live]
                for _ in range(_STEPS_A_ROUND):
                    point, weights, dual = self._step(point, threshold, targets)
                upper[live] = np.minimum(upper[live], self.by_weights(targets, weights))
                heights = (dual * targets).sum(axis=1) / np.abs(dual @ self.kept.T).max(axis=1)
                floor = float(np.fmax.reduce(heights, initial=floor))
                open_rows = upper[live] >= floor
                live, point, threshold = live[open_rows], point[open_rows], threshold[open_rows]
                if len(live) <= 1:
                    break
        return upper

    def steep_direction(self, whitened: Floats) -> Floats:
        """A guess at the best x for one row, in whitened coordinates."""
        with np.errstate(all="ignore"):
            point = whitened[None] @ self.kept.T
            threshold = np.abs(point).mean(axis=1, keepdims=True)
            for _ in range(_ROUNDS * _STEPS_A_ROUND):
                point, _, dual = self._step(point, threshold, whitened[None])
        return np.asarray(dual[0])

    def _step(self, point: Floats, threshold: Floats, targets: Floats) -> tuple[Floats, ...]:
        """One Douglas–Rachford step: the next point, a feasible c, and a multiple of x."""
        clipped = np.clip(point, -threshold, threshold)
        reflected = point - 2 * clipped
        dual = targets - reflected @ self.kept
        weights = reflected + dual @ self.kept.T
        return weights + clipped, weights, dual
