"""Rows that make a wide angle with every row kept before them."""

import numpy as np

from numeric.core.factor import squared_norms
from numeric.core.rows import Floats
from numeric.geometry._kept import State, rows_for


class Spread:
    """Keeps a nonzero row if its squared cosine with each kept row is under `threshold`."""

    def __init__(self, columns: int, threshold: float) -> None:
        self.threshold = threshold
        self.indices: list[int] = []
        self.rows: Floats = np.empty((0, columns))

    def offer(self, block: Floats, start: int) -> None:
        live = np.flatnonzero(self._closeness(block, self.rows) < self.threshold)
        while len(live):
            self.add(row := block[live[:1]], start + int(live[0]))
            live = live[1:][self._closeness(block[live[1:]], row) < self.threshold]

    def add(self, rows: Floats, start: int) -> None:
        self.indices += range(start, start + len(rows))
        self.rows = np.concatenate([self.rows, rows])

    def to_state(self) -> State:
        return {"indices": list(self.indices), "rows": self.rows.tolist()}

    def restore(self, state: State) -> None:
        self.indices = list(state["indices"])
        self.rows = rows_for(self.indices, state["rows"], self.rows.shape[1])

    @staticmethod
    def _closeness(rows: Floats, kept: Floats) -> Floats:
        """Each row's highest squared cosine with a kept row; NaN for a zero row."""
        (rows, squares), (kept, kept_squares) = _tamed(rows), _tamed(kept)
        inner = kept @ rows.T
        inner *= inner
        inner /= kept_squares[:, None]
        return np.asarray(inner.max(axis=0, initial=0) / squares)


def _tamed(rows: Floats) -> tuple[Floats, Floats]:
    """The rows, scaled where their fourth powers would leave float64, and their squared norms."""
    squares = squared_norms(rows)
    if ((squares > 1e-100) & (squares < 1e100)).all():
        return rows, squares
    rows = np.ldexp(rows, -np.frexp(np.abs(rows).max(axis=1, keepdims=True))[1])
    return rows, squared_norms(rows)
