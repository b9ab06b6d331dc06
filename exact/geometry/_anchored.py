"""A coreset of points as seen from the first of them, which no translation changes."""

from abc import abstractmethod

from exact.core import rounding
from exact.core.block import Block, Floats
from exact.core.state import State, block_from
from exact.geometry._kept import Kept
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
        self._kept.offer_images(
            block, self.rows_seen, lambda rows: self._image(rows - self._anchor), self._from_floats
        )

    def _from_floats(self, rows: Block) -> tuple[Floats, Floats]:
        anchor = as_floats(self._anchor)
        error = rounding.gamma(8) * (rows.peak + abs(anchor).max()) + TINY
        return self._estimate(rows.values - anchor, error)

    def _indices(self) -> list[int]:
        return [0] * len(self._anchor) + self._kept.indices

    def _held(self) -> State:
        return {"anchor": self._anchor.fractions(), "kept": self._kept.to_state()}

    def _restore(self, state: State) -> None:
        self._anchor = block_from(state["anchor"], self.d)
        if len(self._anchor) != min(self.rows_seen, 1):
            raise ValueError("the stored sketch must hold its first point, and no other anchor")
        self._kept = Kept.from_state(state["kept"], self._kept.gram.columns)
