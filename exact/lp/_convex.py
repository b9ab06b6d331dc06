"""One row's ℓp sensitivity: the maximum of |⟨a, x⟩|^p/‖Px‖_p^p, a convex problem for p > 2."""

import numpy as np
from flint import arb
from gmpy2 import mpq

from exact.core import balls, rounding
from exact.core.block import Block, Floats
from exact.core.gram import Gram
from exact.core.products import product

_STEPS = 60


def sensitivity(gram: Gram, earlier: Block, row: Block, p: mpq) -> tuple[mpq, mpq] | None:
    """Proved bounds for a row in the span of the `earlier` rows P, whose Gram matrix is G.

    Any x gives a lower bound. Any c gives an upper one, as |⟨a, x⟩| is at most
    (‖c‖_(p/(p−1)) + n^(1/2−1/p)·√(ρᵀG⁺ρ))·‖Px‖_p with ρ = a − Pᵀc. Floats only guess the two.
    """
    whitener = gram.whitener(2.0**-26)
    guess = _solved(whitener.apply(earlier), whitener.apply(row)[0], float(p))
    if guess is None:
        return None
    pivots, primal, dual = gram.span.pivots, whitener.unwhiten(guess[0]), Block(guess[1][None])
    height, image = (product(rows[:, pivots], primal) for rows in (row, earlier))
    [residual] = whitener.enclose(whitener.apply(row - product(dual, earlier)))[1]
    if not np.isfinite(residual):
        return None
    with balls.precision(64):
        exponent = balls.ball(p)
        spill = arb(len(earlier)) ** (arb(0.5) - 1 / exponent) * arb(float(residual)).sqrt()
        lower = (_norm(height, p) / _norm(image, p)) ** exponent
        upper = (_norm(dual, p / (p - 1)) + spill) ** exponent
        if not (lower.is_finite() and upper.is_finite()):
            return None
        least, most = balls.ends(lower)[0], balls.ends(upper)[1]
    return rounding.round_down(least, 40), rounding.round_up(most, 40)


def _norm(entries: Block, p: mpq) -> arb:
    whole, exponent = entries.integral(), balls.ball(p)
    total = sum((arb(abs(x)) ** exponent for x in whole.values.ravel().tolist() if x), arb(0))
    return total ** (1 / exponent) / whole.denominator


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
