"""Proved bounds on min ‖c‖₁ with Bᵀc = a, for many rows a at once.

Any c gives an upper bound. If it misses a by a residual of score s against B, then the
least-squares correction has ℓ₂ norm √s, so the minimum is at most ‖c‖₁ + √(len(B)·s).
"""

import math

import numpy as np

from exact.core import rounding
from exact.core.block import Array, Block, Floats
from exact.core.whitener import UNDERFLOW, UNDERFLOW_SINGLE, Whitener


class L1Bounds:
    """Works on whitened rows, where B has nearly orthonormal columns."""

    def __init__(self, kept: Block, whitener: Whitener) -> None:
        self.whitener = whitener
        self.kept = whitener.apply(kept)
        self.single = self.kept.astype(np.float32)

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
        """The bound for the least-squares c, in float32. Its residual is known without a look."""
        count, rank = self.kept.shape
        entry_error = rounding.gamma(rank + 2, np.float32) + 3 * self.whitener.row_error()
        share = 2 * self.whitener.delta + math.sqrt(rank) * entry_error
        with np.errstate(all="ignore"):
            weights = whitened.astype(np.float32) @ self.single.T
            total = np.abs(weights, out=weights).sum(axis=1, dtype=np.float64) + UNDERFLOW_SINGLE
            bounds = (total + share * self.by_norm(whitened)) * (1 + rounding.gamma(count + 4))
        return np.where(np.isfinite(bounds), bounds, np.inf)

    def by_support(self, whitened: Floats, support: Array) -> Floats:
        """The bound for the least-squares c on a few rows of B, such as a neighbour's best ones."""
        with np.errstate(all="ignore"):
            weights = whitened @ np.linalg.pinv(self.kept[support])
        return self.by_weights(whitened, weights, support)

    def from_below(self, whitened: Floats, direction: Floats) -> float:
        """A lower bound on one row's minimum, from any whitened x: ⟨a, x⟩ over ‖Bx‖∞."""
        error = 2 * (self.whitener.row_error() + rounding.gamma(len(direction) + 4))
        with np.errstate(all="ignore"):
            unit = direction / np.abs(direction).max()
            error *= np.linalg.norm(unit)
            root = np.sqrt(self.whitener.enclose(whitened[None])[1][0])
            height = abs(whitened @ unit) - error * root - len(unit) * math.sqrt(UNDERFLOW)
            bound = height / (np.abs(self.kept @ unit).max() + error) * (1 - rounding.gamma(8))
        return float(bound) if 0 < bound < np.inf else 0.0
