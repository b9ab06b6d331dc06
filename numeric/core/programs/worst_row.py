"""The streaming search for the row that the kept rows cover worst.

It has the stages, and the prices in `lp_work`, that docs/internals/distortion.md describes.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from numeric.core.factor import squared_norms
from numeric.core.programs.descent import SLACK, Descent
from numeric.core.programs.pivoting import best_corner
from numeric.core.rows import Floats, finite

Positions = NDArray[np.intp]

# Open rows are gathered up to both limits, so that the likeliest of many can go first.
_POOL_ROWS, _POOL_ENTRIES = 2**15, 2**23
# Each row under study holds a weight for every kept row.
_WEIGHT_ENTRIES = 2**20
_LEADERS = 8
_FEW_STEPS, _MANY_STEPS = 16, 128
_LEAST_PROGRAM = 100_000
# Up to this many kept rows a dimension, least-squares weights cost no more than a few passes.
_FREE_PROJECTION = 32
# A row must promise more than rounding could, or each repeat would cost a linear program.
_GAIN = 1 + 1e-12


class _Open(NamedTuple):
    """Whitened rows in the order of the stream, with an upper bound on the program of each."""

    indices: Positions
    rows: Floats
    upper: Floats

    @staticmethod
    def of(parts: list[_Open]) -> _Open:
        return _Open(*map(np.concatenate, zip(*parts, strict=True)))

    def only(self, chosen: Positions) -> _Open:
        return _Open(self.indices[chosen], self.rows[chosen], self.upper[chosen])

    def highest(self, count: int) -> Positions:
        return np.argsort(-self.upper, kind="stable")[:count]


class WorstRow:
    """Works on whitened rows, where the kept ones have orthonormal columns.

    After `finish`, no row is above both `value` and `ceiling`. The ceiling stays 0 until work runs
    out. `direction` is None while no row has been found over 1.
    """

    def __init__(self, kept: Floats, lp_work: float, rows: int) -> None:
        """`rows` is a number of rows that the stream is known to have."""
        self._kept, self._single = finite(kept, "a row's score"), kept.astype(np.float32)
        self._limit, self._left, self._swept, self._rows = lp_work, lp_work, 0.0, rows
        count, rank = kept.shape
        if not np.abs(kept.T @ kept - np.eye(rank)).max() < 0.5:
            raise FloatingPointError("the kept rows are too ill-conditioned for float64")
        self._program_cost = max(count * rank**2 / 8, _LEAST_PROGRAM)
        self._step_cost: float = count * (rank + 40) / 500
        self._capacity = min(_POOL_ROWS, _POOL_ENTRIES // rank)
        self._fresh: list[_Open] = []
        self._stubborn: list[_Open] = []
        # The highest that a descent has reached, with its row, index and direction.
        self._bar = 0.0
        self._lead: tuple[Floats, int, Floats] | None = None
        self.value, self.row, self.ceiling = 1.0, 0, 0.0
        self.direction: Floats | None = None

    def visit(self, rows: Floats, indices: Positions) -> None:
        lengths = np.sqrt(squared_norms(finite(rows, "a row's score")))
        if len(vast := np.flatnonzero(np.isinf(lengths))):
            lengths[vast] = np.abs(rows[vast]).sum(axis=1)
        seen = _Open(indices, rows, finite(lengths * len(self._kept) ** 0.5, "a row's score"))
        if not self._bar and self._left > 0:
            # Without a bar every row stays open, and the first rows are quick to give one.
            self._descend(seen, seen.highest(_LEADERS), _FEW_STEPS)
        if len(self._kept) <= _FREE_PROJECTION * self._kept.shape[1]:
            for some in self._chunks(self._live(seen)):
                projected = Descent(self._single, rows[some]).upper
                seen.upper[some] = np.fmin(seen.upper[some], projected)
        if len(live := self._live(seen)):
            self._fresh.append(seen.only(live))
            if sum(len(part.rows) for part in self._fresh) >= self._capacity:
                self._empty(last=False)

    def finish(self) -> None:
        self._empty(last=True)
        if self._lead is not None and self.ceiling > self.value:
            self._offer(*self._lead)

    def _empty(self, *, last: bool) -> None:
        if self._fresh:
            pool, self._fresh = _Open.of(self._fresh), []
            self._sift(pool)
            self._stubborn.append(pool.only(self._live(pool)))
        count = sum(len(part.rows) for part in self._stubborn)
        if count and (last or self._left <= 0 or count >= self._capacity):
            pool, self._stubborn = _Open.of(self._stubborn), []
            self._settle(pool)
            if len(live := self._live(pool)):
                self.ceiling = max(self.ceiling, float(pool.upper[live].max()))
                self._descend(pool, pool.highest(1), _MANY_STEPS)

    def _sift(self, pool: _Open) -> None:
        """Raise the bar with the highest rows, and take a few steps on all the others."""
        if self._left > 0:
            self._descend(pool, pool.highest(_LEADERS), _MANY_STEPS)
        for some in self._chunks(self._live(pool)):
            if self._left > 0:
                self._swept += self._descend(pool, some, _FEW_STEPS)
                forecast = self._swept * self._rows / (pool.indices[some[-1]] + 1)
                if self._swept > self._limit / 32 and forecast > 2 * self._limit:
                    self._left = 0

    def _settle(self, pool: _Open) -> None:
        """Solve the programs of the rows that stay open, the highest first."""
        if self._left > 0:
            self._descend(pool, pool.highest(_LEADERS), _MANY_STEPS)
        hasty = True
        while self._left > 0 and len(live := self._live(pool)):
            self._solve(pool, int(live[pool.upper[live].argmax()]))
            # The first program makes the bar sharp, and only then is a long descent worth its cost.
            for some in self._chunks(self._live(pool)) if hasty else ():
                if self._left > 0:
                    self._descend(pool, some, _MANY_STEPS)
            hasty = False

    def _solve(self, pool: _Open, position: int) -> None:
        """Close one row, and try its basis on the others: near rows are best made of the same."""
        basis, direction = best_corner(self._kept, pool.rows[position])
        self._offer(pool.rows[position], int(pool.indices[position]), direction)
        live = np.union1d(self._live(pool), [position])
        sums = np.abs(np.linalg.solve(self._kept[basis].T, pool.rows[live].T)).sum(axis=0)
        pool.upper[live] = np.fmin(pool.upper[live], sums)
        self._left -= self._program_cost + len(live) * len(basis) * (len(basis) + 40) / 250
        if pool.upper[position] > max(self.value, self._bar) * (1 + 1e-7):
            raise FloatingPointError("the simplex method did not converge")
        pool.upper[position] = 0

    def _descend(self, pool: _Open, some: Positions, steps: int) -> float:
        """Lower the bounds of some rows, raise the bar if one of them can, and give the cost."""
        descent = Descent(self._single, pool.rows[some])
        descent.run(self._floor(), steps)
        pool.upper[some] = np.fmin(pool.upper[some], descent.upper)
        if descent.height > self._bar:
            leader, self._bar = some[descent.leader], descent.height
            self._lead = pool.rows[leader].copy(), int(pool.indices[leader]), descent.direction
        self._left -= descent.steps * self._step_cost
        return descent.steps * self._step_cost

    def _floor(self) -> float:
        return max(self.value * _GAIN, self._bar / SLACK)

    def _live(self, pool: _Open) -> Positions:
        return np.flatnonzero(pool.upper > max(self._floor(), self.ceiling))

    def _chunks(self, positions: Positions) -> list[Positions]:
        step = max(_WEIGHT_ENTRIES // len(self._kept), 1)
        return [positions[start : start + step] for start in range(0, len(positions), step)]

    def _offer(self, row: Floats, index: int, direction: Floats) -> None:
        direction = direction / np.abs(self._kept @ direction).max()
        if self.value * _GAIN < (height := abs(float(row @ direction))) < np.inf:
            self.value, self.row, self.direction = height, index, direction
