"""A deterministic online spectral coreset.

Woodruff and Yasuda, Theorem "Online Coreset for Spectral Approximation", cite an algorithm. This
is a barrier rule of our own with the same guarantee. With G the Gram matrix so far and H that of
the weighted kept rows, the barriers are U = (1+ε)G − H and L = H − (1−ε)G. A row is skipped if
that does not lower pdet(U)·pdet(L), and otherwise gets about the weight that raises it most.
"""

from __future__ import annotations

import math
from collections.abc import Iterator
from typing import Any

import numpy as np
from gmpy2 import mpq

from exact.core import rounding
from exact.core.block import Block, Floats
from exact.core.gram import Gram
from exact.core.kept import Kept, check_mergeable, checked_eps
from exact.core.online.window import WINDOW_ROWS, Window, leading
from exact.core.products import gram_of
from exact.core.rows import MatrixLike, blocks, checked_columns, stream
from exact.core.state import State, gram_from
from exact.spectral.weighted import WeightedRows

_FIRST_WINDOW = 8
_Bounds = tuple[Floats, Floats]


class SpectralCoreset:
    """The streaming form of `spectral_coreset`, with its guarantee.

    It holds the kept rows and two d×d barriers. `update(rows)` takes more rows, and `result()`
    gives what `spectral_coreset` would give for all rows so far. `merge(other)` appends the sketch
    of the rows that follow.

    Args:
        d: The number of columns.
        eps: The accuracy ε, between 0 and 1.

    Example:
        >>> import exact
        >>> exact.SpectralCoreset(2, eps=0.5).update([[1, 0]]).update([[0, 1]]).result().indices
        [0, 1]
    """

    def __init__(self, d: int, eps: Any) -> None:
        self.d, self.eps = checked_columns(d), checked_eps(eps)
        self._kept = Kept(self.d)
        self._upper, self._lower = Gram(self.d), Gram(self.d)
        # Both barriers always have the span of the rows so far.
        self._lower.span = self._upper.span

    def update(self, rows: MatrixLike) -> SpectralCoreset:
        for block in blocks(rows, self.d):
            nonzero = np.flatnonzero(block.nonzero_rows())
            found = dict(self._keep(block[nonzero]))
            self._kept.take(block, nonzero[list(found)].tolist(), found.values())
        return self

    def merge(self, other: SpectralCoreset) -> SpectralCoreset:
        """Become the union with the coreset of the rows that follow this one's."""
        check_mergeable(self, other, "d", "eps")
        self._upper.add_matrix(other._upper.matrix)
        self._lower.add_matrix(other._lower.matrix)
        self._kept.extend(other._kept)
        return self

    def result(self) -> WeightedRows:
        return WeightedRows(*self._kept.contents())

    def to_state(self) -> State:
        return {
            "d": self.d,
            "eps": self.eps,
            "kept": self._kept.to_state(),
            "upper": self._upper.matrix.fractions(),
            "lower": self._lower.matrix.fractions(),
        }

    @classmethod
    def from_state(cls, state: State) -> SpectralCoreset:
        restored = cls(state["d"], state["eps"])
        restored._kept = Kept.from_state(state["kept"], restored.d)
        upper, lower = (gram_from(state[name], restored.d) for name in ("upper", "lower"))
        if upper.rank != lower.rank or upper.span.outside(lower.matrix).any():
            raise ValueError("the stored barriers differ in their spans")
        restored._upper, restored._lower, lower.span = upper, lower, upper.span
        return restored

    def _keep(self, rows: Block) -> Iterator[tuple[int, mpq]]:
        """Move the barriers past nonzero `rows`, and yield the kept positions and weights."""
        window = _FIRST_WINDOW
        for start, stop, new in self._upper.span.runs(rows):
            if new:
                added = gram_of(rows[start:stop])
                self._move(added, added)
                yield from ((position, mpq(1)) for position in range(start, stop))
                continue
            while start < stop:
                count, weight = self._decide(rows[start : min(start + window, stop)])
                last = rows[start + count - 1 : start + count]
                self._move(gram_of(rows[start : start + count]), gram_of(last).times(weight))
                start, window = start + count, min(_FIRST_WINDOW + 3 * count, WINDOW_ROWS)
                if weight:
                    yield start - 1, weight

    def _decide(self, rows: Block) -> tuple[int, mpq]:
        """A number of leading rows, and the weight of the last. The others are skipped."""
        above, below = float(1 + self.eps), float(1 - self.eps)
        ups = Window(self._upper, rows).bounds(np.full(len(rows), above))
        downs = Window(self._lower, rows).bounds(np.full(len(rows), -below))
        count = min(len(ups[0]), len(downs[0]))
        skipped = _surely_skipped(ups[0][:count], downs[1][:count], above, below)
        if skipped == count:
            return count, mpq(0)
        if (weight := _enclosed_weight(ups, downs, skipped, self.eps)) is not None:
            return skipped + 1, weight
        if skipped:
            return skipped, mpq(0)
        self._upper.exact_rows += 1
        [up], [down] = self._upper.exact_scores(rows[:1]), self._lower.exact_scores(rows[:1])
        if _skips(1 / up, 1 / down, self.eps):
            return 1, mpq(0)
        return 1, _rounded_weight(1 / up, 1 / down, _unit(1 / up, 1 / down, self.eps))

    def _move(self, seen: Block, kept: Block) -> None:
        """Add `seen` to G and `kept` to H."""
        self._upper.add_matrix(seen.times(1 + self.eps) - kept)
        self._lower.add_matrix(kept - seen.times(1 - self.eps))


