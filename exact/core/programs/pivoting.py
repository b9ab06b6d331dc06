"""The simplex method in floats, for min ‖c‖₁ with Qᵀc = y. Its basis is a guess for the exact one.

Q is dense and has orthonormal columns. General solvers expect sparse rows, and take many times
as long on hundreds of dense ones.
"""

from dataclasses import dataclass

import numpy as np

from exact.core.block import Array, Floats
from exact.core.programs.descent import descend

# Real data is degenerate: many weights of a basis are 0. A nudge to y gives each of them a sign.
_NUDGE = 1e-10
_SLACK = 1e-12
_PIVOTS_AN_INVERSE = 128
_WARM_STEPS = 256


@dataclass(frozen=True)
class Corner:
    """Q[basis]ᵀ·weights ≈ y. The x with Q[basis]·x = signs seems to have ‖Qx‖∞ ≤ 1."""

    basis: Array
    weights: Floats
    signs: Array


def best_corner(kept: Floats, target: Floats) -> Corner | None:
    """None where floats break down."""
    rank, size = kept.shape[1], float(np.abs(target).max())
    if not 0 < size < np.inf:
        return None
    nudged = target / size + _NUDGE * np.random.default_rng(0).uniform(-1, 1, rank)
    basis = _first_basis(kept, nudged)
    with np.errstate(all="ignore"):
        for _ in range(4 + rank // 4):
            try:
                inverse = np.asfortranarray(np.linalg.inv(kept[basis]))
            except np.linalg.LinAlgError:
                return None
            if _pivot(kept, nudged, basis, inverse) == 0:
                break
        else:
            inverse = np.linalg.pinv(kept[basis])
        return Corner(basis, target @ inverse, np.where(nudged @ inverse < 0, -1, 1))


def _first_basis(kept: Floats, target: Floats) -> Array:
    """Independent rows, with a strong preference for those that a descent gives weight to."""
    from scipy.linalg import lapack

    steps = min(_WARM_STEPS, 8 * kept.shape[1])
    found = descend(kept.astype(np.float32), target[None], 0, steps)
    sizes, heights = np.abs(found.weights[0]), np.abs(kept @ found.directions[0])
    preference = 1e-4 + (heights / (heights.max() or 1)) ** 16 + 1e3 * sizes / sizes.max()
    order = np.arange(len(kept))
    for k, other in enumerate(lapack.dgetrf(kept * preference[:, None])[1]):
        order[k], order[other] = order[other], order[k]
    return order[: kept.shape[1]]


def _pivot(kept: Floats, target: Floats, basis: Array, inverse: Floats) -> int:
    """Improve `basis` and its `inverse` in place for a while, and count the pivots."""
    from scipy.linalg import blas

    weights = target @ inverse
    for count in range(_PIVOTS_AN_INVERSE):
        signs = np.where(weights < 0, -1.0, 1.0)
        heights = kept @ (inverse @ signs)
        heights[basis] = 0
        entering = int(np.abs(heights).argmax())
        if not (gain := abs(heights[entering]) - 1) > _SLACK:
            return count
        change, sign = kept[entering] @ inverse, np.sign(heights[entering])
        # Weights may pass through 0, for as long as ‖c‖₁ goes on falling.
        falling = np.flatnonzero(sign * change * signs > 0)
        if len(falling) == 0:
            return count
        falling = falling[np.argsort(np.abs(weights[falling] / change[falling]))]
        passed = np.searchsorted(np.cumsum(2 * np.abs(change[falling])), gain)
        leaving = falling[min(int(passed), len(falling) - 1)]
        column, step = inverse[:, leaving] / change[leaving], weights[leaving] / change[leaving]
        weights -= step * change
        blas.dger(-1.0, column, change, a=inverse, overwrite_a=True)
        inverse[:, leaving], weights[leaving], basis[leaving] = column, step, entering
    return _PIVOTS_AN_INVERSE
