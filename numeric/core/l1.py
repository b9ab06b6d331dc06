"""min ‖c‖₁ with Qᵀc = y, for a matrix Q with orthonormal columns."""

import numpy as np

from numeric.core.rows import Floats


def minimise_l1(kept: Floats, target: Floats) -> tuple[Floats, Floats]:
    """The best c, and the x with ‖Qx‖∞ ≤ 1 that maximises ⟨y, x⟩."""
    from scipy.optimize import linprog

    size = float(np.abs(target).max()) or 1.0
    found = linprog(
        np.ones(2 * len(kept)),
        A_eq=np.hstack([kept.T, -kept.T]),
        b_eq=target / size,
        method="highs-ds",
        options={"presolve": False},
    )
    if found.status != 0:
        raise FloatingPointError(f"the linear program failed: {found.message}")
    return (found.x[: len(kept)] - found.x[len(kept) :]) * size, found.eqlin.marginals


def descend(kept: Floats, targets: Floats, floor: float, rounds: int) -> tuple[Floats, Floats]:
    """For each target, an upper bound on the minimum and a good x, by Douglas–Rachford steps.

    Work on a target stops once it is under `floor`.
    """
    point = targets @ kept.T
    upper, directions = np.abs(point).sum(axis=1), targets.copy()
    live = np.flatnonzero(upper > floor)
    point, threshold = point[live], upper[live, None] / len(kept)
    for _ in range(rounds):
        if len(live) == 0:
            break
        for _ in range(8):
            clipped = np.clip(point, -threshold, threshold)
            dual = targets[live] - (point - 2 * clipped) @ kept
            point = point - clipped + dual @ kept.T
        upper[live] = np.minimum(upper[live], np.abs(point - clipped).sum(axis=1))
        directions[live] = dual
        heights = (dual * targets[live]).sum(axis=1) / np.abs(dual @ kept.T).max(axis=1)
        still = upper[live] >= np.fmax.reduce(heights, initial=floor)
        live, point, threshold = live[still], point[still], threshold[still]
    return upper, directions
