"""The span, the rank, the pseudodeterminant and the volume V of a stream of rows."""

import math
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from gmpy2 import mpq

from proofs_checks.kernel.floats import Array, Ends, Refusal
from proofs_checks.kernel.frame import Frame
from proofs_checks.kernel.matrices import Exact, binary_exponent, shortest

# Blocks of rows, each with the rising indices that its rows have in the whole matrix.
Stream = Iterable[tuple[Array, Exact]]
# From here on, exact work on r × r matrices costs more than a pass over the rows.
_HIGH_RANK = 128


class Span:
    """`pivots` is a hint: columns on which `rows` are invertible."""

    def __init__(self, rows: Exact, pivots: list[int]) -> None:
        self.rows, self.pivots, self.rank = rows, pivots, len(rows)
        if len(pivots) != self.rank or not set(pivots) <= set(range(rows.width)):
            raise Refusal("the pivots are not one column for each row of the basis")
        self.square = rows.columns(pivots)
        if self.square.flint().rank() < self.rank:
            raise Refusal("the basis is not independent on its pivots")
        # For each k from `_first` on, the columns from k − `_first` on are a basis of the
        # directions that the first k rows kill.
        self._first, self._directions = rows.width, rows[:0].T

    @cached_property
    def minor(self) -> mpq:
        """The squared determinant of the rows on their pivots."""
        bits = binary_exponent(self.minor_enclosure[1]) // 2 + 1 if self.rank > _HIGH_RANK else None
        return self.square.determinant(bits) ** 2

    @cached_property
    def minor_enclosure(self) -> Ends:
        return _frame(self.square.gram()).determinant()

    def outside(self, rows: Exact, leading: Array | None = None) -> Array:
        """Where rows leave the span, or that of the first `leading` rows, which must not fall."""
        leading = np.full(len(rows), self.rank) if leading is None else leading
        if len(rows) == 0 or leading[0] == rows.width:
            return np.zeros(0, np.intp)
        # A solve serves one row or one direction. The rows before the cut get their own.
        new_directions = np.where(leading < self._first, rows.width - leading, 0)
        cut = int(np.argmin(np.append(new_directions, 0) + np.arange(len(rows) + 1)))
        early = self._by_coordinates(rows[:cut], leading[:cut]) if cut else ()
        late = self._by_directions(rows[cut:], leading[cut:]) if cut < len(rows) else ()
        return np.flatnonzero(np.append(early, late))

    def fit(self, rows: Exact) -> tuple[Exact, Exact]:
        """The combinations of the basis that match `rows` on the pivots, and what they leave."""
        weights = self.square.T.solve(rows.columns(self.pivots).T).T
        return weights, rows + -(weights @ self.rows)

    def _by_coordinates(self, rows: Exact, leading: Array) -> Array:
        weights, left_over = self.fit(rows)
        too_late = weights.nonzero() & (np.arange(self.rank) >= leading[:, None])
        return np.asarray(too_late.any(axis=1) | left_over.nonzero().any(axis=1))

    def _by_directions(self, rows: Exact, leading: Array) -> Array:
        if leading[0] < self._first:
            self._first, self._directions = int(leading[0]), self._staircase(int(leading[0]))
        directions = self._directions.T[leading[0] - self._first :].T
        # Sparse directions, such as those of empty columns, need few of the coordinates.
        used = np.flatnonzero(directions.nonzero().any(axis=1)).tolist()
        rows, directions = rows.columns(used), directions[used]
        if len(rows) > 4 * len(used) and not (rows.gram() @ directions).nonzero().any():
            return np.zeros(len(rows), bool)
        binding = np.arange(leading[0], self.rows.width) >= leading[:, None]
        return np.asarray(((rows @ directions).nonzero() & binding).any(axis=1))

    def _staircase(self, first: int) -> Exact:
        """Each later basis row sets aside one direction that it does not kill."""
        found, width = self.rows[:first].flint().nullspace()[0], self.rows.width
        vectors = [[int(found[i, k]) for i in range(width)] for k in range(width - first)]
        null = shortest(np.array(vectors, object))[0]
        for step, row in enumerate(self.rows[first:].integers()[0]):
            heights = null[step:] @ row
            live = np.flatnonzero(heights)
            chosen, others = step + live[0], step + live[1:]
            scaled = null[others] * heights[live[0]]
            null[others] = shortest(scaled - np.outer(heights[live[1:]], null[chosen]))[0]
            null[[step, chosen]] = null[[chosen, step]]
        return Exact.of(null).T


