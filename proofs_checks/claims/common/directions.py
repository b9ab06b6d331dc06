"""Directions in which one weighted ℓp norm is large against another.

Floats search, and prove nothing. The norms are then enclosed rigorously at the direction found,
so a ratio that is too large is a counterexample, and one that is not is only evidence.
"""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
from flint import arb
from gmpy2 import mpq

from exact.core import balls, rounding
from exact.core.block import Array, Block, Floats
from exact.core.gram import Gram
from exact.core.lewis import logarithms
from exact.core.products import product
from exact.core.scalars import rational
from exact.core.whitener import Whitener
from proofs_checks.claims.common.finding import Inequality
from proofs_checks.claims.common.reals import Ends, Real

_STEPS = 24
# The ascent follows an ℓp norm with at most this p, which is smooth enough and near ℓ∞.
_STEEPEST = 64.0


class Norm:
    """x ↦ (Σ weights[i]·|rows[i]·x|^p)^(1/p), and for p = math.inf the largest weighted term.

    Weights are not negative, and 1 if left out. Keep a Norm that serves several searches.
    """

    def __init__(self, rows: Block, p: Any, weights: Sequence[Any] | None = None) -> None:
        self.p = None if p == math.inf else rational(p)
        self.rows, self.weights = rows.dense(), None
        if weights is not None:
            given = [w if isinstance(w, mpq) else rational(w) for w in weights]
            if len(given) != len(rows) or any(w < 0 for w in given):
                raise ValueError("a norm needs one weight a row, and none negative")
            self.rows = self.rows[np.flatnonzero([w > 0 for w in given])]
            self.weights = [w for w in given if w > 0]

    def at(self, direction: Block | Sequence[Any]) -> Real:
        """The norm of a column, or of a list of exact scalars."""
        if not isinstance(direction, Block):
            direction = Block.of_fractions([[rational(x)] for x in direction], 1)
        image = product(self.rows, direction)
        live = np.flatnonzero(image.nonzero_rows())
        if len(live) == 0:
            return Real.of(0)
        if self.p is None:
            return Real.of(max(weight * size for weight, size in self._terms(image, live)))
        p, quick = self.p, self._enclosed(image, live, self.p)

        def ball() -> arb:
            terms = self._terms(image, live)
            total = sum(balls.ball(w) * balls.ball(size) ** balls.ball(p) for w, size in terms)
            return total ** balls.ball(1 / p)

        return Real(lambda bits: quick if bits <= 64 else Real.of_ball(ball).ends(bits))

    def _terms(self, image: Block, live: Array) -> list[tuple[mpq, mpq]]:
        sizes = zip(live.tolist(), image[live].fractions(), strict=True)
        return [(self.weights[i] if self.weights else mpq(1), abs(size)) for i, [size] in sizes]

    def _enclosed(self, image: Block, live: Array, p: mpq) -> Ends:
        mantissas, exponents = logarithms.split(image.values[live, 0])
        sizes = logarithms.log2(np.abs(mantissas), exponents - exponents.max())
        logs = float(p) * sizes + self.log_weights[live]
        error = 2 * float(p) * logarithms.slack(sizes) + 2 * logarithms.slack(self.log_weights)
        total, slip = logarithms.log2_sum(logs)
        middle, radius = float(total) / float(p), 2 * (error + slip) / float(p)
        unit = mpq(2) ** int(exponents.max()) / image.denominator
        return unit * logarithms.below(middle - radius), unit * logarithms.above(middle + radius)

    @cached_property
    def log_weights(self) -> Floats:
        return logarithms.log2_of(self.weights) if self.weights else np.zeros(len(self.rows))

    @cached_property
    def _balanced(self) -> tuple[Block, Floats]:
        """The rows with their weights inside: an exact power of 2, and a factor near 1."""
        logs = self.log_weights / float(self.p or 1)
        shifts = np.rint(logs).astype(np.int64)
        rows = logarithms.shifted_rows(self.rows, shifts) if shifts.any() else self.rows
        return rows, np.exp2(logs - shifts)

    @cached_property
    def _gram(self) -> Gram:
        return Gram.of([self._balanced[0]], self.rows.columns)

    def _floats(self, whitener: Whitener) -> Array:
        rows, factors = self._balanced
        whitened = np.nan_to_num(whitener.apply(rows) * factors[:, None], posinf=0, neginf=0)
        return np.asarray(whitened / (np.abs(whitened).max() or 1), np.float32)


