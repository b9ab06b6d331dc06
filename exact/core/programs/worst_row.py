"""The streaming search for the row that a set of kept rows covers worst.

A row is dropped only when a proved upper bound on its program is under a proved lower bound on
Δ*. Each stage is dearer than the one before, and sees far fewer rows. docs/internals/distortion.md
describes them.
"""

from __future__ import annotations

import math
from dataclasses import dataclass

import numpy as np
from gmpy2 import mpq

from exact.core import rounding
from exact.core.block import Array, Block, Floats
from exact.core.gram import solve
from exact.core.products import product
from exact.core.programs.descent import descend
from exact.core.programs.pivoting import best_corner
from exact.core.programs.row_programs import RowPrograms
from exact.core.programs.work import OutOfWork, Work

# Open rows are gathered up to both limits, so that the likeliest of many can go first.
_POOL_ROWS, _POOL_ENTRIES = 2**15, 2**23
_LEADERS = 8
_FEW_STEPS, _MANY_STEPS = 16, 128
# Weights that took this many steps are kept as hints.
_DEAR_STEPS = 2
# The room that a descent in float32 leaves for its proof, and that an enclosure leaves for others'.
_MARGIN = 2.0**-10
# Floats within this factor may stand for a tie. It only orders the work, and decides nothing.
_NEAR = 1 + 2.0**-16
# Up to this many kept rows a dimension, least-squares weights cost no more than a few passes.
_FREE_PROJECTION = 32


@dataclass(frozen=True)
class _Open:
    """Rows in the order of the stream, with an upper bound on the program of each."""

    rows: Block
    indices: Array
    whitened: Floats
    upper: Floats

    @staticmethod
    def of(parts: list[_Open]) -> _Open:
        rows = Block.stack([part.rows for part in parts], parts[0].rows.columns)
        arrays = zip(*((part.indices, part.whitened, part.upper) for part in parts), strict=True)
        return _Open(rows, *map(np.concatenate, arrays))

    def __getitem__(self, chosen: Array) -> _Open:
        return _Open(
            self.rows[chosen], self.indices[chosen], self.whitened[chosen], self.upper[chosen]
        )

    def highest(self, count: int) -> Array:
        return np.argsort(-self.upper, kind="stable")[:count]


