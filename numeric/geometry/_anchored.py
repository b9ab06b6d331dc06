"""A coreset of points as seen from the first of them."""

from abc import abstractmethod

import numpy as np

from numeric.core.rows import Floats, finite
from numeric.geometry._kept import Kept, State
from numeric.geometry._sketch import Sketch


class AnchoredSketch(Sketch):
    def __init__(self, d: int, extra_columns: int, tolerance: float) -> None:
        super().__init__(d)
        self.tolerance = tolerance
        self._anchor: Floats = np.empty((0, self.d))
        self._kept = Kept(self.d + extra_columns, tolerance)

    @abstractmethod
    def _image(self, offsets: Floats) -> Floats:
        """The rows that the rule sees, given aᵢ − a₁."""

    def _take(self, block: Floats) -> None:
        if len(self._anchor) == 0:
            self._anchor = block[:1].copy()
        images = finite(self._image(block - self._anchor), "a point's offset from the first")
        self._kept.offer(images, self.rows_seen + np.arange(len(block)))

    def _indices(self) -> list[int]:
        return [0] * len(self._anchor) + self._kept.indices

    def _held(self) -> State:
        return {"anchor": self._anchor.tolist(), "kept": self._kept.to_state()}

    def _restore(self, state: State) -> None:
        self._anchor = np.array(state["anchor"], np.float64).reshape(min(self.rows_seen, 1), self.d)
        self._kept = Kept.from_state(state["kept"], self._kept.factor.columns)
