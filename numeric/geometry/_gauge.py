"""min ‖w‖₁ with Bᵀw = y, and max ⟨y, x⟩ with ‖Bx‖∞ ≤ 1: one linear program and its dual."""

from dataclasses import dataclass

import numpy as np

from numeric.core.factor import Factor
from numeric.core.l1 import minimise_l1
from numeric.core.rows import Floats, finite


@dataclass(frozen=True, eq=False)
class Gauge:
    """Σ weights[i]·B[i] = y and ‖B·direction‖∞ ≤ 1, with Σ|weights[i]| = ⟨y, direction⟩."""

    value: float
    weights: dict[int, float]
    direction: Floats


def gauge(rows: Floats, factor: Factor, target: Floats) -> Gauge:
    """`factor` has the span of `rows`, which holds `target`, and is about as large as theirs."""
    if not target.any():
        return Gauge(0.0, {}, np.zeros(len(target)))
    whitened = finite(factor.whiten(np.vstack([rows, target])), "a score")
    weights, dual = minimise_l1(whitened[:-1], whitened[-1])
    with np.errstate(all="ignore"):
        direction = finite(factor.whitener() @ dual, "the direction")
    used = {place: float(weights[place]) for place in np.flatnonzero(weights).tolist()}
    return Gauge(float(np.abs(weights).sum()), used, direction)


def escape(factor: Factor, target: Floats) -> Floats | None:
    """The part of `target` that is orthogonal to the span, or None if there is none."""
    if not factor.outside(target[None])[0]:
        return None
    null = factor.frame[:, factor.rank :]
    return np.asarray(null @ (target @ null))
