"""The offline optima of min ‖Ax − b‖_p, against which the paper's approximations are measured."""

import math
from dataclasses import dataclass
from typing import Any

import numpy as np
from gmpy2 import mpq

from exact.core.block import Block
from exact.core.products import product
from exact.core.programs.fit_bounds import dual_bound, norm_bounds, residuals, rows_over_one
from exact.core.programs.l1_simplex import minimise_l1
from exact.core.result import Result
from exact.core.rounding import round_down, round_up
from exact.core.rows import MatrixLike
from exact.regression import _guesses
from exact.regression._l1_descent import descend
from exact.regression._problem import Problem, exponent, joined_form, minimiser

# Beyond these, float64 cannot tell ℓp from ℓ1 or ℓ∞. They steer the guess, and not the bounds.
_GUESSED_RANGE = (1 + mpq(1, 2**40), 2**30)
# Room for a checker whose own bounds round a little differently.
_MARGIN = mpq(1, 2**44)


@dataclass(frozen=True, repr=False)
class LeastSquaresFit(Result):
    """The shortest x that minimises ‖Ax − b‖₂, and that norm squared."""

    x: list[mpq]
    residual_squared: mpq


@dataclass(frozen=True, repr=False)
class OptimalFit(Result):
    """A best x and its residual's norm. Aᵀ·dual = 0 and ⟨b, dual⟩ = residual prove it best."""

    x: list[mpq]
    residual: mpq
    dual: list[mpq]


@dataclass(frozen=True, repr=False)
class EnclosedFit(Result):
    """lower ≤ the optimum ≤ ‖Ax − b‖_p ≤ upper. The lower end comes from `dual`."""

    x: list[mpq]
    lower: mpq
    upper: mpq
    dual: list[mpq]


def least_squares(A: MatrixLike, b: Any) -> LeastSquaresFit:
    """The shortest x that minimises ‖Ax − b‖₂, for A of any rank.

    It comes from the normal equations, which lose nothing in exact arithmetic.

    Args:
        A: The matrix, or its rows one after another.
        b: One number for each row of A.

    Returns:
        A `LeastSquaresFit`, with `x` and `residual_squared`.

    Example:
        >>> import exact
        >>> fit = exact.least_squares([[1, 0], [1, 1], [1, 2], [1, 3]], [0, 1, 4, 9])
        >>> [round(float(entry), 6) for entry in fit.x]
        [-1.0, 3.0]
    """
    return LeastSquaresFit(*minimiser(joined_form(A, b)))


def minimax_fit(A: MatrixLike, b: Any) -> OptimalFit:
    """An x that minimises the largest error ‖Ax − b‖∞.

    The fit is exactly optimal, and comes with the proof.

    Args:
        A: The matrix, or its rows one after another.
        b: One number for each row of A.

    Returns:
        An `OptimalFit`, with `x`, its `residual`, and a `dual` vector y. Aᵀy = 0 and ⟨b, y⟩ =
        residual show that no x is better.

    Example:
        >>> import exact
        >>> fit = exact.minimax_fit([[1, 0], [1, 1], [1, 2], [1, 3]], [0, 1, 4, 9])
        >>> round(float(fit.residual), 6)
        1.0
    """
    problem = Problem(A, b)
    if problem.solved:
        return _without_error(problem)
    rows = problem.rows
    working, signs = _guesses.minimax_rows(problem.whitened(), problem.basis)
    target, order = Block.identity(rows.columns)[-1:], np.arange(len(working))
    while True:
        best = minimise_l1(rows[working], target, order, signs)
        if len(worst := rows_over_one(rows, best.direction)[: 4 * rows.columns]) == 0:
            break
        working, order = np.append(working, worst), np.array(best.basis)
        signs = np.where(product(rows[working], best.direction).values[:, 0] < 0, -1, 1)
    dual = [mpq(0)] * len(rows)
    for row, [weight] in zip(working[best.basis], best.weights.fractions(), strict=True):
        dual[row] = weight / best.value
    return OptimalFit(problem.coefficients(best.direction), 1 / best.value, dual)


def l1_fit(A: MatrixLike, b: Any) -> OptimalFit:
    """An x that minimises the sum of the errors, ‖Ax − b‖₁.

    The fit is exactly optimal, and comes with the proof.

    Args:
        A: The matrix, or its rows one after another.
        b: One number for each row of A.

    Returns:
        An `OptimalFit`, with `x`, its `residual`, and a `dual` vector y. Aᵀy = 0 and ⟨b, y⟩ =
        residual show that no x is better.

    Example:
        >>> import exact
        >>> round(float(exact.l1_fit([[1, 0], [1, 1], [1, 2], [1, 3]], [0, 1, 4, 9]).residual), 6)
        4.0
    """
    problem = Problem(A, b)
    if problem.solved:
        return _without_error(problem)
    direction, dual = descend(problem.rows, problem.whitened())
    residual, _ = norm_bounds(product(problem.rows, direction), 1)
    return OptimalFit(problem.coefficients(direction), residual, dual)


def lp_fit(A: MatrixLike, b: Any, p: Any) -> EnclosedFit:
    """An x that nearly minimises ‖Ax − b‖_p, with bounds on the optimum.

    lower ≤ the optimum ≤ ‖Ax − b‖_p ≤ upper is proved. At p = 1 and ∞ the ends are equal.

    Args:
        A: The matrix, or its rows one after another.
        b: One number for each row of A.
        p: The norm, from 1 up, or "inf".

    Returns:
        An `EnclosedFit`, with `x`, `lower`, `upper`, and the `dual` vector that gives `lower`.

    Example:
        >>> import exact
        >>> fit = exact.lp_fit([[1, 0], [1, 1], [1, 2], [1, 3]], [0, 1, 4, 9], p=2)
        >>> round(float(fit.lower), 6), round(float(fit.upper), 6)
        (2.0, 2.0)
    """
    p = exponent(p, "p", "in [1, ∞]", lambda value: value >= 1)
    if p in (1, math.inf):
        best = l1_fit(A, b) if p == 1 else minimax_fit(A, b)
        return EnclosedFit(best.x, best.residual, best.residual, best.dual)
    problem = Problem(A, b)
    if problem.solved:
        best = _without_error(problem)
        return EnclosedFit(best.x, mpq(0), mpq(0), best.dual)
    guessed = float(min(max(p, _GUESSED_RANGE[0]), _GUESSED_RANGE[1]))
    direction, dual = _guesses.newton(problem.whitened(), guessed)
    x = problem.coefficients(problem.unwhitened(direction))
    # On a grid, the dual's products with the rows stay short.
    grid = Block(np.rint(dual / (np.abs(dual).max() or 1) * 2.0**52).astype(np.int64)[None], 2**52)
    lower = dual_bound(problem.everything, problem.gram.matrix, grid, p)
    _, upper = norm_bounds(residuals(problem.everything, x), p)
    lower, upper = round_down(lower * (1 - _MARGIN)), round_up(upper * (1 + _MARGIN))
    return EnclosedFit(x, lower, upper, grid.fractions()[0])


def _without_error(problem: Problem) -> OptimalFit:
    return OptimalFit(minimiser(problem.gram.matrix)[0], mpq(0), [mpq(0)] * len(problem.rows))
