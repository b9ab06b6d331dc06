"""The row span of a growing matrix.

Residues prove that a row is outside it, and an exact null space that a row is inside. That has
entries of thousands of bits where the rank is high, so it is not made until it is needed.
"""

from collections.abc import Iterator

import numpy as np
from numpy.typing import NDArray

from exact.core.block import Block
from exact.core.echelon import Echelon, residues_of
from exact.core.null_space import NullSpace
from exact.core.products import product, rows_not_killed

# For this few columns, the null space is cheap enough to have from the start.
_NARROW = 24


class Span:
    """`pivots` are the leftmost columns on which the rows so far keep their full rank.

    No part is changed in place, so a shallow copy goes its own way.
    """

    def __init__(self, columns: int) -> None:
        self.columns = columns
        self.rank = 0
        self._pivots: list[int] | None = []
        # Until there is a null space: the rows that raised the rank, and their residues.
        self._basis = Block.zeros(0, columns)
        self._echelon = Echelon(np.zeros((0, columns)))
        self._null = NullSpace.of_units(np.ones(columns, bool)) if columns <= _NARROW else None
        self._shortened: Block | None = None
        self._rows_tested = 0

    @property
    def pivots(self) -> list[int]:
        if self._pivots is None:
            self._pivots = self._find_pivots()
        return self._pivots

    @property
    def free(self) -> list[int]:
        """The columns that are no pivots."""
        return _others(self.pivots, self.columns) if self._null is None else self._null.free

    @property
    def null(self) -> Block:
        """One column for each free coordinate, with zeros at the other free coordinates."""
        return self._null_space().basis

    def outside(self, rows: Block) -> NDArray[np.bool_]:
        """Which rows lie outside the span."""
        if self.rank == self.columns or len(rows) == 0:
            return np.zeros(len(rows), bool)
        if self._null is None:
            return np.concatenate([self._outside_basis(part.dense()) for part in rows.slices()])
        null, found = self._null, np.zeros(len(rows), bool)
        if self._rows_tested < 2048 + 4 * self.columns**2 <= self._rows_tested + len(rows):
            self._shortened = null.shortened()
        self._rows_tested += len(rows)
        if len(null.linked):
            found = rows_not_killed(rows, self._shortened or null.linked_basis)
        return found | rows[:, null.unused].dense().nonzero_rows() if null.unused.any() else found

    def separating_direction(self, row: Block) -> Block:
        """A column x that the span kills and `row`, which lies outside it, does not."""
        if self._null is None and (residual := self._echelon.residuals(residues_of(row))).any():
            among = np.zeros(self.columns, bool)
            among[[*self._echelon.leads, int(np.flatnonzero(residual)[0])]] = True
            return NullSpace.of_units(among).killing(self._basis).basis
        column = int(np.flatnonzero(product(row, self.null).values[0])[0])
        return self.null[:, column : column + 1]

    def runs(self, rows: Block) -> Iterator[tuple[int, int, bool]]:
        """Take in `rows` in order, as runs (start, stop, new) that do or do not raise the rank.

        While the caller handles a run, the span holds the rows up to the run's end and no more.
        """
        # Taking in a long run at once spares the null spaces in between, whose entries are huge.
        done, window = 0, max(32, self.columns - self.rank)
        suspects = np.flatnonzero(self.outside(rows))
        while len(suspects) and self.rank < self.columns:
            strangers = suspects[:window]
            if done:
                strangers = strangers[self.outside(rows[strangers])]
            if len(strangers) == 0:
                suspects, window = suspects[window:], 2 * window
                continue
            start = int(strangers[0])
            if start > done:
                yield done, start, False
            adjacent = int(np.count_nonzero(strangers - start == np.arange(len(strangers))))
            done = start + self._absorb(rows[start : start + adjacent].dense())
            yield start, done, True
            suspects, window = suspects[suspects >= done], max(32, self.columns - self.rank)
        if done < len(rows):
            yield done, len(rows), False

    def extend(self, rows: Block) -> list[int]:
        """Take in `rows`, and return the positions of those that raised the rank."""
        return [i for start, stop, new in self.runs(rows) if new for i in range(start, stop)]

    def _absorb(self, rows: Block) -> int:
        """Take in a leading run of independent rows; the first is known to be outside."""
        count = 0
        if self._null is None:
            self._echelon = self._echelon.extended(residues_of(rows))
            count = len(self._echelon.leads) - self.rank
            self._basis = Block.stack([self._basis, rows[:count].copy()], self.columns)
        if count == 0:
            count = self._null_space().independent_prefix(rows)
            self._null = self._null_space().killing(rows[:count])
            self._shortened, self._rows_tested = None, 0
        self.rank, self._pivots = self.rank + count, None
        if self.rank == self.columns:
            self._hold(NullSpace.of_units(np.zeros(self.columns, bool)))
        return count

    def _outside_basis(self, rows: Block) -> NDArray[np.bool_]:
        """`outside`, by the cheapest proof for each row."""
        if self._null is not None:
            return self.outside(rows)
        if self.rank == 0:
            return rows.nonzero_rows()
        found = np.asarray(self._echelon.residuals(residues_of(rows)).any(axis=1))
        if len(doubtful := np.flatnonzero(~found & rows.nonzero_rows())) == 0:
            return found
        self._rows_tested += len(doubtful)
        if few := self._rows_tested <= 2 * self.columns:
            firsts = Block.stack([self._basis, rows[doubtful]], self.columns).first_occurrences()
            if len(firsts) == self.rank:
                return found
        # A solve costs as much for a row as the null space does for a vector.
        if few and np.count_nonzero(self._basis.T.nonzero_rows()) > 2 * self.rank:
            found[doubtful] = _no_combination(rows[doubtful], self._basis, self._echelon.leads)
        else:
            self._null_space()
            found[doubtful] = self.outside(rows[doubtful])
        return found

    def _find_pivots(self) -> list[int]:
        if self._null is not None:
            return _others(self._null.free, self.columns)
        # The leads keep the rank, so no pivot is to the right of the last one.
        echelon, stop = self._echelon, max(self._echelon.leads) + 1
        left = Echelon(echelon.rows[:, :stop], echelon.leads)
        return _others(NullSpace.of_independent(self._basis[:, :stop], left).free, stop)

    def _null_space(self) -> NullSpace:
        return self._null or self._hold(NullSpace.of_independent(self._basis, self._echelon))

    def _hold(self, null: NullSpace) -> NullSpace:
        self._null, self._rows_tested = null, 0
        self._basis, self._echelon = Block.zeros(0, self.columns), Echelon(np.zeros((0, 0)))
        return null


def _no_combination(rows: Block, basis: Block, leads: tuple[int, ...]) -> NDArray[np.bool_]:
    """Which rows differ from the combination of `basis` that matches them on `leads`."""
    rows, basis = Block(rows.integral().values), Block(basis.integral().values)
    weights = basis[:, leads].T.numerators().solve(rows[:, leads].T.numerators())
    return (product(Block.of_flint(weights).T, basis) - rows).nonzero_rows()


def _others(coordinates: list[int], columns: int) -> list[int]:
    return sorted(set(range(columns)).difference(coordinates))
