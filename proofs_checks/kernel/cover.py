"""How well kept rows cover the others: no row scores over 1, and no row is worse than Δ*."""

import math
from typing import NamedTuple, Protocol

import numpy as np
from gmpy2 import mpq

from proofs_checks.kernel.floats import Array, Ends, Refusal, gamma, row_norms, usable
from proofs_checks.kernel.frame import Frame, exact_scores
from proofs_checks.kernel.matrices import Exact
from proofs_checks.kernel.survey import Span, Stream


class Form(NamedTuple):
    """A positive semidefinite H: its span, its part on the span's pivots, and a frame for that."""

    span: Span
    core: Exact
    frame: Frame


def highest_score(form: Form, stream: Stream) -> Ends | int:
    """Bounds on the highest score; or else a row that is outside the span, or scores over 1."""
    least, most, seen = mpq(0), mpq(0), set[object]()
    for places, whole in stream:
        if len(outside := form.span.outside(whole)):
            return int(places[outside[0]])
        rows = whole.columns(form.span.pivots)
        lower, upper = form.frame.scores(*form.frame.whitened(rows))
        sure = upper <= 1
        least = max(least, mpq(lower.max(initial=0, where=sure)))
        most = max(most, mpq(upper.max(initial=0, where=sure)))
        doubtful = np.flatnonzero(~sure)
        # Nothing after a row that is surely over 1 needs a solve.
        over = np.flatnonzero(lower > 1).min(initial=len(rows))
        doubtful = rows.unseen(doubtful[doubtful <= over], seen)
        scores = exact_scores(form.core, rows[doubtful]) if len(doubtful) else []
        for position, score in zip(doubtful.tolist(), scores, strict=True):
            if score > 1:
                return int(places[position])
            least, most = max(least, score), max(most, score)
    return least, most


class Hints(Protocol):
    def approximate(self, rows: Exact) -> Array:
        """Float weights, a line for each row, that nearly give it."""

    def exact(self, rows: Exact) -> tuple[list[int], list[int], Exact] | None:
        """Some of the rows, some kept rows, and the weights of those kept rows for each."""


class Ceiling:
    """No row so far is worse than `bound`. If that is over the target, `row` first missed it."""

    def __init__(self, form: Form, kept: Exact, target: mpq) -> None:
        """`form` is that of the `kept` rows. Weights c with A_Sᵀc = a bound a's share by ‖c‖₁."""
        self.bound, self._form, self._kept = max(target, mpq(1)), form, kept
        self.row: int | None = None
        self._goal = math.nextafter(float(min(self.bound, 2**1000)), 0)
        self._whitened, errors = form.frame.whitened(kept.columns(form.span.pivots))
        # What one unit of weight can add to the error of a residual.
        self._stray = (errors + gamma(len(kept)) * row_norms(self._whitened)[1]).max()
        self._root = math.sqrt(len(kept) / (1 - form.frame.error)) * (1 + gamma(0))

    def include(self, stream: Stream, hints: Hints) -> None:
        step, seen = 2**21 // len(self._kept) + 1, set[object]()
        for places, block in stream:
            if len(self._form.span.outside(block)):
                raise Refusal("the kept rows do not span the matrix")
            for start in range(0, len(block), step):
                rows = block[start : start + step]
                waiting = self._in_floats(rows, hints, seen)
                while waiting:
                    order = list(waiting)
                    # Once a row has missed the target, more linear programs cannot save it.
                    solved = self._exactly(rows[order], hints) if self.row is None else {}
                    if (share := solved.get(0, waiting[order[0]])) > self.bound:
                        self.bound = share
                        self.row = int(places[start + order[0]]) if self.row is None else self.row
                    shares = {i: solved.get(k, waiting[i]) for k, i in enumerate(order) if k}
                    waiting = {i: waiting[i] for i in shares if shares[i] > self.bound}

    @np.errstate(all="ignore")
    def _in_floats(self, rows: Exact, hints: Hints, seen: set[object]) -> dict[int, mpq]:
        """Tries no weights, those of least squares, then the hints'. Gives the rows still open."""
        pivots = rows.columns(self._form.span.pivots)
        whitened, errors = self._form.frame.whitened(pivots)
        bounds = usable(errors, self._root * (norms := row_norms(whitened)[1] + errors))[1]

        def still_open(tried: Array, weights: Array, repair: Array, stray: float = 0) -> Array:
            sizes = np.abs(weights).sum(axis=1) * (1 + gamma(len(self._kept)))
            total = sizes + self._root * (repair + errors[tried] + stray * sizes)
            bounds[tried] = np.minimum(bounds[tried], usable(sizes, total)[1])
            return np.asarray(tried[bounds[tried] > self._goal])

        pending = np.flatnonzero(bounds > self._goal)
        skew = 2 * self._form.frame.error + math.sqrt(len(self._kept)) * self._stray
        weights = whitened[pending] @ self._whitened.T
        if len(pending := rows.unseen(still_open(pending, weights, skew * norms[pending]), seen)):
            weights = np.asarray(hints.approximate(rows[pending]), np.float64)
            if weights.shape == (len(pending), len(self._kept)):
                left = row_norms(whitened[pending] - weights @ self._whitened)[1]
                pending = still_open(pending, weights, left, self._stray)
        # Where floats overflow: the weights of least squares have ‖c‖₁ ≤ |S| + the score.
        return {
            i: mpq(bounds[i])
            if bounds[i] < math.inf
            else len(self._kept) + exact_scores(self._form.core, pivots[[i]])[0]
            for i in pending[np.argsort(-bounds[pending])].tolist()
        }

    def _exactly(self, rows: Exact, hints: Hints) -> dict[int, mpq]:
        """‖c‖₁ for each row to which the hints give weights that are exactly right."""
        served, support, weights = hints.exact(rows) or ([], [], rows)
        if weights.planes.shape[1:] != (len(served), len(support)):
            return {}
        # Whatever came is made into positions and a proper matrix, and only those are believed.
        served, support = [i % len(rows) for i in served], [j % len(self._kept) for j in support]
        whole, unit = weights.integers()
        weights = Exact(Exact.of(whole).planes, abs(unit))
        wrong = (weights @ self._kept[support] + -rows[served]).nonzero().sum(axis=1)
        sums = zip(served, np.abs(whole).sum(axis=1) * weights.scale, wrong, strict=True)
        return {position: total for position, total, failed in sums if not failed}
