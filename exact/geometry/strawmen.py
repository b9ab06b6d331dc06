"""Natural rules that give no ℓ∞ coreset, and a stream that shows it.

Woodruff and Yasuda, "Techniques for Online ℓ∞ Subspace Sketch", paragraph "Strawman Solutions".
`by_rank` adds the repair that the paper considers: also keep each row that raises the rank.
"""

from dataclasses import dataclass
from typing import Any

import numpy as np
from gmpy2 import mpq

from exact.core import rounding
from exact.core.block import Array, Block
from exact.core.products import product
from exact.core.result import Result
from exact.core.rows import MatrixLike, stream
from exact.core.scalars import rational
from exact.core.span import Span
from exact.core.state import State
from exact.geometry._angles import Spread
from exact.geometry._kept import rows_for
from exact.geometry._sketch import Sketch, whole_number
from exact.geometry._vectors import estimate_product


@dataclass(frozen=True, repr=False)
class Selection(Result):
    """The rows that a rule holds at the end. Nothing is promised of them."""

    indices: list[int]
    rows: list[list[mpq]]


class AngleStrawman(Sketch):
    """The streaming form of `angle_strawman`, which has no guarantee.

    It holds the kept rows. `update(rows)` takes more rows, and `result()` gives what
    `angle_strawman` would give for all rows so far.

    Args:
        d: The number of columns.
        cosine: The threshold, over 0 and at most 1. None means 1/(2d).
        by_rank: Whether to keep each row that raises the rank, too.

    Example:
        >>> import exact
        >>> exact.AngleStrawman(2, by_rank=True).update([[1, 0], [100, 1]]).result().indices
        [0, 1]
    """

    _SETTINGS = ("cosine", "by_rank")

    def __init__(self, d: int, cosine: Any = None, by_rank: bool = False) -> None:
        super().__init__(d)
        self.cosine = mpq(1, 2 * self.d) if cosine is None else rational(cosine)
        if not 0 < self.cosine <= 1:
            raise ValueError(f"cosine must be over 0 and at most 1, not {cosine}")
        self.by_rank = bool(by_rank)
        self._spread, self._span = Spread(self.d, self.cosine**2), Span(self.d)

    def result(self) -> Selection:
        return Selection(list(self._spread.indices), self._spread.rows.fractions())

    def _take(self, block: Block) -> None:
        for start, stop, new in (
            self._span.runs(block) if self.by_rank else [(0, len(block), False)]
        ):
            take = self._spread.add if new else self._spread.offer
            take(block[start:stop], self.rows_seen + start)

    def _held(self) -> State:
        return self._spread.to_state()

    def _restore(self, state: State) -> None:
        self._spread.restore(state)
        self._span.extend(self._spread.rows)


