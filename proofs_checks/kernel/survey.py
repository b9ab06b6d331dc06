"""The rank, the pseudodeterminant and the volume V of a stream of rows."""

import math
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from gmpy2 import mpq

from proofs_checks.kernel.floats import Array, Ends, Refusal
from proofs_checks.kernel.frame import Frame
from proofs_checks.kernel.matrices import Exact
from proofs_checks.kernel.span import Span

# Blocks of rows, each with the rising indices that its rows have in the whole matrix.
Stream = Iterable[tuple[Array, Exact]]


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
        """V = det(A_B A_Bᵀ)."""
        rows = self.span.rows
        return self._minor**2 if self.rank == rows.width else rows.T.gram().determinant()

    @cached_property
    def growth(self) -> mpq:
        """pdet(AᵀA)/V, which is the same on the pivot columns alone."""
        return mpq(1) if self.rows == self.rank else self.grams[-1].determinant() / self._minor**2

    @cached_property
    def growth_enclosure(self) -> Ends:
        """Far cheaper than `growth` at a high rank."""
        (low, high), (least, most) = self.frame.determinant(), Frame(self.grams[0]).determinant()
        return low / most, high / least

    @cached_property
    def frame(self) -> Frame:
        return Frame(self.grams[-1])

    @cached_property
    def _minor(self) -> mpq:
        return self.span.square.determinant()
