"""A growing Gram matrix G = AᵀA of any rank, and the scores aᵀG⁺a against it.

For a in the span, aᵀG⁺a is the same form in the pivot columns alone, where G is invertible.
"""

from __future__ import annotations

import math
from collections.abc import Iterable, Iterator
from dataclasses import replace
from typing import Any

import numpy as np
from gmpy2 import mpq
from numpy.typing import NDArray

from exact.core import sharp_whiteners
from exact.core.block import Block, Floats
from exact.core.lazy_gram import NARROW, LazyGram
from exact.core.products import congruence, gram_of, product
from exact.core.span import Span
from exact.core.whitener import Whitener, equilibrated, float_whitener, refined_whitener

# For this few rows and pivots, an exact solve is cheaper than a preconditioner.
_FEW = 32
# Unless the solution's entries are longer than this many bits.
_SHORT_SOLUTION = 1024
# Of rows that may reach 1, one of the first this many usually does.
_LIKELY = 4


class Gram:
    """Methods that take rows to score need them to lie in the span."""

    def __init__(self, columns: int) -> None:
        self.columns = columns
        self.span = Span(columns)
        self._sum = LazyGram(columns)
        # How many rows the filter left to exact arithmetic.
        self.exact_rows = 0
        self._whiteners: dict[float | str, Whitener | None] = {}
        self._preconditioner: Block | None = None
        # PᵀGP on the pivots, where that is known.
        self._preconditioned: Block | None = None
        self._fresh_bits = 0

    @staticmethod
    def of(blocks: Iterable[Block], columns: int) -> Gram:
        gram = Gram(columns)
        for block in blocks:
            gram.add(block)
        return gram

    @staticmethod
    def of_matrix(matrix: Block) -> Gram:
        """Start from a positive semidefinite matrix."""
        gram = Gram(matrix.columns)
        gram.add_matrix(matrix)
        return gram

    @property
    def rank(self) -> int:
        return self.span.rank

    @property
    def matrix(self) -> Block:
        """G itself. With many columns it is summed only when it is asked for."""
        self._sum = self._sum.settled()
        return self._sum.matrix()

    @matrix.setter
    def matrix(self, matrix: Block) -> None:
        self._sum = LazyGram(self.columns, matrix)

    def add(self, rows: Block) -> list[int]:
        """Add any rows, and return the positions of those that raised the rank."""
        new = self.span.extend(rows)
        self.add_spanned(rows)
        return new

    def add_new(self, rows: Block) -> list[int]:
        """Add only the rows that raise the rank, and return their positions.

        That changes no other row's online score: a combination of rows that gives it can use
        no later new row, since those are independent of everything before them.
        """
        if new := self.span.extend(rows):
            self.add_spanned(rows[new].dense())
        return new

    def add_spanned(self, rows: Block) -> None:
        """Add rows that `span` already holds."""
        self._sum = self._sum.plus(rows)
        change, known = self._preconditioner, self._preconditioned
        self._whiteners, self._preconditioned = {}, None
        # After one row, an update is much cheaper than a new congruence.
        if change is not None and known is not None and len(rows) == 1 and len(known) == self.rank:
            changed = product(rows.dense()[:, self.span.pivots].integral(), change)
            self._preconditioned = known + gram_of(changed)

    def add_matrix(self, matrix: Block) -> None:
        """Add a positive semidefinite matrix."""
        self.span.extend(matrix)
        self.matrix += matrix
        self._whiteners, self._preconditioned = {}, None

    def merge(self, other: Gram) -> None:
        """Add another shard's G."""
        if (rows := other._sum.all_rows()) is None:
            self.add_matrix(other.matrix)
        else:
            self.add(rows)

    def walk(self, rows: Block) -> Iterator[tuple[int, Block, bool]]:
        """Yield (position, run, new) for runs of `rows` that do or do not raise the rank.

        New runs are added here. Adding the others, or some of them, is left to the caller.
        """
        for start, stop, new in self.span.runs(rows):
            run = rows if stop - start == len(rows) else rows[start:stop]
            if new:
                run = run.dense()
                self.add_spanned(run)
            yield start, run, new

    def core(self) -> Block:
        """G on the pivot columns: positive definite."""
        pivots = self.span.pivots
        return self.matrix if self.rank == self.columns else self.matrix[np.ix_(pivots, pivots)]

    def smaller(self) -> Gram:
        """AAᵀ, which has the same nonzero eigenvalues, if it is at hand and of lower order."""
        if (rows := self._few_rows()) is None or len(rows) == self.columns:
            return self
        return Gram.of([rows.T], len(rows))

    def pdet(self) -> mpq:
        """The product of the nonzero eigenvalues, through the span or its complement."""
        if (smaller := self.smaller()) is not self:
            return smaller.pdet()
        if (rows := self._few_rows()) is not None and len(rows) == self.rank:
            return determinant(rows) ** 2
        core, free = determinant(self.core()), self.span.free
        # A determinant costs about its order cubed times its entries' bits, and more for long ones.
        if 6 * len(free) ** 3 * _bits(self.span.null) > self.rank**3 * _bits(self.matrix):
            # They are the eigenvalues of core⁻¹·(G²)[pivots].
            return determinant(gram_of(self.matrix[:, self.span.pivots])) / core
        # Projecting on the pivots shrinks volumes in the span as projecting on the other
        # coordinates does in the null space.
        shadow = math.prod(self.span.null.values[free].diagonal().tolist())
        return core * determinant(gram_of(self.span.null)) / shadow**2

    def pinv_times(self, vector: Block) -> Block:
        """G⁺ times any column, by projecting on the span, solving, and projecting again."""
        basis = self.matrix[:, self.span.pivots]
        squared = gram_of(basis)
        coordinates = solve(squared, product(basis.T, vector))
        return product(basis, solve(squared, product(self.core(), coordinates)))

    def pinv_form(self, row: Block) -> mpq:
        """aᵀG⁺a for any one row."""
        if not self.span.outside(row)[0]:
            return self.exact_scores(row)[0]
        if (rows := self._few_rows()) is not None and len(rows) == self.rank:
            return gram_of(solve(gram_of(rows.T), product(rows, row.T))).entry(0, 0)
        return product(row, self.pinv_times(row.T)).entry(0, 0)

    def exact_scores(self, rows: Block) -> list[mpq]:
        """aᵀG⁺a for each row, by the plain exact path."""
        rows = rows.dense()[:, self.span.pivots].integral()
        if (basis := self._few_rows()) is not None and len(basis) == self.rank >= len(rows):
            # The score is the squared length of the one combination that gives the row.
            rows = solved = solve(basis[:, self.span.pivots].T, rows.T).T
        elif len(rows) > self.rank:
            solved = product(rows, solve(self.core(), Block.identity(self.rank)))
        else:
            solved = solve(self.core(), rows.T).T
        sums = (rows.values.astype(object) * solved.values).sum(axis=1)
        return [mpq(total, rows.denominator * solved.denominator) for total in sums.tolist()]

    def whitener(self, accuracy: float = 1 / 16) -> Whitener:
        """A whitener with about that `score_error` or less. The rank must be positive."""
        if (found := self._in_floats(accuracy)) is not None:
            return found
        if (found := self._whiteners.get(accuracy)) is None:
            found = self._whiteners[accuracy] = self._refine(accuracy)
        return found

    def filter_for(self, rows: int, accuracy: float = 1 / 16) -> Whitener | None:
        """A whitener, unless scoring that many rows exactly is cheaper than making it."""
        if self.rank == 0:
            return None
        if (found := self._in_floats(accuracy)) is not None:
            return found
        cheap = max(rows, self.rank) <= _FEW and accuracy not in self._whiteners
        if cheap and self.rank * self._sum.bits() <= _SHORT_SOLUTION:
            return None
        return self.whitener(accuracy)

    def sharp_whitener(self) -> Whitener | None:
        """The best that floats can do. Only with many columns is exact work dear enough to try."""
        return self._cached(sharp=True) if self.columns > NARROW else None

    def enclose(self, rows: Block) -> tuple[Floats, Floats]:
        """Proved lower and upper bounds on each row's score; 0 and ∞ where floats cannot tell."""
        if (whitener := self.filter_for(len(rows))) is not None:
            return whitener.enclose(whitener.apply(rows))
        return np.zeros(len(rows)), np.full(len(rows), np.inf if self.rank else 0.0)

    def suspects(self, rows: Block) -> NDArray[np.intp]:
        """The positions of the rows that may score 1 or more. G only grows, so no other will."""
        if (whitener := self.filter_for(len(rows))) is not None:
            return np.flatnonzero(~whitener.surely_below_one(rows))
        return np.arange(len(rows) if self.rank else 0)

    def first_reaching_one(self, rows: Block, *, ties: bool = True) -> int | None:
        """The position of the first row that scores over 1, or exactly 1 if `ties` count."""
        whitener = self.filter_for(len(rows))
        slow = whitener is not None and whitener.preconditioner is not None and rows.holds_objects
        if slow and _LIKELY < len(rows) <= _FEW:
            # Each of these rows costs a long product, which those after a hit are spared.
            for start in range(0, len(rows), _LIKELY):
                hit = self.first_reaching_one(rows[start : start + _LIKELY], ties=ties)
                if hit is not None:
                    return start + hit
            return None
        lower, upper = self.enclose(rows) if whitener is None else whitener.enclose_near(rows, 1)
        below: set[tuple[Any, ...]] = set()
        for position in np.flatnonzero(upper >= 1).tolist():
            if lower[position] > 1:
                return int(position)
            if (entries := tuple(rows.values[position].tolist())) in below:
                continue
            below.add(entries)
            self.exact_rows += 1
            [score] = self.exact_scores(rows[position : position + 1])
            if score > 1 or (ties and score == 1):
                return int(position)
        return None

    def forget_history(self) -> None:
        """Make the coming whiteners depend on G alone, and not on how it was reached."""
        self._sum = LazyGram(self.columns, self.matrix.reduced() if self.rank else None)
        self._whiteners = {}
        self._preconditioner = self._preconditioned = None

    def _few_rows(self) -> Block | None:
        """All the rows, if they are still at hand and no more than the columns."""
        return self._sum.all_rows() if self._sum.waiting_rows <= self.columns else None

    def _in_floats(self, accuracy: float) -> Whitener | None:
        if (found := self._cached(sharp=False)) is None or found.score_error() > accuracy:
            found = self.sharp_whitener()
        return found if found is not None and found.score_error() <= accuracy else None

    def _cached(self, *, sharp: bool) -> Whitener | None:
        if (kind := "sharp" if sharp else "plain") not in self._whiteners:
            found = self._float_whitener(sharp=sharp)
            self._whiteners[kind] = found and found.on_pivots(self.span.pivots, self.columns)
        return self._whiteners[kind]

    def _float_whitener(self, *, sharp: bool) -> Whitener | None:
        if (scaled := self._sum.scaled(self.span.pivots) or equilibrated(self.core())) is None:
            return None
        if not sharp:
            return float_whitener(scaled)
        if (rows := self._sum.all_rows()) is not None:
            return sharp_whiteners.from_rows(rows[:, self.span.pivots], scaled)
        return sharp_whiteners.from_pairs(self.core(), scaled)

    def _refine(self, accuracy: float) -> Whitener:
        start = self._preconditioner
        # Each reuse lengthens the preconditioner, so it is made anew once it has doubled.
        if start is not None and (len(start) != self.rank or _bits(start) > 2 * self._fresh_bits):
            start = None
        if start is None:
            found = refined_whitener(self.core(), accuracy)
            self._fresh_bits = 0 if found.preconditioner is None else _bits(found.preconditioner)
        else:
            if self._preconditioned is None:
                self._preconditioned = congruence(self.core(), start)
            found = refined_whitener(self._preconditioned, accuracy)
            step = found.preconditioner
            found = replace(found, preconditioner=start if step is None else product(start, step))
        if found.preconditioner is not self._preconditioner:
            self._preconditioner, self._preconditioned = found.preconditioner, None
        return found.on_pivots(self.span.pivots, self.columns)


def determinant(matrix: Block) -> mpq:
    whole = matrix.integral()
    return mpq(int(whole.numerators().det())) / mpq(whole.denominator) ** len(whole)


def solve(matrix: Block, right: Block) -> Block:
    """matrix⁻¹ · right, for an invertible matrix."""
    if len(matrix) == 0 or right.columns == 0:
        return Block.zeros(len(matrix), right.columns)
    matrix, right = matrix.integral(), right.integral()
    solved = Block.of_flint(matrix.numerators().solve(right.numerators()))
    return solved.times(mpq(matrix.denominator, right.denominator))


def _bits(block: Block) -> int:
    return int(block.peak.bit_length())
