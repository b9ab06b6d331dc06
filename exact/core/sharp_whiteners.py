"""Whiteners whose error grows with the rows' condition number, and not with its square.

Each measures TᵀGT more finely than G in floats allows, and corrects T by what it finds.
docs/internals/filter.md derives the bounds.
"""

from collections.abc import Callable

import numpy as np

from exact.core import pairs, rounding
from exact.core.block import Block, Floats
from exact.core.whitener import (
    Scaled,
    Whitener,
    distance_from_identity,
    inverse_cholesky,
    length,
    proved,
    spread_of,
)

_CORRECTIONS = 2
# With columns scaled by up to 2 to this power either way, G fits in a pair of floats.
_RANGE = 200


def from_rows(rows: Block, scaled: Scaled) -> Whitener | None:
    """For G = rowsᵀ · rows: whiten the rows first, and only then multiply them."""
    floats = rounding.scaled_floats(rows, -scaled.exponents)
    count, size = floats.shape

    def measure(transform: Floats) -> tuple[Floats, float]:
        whitened = floats @ transform
        moved = rounding.gamma(size + 10) * spread_of(transform)
        return whitened.T @ whitened, 3 * moved + rounding.gamma(count + 2) * length(whitened) ** 2

    return _corrected(scaled, measure)


def from_pairs(matrix: Block, scaled: Scaled) -> Whitener | None:
    """For an exact G: take the product G·T, which nearly cancels, with more bits."""
    if np.abs(scaled.exponents).max() > _RANGE:
        return None
    scales = np.ldexp(1.0, -scaled.exponents)
    with np.errstate(under="ignore"):
        high, low = pairs.in_two(matrix) * np.outer(scales, scales)
    ones, missed = np.ones(len(high)), rounding.gamma(6)
    pair = pairs.Pair(high, low, ones * (1 + missed), ones * missed, ones * missed**2)

    def measure(transform: Floats) -> tuple[Floats, float]:
        [(half, errors)] = pairs.products([pair], np.array([transform, 0 * transform]))
        second = rounding.gamma(len(half) + 4) * length(transform) * length(half)
        return transform.T @ half, spread_of(transform) * length(errors) + second

    return _corrected(scaled, measure)


def _corrected(
    scaled: Scaled, measure: Callable[[Floats], tuple[Floats, float]]
) -> Whitener | None:
    """`measure` gives TᵀGT, and a bound on the norm of its error."""
    size = len(scaled.floats)
    if (transform := inverse_cholesky(scaled.floats)) is None:
        transform = inverse_cholesky(scaled.floats + np.eye(size) * (size * 2.0**-48))
    if transform is None:
        return None
    with np.errstate(all="ignore"):
        whitened, error = measure(transform)
        for _ in range(_CORRECTIONS):
            if distance_from_identity(whitened) <= error:
                break
            if (step := inverse_cholesky(whitened)) is None:
                return None
            transform = transform @ step
            whitened, error = measure(transform)
        return proved(transform, scaled.exponents, whitened, error)