@dataclass(frozen=True)
class Extreme:
    """The worst of `tried` directions, and the two norms there."""

    direction: list[mpq]
    top: Real
    bottom: Real
    tried: int

    @cached_property
    def ratio(self) -> mpq | None:
        """A proved lower bound on top/bottom, right to about ten digits. None means infinite."""
        top, bottom = self.top.ends(64)[0], self.bottom.ends(64)[1]
        if top == 0:
            return top
        return rounding.round_down(top / bottom) if bottom else None

    def at_most(self, label: str, bound: Any, *, shown: bool = False) -> Inequality:
        """top ≤ bound·bottom at this direction. If it fails, that is proved."""
        witness = {"direction": self.direction}
        if self.ratio is None:
            return Inequality(label, self.top, "≤", 0, witness=witness, shown=shown)
        return Inequality(label, self.ratio, "≤", bound, witness=witness, shown=shown)


def largest_ratio(top: Norm, bottom: Norm, *, seed: int = 0, starts: int = 12) -> Extreme:
    """Climb top(x)/bottom(x) from `starts` directions: a pencil's eigenvectors, rows, and noise."""
    outside = np.flatnonzero(bottom._gram.span.outside(top.rows) if len(top.rows) else [])
    tried = 1
    if len(outside):
        column = bottom._gram.span.separating_direction(top.rows[outside[:1]])
    elif top._gram.rank == 0:
        column = Block.identity(top.rows.columns)[:, :1]
    else:
        whitener = bottom._gram.whitener(2.0**-20)
        with np.errstate(all="ignore"):
            sides = [(n._floats(whitener), min(float(n.p or 64), _STEEPEST)) for n in (top, bottom)]
            best = _climb(sides[0], sides[1], _starts(sides[0][0], sides[1][0], starts, seed))
        placed = Block.identity(top.rows.columns)[:, whitener.pivots]
        column, tried = product(placed, whitener.unwhiten(best)), starts * (_STEPS + 1)
    direction = [entry for [entry] in column.fractions()]
    return Extreme(direction, top.at(column), bottom.at(column), tried)


def _starts(top: Array, bottom: Array, count: int, seed: int) -> Array:
    from scipy.linalg import eigh

    rank, share = top.shape[1], max(count // 3, 1)
    ridge = 1e-5 * np.square(bottom).sum() / rank * np.eye(rank) + 1e-30 * np.eye(rank)
    top, bottom = top.astype(np.float64), bottom.astype(np.float64)
    pencil = eigh(top.T @ top, bottom.T @ bottom + ridge)[1][:, ::-1][:, :share]
    longest = top[np.argsort(-np.square(top).sum(axis=1))[:share]].T
    noise = np.random.default_rng([seed, 2]).standard_normal((rank, count))
    columns = np.hstack([pencil, longest, noise])
    columns = columns[:, columns.any(axis=0)][:, :count]
    return np.asarray(columns / np.linalg.norm(columns, axis=0), np.float32)


def _climb(top: tuple[Array, float], bottom: tuple[Array, float], points: Array) -> Floats:
    """Gradient ascent on the sphere. Each point has a step of its own, which failure shortens."""

    def measure(points: Array) -> tuple[Array, Array]:
        (high, rise), (low, fall) = _log_norm(*top, points), _log_norm(*bottom, points)
        return np.nan_to_num(high - low, nan=-np.inf), np.nan_to_num(rise - fall)

    values, slopes = measure(points)
    steps = np.full(points.shape[1], 0.5, np.float32)
    for _ in range(_STEPS):
        moved = points + steps * np.nan_to_num(slopes / np.linalg.norm(slopes, axis=0))
        moved /= np.linalg.norm(moved, axis=0)
        new_values, new_slopes = measure(moved)
        better = new_values > values
        points, slopes = np.where(better, moved, points), np.where(better, new_slopes, slopes)
        values, steps = np.maximum(new_values, values), steps * np.where(better, 1.25, 0.4)
        steps = steps.astype(np.float32)
    return np.asarray(points[:, values.argmax()], np.float64)


def _log_norm(rows: Array, p: float, points: Array) -> tuple[Array, Array]:
    """log ‖rows·x‖ₚ and its gradient, for each column x."""
    image = points.T @ rows.T
    peaks = np.abs(image).max(axis=1)
    image /= peaks[:, None]
    # The floor keeps the powers finite for p < 2, and clear of slow subnormal numbers.
    floor = np.float32(10 ** (-20 / max(p, 2)))
    pulls = image * np.maximum(np.abs(image), floor) ** np.float32(p - 2)
    totals = np.einsum("ij,ij->i", pulls, image)
    return np.log(peaks) + np.log(totals) / p, (pulls @ rows).T / (totals * peaks)