def spectral_coreset(A: MatrixLike, eps: Any) -> WeightedRows:
    """In one pass and with no randomness, weighted rows whose Gram matrix is near AᵀA.

    H = Σ wᵢaᵢaᵢᵀ has (1−ε)AᵀA ⪯ H ⪯ (1+ε)AᵀA after every row, and O(d log n/ε²) rows are kept. The
    guarantee is that of Theorem 1.6, by a barrier rule of our own.

    Args:
        A: The matrix, or its rows one after another.
        eps: The accuracy ε, between 0 and 1.

    Returns:
        `WeightedRows`, with the kept `indices`, their `weights`, and the unscaled `rows`.

    Example:
        >>> import exact
        >>> len(exact.spectral_coreset([[1]] * 100, eps=0.5).indices) < 20
        True
    """
    columns, parts = stream(A)
    return SpectralCoreset(columns, eps).update(parts).result()


# A row's headroom and footroom are the reciprocals of its scores against U and L.


def _skips(headroom: mpq, footroom: mpq, eps: mpq) -> bool:
    return bool(footroom / (1 - eps) >= headroom / (1 + eps) + 1)


def _unit(headroom: mpq, footroom: mpq, eps: mpq) -> mpq:
    """The largest power of 2 up to εσ/2, with σ the room between the barriers."""
    limit = eps * (headroom + footroom + 2 * eps) / 2
    unit = mpq(2) ** (rounding.magnitude(limit) - 1)
    return unit if unit <= limit else unit / 2


def _rounded_weight(headroom: mpq, footroom: mpq, unit: mpq) -> mpq:
    return math.floor((1 + (headroom - footroom) / 2) / unit + mpq(1, 2)) * unit


def _surely_skipped(least_ups: Floats, most_downs: Floats, above: float, below: float) -> int:
    """`_skips` for the leading rows, as l·(1−ε)·(1 + u·(1+ε)) ≤ u·(1+ε), with room to round."""
    with np.errstate(all="ignore"):
        gains = above * least_ups
        losses = np.maximum(below * most_downs, 2.0**-900) * (1 + gains)
        return leading((losses * (1 + rounding.gamma(16)) < gains) & (below > 2.0**-900))


def _enclosed_weight(ups: _Bounds, downs: _Bounds, row: int, eps: mpq) -> mpq | None:
    """The row's weight, if all scores within the bounds keep it and give it the same one."""
    ends = [float(bound[row]) for bound in (*ups, *downs)]
    if not all(0 < end < math.inf for end in ends):
        return None
    most_head, least_head, most_foot, least_foot = (1 / mpq(end) for end in ends)
    unit = _unit(least_head, least_foot, eps)
    if _skips(least_head, most_foot, eps) or unit != _unit(most_head, most_foot, eps):
        return None
    weight = _rounded_weight(least_head, most_foot, unit)
    return weight if weight == _rounded_weight(most_head, least_foot, unit) else None
