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
