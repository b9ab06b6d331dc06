"""min ‖rest − frame·shift‖_p for an orthonormal frame. Each solver gives the shift and a dual."""

import math

import numpy as np

from numeric.core.l1 import minimise_l1
from numeric.core.rows import Floats


def minimax(frame: Floats, rest: Floats) -> tuple[Floats, Floats]:
    """Linear programs on a growing set of rows, until no other row is worse."""
    from scipy.linalg import qr

    length = np.linalg.norm(rest)
    rows = np.column_stack([frame, rest / length])
    width = rows.shape[1]
    spanning = qr(rows.T, mode="r", pivoting=True)[1][:width]
    working = np.union1d(spanning, np.argsort(-np.abs(rest))[: 4 * width])
    while True:
        weights, direction = minimise_l1(rows[working], np.eye(width)[-1])
        heights = np.abs(rows @ direction)
        heights[working] = 0
        worst = np.argsort(-heights)[: 4 * width]
        if heights[worst[0]] <= 1 + 1e-9:
            break
        working = np.union1d(working, worst[heights[worst] > 1])
    dual = np.zeros(len(rows))
    dual[working] = weights / np.abs(weights).sum()
    return -length * direction[:-1] / direction[-1], dual


def least_deviations(frame: Floats, rest: Floats) -> tuple[Floats, Floats]:
    """The dual linear program, which has one equation for each column."""
    from scipy.optimize import linprog

    typical, root = np.abs(rest).mean(), math.sqrt(len(rest))
    found = linprog(
        -rest / typical,
        A_eq=root * frame.T,
        b_eq=np.zeros(frame.shape[1]),
        bounds=(-1, 1),
        method="highs-ipm",
    )
    if found.status != 0:
        raise FloatingPointError(f"the linear program failed: {found.message}")
    return -typical * root * found.eqlin.marginals, found.x


def newton(frame: Floats, rest: Floats, p: float) -> tuple[Floats, Floats]:
    """Damped Newton steps. Under p = 2 a smoothing fades out; over it, the exponent doubles."""
    fading = [(p, 10.0**-digits) for digits in range(1, 12)]
    rising = [(min(2.0**k, p), 1e-12) for k in range(2, max(math.ceil(math.log2(p)), 2) + 1)]
    shift = np.zeros(frame.shape[1])
    with np.errstate(all="ignore"):
        for power, smoothing in fading if p < 2 else rising:
            for _ in range(40):
                step, dual = _newton_step(frame, rest - frame @ shift, power, smoothing)
                if not step.any():
                    break
                shift = shift + step
    return shift, dual - frame @ (frame.T @ dual)


def _newton_step(
    frame: Floats, residual: Floats, p: float, smoothing: float
) -> tuple[Floats, Floats]:
    peak = np.abs(residual).max()
    residual = residual / peak
    squares = residual**2 + smoothing**2
    costs = squares ** (p / 2)
    first = costs * residual / squares
    second = costs * ((p - 1) * residual**2 + smoothing**2) / squares**2 + 1e-13
    step = np.linalg.lstsq((frame.T * second) @ frame, frame.T @ first, rcond=1e-15)[0]
    moved, cost = frame @ step, costs.sum()
    dual, decrement = first - second * moved, first @ moved
    for share in 0.5 ** np.arange(50 if decrement > 1e-15 * cost else 0):
        trial = ((residual - share * moved) ** 2 + smoothing**2) ** (p / 2)
        if trial.sum() <= cost - share * p * decrement / 4:
            return share * peak * step, dual
    return 0 * step, dual
