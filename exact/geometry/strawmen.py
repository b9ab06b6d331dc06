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
    """Keeps a row if its |cosine| with every kept row is under `cosine`; by default 1/(2d)."""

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
    """Keeps the first highest row along each of `count` Gaussian directions; by default 4d."""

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
    """The rows of A that are far in angle from those kept before."""
    columns, parts = stream(A)
    return AngleStrawman(columns, cosine, by_rank).update(parts).result()


def direction_strawman(
    A: MatrixLike, count: int | None = None, by_rank: bool = False, seed: int = 0
) -> Selection:
    """The rows of A that are highest along random directions."""
    columns, parts = stream(A)
    return DirectionStrawman(columns, count, by_rank, seed).update(parts).result()


def strawman_stream(growth: int = 2**14) -> list[list[mpq]]:
    """Four points in the plane, in which a tiny second coordinate appears and then grows.

    Both rules miss that coordinate. With `by_rank` they miss its growth, and distort by `growth`.
    """
    step, half = mpq(1, whole_number("growth", growth, 2)), mpq(1, 2)
    return [[mpq(1), mpq(0)], [mpq(-1), mpq(0)], [half, step**2], [half, step]]
