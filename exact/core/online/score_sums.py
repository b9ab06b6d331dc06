"""Proved bounds on the sum of the online scores of a run of rows, from whitened floats.

docs/internals/filter.md derives both methods.
"""

import math
from dataclasses import dataclass

import numpy as np

from exact.core import rounding
from exact.core.block import Floats
from exact.core.whitener import UNDERFLOW, Whitener


@dataclass(frozen=True)
class CappedSum:
    """Σ min(ℓ, 1) is between `lower` and `upper` + `ones`.

    Upper bounds that reach the cap are counted, so that ties add up without rounding.
    """

    lower: float
    upper: float
    ones: int

    @property
    def width(self) -> float:
        return self.upper + self.ones - self.lower

    @staticmethod
    def of(lower: Floats, upper: Floats) -> "CappedSum":
        """From bounds on each score."""
        slack, capped = 1 + rounding.gamma(len(lower) + 4), upper >= 1
        low = max(float(np.minimum(lower, 1).sum()) / slack - UNDERFLOW, 0)
        return CappedSum(low, float(upper[~capped].sum()) * slack, int(capped.sum()))


@dataclass(frozen=True)
class Remainder:
    """Σ (ℓ − ln(1 + ℓ)) is between `lower` and `upper`, and Σ ℓ is at least `least_sum`."""

    lower: float
    upper: float
    least_sum: float


def beyond_logarithms(whitener: Whitener, whitened: Floats) -> Remainder | None:
    """What the sum exceeds the growth of ln det by. None unless all scores are small."""
    lower, upper = whitener.enclose(whitened)
    if upper.max() > 1 / 2:
        return None
    count, rank = whitened.shape
    slack = 1 + rounding.gamma(count + rank + 12)
    mass = float(upper.sum()) * slack
    spectral = float(np.abs(whitened.T @ whitened).sum(axis=1).max()) * slack
    spectral += rounding.gamma(count + 2) * mass
    norm = math.sqrt(spectral) + whitener.row_error() * math.sqrt(mass)
    growth = (1 + norm**2 * (1 + whitener.score_error())) * slack
    with np.errstate(under="ignore"):
        least = lower / growth
        low = float((least * least) @ (1 / 2 - least / 3)) / slack
        high = float(upper @ upper) / 2 * slack
    return Remainder(max(low - UNDERFLOW, 0), high + UNDERFLOW, float(least.sum()) / slack)
