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
    """The streaming form of `restricted_coreset`, with its guarantee.

    It holds at most 2d − 1 rows, and the greatest length of a row. `update(rows)` takes more rows,
    and `result()` gives what `restricted_coreset` would give for all rows so far.

    Args:
        d: The number of columns.

    Example:
        >>> import numeric
        >>> numeric.RestrictedSketch(2).update([[1, 0], [2, 1]]).update([[0, 1]]).result().indices
        [0, 2]
    """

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
    """In one pass, at most 2d − 1 rows S that answer each query which is itself a row.

    ‖Aaᵢ‖∞ ≤ √factor_squared·‖A_S aᵢ‖∞ for every row aᵢ (Theorem 3.23). In float64 this holds unless
    rounding misleads it.

    Args:
        A: The matrix, or its rows one after another.

    Returns:
        A `RestrictedCoreset`, with the kept `indices` and `rows`. Its `factor_squared` is 2d − 1
        times the squared ratio of the longest row to the shortest kept one. Its `query_squared(x)`
        is at least ‖Ax‖∞² if x is a row.

    Example:
        >>> import numeric
        >>> numeric.restricted_coreset([[1, 0], [0, 1], [3, 4]]).indices
        [0, 1]
    """
    columns, parts = stream(A)
    return RestrictedSketch(columns)._read(parts).result()
