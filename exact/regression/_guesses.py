"""Float guesses at a fit. They save exact work, and prove nothing.

`whitened` has nearly orthonormal columns, and a fit is a direction whose last entry is 1.
"""

from collections.abc import Iterator

import numpy as np

from exact.core.block import Array, Floats
from exact.core.programs.l1_simplex import float_optimum
from exact.core.programs.vertex import corner_preference

_NEWTON_STEPS = 40
# The ℓ1 fit sees only the sign of a residual that is this many times the small ones.
_FAR = 10**5


def minimax_rows(whitened: Floats, basis: list[int]) -> tuple[Array, Array]:
    """A few rows that seem to fix the minimax fit, the likeliest first, and their signs."""
    columns = whitened.shape[1]
    target, batch = np.eye(columns)[-1], 4 * columns
    farthest = np.argsort(-np.abs(whitened[:, -1]))[:batch]
    working = np.union1d(farthest, np.argsort(-np.abs(whitened).sum(axis=1))[:batch])
    working = np.union1d(working, basis)
    while (guess := float_optimum(whitened[working], target)) is not None:
        heights = np.abs(whitened @ guess[1])
        heights[working] = 0
        if len(broken := np.flatnonzero(heights > 1 + 1e-9)) == 0:
            break
        working = np.union1d(working, broken[np.argsort(-heights[broken])[:batch]])
    if guess is None:
        return working, np.ones(len(working), np.int64)
    weights = np.zeros(len(whitened))
    weights[working] = guess[0]
    order, signs = corner_preference(whitened, (weights, guess[1]))
    order = np.append(order[:columns], np.setdiff1d(working, order[:columns]))
    return order, signs[order]


def l1_rows(whitened: Floats) -> tuple[Array, Array]:
    """The rows in order of their likely place in the ℓ1 fit's basis, and each one's sign."""
    from scipy.optimize import linprog

    scaled = whitened * len(whitened) ** 0.5
    design, response = scaled[:, :-1], scaled[:, -1]
    zeros = np.zeros(design.shape[1])
    found = linprog(-response, A_eq=design.T, b_eq=zeros, bounds=(-1, 1), method="highs-ipm")
    if found.status != 0:
        return np.argsort(np.abs(response)), np.where(response < 0, -1, 1)
    misses = np.abs(response + design @ found.eqlin.marginals)
    return np.lexsort((misses, np.abs(found.x))), np.where(found.x < 0, -1, 1)


def magnified(whitened: Floats, misses: Array) -> Floats:
    """The ℓ1 problem near a fit with these whole residuals, in units of the small ones."""
    misses = misses.astype(object)
    unit = np.sort(np.abs(misses[misses != 0]))[: 4 * whitened.shape[1]][-1]
    response = (np.clip(misses, -_FAR * unit, _FAR * unit) / unit).astype(np.float64)
    return np.column_stack([whitened[:, :-1], response / len(whitened) ** 0.5])


def newton(whitened: Floats, p: float) -> tuple[Floats, Floats]:
    """The direction of the ℓp fit and a dual vector, by damped Newton steps."""
    design = np.ascontiguousarray(whitened[:, :-1])
    shift, misses = np.zeros(design.shape[1]), whitened[:, -1]
    with np.errstate(all="ignore"):
        for power, blur in _stages(p):
            for _ in range(_NEWTON_STEPS):
                scale = np.abs(misses).max()
                unit = misses / scale
                squares = unit**2 + blur**2
                terms = squares ** (power / 2)
                slope = terms * unit / squares
                bend = terms * ((power - 1) * unit**2 + blur**2) / squares**2 + 1e-13
                gradient = design.T @ slope
                step = np.linalg.lstsq((design.T * bend) @ design, gradient, rcond=1e-15)[0]
                change = design @ step
                dual, gain, total = slope - bend * change, gradient @ step, terms.sum()
                if not gain > 1e-15 * total:
                    break
                for length in 0.5 ** np.arange(50):
                    reached = (((unit - length * change) ** 2 + blur**2) ** (power / 2)).sum()
                    if reached <= total - length * power * gain / 4:
                        break
                else:
                    break
                shift, misses = shift - length * scale * step, misses - length * scale * change
    return np.append(shift, 1), np.nan_to_num(dual, posinf=0, neginf=0)


def _stages(p: float) -> Iterator[tuple[float, float]]:
    """Problems (exponent, smoothing of |r|) that lead from least squares to ℓp in small steps."""
    if p < 2:
        yield from ((p, 10.0**-digits) for digits in range(1, 12))
    else:
        yield from ((2.0**k, 1e-12) for k in range(2, int(np.ceil(np.log2(p)))))
        yield p, 1e-12
