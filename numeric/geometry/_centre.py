"""A centre for the shell, and a width below which no centre goes.

B has the kept lifted points, and v = (c, 1). A shell about c that is thinner than t has
‖Bv‖² < 5|S|·(t²‖c‖² + t⁴). The largest t for which no v does so is a lower bound, and the v that
comes closest is the centre.
"""

import math

import numpy as np

from numeric.core.rows import Floats, finite

# If v's last entry is under this share of its reach, the best centre is at or near infinity.
_FAR = 2.0**-16
# Keeps the lower bound clear of rounding.
_MARGIN = 1 + 2.0**-24


def best_centre(lifted: Floats) -> tuple[Floats, float]:
    """`lifted` is B in orthonormal coordinates of the offsets' span, and has full column rank."""
    triangle = np.asarray(np.linalg.qr(lifted, mode="r"))
    if not triangle.diagonal().all():
        raise FloatingPointError("the points' distance from a sphere is lost to rounding")
    transform = np.linalg.inv(triangle)
    centres, last = transform[:-1], transform[-1]
    first = finite(5 * len(lifted) * (centres.T @ centres), "the shell's curvature")
    second = finite(5 * len(lifted) * np.outer(last, last), "the shell's curvature")
    s = 1 / max(first.max(), math.sqrt(second.max()))
    for _ in range(64):
        direction = np.linalg.eigh(first + s * second)[1][:, -1]
        linear, square = direction @ first @ direction, direction @ second @ direction
        s, before = 2 / (linear + math.hypot(linear, 2 * math.sqrt(square))), s
        if abs(s - before) <= 2.0**-48 * s:
            break
    if abs(direction[-1]) < _FAR:
        direction[-1] += 2 * _FAR
    return centres @ direction / (last @ direction), math.sqrt(s) / _MARGIN
