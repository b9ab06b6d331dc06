"""Rows kept independently, each with a probability that follows its weight."""

import math

import numpy as np

from numeric.core.kept import row_draws
from numeric.core.rows import Floats


def rate_for(rank: int, p: float, eps: float, oversampling: float) -> float:
    """oversampling · r^max(0, p/2−1) · log₂(4r)/(ε·min(p, 1))²."""
    size = max(rank, 1)
    growth = math.pow(size, max(p / 2 - 1, 0)) * math.log2(4 * size)
    return oversampling * growth / (eps * min(p, 1)) ** 2


def drawn(weights: Floats, rate: float, seed: int) -> tuple[list[int], Floats]:
    """The kept rows and their inverse probabilities. A probability is min(1, rate·w)."""
    probabilities = np.minimum(rate * weights, 1)
    kept = np.flatnonzero(row_draws(seed, 0, len(weights)) < probabilities)
    return kept.tolist(), 1 / probabilities[kept]
