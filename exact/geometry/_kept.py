"""The rows that the coreset's rule has kept, from a stream or from its image under a map."""

from __future__ import annotations

from collections.abc import Callable

import numpy as np

from exact.core import rounding
from exact.core.block import Array, Block, Floats
from exact.core.gram import Gram
from exact.core.greedy import keep_rows
from exact.core.state import State, block_from

# The images of float rows in floats, and for each column a bound on its entries' errors.
Estimate = Callable[[Block], tuple[Floats, Floats]]

_FIRST_SLICE = 64


class Kept:
    def __init__(self, columns: int) -> None:
        self.gram = Gram(columns)
        self.indices: list[int] = []
        self._parts: list[Block] = []

    def rows(self) -> Block:
        """In the one form that does not depend on how the stream was cut."""
        return Block.stack(self._parts, self.gram.columns).reduced()

    def offer(self, block: Block, places: Array) -> list[int]:
        """Apply the rule to rows whose indices are `places`; return the positions kept."""
        if kept := keep_rows(self.gram, block):
            self.indices += places[kept].tolist()
            self._parts.append(block[kept])
        return kept

    def offer_images(
        self, block: Block, start: int, image: Callable[[Block], Block], estimate: Estimate
    ) -> list[int]:
        """Apply the rule to `image(block)`. Exact images of floats are long, so few are made."""
        block = block.narrowed()
        if not block.holds_floats:
            return self.offer(image(block), start + np.arange(len(block)))
        kept, done = [], 0
        while done < len(block):
            part = block[done : done + max(_FIRST_SLICE, start + done)]
            if len(live := self._unsettled(part, estimate)):
                kept += (done + live[self.offer(image(part[live]), start + done + live)]).tolist()
            done += len(part)
        return kept

    def join(self, other: Kept, offset: int) -> None:
        """Become the union with the rows kept from a stream that starts at `offset`."""
        self.indices += [offset + index for index in other.indices]
        self._parts = self._parts + other._parts
        self.gram.add_matrix(other.gram.matrix)

    def to_state(self) -> State:
        return {"indices": list(self.indices), "rows": self.rows().fractions()}

    @staticmethod
    def from_state(state: State, columns: int) -> Kept:
        restored = Kept(columns)
        restored.indices = list(state["indices"])
        restored._parts = [rows_for(restored.indices, state["rows"], columns)]
        restored.gram.add(restored._parts[0])
        return restored

    def _unsettled(self, part: Block, estimate: Estimate) -> Array:
        """The rows whose images may be kept. The root of a score is a norm, so errors add."""
        everything = np.arange(len(part))
        if self.gram.rank < self.gram.columns:
            return everything
        with np.errstate(all="ignore"):
            images, errors = estimate(part)
        if not (np.isfinite(images).all() and np.isfinite(errors).all()):
            return everything
        slack = np.sqrt(self.gram.enclose(Block(np.diag(errors)))[1]).sum()
        if not slack < 1 / 2:
            return everything
        limit = (1 - slack) ** 2 * (1 - rounding.gamma(2 * self.gram.columns + 8))
        return np.flatnonzero(self.gram.enclose(Block(images))[1] >= limit)


def rows_for(indices: list[int], stored: list[list[object]], columns: int) -> Block:
    """Stored rows, one for each index."""
    rows = block_from(stored, columns)
    if len(rows) != len(indices):
        raise ValueError("the stored rows and indices differ in number")
    return rows
