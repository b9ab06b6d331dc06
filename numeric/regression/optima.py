"""The offline optima of min ‖Ax − b‖_p, against which the paper's approximations are measured."""

import math
from dataclasses import dataclass
from typing import Any

import numpy as np

from numeric.core.factor import TOLERANCE
from numeric.core.result import Result
from numeric.core.rows import Floats, MatrixLike, finite
from numeric.regression import _solvers
from numeric.regression._problem import Problem, exponent, joined_rows, norm

_CLOSE = 2.0**-20


@dataclass(frozen=True, repr=False, eq=False)
class LeastSquaresFit(Result):
    """The shortest x that minimises ‖Ax − b‖₂, and that norm squared."""

    x: Floats
    residual_squared: float


@dataclass(frozen=True, repr=False, eq=False)
class OptimalFit(Result):
    """A best x and its residual's norm, with Aᵀ·dual ≈ 0 and ⟨b, dual⟩ ≈ residual."""

    x: Floats
    residual: float
    dual: Floats


@dataclass(frozen=True, repr=False, eq=False)
class EnclosedFit(Result):
    """`upper` is ‖Ax − b‖_p, and `lower` the bound that `dual` gives. Neither is proved."""

    x: Floats
    lower: float
    upper: float
    dual: Floats


def least_squares(A: MatrixLike, b: Any, *, tolerance: float = TOLERANCE) -> LeastSquaresFit:
    """The shortest x that minimises ‖Ax − b‖₂, for A of any rank.

    It comes from Householder's QR with column pivoting, on equilibrated columns.

    Args:
        A: The matrix, or its rows one after another.
        b: One number for each row of A.
        tolerance: The rank tolerance, as in `rank`.

    Returns:
        A `LeastSquaresFit`, with `x` and `residual_squared`.

    Example:
        >>> import numeric
        >>> fit = numeric.least_squares([[1, 0], [1, 1], [1, 2], [1, 3]], [0, 1, 4, 9])
        >>> [round(float(entry), 6) for entry in fit.x]
        [-1.0, 3.0]
    """
    problem = Problem(joined_rows(A, b), tolerance)
    return LeastSquaresFit(problem.coefficients(), problem.unscaled(norm(problem.rest, 2)) ** 2)


def minimax_fit(A: MatrixLike, b: Any, *, tolerance: float = TOLERANCE) -> OptimalFit:
    """An x that minimises the largest error ‖Ax − b‖∞.

    The residual is measured at the x returned, and is 0 if it is only rounding error.

    Args:
        A: The matrix, or its rows one after another.
        b: One number for each row of A.
        tolerance: The rank tolerance, as in `rank`.

    Returns:
        An `OptimalFit`, with `x`, its `residual`, and a `dual` vector y. Aᵀy = 0 and ⟨b, y⟩ =
        residual show that no x is better.

    Example:
        >>> import numeric
        >>> fit = numeric.minimax_fit([[1, 0], [1, 1], [1, 2], [1, 3]], [0, 1, 4, 9])
        >>> round(float(fit.residual), 6)
        1.0
    """
    fit = lp_fit(A, b, math.inf, tolerance=tolerance)
    return OptimalFit(fit.x, fit.upper, fit.dual)


def l1_fit(A: MatrixLike, b: Any, *, tolerance: float = TOLERANCE) -> OptimalFit:
    """An x that minimises the sum of the errors, ‖Ax − b‖₁.

    The residual is measured at the x returned, and is 0 if it is only rounding error.

    Args:
        A: The matrix, or its rows one after another.
        b: One number for each row of A.
        tolerance: The rank tolerance, as in `rank`.

    Returns:
        An `OptimalFit`, with `x`, its `residual`, and a `dual` vector y. Aᵀy = 0 and ⟨b, y⟩ =
        residual show that no x is better.

    Example:
        >>> import numeric
        >>> round(float(numeric.l1_fit([[1, 0], [1, 1], [1, 2], [1, 3]], [0, 1, 4, 9]).residual), 6)
        4.0
    """
    fit = lp_fit(A, b, 1, tolerance=tolerance)
    return OptimalFit(fit.x, fit.upper, fit.dual)


def lp_fit(A: MatrixLike, b: Any, p: Any, *, tolerance: float = TOLERANCE) -> EnclosedFit:
    """An x that nearly minimises ‖Ax − b‖_p, with bounds on the optimum.

    Up to rounding, lower ≤ the optimum ≤ ‖Ax − b‖_p = upper. Neither end is proved.

    Args:
        A: The matrix, or its rows one after another.
        b: One number for each row of A.
        p: The norm, from 1 up, or "inf".
        tolerance: The rank tolerance, as in `rank`.

    Returns:
        An `EnclosedFit`, with `x`, `lower`, `upper`, and the `dual` vector that gives `lower`.

    Example:
        >>> import numeric
        >>> fit = numeric.lp_fit([[1, 0], [1, 1], [1, 2], [1, 3]], [0, 1, 4, 9], p=2)
        >>> round(float(fit.lower), 6), round(float(fit.upper), 6)
        (2.0, 2.0)
    """
    p = exponent(p, "p", "in [1, ∞]", lambda value: value >= 1)
    rows = joined_rows(A, b)
    fit = _fitted(rows, p, tolerance)
    if not 0 < fit.upper < _CLOSE * norm(rows[:, -1], p):
        return fit
    # The last bits of x matter to so small a residual, and a fit of the residual mends them.
    step = _fitted(np.column_stack([rows[:, :-1], _residuals(rows, fit.x)]), p, tolerance)
    x = fit.x + step.x
    upper = norm(_residuals(rows, x), p)
    return EnclosedFit(x, min(fit.lower, upper), upper, fit.dual) if upper < fit.upper else fit


def _fitted(rows: Floats, p: float, tolerance: float) -> EnclosedFit:
    problem = Problem(rows, tolerance)
    frame, rest = problem.frame, problem.rest
    if problem.solved:
        return EnclosedFit(problem.coefficients(), 0.0, 0.0, rest)
    if p == 1:
        (shift, dual), conjugate = _solvers.least_deviations(frame, rest), math.inf
    elif p == math.inf:
        (shift, dual), conjugate = _solvers.minimax(frame, rest), 1
    else:
        (shift, dual), conjugate = _solvers.newton(frame, rest, min(p, 2.0**30)), p / (p - 1)
    if not np.isfinite(shift).all() or not dual.any():
        raise FloatingPointError("the solver broke down")
    x = problem.coefficients(shift)
    upper = norm(_residuals(rows, x), p)
    lower = problem.unscaled(rest @ dual / norm(dual, conjugate))
    return EnclosedFit(x, min(lower, upper), upper, dual)


def _residuals(rows: Floats, x: Floats) -> Floats:
    with np.errstate(all="ignore"):
        return np.asarray(finite(rows[:, -1] - rows[:, :-1] @ x, "a residual"))