def without(stream: Stream, indices: Sequence[int]) -> Iterator[tuple[Array, Exact]]:
    chosen = np.array(indices, np.int64)
    for places, rows in stream:
        others = ~np.isin(places, chosen[(chosen >= places[0]) & (chosen <= places[-1])])
        if others.any():
            yield (places, rows) if others.all() else (places[others], rows[others])


@dataclass(frozen=True)
class Tally:
    """One part of the stream, without the rows of B. `gram` is on the pivot columns."""

    rows: int
    gram: Exact
    denominator: int
    largest: mpq


def tally(stream: Stream, span: Span, basis: list[int]) -> Tally:
    """`basis` is a hint: the rows outside the span of the rows before them, which `span` holds."""
    if basis != sorted(set(basis)) or len(basis) != span.rank:
        raise Refusal("the basis is not a rising list of rows")
    count, gram, denominator, largest = 0, span.square[:0].gram(), 1, mpq(0)
    for block in stream:
        denominator = math.lcm(denominator, block[1].least_denominator())
        largest = max(largest, block[1].largest())
        for places, rows in without([block], basis):
            if len(outside := span.outside(rows, np.searchsorted(basis, places))):
                raise Refusal(f"row {places[outside[0]]} raises the rank, and the basis lacks it")
            count, gram = count + len(rows), gram + rows.columns(span.pivots).gram()
    return Tally(count, gram, denominator, largest)


class Survey:
    """The figures of a matrix of that many `rows`, from the tallies of its consecutive parts."""

    def __init__(self, rows: int, span: Span, parts: list[Tally]) -> None:
        if span.rank + sum(part.rows for part in parts) != rows:
            raise Refusal(f"the stream does not hold its {rows} rows")
        self.rows, self.span, self.rank = rows, span, span.rank
        # The least integer that makes every entry whole, and M, the largest entry after that.
        self.scale = math.lcm(*(part.denominator for part in parts))
        self.largest = int(max(part.largest for part in parts) * self.scale)
        # Moving B to the front changes no other row's score. So a part is scored against all
        # of B and the earlier parts, on the pivots, where that Gram matrix is invertible.
        self.grams = [span.square.gram()]
        for part in parts:
            self.grams.append(self.grams[-1] + part.gram)

    @cached_property
    def volume(self) -> mpq:
        """V = det(A_B A_Bᵀ) = minor · det(I + XᵀX), where the pivots times X give the others."""
        rows = self.span.rows
        others = np.setdiff1d(np.flatnonzero(rows.nonzero().any(axis=0)), self.span.pivots)
        if 16 * len(others) > self.rank:
            return rows.T.gram().determinant()
        tilt = self.span.square.solve(rows.columns(others.tolist())).gram()
        return self.span.minor * (Exact.of(np.eye(len(others))) + tilt).determinant()

    @cached_property
    def growth(self) -> mpq:
        """pdet(AᵀA)/V, which is the same on the pivot columns alone."""
        if self.rows == self.rank:
            return mpq(1)
        bits = binary_exponent(self.frame.determinant()[1]) + 1 if self.rank > _HIGH_RANK else None
        return self.grams[-1].determinant(bits) / self.span.minor

    @cached_property
    def growth_enclosure(self) -> Ends:
        """Far cheaper than `growth` at a high rank."""
        (low, high), (least, most) = self.frame.determinant(), self.span.minor_enclosure
        return low / most, high / least

    @cached_property
    def frame(self) -> Frame:
        return _frame(self.grams[-1])


def _frame(gram: Exact) -> Frame:
    return Frame(gram, 1e-8 * max(len(gram) / _HIGH_RANK, 1) ** 4)
