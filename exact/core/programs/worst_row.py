"""The streaming search for the row that a set of kept rows covers worst."""

import math

import numpy as np
from gmpy2 import mpq

from exact.core import rounding
from exact.core.block import Array, Block, Floats
from exact.core.gram import Gram, solve
from exact.core.products import product
from exact.core.programs.l1_bounds import L1Bounds
from exact.core.programs.l1_simplex import float_optimum, minimise_l1
from exact.core.programs.vertex import corner_preference

# Even a tiny linear program costs about as much as one of this size.
_LEAST_LP_WORK = 100_000
_REMEMBERED_ROWS = 4096
# Each row under study holds a weight for every kept row.
_WEIGHT_ENTRIES = 2**21
# Floats within this factor may stand for a tie. It only orders the work, and decides nothing.
_NEAR = 1 + 2.0**-20
# Rows that are open after this many programs wait, since later rows may raise the bar past them.
# Once some wait, one program a run is enough to find that bar.
_PATIENCE = 16


class WorstRow:
    """`value` is attained at `row` along `direction`, a column with ‖kept·direction‖∞ = 1.

    Once nothing is `waiting`, no row is above both `value` and `ceiling`. The ceiling stays 0 until
    work runs out.
    """

    def __init__(self, kept: Block, indices: list[int], gram: Gram, lp_work: float) -> None:
        self._gram, self._work = gram, lp_work
        self._kept = kept[:, gram.span.pivots]
        self._bounds = L1Bounds(kept, gram.whitener(2.0**-20))
        self._lp_cost = max(len(kept) * gram.rank**2, _LEAST_LP_WORK)
        # Where a row was first seen, since its repeats and negatives need no program.
        self._settled: dict[tuple[mpq, ...], int] = {}
        # For each run of rows that was left open: its first and last index, and an upper bound.
        self._postponed: list[tuple[int, int, float]] = []
        self.ceiling = mpq(0)
        # Every direction attains at least 1, at the kept row that is highest along it.
        first = int(kept.nonzero_rows().argmax())
        self.direction = self._normalised(solve(gram.core(), self._kept[first : first + 1].T))
        heights = np.abs(product(self._kept, self.direction).values.astype(object))
        self.value, self.row = mpq(1), indices[int(heights.argmax())]

    def waiting(self) -> list[tuple[int, int]]:
        """The first and last index of each run of rows that needs a `revisit`."""
        return [(first, last) for first, last, bound in self._postponed if bound >= self._floor()]

    def revisit(self, rows: Block, indices: Array) -> None:
        """Settle those of the rows that were left open."""
        for first, last in self.waiting():
            if (inside := (first <= indices) & (indices <= last)).any():
                self.visit(rows[inside], indices[inside], final=True)

    def visit(self, rows: Block, indices: Array, *, final: bool = False) -> None:
        """Take in rows of the span."""
        whitened = self._bounds.whitener.apply(rows)
        upper = self._bounds.by_norm(whitened)
        live = np.flatnonzero(upper >= self._floor())
        step = max(_WEIGHT_ENTRIES // len(self._kept), 1)
        for start in range(0, len(live), step):
            some = live[start : start + step]
            patience = math.inf if final else 1 if self._postponed else _PATIENCE
            self._search(rows[some], indices[some], whitened[some], upper[some], patience)

    def _search(
        self, rows: Block, indices: Array, whitened: Floats, upper: Floats, patience: float
    ) -> None:
        """Sharpen the rows' `upper` bounds, and settle those that stay open, the highest first."""
        live = np.flatnonzero(upper >= self._floor())
        upper[live] = np.minimum(upper[live], self._bounds.by_projection(whitened[live]))
        live = live[upper[live] >= self._floor()]
        live = live[rows[live].first_occurrences()]
        if len(live) == 0:
            return
        if self._work >= self._lp_cost and patience > 1:
            sharper = self._bounds.by_descent(whitened[live], self._floor())
            upper[live] = np.minimum(upper[live], sharper)
        pivots = self._gram.span.pivots
        while len(live := live[upper[live] >= self._floor()]):
            if self._work < self._lp_cost:
                live = live[np.argsort(-upper[live], kind="stable")]
                self._give_up(rows[live], indices[live], upper[live[0]])
                return
            if (patience := patience - 1) < 0:
                places = indices[live]
                self._postponed.append((places.min(), places.max(), upper[live].max()))
                return
            # Rows that seem to tie are taken in their order, since the first one is reported.
            position = int(live[(upper[live] * _NEAR >= upper[live].max()).argmax()])
            live, row = live[live != position], rows[position : position + 1, pivots]
            if self._repeats(row, int(indices[position])):
                continue
            basis, independent = self._settle(row, int(indices[position]), whitened[position])
            # Rows near this one, as on a smooth curve, are best made of the same kept rows.
            shared = self._bounds.by_support(whitened[live], basis)
            upper[live] = np.minimum(upper[live], shared)
            close = (self._floor() <= upper[live]) & (shared <= self._floor() * _NEAR)
            if independent and len(ties := live[close]):
                rivals = ties[self._rivals(basis, rows[ties][:, pivots], indices[ties])]
                live = np.concatenate([rivals, live[~close]])

    def _rivals(self, basis: Array, rows: Block, indices: Array) -> list[int]:
        """The rows that their exact weights on these kept rows do not rule out, the highest first.

        No float bound can discard a tie, and the basis that settles one often settles many.
        """
        weights = solve(self._kept[basis].T, rows.T)
        sums = np.abs(weights.values.astype(object)).sum(axis=0)
        norms = [mpq(total, weights.denominator) for total in sums]
        rivals = [k for k, index in enumerate(indices) if self._beaten_by(norms[k], index)]
        return sorted(rivals, key=lambda k: (-norms[k], indices[k]))

    def _floor(self) -> float:
        """A float under `value`: a row that is proved to be below it cannot even tie."""
        return math.nextafter(float(min(self.value, 2**1000)), 0)

    def _repeats(self, row: Block, index: int) -> bool:
        entries = tuple(row.fractions()[0])
        entries = max(entries, tuple(-x for x in entries))
        if self._settled.get(entries, index) < index:
            return True
        if len(self._settled) < _REMEMBERED_ROWS:
            self._settled[entries] = index
        return False

    def _settle(self, row: Block, index: int, whitened: Floats) -> tuple[Array, bool]:
        """Solve the row's program. Give the kept rows that it uses, and if they are a basis."""
        self._work -= self._lp_cost
        guess = float_optimum(self._bounds.kept, whitened)
        if guess and self._bounds.by_weights(whitened[None], guess[0][None])[0] < self._floor():
            return np.flatnonzero(guess[0]), False
        best = minimise_l1(self._kept, row, *corner_preference(self._bounds.kept, guess))
        self._offer(best.value, index, best.direction)
        return np.array(best.basis), True

    def _beaten_by(self, value: mpq, index: int) -> bool:
        return bool(value > self.value or (value == self.value > 1 and index < self.row))

    def _offer(self, value: mpq, index: int, direction: Block) -> None:
        if self._beaten_by(value, index):
            self.value, self.row, self.direction = value, index, direction

    def _give_up(self, rows: Block, indices: Array, bound: float) -> None:
        """Keep the open rows' upper bound, and try a cheap direction for the likeliest."""
        if bound == math.inf:
            score = max(self._gram.exact_scores(rows))
            # Strictly above every row, as a float bound is, or an earlier tie could pass unseen.
            bound = rounding.sqrt_up(score * len(self._kept)) * (1 + mpq(1, 2**64))
        self.ceiling = max(self.ceiling, mpq(bound))
        whitener = self._bounds.whitener
        guess = self._bounds.steep_direction(whitener.apply(rows[:1])[0])
        if np.isfinite(guess).all() and guess.any():
            direction = self._normalised(whitener.unwhiten(guess))
            height = product(rows[:1, self._gram.span.pivots], direction).largest_entry()
            self._offer(height, int(indices[0]), direction)

    def _normalised(self, direction: Block) -> Block:
        return direction.times(1 / product(self._kept, direction).largest_entry())
