"""The simplex method for min ‖c‖₁ with Qᵀc = y, where Q is dense and has orthonormal columns."""

import numpy as np
from numpy.typing import NDArray

from numeric.core.programs.descent import Descent
from numeric.core.rows import Floats

Basis = NDArray[np.intp]
# Real data is degenerate: many weights of a basis are 0. A nudge to y gives each of them a sign.
_NUDGE = 1e-10
_FEASIBLE = 1 + 1e-12
_PIVOTS_AN_INVERSE = 128


def best_corner(kept: Floats, target: Floats) -> tuple[Basis, Floats]:
    """The rows of Q that the best c uses, and the x with ‖Qx‖∞ ≤ 1 that maximises ⟨y, x⟩."""
    rank = kept.shape[1]
    target = target / np.abs(target).max() + np.random.default_rng(0).normal(0, _NUDGE, rank)
    basis = _likely_basis(kept, target)
    for _ in range(4 + rank // 4):
        inverse = np.asfortranarray(np.linalg.inv(kept[basis]))
        if not _exchange(kept, target, basis, inverse):
            break
        for _ in range(_PIVOTS_AN_INVERSE):
            if not _exchange(kept, target, basis, inverse):
                break
    return basis, inverse @ np.copysign(1, target @ inverse)


def _likely_basis(kept: Floats, target: Floats) -> Basis:
    """Gaussian elimination picks independent rows, and prefers those that a descent uses."""
    from scipy.linalg import lu

    descent = Descent(kept.astype(np.float32), target[None])
    descent.run(0, min(256, 8 * kept.shape[1]))
    sizes, heights = np.abs(descent.weights[0]), np.abs(kept @ descent.direction)
    preference = 1e-4 + (heights / heights.max()) ** 16 + 1e3 * sizes / sizes.max()
    return np.argsort(lu(kept * preference[:, None], p_indices=True)[0])[: kept.shape[1]]


def _exchange(kept: Floats, target: Floats, basis: Basis, inverse: Floats) -> bool:
    """Bring in the row that x violates most, if there is one, and update `inverse` in place."""
    from scipy.linalg import blas

    weights = target @ inverse
    heights = kept @ (inverse @ np.copysign(1, weights))
    heights[basis] = 0
    entering = int(np.abs(heights).argmax())
    change = kept[entering] @ inverse
    falling = np.flatnonzero(heights[entering] * change * np.copysign(1, weights) > 0)
    if abs(heights[entering]) <= _FEASIBLE or len(falling) == 0:
        return False
    # Weights may pass through 0, for as long as ‖c‖₁ goes on falling.
    falling = falling[np.argsort(np.abs(weights[falling] / change[falling]))]
    slopes = 1 - abs(heights[entering]) + 2 * np.cumsum(np.abs(change[falling]))
    leaving = falling[(slopes >= 0).argmax()]
    column = inverse[:, leaving] / change[leaving]
    blas.dger(-1.0, column, change, a=inverse, overwrite_a=True)
    inverse[:, leaving], basis[leaving] = column, entering
    return True
