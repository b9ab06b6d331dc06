"""Bob's points in the Löwner–John reduction, and a proof of the ellipsoid that they force.

Bob's word is b. The d vectors uⱼ = d·eⱼ − bⱼ·b are orthogonal to it, and stand in for the
paper's irrational orthonormal basis.
"""

from dataclasses import dataclass

import numpy as np
from gmpy2 import mpq

from exact.core.block import Array, Block
from exact.core.gram import Gram
from exact.core.online.window import scaled_rows
from exact.core.products import product


@dataclass(frozen=True)
class Cage:
    """Bob's points, one of each pair ±v, and a weight for each in John's condition."""

    points: Block
    weights: list[mpq]

    def form(self) -> Gram:
        """M = Σ weight·vvᵀ.

        If the weights are positive and sum to d, and no point has vᵀM⁻¹v > 1, then that
        inequality describes the smallest ellipsoid around all ±v, by John's theorem.
        """
        return Gram.of_matrix(product(self.points.T, scaled_rows(self.points, self.weights)))


def cage(b: Array, height: mpq) -> Cage:
    """The points uⱼ ± height·b, and 2·uⱼ."""
    d = len(b)
    frame = Block(d * np.eye(d, dtype=np.int64) - np.outer(b, b).astype(np.int64))
    lift = Block(b[None].astype(np.int64)).times(height)
    points = Block.stack([frame + lift, frame - lift, frame.times(2)], d)
    return Cage(points, [mpq(2, 3 * d)] * (2 * d) + [mpq(3 * d - 4, 3 * d)] * d)
