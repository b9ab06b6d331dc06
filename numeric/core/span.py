"""The row span of a growing matrix, decided alike whatever the units of its columns.

The span is held as some of the matrix's own rows, and as the rule by which the `pivots` columns
give the others. docs/internals/float-twin.md explains the test.
"""

from collections.abc import Iterator
from typing import Any

import numpy as np
from numpy.typing import NDArray

from numeric.core.rows import Floats, dense

# A row is outside the span if, in some column, it misses by more than this share of the column.
TOLERANCE = 1e-10
# A miss under this share of the terms that cancelled in it may be rounding alone.
_ROUNDING = 2.0**-48
# A row replaces a spanning row that it needs this many times.
_REACH = 16
# Pivots are chosen anew when another column needs one of them this many times.
_GROWTH = 2.0**13
# The first rows are taken at once if they are independent by this margin.
_PLAINLY_INDEPENDENT = 1e-8
# This few are as quickly taken one by one.
_FEW_ROWS = 16


class Span:
    """Rows in the span have row[free] = row[pivots] @ `_rule`. No array is changed in place."""

    def __init__(self, columns: int, tolerance: float = TOLERANCE) -> None:
        if not 0 <= tolerance < 1:
            raise ValueError(f"tolerance must be in [0, 1), not {tolerance}")
        self.columns, self.tolerance = columns, tolerance
        self._rounding = min(_ROUNDING, tolerance)
        self.rows = self._units = np.empty((0, columns))
        self.pivots, self.free = np.arange(0), np.arange(columns)
        # `_inverse` inverts `_units`, the rows scaled into float64's range, on the pivots.
        self._rule, self._inverse = np.empty((0, columns)), np.empty((0, 0))
        self._low = self._high = self._allowance = np.zeros(columns)
        self._fresh = True
        # Whether some rows came from a rotated basis, whose errors are alike in all columns.
        self.rotated = False

    @property
    def rank(self) -> int:
        return len(self.pivots)

    def outside(self, rows: Any) -> NDArray[np.bool_]:
        """Which rows lie outside the span."""
        found = self.doubtful(rows)
        if found.any():
            found[found] = self._examine(dense(rows[np.flatnonzero(found)]))[0].any(axis=1)
        return found

    def doubtful(self, rows: Any) -> NDArray[np.bool_]:
        """The rows that one product does not show to be inside."""
        if len(self.free) == 0:
            return np.zeros(rows.shape[0], bool)
        with np.errstate(all="ignore"):
            known, misses = rows[:, self.pivots], dense(rows[:, self.free])
            linked = slice(None) if (used := self._rule.any(axis=0)).all() else used
            misses[:, linked] -= known @ self._rule[:, linked]
            # Columns that are still all zero, or that repeat others, miss by nothing at all.
            if not (found := np.asarray(misses.any(axis=1))).all():
                if not found.any():
                    return found
                known, misses = known[np.flatnonzero(found)], misses[found]
            peaks = np.maximum(self._high, -self._low)[self.pivots]
            # Each row's mean entry, as a share of its column and as it stands.
            shares, sizes = (np.array([1 / peaks, np.ones(self.rank)]) / self.rank) @ abs(known).T
            allowed = np.outer(np.minimum(shares, 1), self._allowance)
            np.minimum(allowed, self.tolerance * sizes[:, None], out=allowed)
            found[found] = ~(np.abs(misses) <= allowed).all(axis=1)
        return found

    def separating_direction(self, row: Floats) -> Floats:
        """A direction x that the span kills and `row`, which lies outside it, does not."""
        column, direction = int(self._examine(row[None])[0].argmax()), np.zeros(self.columns)
        direction[self.pivots], direction[self.free[column]] = -self._rule[:, column], 1
        return direction

    def extend(self, rows: Any) -> list[int]:
        """Take in `rows`, and return the positions of those that raised the rank."""
        return [position for position, risen in self.rises(rows) if risen]

    def rises(self, rows: Any) -> Iterator[tuple[int, bool]]:
        """Yield (position, False) before a row raises the rank, and (position, True) after it."""
        done = 0
        if self.rank == 0 and (count := min(rows.shape[0], self.columns)) > 1:
            done = self._begin(dense(rows[:count]))
            yield from ((position, True) for position in range(done))
        suspects, window = done + np.flatnonzero(self.doubtful(rows[done:] if done else rows)), 4
        while len(suspects) and len(self.free):
            some = suspects[:window][self.doubtful(rows[suspects[:window]])]
            if len(some) == 0:
                suspects, window = suspects[window:], 2 * window
                continue
            # Only a fresh rule may find a row inside, so until then the first is enough.
            candidates = dense(rows[some if self._fresh else some[:1]])
            beyond, misses, weights = self._examine(candidates)
            if beyond[0].any():
                yield int(some[0]), False
                self._widen(candidates[0], beyond[0], misses[0], weights[0])
                yield int(some[0]), True
                last, window = some[0], 4
            elif not self._fresh:
                self.rebuild(self.rows)
                continue
            else:
                inside = int(np.append(beyond.any(axis=1), True).argmax())
                taken = self._exchange(candidates[:inside], weights[:inside])
                last, window = (some[inside - 1], 2 * window) if taken is None else (some[taken], 4)
            suspects = suspects[suspects > last]

    def rebuild(self, rows: Floats, margin: float = 0) -> bool:
        """Become the span of independent `rows`, unless they are within `margin` of dependence."""
        from scipy.linalg import lapack

        self._fresh, order = True, np.arange(self.columns)
        with np.errstate(all="ignore"):
            count, swaps, peaks = self._eliminate(rows, margin)
            if count < len(rows):
                return False
            for k, other in enumerate(swaps):
                order[k], order[other] = order[other], order[k]
            pivots, free, units = order[: len(rows)], order[len(rows) :], _unit_peaks(rows)
            rule, inverse = np.empty((len(rows), 0)), np.empty((0, 0))
            if len(free):
                right = np.hstack([units[:, free], np.eye(len(rows))])
                # Solving with the scaled rows makes the choice of pivot rows blind to units too.
                sizes = np.abs(units / np.where(peaks > 0, peaks / peaks.max(), 1)).max(axis=1)
                left = units[:, pivots] / sizes[:, None]
                solved, singular = lapack.dgesv(left, right / sizes[:, None])[2:]
                if singular or not np.isfinite(solved).all():
                    return False
                rule, inverse = solved[:, : len(free)], np.ascontiguousarray(solved[:, len(free) :])
        self.rows, self._units = rows.copy(), units
        self._low, self._high = rows.min(axis=0), rows.max(axis=0)
        self._adopt(pivots, free, rule, inverse)
        return True

    def _begin(self, rows: Floats) -> int:
        """Take in the leading rows that are plainly independent, and count them."""
        margin = max(self.tolerance, _PLAINLY_INDEPENDENT)
        if self.rebuild(rows, margin):
            return len(rows)
        count = self._eliminate(rows, margin)[0]
        return count if count > _FEW_ROWS and self.rebuild(rows[:count], margin) else 0

    def _eliminate(self, rows: Floats, margin: float) -> tuple[int, NDArray[Any], Floats]:
        """How many leading rows are independent by `margin`, the column swaps, and the scales."""
        from scipy.linalg import lapack

        with np.errstate(all="ignore"):
            peaks = self._column_scales(np.abs(rows).max(axis=0))
            factors, swaps, _ = lapack.dgetrf(_unit_peaks(rows / np.where(peaks > 0, peaks, 1)).T)
        return int(np.append(np.abs(factors.diagonal()) > margin, False).argmin()), swaps, peaks

    def _examine(self, rows: Floats) -> tuple[NDArray[np.bool_], Floats, Floats]:
        """In which free columns each row truly misses, by how much, and its weights on `_units`."""
        with np.errstate(all="ignore"):
            exponents = _exponents(rows)
            units = np.ldexp(rows, -exponents)
            weights = units[:, self.pivots] @ self._inverse
            # Going through the spanning rows cancels the rule's own error, to first order.
            rest = units - weights @ self._units
            misses = rest[:, self.free] - rest[:, self.pivots] @ self._rule
            terms = np.abs(weights) @ np.abs(self._units)
            terms = terms[:, self.free] + terms[:, self.pivots] @ np.abs(self._rule)
            low, high = np.minimum(self._low, rows), np.maximum(self._high, rows)
            sizes = np.fmax.reduce(np.abs(rows) / np.maximum(high, -low), axis=1, keepdims=True)
            allowed = np.ldexp(self._tolerated(low, high)[:, self.free] * sizes, -exponents)
            # One huge row must not blind the test to the small ones.
            allowed = np.maximum(np.minimum(allowed, self.tolerance), allowed * _ROUNDING)
            if self.rotated:
                lengths = np.hypot(1, np.linalg.norm(self._rule, axis=0))
                allowed = self.tolerance * np.outer(np.linalg.norm(units, axis=1), lengths)
            noise = self._rounding * terms
            beyond = np.abs(misses) > np.fmax(allowed, noise)
            return beyond, np.where(np.abs(misses) > noise, misses, 0), weights

    def _column_scales(self, peaks: Floats) -> Floats:
        return np.full_like(peaks, peaks.max()) if self.rotated else peaks

    def _tolerated(self, low: Floats, high: Floats) -> Floats:
        """A timestamp's size says nothing about its accuracy, so a column counts by its spread.

        A caller who loosens the tolerance has noisy data, and there a column counts by its size.
        """
        peaks = np.maximum(high, -low)
        scales = np.minimum(high - low, peaks) if self.tolerance <= TOLERANCE else peaks
        return np.asarray(self.tolerance * scales)

    def _widen(
        self, row: Floats, beyond: NDArray[np.bool_], misses: Floats, weights: Floats
    ) -> None:
        """One step of Gauss–Jordan elimination."""
        from scipy.linalg import blas

        self.rows = np.vstack([self.rows, row])
        self._units = np.vstack([self._units, _unit_peaks(row[None])])
        self._low = np.minimum(self._low, row) if self.rank else row.copy()
        self._high = np.maximum(self._high, row) if self.rank else row.copy()
        peaks, rank = self._column_scales(np.maximum(self._high, -self._low)), self.rank
        with np.errstate(all="ignore"):
            shares = np.where(beyond, np.abs(misses) / (peaks[self.free] / peaks.max()), -1)
            new = int(np.where(shares >= shares.max() / 2, np.abs(misses), -1).argmax())
            column, stay = np.append(self._rule[:, new], -1), np.arange(len(self.free)) != new
            rule = np.outer(column, misses[stay] / -misses[new])
            rule[:rank] += self._rule[:, stay]
            inverse, change = np.zeros((rank + 1, rank + 1)), np.append(weights, -1) / misses[new]
            inverse[:rank, :rank] = self._inverse
            inverse = blas.dger(1.0, change, column, a=inverse.T, overwrite_a=True).T
            self._adopt(np.append(self.pivots, self.free[new]), self.free[stay], rule, inverse)
            self._fresh = False
            needs = (peaks[self.pivots, None] * np.abs(self._rule)).max(axis=0)
            if not (needs <= _GROWTH * peaks[self.free]).all():
                self.rebuild(self.rows)

    def _exchange(self, rows: Floats, weights: Floats) -> int | None:
        """Let one of these rows of the span replace a spanning row, if that sharpens the test.

        The first rows of a stream are often nearly dependent, and would blur all later decisions.
        """
        with np.errstate(all="ignore"):
            peaks = np.maximum(np.maximum(self._high, -self._low), np.abs(rows).max(axis=0))
            peaks = self._column_scales(peaks)
            scales = np.where(peaks > 0, peaks / peaks.max(), 1)
            theirs = np.abs(_unit_peaks(rows) / scales).max(axis=1, keepdims=True)
            reach = np.nan_to_num(
                np.abs(weights) * np.abs(self._units / scales).max(axis=1) / theirs
            )
        if not reach.max(initial=0) > _REACH:
            return None
        taken, leaving = divmod(int(reach.argmax()), self.rank)
        exchanged = self.rows.copy()
        exchanged[leaving] = rows[taken]
        return taken if self.rebuild(exchanged) else None

    def _adopt(
        self, pivots: NDArray[Any], free: NDArray[Any], rule: Floats, inverse: Floats
    ) -> None:
        self.pivots, self.free = pivots if len(free) else np.arange(self.columns), free
        self._rule, self._inverse = rule, inverse
        with np.errstate(all="ignore"):
            terms = np.maximum(self._high, -self._low)[pivots] @ np.abs(rule)
            tolerated = self._tolerated(self._low, self._high)[free]
            self._allowance = np.maximum(tolerated, np.nan_to_num(self._rounding * terms, posinf=0))


def _exponents(rows: Floats) -> NDArray[np.int32]:
    return np.asarray(np.frexp(np.abs(rows).max(axis=1, keepdims=True))[1])


def _unit_peaks(rows: Floats) -> Floats:
    """Each row scaled by a power of 2, so that its largest entry is about 1."""
    with np.errstate(under="ignore"):
        return np.asarray(np.ldexp(rows, -_exponents(rows)))
