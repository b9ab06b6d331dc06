"""The search for the Lewis weights' logarithms, and how far from them it may have stopped."""

import math

import numpy as np
from gmpy2 import mpq

from exact.core.block import Floats
from exact.core.lewis.reweighted import Logs, Reweighted

_MOST_ROUNDS = 2000
_MOST_GUESSES = 200


def converged(problem: Reweighted, p: mpq, target: float) -> tuple[Floats, Logs, int]:
    """log₂ w, its excess and the rounds taken. The excess is under `target` if floats allow.

    A round is wᵢ ← (aᵢᵀ(AᵀW^(1−2/p)A)⁺aᵢ)^(p/2) for p < 2 and wᵢ ← τᵢ above, with Nesterov's
    momentum. The excess's Jacobian has its spectrum between 1 and 2/p, which fixes the momentum.
    """
    step, root = min(float(p / 2), 1.0), math.sqrt(max(p / 2, 2 / p))
    logs = landed = np.full(len(problem.live), math.log2(problem.rank / len(problem.live)))
    streak, guessing = 0, True
    for rounds in range(_MOST_ROUNDS + 1):
        # A round only proposes, so it needs no proof until the search may be over.
        guess = problem.guess(logs, float(p)) if guessing and rounds < _MOST_GUESSES else None
        if guess is not None and max(target / 4, 2.0**-32) < np.abs(guess).max() < np.inf:
            excess = Logs(guess, 0.0)
        else:
            excess, guessing = problem.excess(logs, p, target / 64), guess is None
        if excess.farthest <= max(target / 4, 2 * excess.radius) or rounds == _MOST_ROUNDS:
            break
        before, landed = landed, logs + step * excess.middle
        with np.errstate(under="ignore"):
            downhill = np.exp2(logs - logs.max()) @ (excess.middle * (landed - before)) > 0
        streak = streak + 1 if downhill and step * excess.highest < 1 else 0
        logs = landed + min(streak / (streak + 3), (root - 1) / (root + 1)) * (landed - before)
    return logs, excess, rounds


def sensitivity_to_excess(p: mpq, rank: int) -> float:
    """K: weights whose excess is within 2^±ρ are within 2^±Kρ of the true Lewis weights."""
    if p <= 2:
        return 1.0
    half = float(p / 2)
    factor = half * (1 + math.sqrt(float(p / 2 - 1) * rank) / 2)
    return float(min(factor, p / (4 - p)) if p < 4 else factor) * (1 + 2.0**-40)
