"""Float32 guesses at min ‖c‖₁ with Qᵀc = y, for many rows y at once. They prove nothing.

Q has orthonormal columns, so a Douglas–Rachford (ADMM) step is two matrix products, and every
iterate meets the constraint.
"""

from dataclasses import dataclass

import numpy as np

from exact.core.block import Array, Floats

# Measuring the directions costs half a step, and so is done once in this many.
_STEPS_A_LOOK = 8


@dataclass(frozen=True)
class Descent:
    """For each row its last c, its number of steps, and its best x with that x's height.

    The height ⟨y, x⟩/‖Qx‖∞ estimates the minimum from below, and is 0 where it was not measured.
    """

    weights: Floats
    steps: Array
    directions: Floats
    heights: Floats


def descend(
    kept: Array, targets: Floats, goal: float, steps: int, *, race: bool = False
) -> Descent:
    """Work on each row until ‖c‖₁ is under `goal`, or in a `race` clearly under another's height.

    `kept` is Q in float32.
    """
    taken, heights = np.zeros(len(targets), np.int64), np.zeros(len(targets))
    directions = np.zeros(targets.shape)
    with np.errstate(all="ignore"):
        scales = np.abs(targets).max(axis=1)
        units = (targets / scales[:, None]).astype(np.float32)
        weights = units @ kept.T
        sums = np.abs(weights).sum(axis=1)
        live = np.flatnonzero(sums * scales >= goal)
        point, units, threshold = weights[live], units[live], sums[live, None] / len(kept)
        for step in range(1, steps + 1):
            if len(live) == 0:
                break
            clipped = np.maximum(np.minimum(point, threshold), -threshold)
            point -= clipped
            point -= clipped
            dual = units - point @ kept
            point += dual @ kept.T
            if step % _STEPS_A_LOOK == 0:
                found = (dual * units).sum(axis=1) / np.abs(dual @ kept.T).max(axis=1)
                higher = found * scales[live] > heights[live]
                heights[live[higher]] = (found * scales[live])[higher]
                directions[live[higher]] = dual[higher]
                goal = max(goal, 0.999 * heights.max()) if race else goal
            going = (np.abs(point).sum(axis=1) * scales[live] >= goal) & (step < steps)
            if going.all():
                point += clipped
                continue
            weights[live[~going]], taken[live[~going]] = point[~going], step
            point += clipped
            live, point, units, threshold = (x[going] for x in (live, point, units, threshold))
        return Descent(weights * scales[:, None], taken, directions, heights)
