"""A coreset of points as seen from the first of them, which no translation changes."""

from abc import abstractmethod

import numpy as np

from exact.core import rounding
from exact.core.block import Array, Block, Floats
from exact.core.products import product, rows_not_killed
from exact.core.state import State, block_from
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

    def _take(self, block: Block) -> None:
        if len(self._anchor) == 0:
            self._anchor = block[:1].copy().reduced()
        mapped = Map(lambda rows: self._image(rows - self._anchor), self._roughly, self._not_killed)
        self._kept.offer_images(block, self.rows_seen, mapped)

    def _roughly(self, rows: Block) -> tuple[Floats, Floats]:
        floats, anchor = as_floats(rows), as_floats(self._anchor)
        error = rounding.gamma(8) * (np.abs(floats).max() + np.abs(anchor).max()) + TINY
        return self._estimate(floats - anchor, error)

    def _not_killed(self, rows: Block, null: Block) -> Array:
        """An image starts with a multiple of its offset, so this is an affine test of the row."""
        if null[self.d :].peak:
            return np.ones(len(rows), bool)
        normals = null[: self.d]
        levels = product(self._anchor, normals).times(-rows.denominator)
        extended = np.column_stack([rows.values, np.ones(len(rows), rows.values.dtype)])
        return rows_not_killed(Block(extended), Block.stack([normals, levels], null.columns))

    def _indices(self) -> list[int]:
        return [0] * len(self._anchor) + self._kept.indices

    def _held(self) -> State:
        return {"anchor": self._anchor.fractions(), "kept": self._kept.to_state()}

    def _restore(self, state: State) -> None:
        self._anchor = block_from(state["anchor"], self.d)
        if len(self._anchor) != min(self.rows_seen, 1):
            raise ValueError("the stored sketch must hold its first point, and no other anchor")
        self._kept = Kept.from_state(state["kept"], self._kept.gram.columns)
