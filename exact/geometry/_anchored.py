"""A coreset of points as seen from the first of them, which no translation changes."""

import math
from abc import abstractmethod
from collections.abc import Iterator

import numpy as np
from gmpy2 import mpq

from exact.core import pairs, rounding
from exact.core.block import Array, Block, Floats
from exact.core.pairs import Estimate, Pair
from exact.core.products import product, rows_not_killed, squared_length_digits
from exact.core.state import State, block_from
from exact.core.whitener import Whitener
from exact.geometry._kept import Kept, Map
from exact.geometry._sketch import Sketch
from exact.geometry._vectors import TINY, as_floats


class AnchoredSketch(Sketch):
    def __init__(self, d: int, extra_columns: int) -> None:
        super().__init__(d)
        self._anchor = Block.zeros(0, self.d)
        self._kept = Kept(self.d + extra_columns)

    @abstractmethod
    def _image(self, offsets: Block) -> Block:
        """The rows that the rule sees, given aᵢ − a₁."""

    @abstractmethod
    def _estimate(self, offsets: Floats, error: float) -> tuple[Floats, Floats]:
        """The same in floats, from offsets within `error`, and each column's error bound."""

    @abstractmethod
    def _paired_product(self, offsets: Iterator[Pair], matrix: Floats) -> Iterator[Estimate]:
        """The images times a matrix `in_two`, from pairs of floats."""

    @abstractmethod
    def _coefficients(self, matrix: Block) -> tuple[Block, Block]:
        """Those of a and of ‖a‖², in the image of a point a times `matrix`."""

    def _take(self, block: Block) -> None:
        if len(self._anchor) == 0:
            self._anchor = block[:1].copy().reduced()
        mapped = Map(self._exactly, self._roughly, self._whitened, self._not_killed)
        self._kept.offer_images(block, self.rows_seen, mapped)

    def _exactly(self, rows: Block) -> Block:
        return self._image(rows - self._anchor)

    def _roughly(self, rows: Block) -> tuple[Floats, Floats]:
        floats, anchor = as_floats(rows), as_floats(self._anchor)
        error = rounding.gamma(8) * (np.abs(floats).max() + np.abs(anchor).max()) + TINY
        return self._estimate(floats - anchor, error)

    def _whitened(self, rows: Block, whitener: Whitener) -> Iterator[Estimate]:
        return self._paired_product(pairs.offsets_of(rows, self._anchor), whitener.transform_in_two)

    def _not_killed(self, rows: Block, null: Block) -> Array:
        """image · null is linear in the row, in 1, and in the digits of its squared length."""
        slopes, curvature = self._coefficients(null)
        columns = [np.ones(len(rows), np.int64)]
        weights = [product(self._exactly(Block.zeros(1, self.d)), null)]
        if curvature.peak:
            if (digits := squared_length_digits(rows)) is None:
                return np.ones(len(rows), bool)
            lowest = curvature.times(mpq(2) ** digits.exponent / rows.denominator**2)
            columns += digits.parts
            weights += [lowest.times(1 << digits.width * k) for k in range(len(digits.parts))]
        # Columns of about the rows' own size add no limbs to the product.
        unit = 2.0 ** max(math.frexp(rows.peak)[1] - 27, -1000) if rows.holds_floats else 1
        extended = Block(rows.values).beside(Block(np.array(columns).T * unit))
        rest = Block.stack(weights, null.columns).times(rows.denominator / mpq(unit))
        return rows_not_killed(extended, Block.stack([slopes, rest], null.columns).reduced())

    def _indices(self) -> list[int]:
        return [0] * len(self._anchor) + self._kept.indices

    def _held(self) -> State:
        return {"anchor": self._anchor.fractions(), "kept": self._kept.to_state()}

    def _restore(self, state: State) -> None:
        self._anchor = block_from(state["anchor"], self.d)
        if len(self._anchor) != min(self.rows_seen, 1):
            raise ValueError("the stored sketch must hold its first point, and no other anchor")
        self._kept = Kept.from_state(state["kept"], self._kept.gram.columns)
