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
    """Holds the first point, and the coreset of the offsets from it."""

    def __init__(self, d: int, *, tolerance: float = TOLERANCE) -> None:
        super().__init__(d, extra_columns=0, tolerance=tolerance)

    def result(self) -> WidthCoreset:
        offsets = self._kept.rows
        rows = np.concatenate([self._anchor, offsets + self._anchor])
        return WidthCoreset(self._indices(), rows, 4 * len(offsets))

    def _image(self, offsets: Floats) -> Floats:
        return offsets


def width_coreset(A: MatrixLike, *, tolerance: float = TOLERANCE) -> WidthCoreset:
    """Rows of A that give its width in every direction, within a factor 2√|S|."""
    columns, parts = stream(A)
    return WidthSketch(columns, tolerance=tolerance)._read(parts).result()
