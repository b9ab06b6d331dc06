"""The ℓp sketch's weights. A row at level k has the weight 2⁻ᵏ."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from numeric.core.kept import in_range
from numeric.core.rows import Floats
from numeric.core.window import Positions

MAX_P = 1000


def checked_p(p: Any) -> float:
    return in_range("p", p, f"in (2, {MAX_P}]", lambda value: 2 < value <= MAX_P)


def weights_of(p: float, first_row: int, scores: Floats, positions: Positions) -> Floats:
    """The least power of 2 from s^((p−2)/4) up, with s the score held in [1/(i + 1)², 1]."""
    held = np.clip(scores, 1 / (first_row + positions + 1.0) ** 2, 1)
    levels = np.floor((2 - p) / 4 * np.log2(held)).astype(np.int32)
    if levels.max() > 1022:
        raise FloatingPointError("a row's weight is under float64's range")
    return np.asarray(np.ldexp(1.0, -levels))


def levels_of(weights: Floats) -> Positions:
    return np.asarray(1 - np.frexp(weights)[1], np.intp)


def mass_power(counts: Mapping[int, int], p: float, exponent: float) -> float:
    """max(T, 1)^exponent, with T = Σ wᵢ^(2p/(p−2)) from the number of rows at each level."""
    mass = sum(count * 2 ** (level * 2 * p / (2 - p)) for level, count in sorted(counts.items()))
    return float(max(mass, 1) ** exponent)
