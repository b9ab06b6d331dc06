"""The directional width of any point set, symmetric or not.

Woodruff and Yasuda, "Directional Width": take the ℓ∞ coreset S of the offsets aᵢ − a₁, and keep
a₁ beside it.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np
from gmpy2 import mpq

from exact.core.block import Block, Floats
from exact.core.pairs import Estimate, Pair, products
from exact.core.result import Result
from exact.core.rows import MatrixLike, stream
from exact.enclosure import Enclosure
from exact.geometry._anchored import AnchoredSketch
from exact.geometry._vectors import heights_of, length_up


@dataclass(frozen=True, repr=False)
class WidthCoreset(Result):
    """The first point and the kept ones. Their width is within √factor_squared of the true one."""

    indices: list[int]
    rows: list[list[mpq]]
    factor_squared: int

    def width(self, x: Any) -> Enclosure:
        """Bounds on max⟨aᵢ, x⟩ − min⟨aᵢ, x⟩ over all points. `lower` is that of the kept ones."""
        heights = heights_of(self.rows, x) or [mpq(0)]
        reach = length_up([height - heights[0] for height in heights])
        return Enclosure(max(heights) - min(heights), 2 * reach)


class WidthSketch(AnchoredSketch):
    """The streaming form of `width_coreset`, with its guarantee.

    It holds the first point, and the coreset of the offsets from it. `update(rows)` takes more
    rows, and `result()` gives what `width_coreset` would give for all rows so far.

    Args:
        d: The number of columns.

    Example:
        >>> import exact
        >>> exact.WidthSketch(1).update([[5], [9]]).update([[6]]).result().indices
        [0, 1]
    """

    def __init__(self, d: int) -> None:
        super().__init__(d, extra_columns=0)

    def result(self) -> WidthCoreset:
        offsets = self._kept.rows()
        rows = self._anchor.fractions() + (offsets + self._anchor).fractions()
        return WidthCoreset(self._indices(), rows, 4 * len(offsets))

    def _image(self, offsets: Block) -> Block:
        return offsets

    def _estimate(self, offsets: Floats, error: float) -> tuple[Floats, Floats]:
        return offsets, np.full(self.d, error)

    def _paired_product(self, offsets: Iterator[Pair], matrix: Floats) -> Iterator[Estimate]:
        return products(offsets, matrix)

    def _coefficients(self, matrix: Block) -> tuple[Block, Block]:
        return matrix, Block.zeros(1, matrix.columns)


def width_coreset(A: MatrixLike) -> WidthCoreset:
    """In one pass, a few points that give the width of all points in every direction.

    The width along x is max⟨aᵢ, x⟩ − min⟨aᵢ, x⟩. That of the kept points is at least 1/(2√|S|) of
    it, where S is the ℓ∞ coreset of the offsets from the first point.

    Args:
        A: The matrix, or its rows one after another.

    Returns:
        A `WidthCoreset`, with the `indices` and `rows` of the first and the kept points, and
        `factor_squared` = 4·|S|. Its `width(x)` encloses the true width.

    Example:
        >>> import exact
        >>> found = exact.width_coreset([[5], [9], [6]])
        >>> found.indices, float(found.width([1]).lower)
        ([0, 1], 4.0)
    """
    columns, parts = stream(A)
    return WidthSketch(columns).update(parts).result()
