"""ℓp Lewis weights: the w with wᵢ = τᵢ(W^(1/2−1/p)A).

Woodruff and Yasuda, "Lewis Weights". They are irrational, so the iteration runs on their
logarithms, and only proposes. What is returned is proved by a last evaluation of its own.
"""

from dataclasses import dataclass
from typing import Any

import numpy as np
from gmpy2 import mpq

from exact.core.block import Floats
from exact.core.gram import Gram
from exact.core.kept import in_range
from exact.core.lewis import logarithms
from exact.core.lewis.at_two import many_scores
from exact.core.lewis.reweighted import Logs, Reweighted
from exact.core.lewis.search import converged, sensitivity_to_excess
from exact.core.result import Result
from exact.core.rows import MatrixLike, whole
from exact.lewis import _ranges


@dataclass(frozen=True, repr=False)
class LewisWeights(Result):
    """One weight a row, each proved to be within a factor 1 + `error` of the true Lewis weight."""

    weights: list[mpq]
    error: mpq
    rank: int
    rounds: int


def lewis_weights(
    A: MatrixLike, p: Any, *, accuracy: Any = "1e-8", rounds: int | None = None, floor: Any = 0
) -> LewisWeights:
    """The ℓp Lewis weights: the w with wᵢ = τᵢ(W^(1/2−1/p)A).

    The weights are one-sided, wᵢ ≥ τᵢ, and sum to at most 1.1 times the rank, with a proof.

    Args:
        A: The matrix, or its rows in batches.
        p: Any number above 0.
        accuracy: The `error` to aim for, up to 0.1.
        rounds: Gives instead the plain iteration after that many rounds from w = 1, which need not
            be one-sided.
        floor: With `rounds`, the threshold under which no round lets a weight fall.

    Returns:
        One of the `weights` a row, each within a factor 1 + `error` of the true one; the `rank`;
        and the `rounds` taken.

    Example:
        >>> from exact import lewis_weights
        >>> found = lewis_weights([[1, 0], [2, 0], [0, 5]], 3)
        >>> [round(float(9 * w), 4) for w in found.weights]
        [1.0, 8.0, 9.0]
    """
    p = _ranges.positive("p", p)
    accuracy = in_range("accuracy", accuracy, "in (0, 0.1]", lambda value: 0 < value <= 0.1)
    rounds = None if rounds is None else _ranges.count("rounds", rounds)
    floor = _ranges.threshold(floor, rounds)
    rows = whole(A)
    if p == 2 and rounds is None:
        gram = Gram.of([rows], rows.columns)
        return LewisWeights(many_scores(gram, rows), mpq(0), gram.rank, min(gram.rank, 1))
    problem, weights = Reweighted(rows), [mpq(0)] * len(rows)
    if problem.rank == 0:
        return LewisWeights(weights, mpq(0), 0, 0)
    if not 2**-30 < p < 2**30:
        raise ArithmeticError("p is too far from 2 for the weights to be written down")
    factor = sensitivity_to_excess(p, problem.rank)
    target = float(accuracy) / factor
    if rounds is None:
        found, excess, rounds = converged(problem, p, target)
        logs, values = _lifted(problem, p, found, excess, target)
    else:
        found = logs = _iterated(problem, p, rounds, floor, target)
        excess, values = problem.excess(logs, p, target / 64), logarithms.rationals(logs)
    for position, weight in zip(problem.live.tolist(), values, strict=True):
        weights[position] = weight
    distance = float(np.abs(logs - found).max()) + factor * excess.farthest
    # The slack leaves room for a checker's own enclosure.
    error = logarithms.above(9 / 8 * distance + 4 * factor * excess.radius) - 1
    return LewisWeights(weights, max(error, accuracy), problem.rank, rounds)


def _iterated(problem: Reweighted, p: mpq, rounds: int, floor: mpq, target: float) -> Floats:
    """wᵢ ← (aᵢᵀ(AᵀW^(1−2/p)A)⁺aᵢ)^(p/2), which contracts for p < 4; otherwise wᵢ ← τᵢ."""
    logs, step = np.zeros(len(problem.live)), float(p / 2) if p < 4 else 1.0
    least = logarithms.log2_of([floor])[0] if floor else -np.inf
    for _ in range(rounds):
        logs = np.maximum(logs + step * problem.excess(logs, p, target / 64).middle, least)
    return logs


def _lifted(
    problem: Reweighted, p: mpq, logs: Floats, excess: Logs, target: float
) -> tuple[Floats, list[mpq]]:
    """Scaling w leaves τ alone, so it makes w one-sided. No τ passes 1, so no weight needs to.

    Where rows held at 1 carry the form, the others' excess falls only 2/p times as fast.
    """
    margin = max(min(target, 2.0**-20) / 8, 4 * excess.radius)
    lift = max(excess.highest, 0) + margin
    for rise, cap in (lift, 0), (lift * float(p / 2), 0), (lift, np.inf):
        lifted = np.minimum(logs + rise, cap)
        # These mantissas are exactly those of the rationals.
        final = problem.excess(logarithms.log2(*logarithms.exp2(lifted)), p, target / 64)
        if ((final.middle <= -2 * final.radius) | (lifted == 0)).all():
            weights = logarithms.rationals(lifted)
            if sum(weights) <= mpq(11, 10) * problem.rank:
                return lifted, weights
    raise ArithmeticError("the iteration does not reach the weights: p is too far from 2")
