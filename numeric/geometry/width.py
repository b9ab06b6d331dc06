"""The directional width of any point set, symmetric or not.

Woodruff and Yasuda, "Directional Width": take the ℓ∞ coreset S of the offsets aᵢ − a₁, and keep
a₁ beside it.
"""

from dataclasses import dataclass
from typing import Any

import numpy as np

from numeric.core.factor import TOLERANCE
from numeric.core.result import Result
from numeric.core.rows import Floats, MatrixLike, finite, stream
from numeric.enclosure import Enclosure
from numeric.geometry._anchored import AnchoredSketch
from numeric.geometry._kept import heights_of, length


@dataclass(frozen=True, repr=False, eq=False)
class WidthCoreset(Result):
    """The first point and the kept ones. Their width is within √factor_squared of the true one."""

    indices: list[int]
    rows: Floats
    factor_squared: int

    def width(self, x: Any) -> Enclosure:
        """Bounds on max⟨aᵢ, x⟩ − min⟨aᵢ, x⟩ over all points. `lower` is that of the kept ones."""
        heights = heights_of(self.rows - self.rows[:1], x)
        upper = finite(2 * length(heights), "the width")
        return Enclosure(float(heights.max(initial=0) - heights.min(initial=0)), upper)


class WidthSketch(AnchoredSketch):
    """The streaming form of `width_coreset`, with its guarantee.

    It holds the first point, and the coreset of the offsets from it. `update(rows)` takes more
    rows, and `result()` gives what `width_coreset` would give for all rows so far.

    Args:
        d: The number of columns.
        tolerance: The rank tolerance, as in `rank`.

    Example:
        >>> import numeric
        >>> numeric.WidthSketch(1).update([[5], [9]]).update([[6]]).result().indices
        [0, 1]
    """

    def __init__(self, d: int, *, tolerance: float = TOLERANCE) -> None:
        super().__init__(d, extra_columns=0, tolerance=tolerance)

    def result(self) -> WidthCoreset:
        offsets = self._kept.rows
        rows = np.concatenate([self._anchor, offsets + self._anchor])
        return WidthCoreset(self._indices(), rows, 4 * len(offsets))

    def _image(self, offsets: Floats) -> Floats:
        return offsets


def width_coreset(A: MatrixLike, *, tolerance: float = TOLERANCE) -> WidthCoreset:
    """In one pass, a few points that give the width of all points in every direction.

    The width along x is max⟨aᵢ, x⟩ − min⟨aᵢ, x⟩. That of the kept points is at least 1/(2√|S|) of
    it, where S is the ℓ∞ coreset of the offsets from the first point. In float64 this holds unless
    rounding misleads it.

    Args:
        A: The matrix, or its rows one after another.
        tolerance: The rank tolerance, as in `rank`.

    Returns:
        A `WidthCoreset`, with the `indices` and `rows` of the first and the kept points, and
        `factor_squared` = 4·|S|. Its `width(x)` encloses the true width.

    Example:
        >>> import numeric
        >>> found = numeric.width_coreset([[5], [9], [6]])
        >>> found.indices, float(found.width([1]).lower)
        ([0, 1], 4.0)
    """
    columns, parts = stream(A)
    return WidthSketch(columns, tolerance=tolerance)._read(parts).result()