class WorstRow:
    """`value` is attained at `row` along `direction`, which has ‖kept·direction‖∞ = 1.

    After `finish`, no row is above both `value` and `ceiling`. The ceiling stays 0 until work runs
    out. `direction` is None while no row has been found over 1.
    """

    def __init__(self, programs: RowPrograms, lp_work: float, rows: int) -> None:
        """`rows` is a number of rows that the stream is known to have."""
        self._programs, self._bounds = programs, programs.bounds
        self._pivots = programs.gram.span.pivots
        self._work = Work(lp_work, len(programs.kept), len(self._pivots), rows)
        self._capacity = min(_POOL_ROWS, _POOL_ENTRIES // programs.kept.columns)
        self._fresh: list[_Open] = []
        self._stubborn: list[_Open] = []
        # A proved lower bound on Δ*, with the row and the whitened direction that gave it.
        self._bar = 0.0
        self._lead: tuple[_Open, Floats] | None = None
        self.value, self.row, self.ceiling = mpq(1), 0, mpq(0)
        self.direction: list[mpq] | None = None

    def visit(self, rows: Block, indices: Array) -> None:
        """Take in rows of the span."""
        whitened = self._bounds.whitener.apply(rows)
        seen = _Open(rows, indices, whitened, self._bounds.by_norm(whitened))
        if not self._bar and not self._work.spent:
            # Without a bar every row stays open, and the first rows are quick to give one.
            self._descend(seen, seen.highest(_LEADERS), _FEW_STEPS)
        if len(self._programs.kept) <= _FREE_PROJECTION * len(self._pivots):
            for some in self._chunks(self._live(seen)):
                self._lower(seen, some, self._bounds.by_projection(whitened[some]))
        if len(live := self._live(seen)):
            self._fresh.append(seen[live])
            if sum(len(part.rows) for part in self._fresh) >= self._capacity:
                self._empty(last=False)

    def finish(self) -> None:
        self._empty(last=True)
        if self._lead is not None and self.value < self._bar:
            leader, guess = self._lead
            direction = self._bounds.whitener.unwhiten(guess)
            heights = product(self._programs.kept[:, self._pivots], direction)
            direction = direction.times(1 / heights.largest_entry())
            height = product(leader.rows[:, self._pivots], direction).largest_entry()
            self._offer(height, int(leader.indices[0]), direction)

    def _empty(self, *, last: bool) -> None:
        if self._fresh:
            pool, self._fresh = _Open.of(self._fresh), []
            self._sift(pool)
            self._stubborn.append(pool[self._live(pool)])
        count = sum(len(part.rows) for part in self._stubborn)
        if count and (last or self._work.spent or count >= self._capacity):
            pool, self._stubborn = _Open.of(self._stubborn), []
            pool = pool[self._live(pool)]
            try:
                self._settle(pool)
            except OutOfWork:
                self._give_up(pool[self._live(pool)])

    def _sift(self, pool: _Open) -> None:
        """Raise the bar with the highest rows, and take a few steps on all the others."""
        if not self._work.spent:
            self._descend(pool, pool.highest(_LEADERS), _MANY_STEPS)
        for some in self._chunks(self._live(pool)):
            if not self._work.spent:
                self._work.keep_pace(self._descend(pool, some, _FEW_STEPS), pool.indices[some[-1]])

    def _settle(self, pool: _Open) -> None:
        """Solve the programs of the rows that stay open, the highest first."""
        if len(pool.rows) == 0:
            return
        self._work.begin()
        pool.upper[np.setdiff1d(np.arange(len(pool.rows)), pool.rows.first_occurrences())] = 0
        self._descend(pool, pool.highest(_LEADERS), _MANY_STEPS)
        hasty, rival = True, -1
        while len(live := self._live(pool)):
            if rival not in live:
                # Rows that seem to tie are taken in their order, since the first one is reported.
                rival = int(live[(pool.upper[live] >= pool.upper[live].max() / _NEAR).argmax()])
            rival = self._solve(pool, rival)
            # The first program makes the bar sharp, and only then is a long descent worth its cost.
            for some in self._chunks(self._live(pool)) if hasty else ():
                self._work.begin()
                self._descend(pool, some, _MANY_STEPS)
            hasty = False

    def _solve(self, pool: _Open, position: int) -> int:
        """Close one row, and try its basis on the others: near rows are best made of the same.

        Returns the position of the near tie that is likeliest to be worse, or −1.
        """
        self._work.begin(self._work.program)
        alone = np.array([position])
        if (guess := best_corner(self._bounds.kept, pool.whitened[position])) is not None:
            bound = self._bounds.by_weights(pool.whitened[alone], guess.weights[None], guess.basis)
            self._lower(pool, alone, bound)
        if guess is not None and pool.upper[position] < self._floor():
            basis, independent = guess.basis, False
            weights = np.zeros((1, len(self._programs.kept)))
            weights[0, basis] = guess.weights
            self._programs.remember(pool.whitened[alone], weights)
        else:
            best = self._programs.solve(
                pool.rows[alone], guess, lambda: self._work.begin(self._work.program / 8)
            )
            self._offer(best.value, int(pool.indices[position]), best.direction)
            basis, independent = np.array(best.basis), True
        pool.upper[position] = 0
        if len(live := self._live(pool)) == 0:
            return -1
        self._work.charge(len(live) * len(basis) * (len(basis) + 40) / 250)
        shared = self._bounds.by_support(pool.whitened[live], basis)
        self._lower(pool, live, shared)
        close = (self._floor() <= pool.upper[live]) & (shared <= self._floor() * _NEAR)
        rivals: dict[int, mpq] = {}
        for ties in self._chunks(live[close]) if independent else ():
            rivals |= self._break_ties(pool, ties, basis)
        return max(rivals, key=rivals.__getitem__, default=-1)

    def _break_ties(self, pool: _Open, ties: Array, basis: Array) -> dict[int, mpq]:
        """Close the rows that their exact weights on a basis rule out; give the others' ‖c‖₁.

        No float bound can discard a tie, and the basis that settles one often settles many.
        """
        self._work.begin(len(ties) * len(basis) ** 2 * max(len(basis) / 16, 1))
        square = self._programs.independent_columns[basis]
        weights = solve(square.T, pool.rows[ties][:, self._pivots].T)
        sums = np.abs(weights.values.astype(object)).sum(axis=0)
        rivals = {}
        for position, total in zip(ties.tolist(), sums, strict=True):
            if self._beaten_by(norm := mpq(total, weights.denominator), pool.indices[position]):
                rivals[position] = norm
            else:
                pool.upper[position] = 0
        return rivals

    def _descend(self, pool: _Open, some: Array, steps: int) -> int:
        """Lower the bounds of some rows, raise the bar if one of them can, and count the steps."""
        whitened, goal = pool.whitened[some], self._floor() * (1 - _MARGIN)
        found = descend(self._bounds.single, whitened, goal, steps, race=True)
        best = int(found.heights.argmax())
        if found.heights[best] > self._floor():
            height = self._bounds.from_below(whitened[best], found.directions[best])
            if height > self._bar:
                direction = found.directions[best] / np.abs(found.directions[best]).max()
                self._bar, self._lead = height, (pool[some[best : best + 1]], direction)
        bounds = self._bounds.by_weights(whitened, found.weights)
        dear = (found.steps >= _DEAR_STEPS) & (bounds < pool.upper[some])
        self._programs.remember(whitened[dear], found.weights[dear])
        self._lower(pool, some, bounds)
        count = int(found.steps.sum()) + len(some)
        self._work.charge(count * self._work.step)
        return count

    def _give_up(self, pool: _Open) -> None:
        """Keep the open rows' upper bound, and try a cheap direction for the likeliest."""
        if len(pool.rows) == 0:
            return
        if (bound := pool.upper.max()) == math.inf:
            score = max(self._programs.gram.exact_scores(pool.rows))
            bound = rounding.sqrt_up(score * len(self._programs.kept))
        # Strictly above every row, or an earlier tie could pass unseen.
        self.ceiling = max(self.ceiling, mpq(bound) * (1 + mpq(_MARGIN)))
        self._descend(pool, pool.highest(1), _MANY_STEPS)

    def _floor(self) -> float:
        """A float at most Δ*: a row that is proved to be below it cannot even tie."""
        return max(math.nextafter(float(min(self.value, 2**1000)), 0), self._bar)

    def _live(self, pool: _Open) -> Array:
        """Once work has run out, a row that cannot raise the ceiling is of no interest."""
        covered = float(min(self.ceiling, 2**1000)) * (1 - _MARGIN)
        return np.flatnonzero(pool.upper >= max(self._floor(), covered))

    def _chunks(self, positions: Array) -> list[Array]:
        step = self._programs.rows_at_once
        return [positions[start : start + step] for start in range(0, len(positions), step)]

    @staticmethod
    def _lower(pool: _Open, some: Array, bounds: Floats) -> None:
        pool.upper[some] = np.minimum(pool.upper[some], bounds)

    def _beaten_by(self, value: mpq, index: int) -> bool:
        return bool(value > self.value or (value == self.value > 1 and index < self.row))

    def _offer(self, value: mpq, index: int, direction: Block) -> None:
        if self._beaten_by(value, index):
            entries = dict(zip(self._pivots, direction.T.fractions()[0], strict=True))
            self.direction = [entries.get(j, mpq(0)) for j in range(self._programs.kept.columns)]
            self.value, self.row = value, index