class DirectionStrawman(Sketch):
    """The streaming form of `direction_strawman`, which has no guarantee.

    It holds the leading rows. `update(rows)` takes more rows, and `result()` gives what
    `direction_strawman` would give for all rows so far.

    Args:
        d: The number of columns.
        count: The number of directions. None means 4d.
        by_rank: Whether to keep each row that raises the rank, too.
        seed: The seed of the draws, which both twins share.

    Example:
        >>> import exact
        >>> exact.DirectionStrawman(1).update([[1], [-5]]).update([[7]]).result().indices
        [2]
    """

    _SETTINGS = ("count", "by_rank", "seed")

    def __init__(
        self, d: int, count: int | None = None, by_rank: bool = False, seed: int = 0
    ) -> None:
        super().__init__(d)
        self.count = 4 * self.d if count is None else whole_number("count", count, 1)
        self.by_rank, self.seed = bool(by_rank), whole_number("seed", seed, 0)
        self._directions = Block(np.random.default_rng(seed).standard_normal((self.d, self.count)))
        self._span = Span(self.d)
        self._indices: list[int] = []
        self._spanning: list[int] = []
        self._rows = Block.zeros(0, self.d)

    def result(self) -> Selection:
        return Selection(list(self._indices), self._rows.fractions())

    def _take(self, block: Block) -> None:
        new = self._span.extend(block) if self.by_rank else []
        self._spanning += [self.rows_seen + position for position in new]
        rivals = np.flatnonzero(self._may_lead(block)) // self.count
        positions = sorted({*new, *rivals.tolist()})
        # The held rows stand first and compete again, so the earliest row wins a tie.
        indices = self._indices + [self.rows_seen + position for position in positions]
        rows = Block.stack([self._rows, block[positions]], self.d)
        stay = np.union1d(self._highest(rows), np.flatnonzero(np.isin(indices, self._spanning)))
        self._indices, rows = [indices[place] for place in stay], rows[stay]
        self._rows = rows if rows.denominator == 1 else rows.reduced()

    def _highest(self, rows: Block) -> Array:
        may_lead = self._may_lead(rows)
        leaders: Array = may_lead.argmax(axis=0)
        if len(close := np.flatnonzero(may_lead.sum(axis=0) > 1)):
            heights = product(rows, self._directions[:, close]).values.astype(object)
            leaders[close] = np.abs(heights).argmax(axis=0)
        return leaders

    def _may_lead(self, rows: Block) -> Array:
        """For each row and direction, False if another row is proved to be higher."""
        heights, errors = estimate_product(rows, self._directions)
        with np.errstate(all="ignore"):
            top = np.abs(heights, out=heights).max(axis=0)
            floor = top * (1 - rounding.gamma(2)) - 2 * errors
            return np.asarray(~(heights < np.where(np.isfinite(floor), floor, 0)))

    def _held(self) -> State:
        return {"indices": list(self._indices), "rows": self._rows.fractions()}

    def _restore(self, state: State) -> None:
        self._indices = list(state["indices"])
        self._rows = rows_for(self._indices, state["rows"], self.d)
        if self.by_rank:
            self._spanning = [self._indices[place] for place in self._span.extend(self._rows)]


def angle_strawman(A: MatrixLike, cosine: Any = None, by_rank: bool = False) -> Selection:
    """The rows whose |cosine| with every row kept before is under a threshold.

    This natural rule has no guarantee: `strawman_stream` defeats it.

    Args:
        A: The matrix, or its rows one after another.
        cosine: The threshold, over 0 and at most 1. None means 1/(2d).
        by_rank: Whether to keep each row that raises the rank, too.

    Returns:
        A `Selection`, with the kept `indices` and `rows`.

    Example:
        >>> import exact
        >>> exact.angle_strawman([[1, 0], [100, 1], [0, 1]]).indices
        [0, 2]
    """
    columns, parts = stream(A)
    return AngleStrawman(columns, cosine, by_rank).update(parts).result()


def direction_strawman(
    A: MatrixLike, count: int | None = None, by_rank: bool = False, seed: int = 0
) -> Selection:
    """The first highest row along each of some Gaussian directions.

    This natural rule has no guarantee: `strawman_stream` defeats it.

    Args:
        A: The matrix, or its rows one after another.
        count: The number of directions. None means 4d.
        by_rank: Whether to keep each row that raises the rank, too.
        seed: The seed of the draws, which both twins share.

    Returns:
        A `Selection`, with the kept `indices` and `rows`.

    Example:
        >>> import exact
        >>> exact.direction_strawman([[1], [-5], [3]]).indices
        [1]
    """
    columns, parts = stream(A)
    return DirectionStrawman(columns, count, by_rank, seed).update(parts).result()


def strawman_stream(growth: int = 2**14) -> list[list[mpq]]:
    """Four points in the plane, in which a tiny second coordinate appears and then grows.

    Both simple rules miss that coordinate. With `by_rank` they miss its growth, and their
    distortion is at least `growth`.

    Args:
        growth: The factor by which the coordinate grows, from 2 up.

    Returns:
        The four rows.

    Example:
        >>> import exact
        >>> [float(row[1]) for row in exact.strawman_stream(growth=4)]
        [0.0, 0.0, 0.0625, 0.25]
    """
    step, half = mpq(1, whole_number("growth", growth, 2)), mpq(1, 2)
    return [[mpq(1), mpq(0)], [mpq(-1), mpq(0)], [half, step**2], [half, step]]
