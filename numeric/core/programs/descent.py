"""Quick bounds on min ‖c‖₁ with Qᵀc = y for many rows y, by Douglas–Rachford steps in float32.

Q has orthonormal columns, so a step is two matrix products, and every iterate is feasible.
"""

from collections.abc import Iterator
from typing import Any

import numpy as np
from numpy.typing import NDArray

from numeric.core.rows import Floats

Singles = NDArray[np.float32]
# More than float32's rounding can move a bound.
SLACK = 1 + 2.0**-10


class Descent:
    """`upper` bounds each row's minimum. The row `leader` reaches `height` along `direction`."""

    def __init__(self, kept: Singles, targets: Floats) -> None:
        self._kept, self._scales = kept, np.abs(targets).max(axis=1)
        self._targets = (targets / self._scales[:, None]).astype(np.float32)
        self.weights = self._targets @ kept.T
        self.upper = np.abs(self.weights).sum(axis=1) * self._scales * SLACK
        self.height, self.leader, self.direction = 0.0, 0, targets[0]
        self.steps = len(targets)

    def run(self, goal: float, steps: int) -> None:
        """Work on each row until it is under `goal`, or under another row's height."""
        for step, (live, weights, duals) in enumerate(self._steps(goal, steps), 1):
            self.steps += len(live)
            sums = np.abs(weights).sum(axis=1) * self._scales[live] * SLACK
            self.upper[live] = np.fmin(self.upper[live], sums)
            if step % 8 == 0:
                self._measure(live, duals)

    def _steps(self, goal: float, steps: int) -> Iterator[tuple[NDArray[Any], Singles, Singles]]:
        live, point = np.arange(len(self._targets)), self.weights
        threshold = np.abs(point).mean(axis=1, keepdims=True)
        for _ in range(steps):
            if not (going := self.upper[live] > max(goal, self.height)).all():
                live, point, threshold = live[going], point[going], threshold[going]
            if len(live) == 0:
                return
            clipped = np.maximum(np.minimum(point, threshold), -threshold)
            self.weights = point - 2 * clipped
            duals = self._targets[live] - self.weights @ self._kept
            self.weights += duals @ self._kept.T
            yield live, self.weights, duals
            point = np.add(clipped, self.weights, out=clipped)

    def _measure(self, live: NDArray[Any], duals: Singles) -> None:
        heights = (duals * self._targets[live]).sum(axis=1) * self._scales[live]
        heights = np.nan_to_num(heights / np.abs(duals @ self._kept.T).max(axis=1), posinf=0)
        if heights[best := int(heights.argmax())] > self.height:
            self.height, self.leader = float(heights[best]), int(live[best])
            self.direction = duals[best].astype(np.float64)
