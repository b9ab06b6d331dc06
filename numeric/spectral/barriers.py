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

from numeric.core.factor import TOLERANCE, Factor
from numeric.core.kept import Kept, check_mergeable, checked_eps
from numeric.core.rows import Floats, MatrixLike, blocks, checked_columns, stream
from numeric.core.window import WINDOW_ROWS, add_signed, leading, running_scores
from numeric.spectral.weighted import WeightedRows

_FIRST_WINDOW = 8


class SpectralCoreset:
    """The streaming form of `spectral_coreset`, with its guarantee.

    It holds the kept rows and two d×d barriers. `update(rows)` takes more rows, and `result()`
    gives what `spectral_coreset` would give for all rows so far. `merge(other)` appends the sketch
    of the rows that follow.

    Args:
        d: The number of columns.
        eps: The accuracy ε, between 0 and 1.
        tolerance: The rank tolerance, as in `rank`.

    Example:
        >>> import numeric
        >>> numeric.SpectralCoreset(2, eps=0.5).update([[1, 0]]).update([[0, 1]]).result().indices
        [0, 1]
    """

    def __init__(self, d: int, eps: Any, *, tolerance: float = TOLERANCE) -> None:
        self.d, self.eps = checked_columns(d), checked_eps(eps)
        self._kept = Kept(self.d)
        self._upper, self._lower = Factor(self.d, tolerance), Factor(self.d, tolerance)

    def update(self, rows: MatrixLike) -> SpectralCoreset:
        for block in blocks(rows, self.d):
            nonzero = np.flatnonzero(block.any(axis=1))
            found = dict(self._keep(block[nonzero]))
            self._kept.take(block, nonzero[list(found)].tolist(), found.values())
        return self

    def merge(self, other: SpectralCoreset) -> SpectralCoreset:
        """Become the union with the coreset of the rows that follow this one's."""
        check_mergeable(self, other, "d", "eps")
        self._upper.merge(other._upper)
        self._lower.merge(other._lower)
        self._kept.extend(other._kept)
        return self

    def result(self) -> WeightedRows:
        return WeightedRows(*self._kept.contents())

    def to_state(self) -> dict[str, Any]:
        return {
            "d": self.d,
            "eps": self.eps,
            "kept": self._kept.to_state(),
            "upper": self._upper.to_state(),
            "lower": self._lower.to_state(),
        }

    @classmethod
    def from_state(cls, state: dict[str, Any]) -> SpectralCoreset:
        restored = cls(state["d"], state["eps"])
        restored._kept = Kept.from_state(state["kept"], restored.d)
        restored._upper = Factor.from_state(state["upper"], restored.d)
        restored._lower = Factor.from_state(state["lower"], restored.d)
        return restored

    def _keep(self, rows: Floats) -> Iterator[tuple[int, float]]:
        """Move the barriers past nonzero `rows`, and yield the kept positions and weights."""
        window = _FIRST_WINDOW
        for start, run, new in self._upper.walk(rows):
            if new:
                self._lower.add(run)
                yield start, 1.0
                continue
            while len(run):
                count, weight = self._decide(run[:window])
                self._move(run[: count - 1] if weight else run[:count], 0)
                if weight:
                    self._move(run[count - 1 : count], weight)
                    yield start + count - 1, weight
                start, run = start + count, run[count:]
                window = min(_FIRST_WINDOW + 3 * count, WINDOW_ROWS)

    def _decide(self, rows: Floats) -> tuple[int, float]:
        """A number of leading rows, and the weight of the last. The others are skipped."""
        eps, ones = self.eps, np.ones(len(rows))
        ups = running_scores(self._upper.whiten(rows), ones * math.sqrt(1 / eps + 1))
        downs = running_scores(self._lower.whiten(rows), ones * math.sqrt(1 / eps - 1), -1)
        count = min(len(ups), len(downs))
        with np.errstate(all="ignore"):
            headroom, footroom = eps / ups[:count], eps / downs[:count]
            skipped = leading(footroom / (1 - eps) >= headroom / (1 + eps) + 1)
        if skipped == count:
            return count, 0.0
        head, foot = float(headroom[skipped]), float(footroom[skipped])
        if not math.isfinite(head + foot):
            raise OverflowError("a row's weight is past float64's range")
        unit = math.ldexp(0.5, math.frexp(eps * (head + foot + 2 * eps) / 2)[1])
        return skipped + 1, math.floor((1 + (head - foot) / 2) / unit + 0.5) * unit

    def _move(self, rows: Floats, weight: float) -> None:
        add_signed(self._upper, rows, 1 + (1 - weight) / self.eps)
        add_signed(self._lower, rows, 1 - (1 - weight) / self.eps)


def spectral_coreset(A: MatrixLike, eps: Any, *, tolerance: float = TOLERANCE) -> WeightedRows:
    """In one pass and with no randomness, weighted rows whose Gram matrix is near AᵀA.

    H = Σ wᵢaᵢaᵢᵀ has (1−ε)AᵀA ⪯ H ⪯ (1+ε)AᵀA after every row, and O(d log n/ε²) rows are kept. The
    guarantee is that of Theorem 1.6, by a barrier rule of our own. In float64 this holds unless
    rounding misleads it.

    Args:
        A: The matrix, or its rows one after another.
        eps: The accuracy ε, between 0 and 1.
        tolerance: The rank tolerance, as in `rank`.

    Returns:
        `WeightedRows`, with the kept `indices`, their `weights`, and the unscaled `rows`.

    Example:
        >>> import numeric
        >>> len(numeric.spectral_coreset([[1]] * 100, eps=0.5).indices) < 20
        True
    """
    columns, parts = stream(A)
    return SpectralCoreset(columns, eps, tolerance=tolerance).update(parts).result()
