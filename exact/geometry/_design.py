"""A float guess at the weights of the minimum-volume ellipsoid. It proves nothing."""

import numpy as np

from exact.core.block import Floats

_STEPS_BETWEEN_FACTORISATIONS = 200


def balanced_weights(points: Floats, start: Floats, eps: float) -> Floats:
    """Weights of sum 1 under which no point seems to score over (1 + eps)·rank.

    Khachiyan's steps towards the highest point, with Todd and Yıldırım's away from the lowest.
    """
    weights, rank = start / start.sum(), points.shape[1]
    if rank == 1:
        return np.asarray(np.arange(len(points)) == np.abs(points).argmax(), np.float64)
    while True:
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
