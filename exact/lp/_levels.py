"""The ℓp sketch's weights. A row at level k has the weight 2⁻ᵏ."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import lru_cache
from typing import Any

import numpy as np
from flint import arb
from gmpy2 import mpq

from exact.core import balls, rounding
from exact.core.block import Array, Floats
from exact.core.kept import in_range
from exact.core.lewis.ranges import MAX_P

# No floor 1/(i + 1)² is under 2 to minus this power.
_DEEPEST = 128


def checked_p(p: Any) -> mpq:
    return in_range("p", p, f"in (2, {MAX_P}]", lambda value: 2 < value <= MAX_P)


@dataclass
class Levels:
    """The least power of 2 from s^((p−2)/4) up, with s the score held in [1/(i + 1)², 1]."""

    p: mpq
    first_row: int
    one: int = 0

    def code(self, score: mpq, position: int) -> int:
        floor = mpq(1, (self.first_row + position + 1) ** 2)
        return level_of(min(max(score, floor), mpq(1)), self.p)

    def codes(self, scores: Floats, positions: Array) -> Array:
        by_score = np.searchsorted(_negated_thresholds(self.p), -scores, side="right")
        return np.asarray(np.minimum(by_score, self._floor_levels(positions)))

    def coefficient(self, code: int) -> mpq:
        return mpq(1, 4**code)

    def floats(self, codes: Array) -> Floats:
        with np.errstate(under="ignore"):
            return np.asarray(np.ldexp(1.0, -2 * codes.astype(np.int32)))

    def _floor_levels(self, positions: Array) -> Array:
        floors, thresholds = (
            -1 / (self.first_row + positions + 1.0) ** 2,
            _negated_thresholds(self.p),
        )
        levels = np.searchsorted(thresholds, floors * (1 + 2.0**-44))
        for near in np.flatnonzero(levels != np.searchsorted(thresholds, floors * (1 - 2.0**-44))):
            levels[near] = self.code(mpq(0), int(positions[near]))
        return np.asarray(levels)


def level_of(score: mpq, p: mpq) -> int:
    """⌊(p−2)/4 · log₂(1/score)⌋, for a score in (0, 1]."""
    exponent = rounding.magnitude(score) - 1
    if score == mpq(2) ** exponent:
        return int((2 - p) * exponent // 4)
    # The logarithm is irrational, so some precision separates the product from the integers.
    bits = 64
    while True:
        with balls.precision(bits):
            depth = balls.ball((2 - p) / 4) * balls.ball(score).log() / arb(2).log()
            if (level := depth.floor().unique_fmpz()) is not None:
                return int(level)
        bits *= 4


def mass_power(counts: Mapping[int, int], p: mpq, exponent: mpq) -> mpq:
    """An upper bound on max(T, 1)^exponent, from the number of rows at each level."""
    if sum(counts.values()) <= 1:
        return mpq(1)
    with balls.precision(128):
        step = balls.ball(2 * p / (2 - p))
        mass = sum((count * arb(2) ** (k * step) for k, count in sorted(counts.items())), arb(0))
        return rounding.round_up(balls.ends(mass ** balls.ball(exponent))[1])


@lru_cache(maxsize=16)
def _negated_thresholds(p: mpq) -> Floats:
    """Ascending. A score is at level k or deeper if it is at most the k-th threshold."""
    with balls.precision(96):
        step, levels = balls.ball(4 / (2 - p)), range(1, int(_DEEPEST * (p - 2) / 4) + 1)
        return np.array([-float(balls.ends(arb(2) ** (k * step))[0]) for k in levels], np.float64)
