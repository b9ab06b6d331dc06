"""The ℓ∞ sketch for queries that are themselves rows.

Woodruff and Yasuda, Algorithm "Restricted ℓ∞ Subspace Sketch": keep a row if its squared cosine
with every kept row is under 1/(2d − 1). By the Welch bound, at most 2d − 1 rows are kept.
"""

from dataclasses import dataclass
from typing import Any

import numpy as np

from numeric.core.factor import squared_norms
from numeric.core.result import Result
from numeric.core.rows import Floats, MatrixLike, finite, stream
from numeric.geometry._angles import Spread
from numeric.geometry._kept import State, heights_of
from numeric.geometry._sketch import Sketch


@dataclass(frozen=True, repr=False, eq=False)
class RestrictedCoreset(Result):
    """The kept rows. factor_squared = (2d − 1)·(the longest row / the shortest kept row)²."""

    indices: list[int]
    rows: Floats
    factor_squared: float

    def query_squared(self, x: Any) -> float:
        """factor_squared·‖A_S x‖∞². It is at least ‖Ax‖∞² if x is a row of A."""
        height = float(np.abs(heights_of(self.rows, x)).max(initial=0))
        return float(finite(self.factor_squared * height * height, "the answer"))


class RestrictedSketch(Sketch):
    """Holds at most 2d − 1 rows, and the greatest squared length of a row."""

    _SETTINGS = ()

    def __init__(self, d: int) -> None:
        super().__init__(d)
        self._spread = Spread(self.d, 1 / (2 * self.d - 1))
        self._longest = 0.0

    def result(self) -> RestrictedCoreset:
        rows = self._spread.rows.copy()
        with np.errstate(all="ignore"):
            factor = (2 * self.d - 1) * (self._longest / squared_norms(rows).min(initial=np.inf))
        factor = float(finite(factor, "the ratio of the squared lengths"))
        return RestrictedCoreset(list(self._spread.indices), rows, factor)

    def _take(self, block: Floats) -> None:
        self._spread.offer(block, self.rows_seen)
        self._longest = max(self._longest, float(finite(squared_norms(block).max(), "a length")))

    def _held(self) -> State:
        return self._spread.to_state() | {"longest_squared": self._longest}

    def _restore(self, state: State) -> None:
        self._spread.restore(state)
        self._longest = float(state["longest_squared"])


def restricted_coreset(A: MatrixLike) -> RestrictedCoreset:
    """At most 2d − 1 rows of A that give ‖Aaᵢ‖∞ for every row aᵢ, within √factor_squared."""
    columns, parts = stream(A)
    return RestrictedSketch(columns)._read(parts).result()
