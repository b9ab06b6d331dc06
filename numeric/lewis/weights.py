"""ℓp Lewis weights: the w with wᵢ = τᵢ(W^(1/2−1/p)A).

Woodruff and Yasuda, "Lewis Weights". The iteration runs on their logarithms, with one QR
factorisation a round.
"""

import math
from dataclasses import dataclass
from typing import Any

import numpy as np

from numeric.core.factor import TOLERANCE, Factor
from numeric.core.kept import in_range
from numeric.core.result import Result
from numeric.core.rows import Floats, MatrixLike, whole
from numeric.lewis import _ranges
from numeric.lewis._excess import Reweighted

_MOST_ROUNDS = 2000
# Rounding errors stop the progress at some point, and these many idle rounds show it.
_PATIENCE = 30


@dataclass(frozen=True, repr=False, eq=False)
class LewisWeights(Result):
    """One weight a row, each estimated to be within a factor 1 + `error` of the true one."""

    weights: Floats
    error: float
    rank: int
    rounds: int


def lewis_weights(
    A: MatrixLike,
    p: Any,
    *,
    accuracy: Any = "1e-8",
    rounds: int | None = None,
    floor: Any = 0,
    tolerance: float = TOLERANCE,
) -> LewisWeights:
    """The ℓp Lewis weights: the w with wᵢ = τᵢ(W^(1/2−1/p)A).

    The weights are one-sided, wᵢ ≥ τᵢ, and sum to at most 1.1 times the rank, up to rounding.

    Args:
        A: The matrix, or its rows in batches.
        p: Any number above 0.
        accuracy: The `error` to aim for, up to 0.1.
        rounds: Gives instead the plain iteration after that many rounds from w = 1, which need not
            be one-sided.
        floor: With `rounds`, the threshold under which no round lets a weight fall.
        tolerance: A row is taken to lie in the span if it is relatively nearer to it than this.

    Returns:
        One of the `weights` a row, each within a factor 1 + `error` of the true one; the `rank`;
        and the `rounds` taken.

    Example:
        >>> from numeric import lewis_weights
        >>> found = lewis_weights([[1, 0], [2, 0], [0, 5]], 3)
        >>> [round(float(9 * w), 4) for w in found.weights]
        [1.0, 8.0, 9.0]
    """
    p = _ranges.positive("p", p)
    accuracy = in_range("accuracy", accuracy, "in (0, 0.1]", lambda value: 0 < value <= 0.1)
    rounds = None if rounds is None else _ranges.count("rounds", rounds)
    floor = _ranges.threshold(floor, rounds)
    rows = whole(A)
    factor = Factor.of([rows], rows.shape[1], tolerance)
    if factor.rank == 0:
        return LewisWeights(np.zeros(len(rows)), 0.0, 0, 0)
    problem = Reweighted(rows, factor, p)
    sensitivity = _sensitivity_to_excess(p, factor.rank)
    target = accuracy / sensitivity
    if rounds is None and p != 2:
        found, excess, rounds = _converged(problem, p, target)
        logs = _lifted(problem, p, found, max(excess.max(), 0) + min(target, 2.0**-20) / 8)
    else:
        rounds = 1 if rounds is None else rounds
        found = logs = _iterated(problem, p, rounds, floor)
        excess = problem.excess(logs)
    distance = np.abs(logs - found).max() + sensitivity * np.abs(excess).max()
    weights = np.zeros(len(rows))
    with np.errstate(under="ignore", over="ignore"):
        weights[problem.live] = np.exp2(logs)
        error = float(np.expm1(distance * math.log(2)))
    # The residual cannot show what rounding did to the scores, so no less than the aim is claimed.
    return LewisWeights(weights, max(error, accuracy), factor.rank, rounds)


def _iterated(problem: Reweighted, p: float, rounds: int, floor: float) -> Floats:
    """wᵢ ← (aᵢᵀ(AᵀW^(1−2/p)A)⁺aᵢ)^(p/2), which contracts for p < 4; otherwise wᵢ ← τᵢ."""
    logs, step = np.zeros(len(problem.live)), p / 2 if p < 4 else 1.0
    least = math.log2(floor) if floor else -math.inf
    for _ in range(rounds):
        logs = np.maximum(logs + step * problem.excess(logs), least)
    return logs


def _converged(problem: Reweighted, p: float, target: float) -> tuple[Floats, Floats, int]:
    """The first of those iterations for p < 2 and the second above, with Nesterov's momentum.

    The Jacobian of the excess has its spectrum between 1 and 2/p, which fixes the momentum.
    """
    step, root = min(p / 2, 1.0), math.sqrt(max(p / 2, 2 / p))
    logs = landed = np.full(len(problem.live), math.log2(problem.rank / len(problem.live)))
    streak, least, improved = 0, math.inf, 0
    for rounds in range(_MOST_ROUNDS + 1):
        excess = problem.excess(logs)
        if (farthest := float(np.abs(excess).max())) < least:
            least, improved = farthest, rounds
        if farthest <= target / 4 or rounds >= min(improved + _PATIENCE * root, _MOST_ROUNDS):
            break
        before, landed = landed, logs + step * excess
        with np.errstate(under="ignore"):
            downhill = np.exp2(logs - logs.max()) @ (excess * (landed - before)) > 0
        streak = streak + 1 if downhill and step * excess.max() < 1 else 0
        logs = landed + min(streak / (streak + 3), (root - 1) / (root + 1)) * (landed - before)
    return logs, excess, rounds


def _lifted(problem: Reweighted, p: float, logs: Floats, lift: float) -> Floats:
    """Scaling w leaves τ alone, so it makes w one-sided. No τ passes 1, so no weight needs to.

    Where rows held at 1 carry the form, the others' excess falls only 2/p times as fast.
    """
    for rise in lift, lift * p / 2:
        lifted = np.minimum(logs + rise, 0)
        small = np.exp2(np.maximum(lifted, -200)).sum() <= 1.1 * problem.rank
        if small and ((problem.excess(lifted) <= 0) | (lifted == 0)).all():
            return lifted
    return logs + lift


def _sensitivity_to_excess(p: float, rank: int) -> float:
    """K: weights whose excess is within 2^±ρ are within 2^±Kρ of the true Lewis weights."""
    if p <= 2:
        return 1.0
    factor = p / 2 * (1 + math.sqrt((p / 2 - 1) * rank) / 2)
    return min(factor, p / (4 - p)) if p < 4 else factor
