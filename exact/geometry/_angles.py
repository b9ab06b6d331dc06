"""Rows that make a wide angle with every row kept before them."""

import math

import numpy as np
from gmpy2 import mpq
from numpy.typing import NDArray

from exact.core import rounding
from exact.core.block import Array, Block, Floats
from exact.core.products import product
from exact.core.state import State
from exact.core.vectors import squared_lengths
from exact.geometry._kept import rows_for
from exact.geometry._vectors import as_floats

# Between these squared lengths nothing overflows, and underflow is far below the rounding errors.
_SAFE = 2.0**-600, 2.0**600


class Spread:
    """Keeps a nonzero row if its squared cosine with each kept row is under `threshold`."""

    def __init__(self, columns: int, threshold: mpq) -> None:
        self.threshold = threshold
        self.indices: list[int] = []
        self.rows = Block.zeros(0, columns)

    def offer(self, block: Block, start: int) -> None:
        live: Array = np.flatnonzero(~self._near(block, self.rows))
        live = live[block[live].nonzero_rows()]
        while len(live):
            self.add(row := block[live[:1]], start + int(live[0]))
            live = live[1:][~self._near(block[live[1:]], row)]

    def add(self, rows: Block, start: int) -> None:
        self.indices += range(start, start + len(rows))
        self.rows = Block.stack([self.rows, rows.copy()], rows.columns)

    def to_state(self) -> State:
        return {"indices": list(self.indices), "rows": self.rows.fractions()}

    def restore(self, state: State) -> None:
        self.indices = list(state["indices"])
        self.rows = rows_for(self.indices, state["rows"], self.rows.columns)

    def _near(self, rows: Block, kept: Block) -> NDArray[np.bool_]:
        """Which rows reach the threshold with some kept row. Zero rows do."""
        if len(kept) == 0:
            return np.zeros(len(rows), bool)
        floats, kept_floats = as_floats(rows), as_floats(kept)
        with np.errstate(all="ignore"):
            units = kept_floats / np.sqrt(float_squares(kept_floats))[:, None]
            cosines = np.abs(units @ floats.T).max(axis=0) / np.sqrt(float_squares(floats))
        root, margin = math.sqrt(self.threshold), rounding.gamma(2 * rows.columns + 32)
        near: NDArray[np.bool_] = cosines > root + margin
        if len(doubtful := np.flatnonzero(~near & ~(cosines < root - margin))):
            left, right = (Block(part.integral().values) for part in (rows[doubtful], kept))
            inner = product(left, right.T).values.astype(object)
            lengths = np.outer(*(squared_lengths(x).values.astype(object) for x in (left, right)))
            top, bottom = int(self.threshold.numerator), int(self.threshold.denominator)
            near[doubtful] = (inner * inner * bottom >= lengths * top).any(axis=1)
        return near


def float_squares(floats: Floats) -> Floats:
    """Each row's squared length within d + 12 roundings, or NaN where that is not certain."""
    with np.errstate(all="ignore"):
        squares = np.einsum("ij,ij->i", floats, floats)
    return np.where((squares > _SAFE[0]) & (squares < _SAFE[1]), squares, np.nan)
