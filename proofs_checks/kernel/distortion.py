"""Bounds on the true distortion Δ* = maxₓ ‖Ax‖∞ / ‖A_S x‖∞ of the kept rows A_S.

Any direction bounds it from below. Weights c with A_Sᵀc = a bound row a's share from above by
‖c‖₁. Both are hints, and nothing here looks for the best ones.
"""

import math
from dataclasses import dataclass
from typing import Protocol

import numpy as np
from gmpy2 import mpq

from proofs_checks.kernel.cover import Form
from proofs_checks.kernel.floats import Array, Refusal, gamma, row_norms, usable
from proofs_checks.kernel.frame import exact_scores
from proofs_checks.kernel.matrices import Exact
from proofs_checks.kernel.survey import Stream

# Rows times kept rows in one matrix of weights.
_WEIGHTS = 2**21


class Hints(Protocol):
    def approximate(self, rows: Exact) -> Array:
        """Float weights, a line for each row, that nearly give it."""

    def exact(self, rows: Exact) -> tuple[list[int], list[int], Exact] | None:
        """Some of the rows, some kept rows, and the weights of those kept rows for each."""


@dataclass(frozen=True)
class Ceiling:
    """No row's share is over `bound`. If that is over the target, `row` is one that may be."""

    bound: mpq
    row: int | None


def attained(kept: Exact, row: Exact, direction: Exact) -> tuple[mpq, mpq]:
    """The heights of a row and of the kept rows along a direction."""
    return (row @ direction).largest(), (kept @ direction).largest()


def ceiling(form: Form, kept: Exact, stream: Stream, target: mpq, hints: Hints) -> Ceiling:
    """Proves that no row is worse than `target`, or else the least bound that the hints give.

    `form` is that of the kept rows.
    """
    found, seen = Ceiling(max(target, mpq(1)), None), set[object]()
    goal = math.nextafter(float(min(found.bound, 2**1000)), 0)
    shares, step = _Shares(form, kept), _WEIGHTS // len(kept) + 1
    for places, block in stream:
        if len(form.span.outside(block)):
            raise Refusal("the kept rows do not span the matrix")
        for start in range(0, len(block), step):
            rows = block[start : start + step]
            bounds = shares.in_floats(rows, goal, hints, seen)
            waiting = np.flatnonzero(bounds > goal).tolist()
            while waiting:
                # Once a row has missed the target, more linear programs cannot save it.
                solved = shares.exactly(rows[waiting], hints) if found.row is None else {}
                if (share := solved.get(0)) is None:
                    share = shares.as_fraction(rows[waiting[:1]], bounds[waiting[0]])
                if share > found.bound:
                    row = places[start + waiting[0]] if found.row is None else found.row
                    found = Ceiling(share, int(row))
                settled = {0} | {k for k, share in solved.items() if share <= found.bound}
                limit = math.nextafter(float(min(found.bound, 2**1000)), 0)
                waiting = [
                    i for k, i in enumerate(waiting) if k not in settled and bounds[i] > limit
                ]
    return found


class _Shares:
    """Upper bounds on min ‖c‖₁ for rows in the span."""

    def __init__(self, form: Form, kept: Exact) -> None:
        self._form, self._kept = form, kept
        self._whitened, errors = self._whiten(kept)
        # What one unit of weight can add to the error of a residual.
        self._stray = (errors + gamma(len(kept)) * row_norms(self._whitened)[1]).max()
        self._root = math.sqrt(len(kept) / (1 - form.frame.error)) * (1 + gamma(0))

    @np.errstate(all="ignore")
    def in_floats(self, rows: Exact, goal: float, hints: Hints, seen: set[object]) -> Array:
        """Ever dearer weights until `goal` is met. A row that was seen before gets 0."""
        whitened, errors = self._whiten(rows)
        bounds = self._bounds(whitened, errors, np.zeros(len(rows)))
        for hinted in (False, True):
            pending = np.flatnonzero(bounds > goal)
            if hinted:
                fresh = rows.unseen(pending, seen)
                bounds[np.setdiff1d(pending, fresh)], pending = 0, fresh
            if len(pending) == 0:
                break
            if hinted:
                weights = np.asarray(hints.approximate(rows[pending]), np.float64)
            else:
                weights = whitened[pending] @ self._whitened.T
            if weights.shape == (len(pending), len(self._kept)):
                residuals = whitened[pending] - weights @ self._whitened
                better = self._bounds(residuals, errors[pending], np.abs(weights).sum(axis=1))
                bounds[pending] = np.minimum(bounds[pending], better)
        return bounds

    def exactly(self, rows: Exact, hints: Hints) -> dict[int, mpq]:
        """‖c‖₁ for each row to which the hints give weights that are exactly right."""
        if (hint := hints.exact(rows)) is None:
            return {}
        served, support, weights = hint
        if weights.planes.shape[1:] != (len(served), len(support)):
            return {}
        wrong = (weights @ self._kept[support] + -rows[served]).nonzero().sum(axis=1)
        whole, unit = weights.integers()
        sums = zip(served, np.abs(whole).sum(axis=1).tolist(), wrong.tolist(), strict=True)
        return {position: unit * total for position, total, failed in sums if not failed}

    def as_fraction(self, row: Exact, bound: float) -> mpq:
        if math.isfinite(bound):
            return mpq(bound)
        # The weights of least squares have ‖c‖₁ ≤ √(|S|·score) ≤ |S| + score.
        return len(self._kept) + exact_scores(self._form.core, self._on_pivots(row))[0]

    def _bounds(self, residuals: Array, errors: Array, sizes: Array) -> Array:
        """The weights' own size, and that of the least squares weights for what they leave."""
        sizes = sizes * (1 + gamma(len(self._kept)))
        left = row_norms(residuals)[1] + errors + self._stray * sizes
        return usable(sizes, sizes + self._root * left)[1]

    def _whiten(self, rows: Exact) -> tuple[Array, Array]:
        return self._form.frame.whitened(self._form.frame.coordinates(self._on_pivots(rows)))

    def _on_pivots(self, rows: Exact) -> Exact:
        return rows.columns(self._form.span.pivots)
