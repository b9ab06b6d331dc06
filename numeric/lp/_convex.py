"""One row's ℓp sensitivity: the maximum of |⟨a, x⟩|^p/‖Px‖_p^p, a convex problem for p > 2."""

import numpy as np

from numeric.core.factor import Factor
from numeric.core.rows import Floats

_STEPS = 60


def sensitivity(
    factor: Factor, earlier: Floats, row: Floats, p: float
) -> tuple[float, float] | None:
    """The primal and the dual estimate, for a row in the span of the `earlier` rows."""
    rows, [target] = factor.whiten(earlier), factor.whiten(row)
    if (guess := _solved(rows, target, p)) is None:
        return None
    primal, dual = guess
    with np.errstate(all="ignore"):
        spill = len(rows) ** (1 / 2 - 1 / p) * np.linalg.norm(target - dual @ rows)
        lower = (abs(target @ primal) / np.linalg.norm(rows @ primal, p)) ** p
        return float(lower), float((np.linalg.norm(dual, p / (p - 1)) + spill) ** p)


def _solved(rows: Floats, target: Floats, p: float) -> tuple[Floats, Floats] | None:
    """Newton's method on ‖rows·x‖_p^p with ⟨target, x⟩ fixed: x, and c with rowsᵀc ≈ target."""
    with np.errstate(all="ignore"):
        if not 1e-100 < target @ target < 1e100:
            return None
        x = target / np.abs(rows @ target).max()
        for _ in range(_STEPS):
            image = rows @ x
            weights = np.abs(image) ** (p - 2)
            hessian = rows.T @ (rows * (weights + 1e-13)[:, None])
            towards = np.linalg.solve(hessian, target)
            step = towards * (target @ x) / (target @ towards) - x
            sizes = np.array([1, 1 / 2, 1 / 8, 1 / 32, 4]) / (p - 1)
            totals = (np.abs(image + np.outer(sizes, rows @ step)) ** p).sum(axis=1)
            x = x + sizes[totals.argmin()] * step
            x /= np.abs(rows @ x).max()
            if not totals.min() < (1 - 1e-13) * (weights @ image**2):
                break
        dual = (weights + 1e-13) * (rows @ towards)
    return (x, dual) if np.isfinite(x).all() and np.isfinite(dual).all() else None
