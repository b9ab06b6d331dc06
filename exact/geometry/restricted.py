"""The ℓ∞ sketch for queries that are themselves rows.

Woodruff and Yasuda, Algorithm "Restricted ℓ∞ Subspace Sketch": keep a row if its squared cosine
with every kept row is under 1/(2d − 1). By the Welch bound, at most 2d − 1 rows are kept.
"""

from dataclasses import dataclass
from typing import Any

from gmpy2 import mpq

from exact.core.block import Block
from exact.core.result import Result
from exact.core.rows import MatrixLike, stream
from exact.core.scalars import rational
from exact.core.state import State
from exact.core.vectors import entries, squared_lengths
from exact.geometry._angles import Spread
from exact.geometry._longest import longest_squared
from exact.geometry._sketch import Sketch
from exact.geometry._vectors import heights_of


@dataclass(frozen=True, repr=False)
class RestrictedCoreset(Result):
    """The kept rows. factor_squared = (2d − 1)·(the longest row / the shortest kept row)²."""

    indices: list[int]
    rows: list[list[mpq]]
    factor_squared: mpq

    def query_squared(self, x: Any) -> mpq:
        """factor_squared·‖A_S x‖∞². It is at least ‖Ax‖∞² if x is a row of A."""
        return self.factor_squared * max((h**2 for h in heights_of(self.rows, x)), default=0)


class RestrictedSketch(Sketch):
    """The streaming form of `restricted_coreset`, with its guarantee.

    It holds at most 2d − 1 rows, and the greatest length of a row. `update(rows)` takes more rows,
    and `result()` gives what `restricted_coreset` would give for all rows so far.

    Args:
        d: The number of columns.

    Example:
        >>> import exact
        >>> exact.RestrictedSketch(2).update([[1, 0], [2, 1]]).update([[0, 1]]).result().indices
        [0, 2]
    """

    def __init__(self, d: int) -> None:
        super().__init__(d)
        self._spread = Spread(self.d, mpq(1, 2 * self.d - 1))
        self._longest = mpq(0)

    def result(self) -> RestrictedCoreset:
        rows = self._spread.rows
        shortest = min(entries(squared_lengths(rows)), default=1)
        factor = (2 * self.d - 1) * self._longest / shortest
        return RestrictedCoreset(list(self._spread.indices), rows.fractions(), factor)

    def _take(self, block: Block) -> None:
        self._spread.offer(block, self.rows_seen)
        self._longest = max(self._longest, longest_squared(block))

    def _held(self) -> State:
        return self._spread.to_state() | {"longest_squared": self._longest}

    def _restore(self, state: State) -> None:
        self._spread.restore(state)
        self._longest = rational(state["longest_squared"])


def restricted_coreset(A: MatrixLike) -> RestrictedCoreset:
    """In one pass, at most 2d − 1 rows S that answer each query which is itself a row.

    ‖Aaᵢ‖∞ ≤ √factor_squared·‖A_S aᵢ‖∞ for every row aᵢ (Theorem 3.23).

    Args:
        A: The matrix, or its rows one after another.

    Returns:
        A `RestrictedCoreset`, with the kept `indices` and `rows`. Its `factor_squared` is 2d − 1
        times the squared ratio of the longest row to the shortest kept one. Its `query_squared(x)`
        is at least ‖Ax‖∞² if x is a row.

    Example:
        >>> import exact
        >>> exact.restricted_coreset([[1, 0], [0, 1], [3, 4]]).indices
        [0, 1]
    """
    columns, parts = stream(A)
    return RestrictedSketch(columns).update(parts).result()
