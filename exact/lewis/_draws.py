"""Rows kept independently, each with a probability that follows its weight."""

import math

from gmpy2 import mpq

from exact.core import balls, rounding
from exact.core.kept import row_draws

# A kept row's weight, the inverse of its probability, has about this many significant bits.
_BITS = 20


def rate_for(rank: int, p: mpq, eps: mpq, oversampling: mpq) -> mpq:
    """oversampling · r^max(0, p/2−1) · log₂(4r)/(ε·min(p, 1))², rounded up."""
    with balls.precision(64):
        size = balls.ball(max(rank, 1))
        growth = size ** balls.ball(min(max(p / 2 - 1, 0), 4096))
        factor = balls.ends(growth * (4 * size).log() / balls.ball(2).log())[1]
    return oversampling * factor / (eps * min(p, 1)) ** 2


def drawn(weights: list[mpq], rate: mpq, seed: int) -> tuple[list[int], list[mpq]]:
    """The kept rows and their inverse probabilities. A probability is at least min(1, rate·w)."""
    draws = row_draws(seed, 0, len(weights)).tolist()
    indices, inverses, twice = [], [], 2 * rate
    for index, (draw, weight) in enumerate(zip(draws, weights, strict=True)):
        if draw < twice * weight:
            inverse = max(_shortened(1 / (rate * weight)), mpq(1))
            if mpq(draw) * inverse < 1:
                indices.append(index)
                inverses.append(inverse)
    return indices, inverses


def _shortened(number: mpq) -> mpq:
    """Rounded down to `_BITS` significant bits."""
    exponent = rounding.magnitude(number)
    exponent -= number < mpq(2) ** (exponent - 1)
    unit = mpq(2) ** (exponent - _BITS)
    return math.floor(number / unit) * unit
