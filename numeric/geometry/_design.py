"""The weights of the minimum-volume ellipsoid."""

from itertools import count

import numpy as np

from numeric.core.rows import Floats

_STEPS_BETWEEN_FACTORISATIONS = 200
_NEWTON_STEPS = 60


def balanced_weights(points: Floats, start: Floats, eps: float) -> Floats:
    """Weights of sum 1 under which no point scores over (1 + eps)·rank.

    Khachiyan's steps towards the highest point, with Todd and Yıldırım's away from the lowest.
    They zigzag where many points nearly touch the ellipsoid, and Newton's method then takes over.
    """
    weights, rank = start / start.sum(), points.shape[1]
    if rank == 1:
        return np.asarray(np.arange(len(points)) == np.abs(points).argmax(), np.float64)
    # After this many rounds, the steps have cost about as much as Newton's method will.
    patience, rounds = 10 + len(points) ** 3 // 5_000_000, count()
    while True:
        if next(rounds) == patience:
            weights = _interior_point(points, eps)
        inverse = np.linalg.inv(points.T @ (weights[:, None] * points))
        scores = ((points @ inverse) * points).sum(axis=1)
        if scores.max() <= (1 + eps) * rank:
            return np.asarray(weights)
        for _ in range(_STEPS_BETWEEN_FACTORISATIONS):
            high, low = scores.argmax(), np.where(weights > 0, scores, np.inf).argmin()
            if scores[high] <= (1 + eps) * rank:
                break
            moved = high if scores[high] - rank >= rank - scores[low] else low
            score = scores[moved]
            # The best change of this one weight, before all are scaled back to sum 1.
            best = (score - rank) / (score * (rank - 1)) if score > 1 else -np.inf
            change = max(best, -weights[moved])
            image = inverse @ points[moved]
            damping = change / (1 + change * score)
            inverse = (inverse - np.outer(damping * image, image)) * (1 + change)
            scores = (scores - damping * (points @ image) ** 2) * (1 + change)
            weights[moved] += change
            weights /= 1 + change


def _interior_point(points: Floats, eps: float) -> Floats:
    """Follows the path on which score + slack = rank, and weight·slack is alike for all points."""
    size, rank = points.shape
    weights, slacks = np.full(size, 1 / size), np.full(size, float(rank))
    for _ in range(_NEWTON_STEPS):
        kernel = points @ np.linalg.solve(points.T @ (weights[:, None] * points), points.T)
        scores = kernel.diagonal()
        if scores.max() * weights.sum() <= (1 + eps / 2) * rank:
            break
        target = max(weights @ slacks / 5, eps * rank / 8) / size
        curvature = kernel**2 + np.diag(slacks / weights)
        step = np.linalg.solve(curvature, scores - rank + target / weights)
        slack_step = (target - slacks * step) / weights - slacks
        length = 0.9 / max(0.9, (-step / weights).max(), (-slack_step / slacks).max())
        weights, slacks = weights + length * step, slacks + length * slack_step
    return np.asarray(weights / weights.sum())
