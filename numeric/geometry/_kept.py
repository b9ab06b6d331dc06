"""The rows that the coreset's rule has kept."""

from __future__ import annotations

from typing import Any

import numpy as np
from numpy.typing import NDArray

from numeric.core.factor import Factor
from numeric.core.greedy import keep_rows
from numeric.core.rows import Floats, finite, vector

State = dict[str, Any]


class Kept:
    def __init__(self, columns: int, tolerance: float) -> None:
        self.factor = Factor(columns, tolerance)
        self.indices: list[int] = []
        self.rows: Floats = np.empty((0, columns))

    def offer(self, block: Floats, places: NDArray[Any]) -> list[int]:
        """Apply the rule to rows whose indices are `places`; return the positions kept."""
        if kept := keep_rows(self.factor, block):
            self.indices += places[kept].tolist()
            self.rows = np.concatenate([self.rows, block[kept]])
        return kept

    def join(self, other: Kept, offset: int) -> None:
        """Become the union with the rows kept from a stream that starts at `offset`."""
        self.indices += [offset + index for index in other.indices]
        self.factor.add(other.rows)
        self.rows = np.concatenate([self.rows, other.rows])

    def to_state(self) -> State:
        factor = self.factor.to_state()
        return {"indices": list(self.indices), "rows": self.rows.tolist(), "factor": factor}

    @staticmethod
    def from_state(state: State, columns: int) -> Kept:
        restored = Kept(columns, 0)
        restored.factor = Factor.from_state(state["factor"], columns)
        restored.indices = list(state["indices"])
        restored.rows = rows_for(restored.indices, state["rows"], columns)
        return restored


def rows_for(indices: list[int], stored: list[list[float]], columns: int) -> Floats:
    """Stored rows, one for each index."""
    return np.array(stored, np.float64).reshape(len(indices), columns)


def length(values: Floats) -> float:
    """The Euclidean length, without squaring."""
    with np.errstate(all="ignore"):
        return float(finite(np.hypot.reduce(values, initial=0.0), "a length"))


def heights_of(rows: Floats, x: Any) -> Floats:
    """⟨a, x⟩ for each of a result's rows."""
    with np.errstate(all="ignore"):
        return np.asarray(finite(rows @ vector(x, rows.shape[1], "x"), "a height"))
