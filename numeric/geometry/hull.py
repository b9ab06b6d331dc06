"""The symmetric convex hull conv(±A), and its support function, the directional height.

Woodruff and Yasuda, Theorem "Streaming Convex Hulls in Polynomial Space": for the ℓ∞ coreset S,
conv(±A_S) ⊆ conv(±A) ⊆ √|S|·conv(±A_S).
"""

import math
from dataclasses import dataclass
from typing import Any

import numpy as np

from numeric.core.factor import TOLERANCE, Factor
from numeric.core.result import Result
from numeric.core.rows import Floats, MatrixLike, stream, vector
from numeric.enclosure import Enclosure
from numeric.geometry._gauge import escape, gauge
from numeric.geometry._kept import heights_of, length
from numeric.geometry._sketch import CoresetSketch


@dataclass(frozen=True, repr=False, eq=False)
class Membership(Result):
    """The point lies in t·conv(±A_S) just when t ≥ `gauge`; None means for no t.

    It is Σ weights[j]·A[indices[j]], and the weights' magnitudes sum to `gauge`. Its height
    along `direction` is `gauge`, and no kept row's is over 1. Without a gauge, its height is
    positive and every row's is 0. `in_hull` is for t = 1 and `in_fold` for t = √|S|; a point
    within the tolerance of the boundary counts as inside.
    """

    in_hull: bool
    in_fold: bool
    gauge: float | None
    indices: list[int]
    weights: Floats
    direction: Floats


@dataclass(frozen=True, repr=False, eq=False)
class Hull(Result):
    """The kept rows. Their symmetric hull, enlarged by √factor_squared, holds every row."""

    indices: list[int]
    rows: Floats
    factor_squared: int

    def height(self, x: Any) -> Enclosure:
        """Bounds on max|⟨aᵢ, x⟩| over all rows. `lower` is that of the kept ones."""
        heights = heights_of(self.rows, x)
        return Enclosure(float(np.abs(heights).max(initial=0)), length(heights))

    def membership(self, point: Any, *, tolerance: float = TOLERANCE) -> Membership:
        target = vector(point, self.rows.shape[1], "the point")
        factor = Factor.of([self.rows], len(target), tolerance)
        if (direction := escape(factor, target)) is not None:
            return Membership(False, False, None, [], np.empty(0), direction)
        found = gauge(self.rows, factor, target)
        return Membership(
            found.value <= 1 + tolerance,
            found.value <= math.sqrt(self.factor_squared) * (1 + tolerance),
            found.value,
            [self.indices[position] for position in found.weights],
            np.array(list(found.weights.values())),
            found.direction,
        )


class HullSketch(CoresetSketch):
    """The streaming form of `hull_coreset`, with its guarantee.

    It holds the ℓ∞ coreset. `update(rows)` takes more rows, and `result()` gives what
    `hull_coreset` would give for all rows so far. `merge(other)` appends the sketch of the rows
    that follow.

    Args:
        d: The number of columns.
        tolerance: The rank tolerance, as in `rank`.

    Example:
        >>> import numeric
        >>> numeric.HullSketch(1).update([[2], [1]]).update([[3]]).result().indices
        [0, 2]
    """

    def result(self) -> Hull:
        indices = list(self._kept.indices)
        return Hull(indices, self._kept.rows.copy(), len(indices))


def hull_coreset(A: MatrixLike, *, tolerance: float = TOLERANCE) -> Hull:
    """In one pass, a few rows S whose symmetric hull stands for that of all rows.

    conv(±A_S) ⊆ conv(±A) ⊆ √|S|·conv(±A_S), and S is the ℓ∞ coreset (Theorem 1.9). In float64 this
    holds unless rounding misleads it.

    Args:
        A: The matrix, or its rows one after another.
        tolerance: The rank tolerance, as in `rank`.

    Returns:
        A `Hull`, with the kept `indices` and `rows`, and `factor_squared` = |S|. Its `height(x)`
        encloses max|⟨aᵢ, x⟩|, and its `membership(point)` places a point.

    Example:
        >>> import numeric
        >>> hull = numeric.hull_coreset([[3, 0], [0, 3], [2, 2]])
        >>> hull.indices, hull.membership([1, 1]).in_hull
        ([0, 1], True)
    """
    columns, parts = stream(A)
    return HullSketch(columns, tolerance=tolerance)._read(parts).result()
