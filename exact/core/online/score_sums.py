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


def by_pivots(whitener: Whitener, whitened: Floats, lower: Floats, upper: Floats) -> CappedSum:
    """The numbers 1 + ℓᵢ are the pivots of I + YYᵀ, which is at least I.

    `lower` and `upper` bound the rows' scores against the Gram matrix before the run.
    """
    from scipy.linalg import lapack

    count, rank = whitened.shape
    slack = 1 + rounding.gamma(count + 4)
    masses = np.cumsum(upper) * slack
    # The rows before it can shrink a score by at most this factor.
    lower = lower / (1 + np.concatenate([[0], masses[:-1]])) / slack
    if count > 1:
        mass = float(masses[-1])
        kernel = whitened @ whitened.T
        kernel.flat[:: count + 1] += 1
        factor = np.triu(lapack.dpotrf(kernel.T)[0])
        residual = factor.T @ factor - kernel
        error = 2 * (
            math.sqrt(np.vdot(residual, residual))
            + rounding.gamma(count + 2) * float(np.vdot(factor, factor))
            + rounding.gamma(rank + 2) * (mass + 1)
            + 3 * whitener.row_error() * math.sqrt(mass)
        )
        if error < 1 / 8:
            pivots, widen = factor.diagonal() ** 2, whitener.score_error()
            lower = np.maximum(lower, (pivots * (1 - error) - 1) * (1 - widen))
            upper = np.minimum(upper, (pivots * (1 + error) - 1) * (1 + widen))
    capped = upper >= 1
    low = float(np.minimum(lower, 1).sum()) / slack
    return CappedSum(
        max(low - UNDERFLOW, 0), float(upper[~capped].sum()) * slack, int(capped.sum())
    )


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
