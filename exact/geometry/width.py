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
    """Holds the first point, and the coreset of the offsets from it."""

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
    """Rows of A that give its width in every direction, within a factor 2√|S|."""
    columns, parts = stream(A)
    return WidthSketch(columns).update(parts).result()
