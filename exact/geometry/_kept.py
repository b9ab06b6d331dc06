"""The rows that the coreset's rule has kept, from a stream or from its image under a map."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from dataclasses import dataclass

import numpy as np

from exact.core import rounding
from exact.core.block import Array, Block
from exact.core.gram import Gram
from exact.core.online.greedy import keep_rows
from exact.core.pairs import Estimate
from exact.core.state import State, block_from
from exact.core.whitener import Whitener

_FIRST_SLICE = 64
# The images of integers under this fit in machine words, and cost less than an estimate.
_SHORT = 2**26


@dataclass(frozen=True)
class Map:
    """A map of rows, in four forms."""

    image: Callable[[Block], Block]
    # The images in floats, and for each column a bound on its entries' errors.
    estimate: Callable[[Block], Estimate]
    # Given rows of floats and a whitener T, estimates of image · T from pairs of floats.
    whitened: Callable[[Block, Whitener], Iterator[Estimate]]
    # Given rows and a matrix N, the rows for which image · N may not be zero.
    not_killed: Callable[[Block, Block], Array]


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

    def offer_images(self, block: Block, start: int, mapped: Map) -> list[int]:
        """Apply the rule to the rows' images. Where exact images are long, few are made."""
        block = block.narrowed()
        if not block.holds_floats and block.peak < _SHORT:
            return self.offer(mapped.image(block), start + np.arange(len(block)))
        kept, done = [], 0
        while done < len(block):
            part = block[done : done + max(_FIRST_SLICE, start + done)]
            if len(live := self._unsettled(part, mapped)):
                found = self.offer(mapped.image(part[live]), start + done + live)
                kept += (done + live[found]).tolist()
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

    def _unsettled(self, part: Block, mapped: Map) -> Array:
        """The rows whose images may be kept."""
        unsettled = self._may_reach_one(part, mapped)
        if self.gram.rank < self.gram.columns and not unsettled.all():
            unsettled |= mapped.not_killed(part, self.gram.span.null)
        return np.flatnonzero(unsettled)

    def _may_reach_one(self, part: Block, mapped: Map) -> Array:
        """By plain floats where they are sharp enough, and otherwise by pairs of them."""
        if (whitener := self.gram.filter_for(len(part))) is None:
            return np.full(len(part), self.gram.rank > 0)
        floats = part.widened()
        hopeless = whitener.preconditioner is not None and floats.holds_floats
        if not hopeless and (found := self._by_floats(part, mapped)) is not None:
            return found
        if not floats.holds_floats:
            return np.ones(len(part), bool)
        return whitener.enclose_estimates(mapped.whitened(floats, whitener))[1] >= 1

    def _by_floats(self, part: Block, mapped: Map) -> Array | None:
        """The root of a score is a norm, so the columns' errors add."""
        with np.errstate(all="ignore"):
            images, errors = mapped.estimate(part)
        if not (np.isfinite(images).all() and np.isfinite(errors).all()):
            return None
        slack = np.sqrt(self.gram.enclose(Block(np.diag(errors)))[1]).sum()
        if not slack < 1 / 4:
            return None
        limit = (1 - slack) ** 2 * (1 - rounding.gamma(2 * self.gram.columns + 8))
        return np.asarray(self.gram.enclose(Block(images))[1] >= limit)


def rows_for(indices: list[int], stored: list[list[object]], columns: int) -> Block:
    """Stored rows, one for each index."""
    rows = block_from(stored, columns)
    if len(rows) != len(indices):
        raise ValueError("the stored rows and indices differ in number")
    return rows
