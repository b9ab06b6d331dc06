"""Scores against a Gram matrix G that grows, for rows in the span that are cut to its pivots."""

import math
from collections.abc import Callable, Iterable, Sequence
from functools import cached_property

import numpy as np
from gmpy2 import mpq

from proofs_checks.kernel.floats import Array, Ends, cholesky, gamma, inverse, norm, usable
from proofs_checks.kernel.frame import Frame, exact_scores
from proofs_checks.kernel.matrices import Exact, binary_exponent
from proofs_checks.kernel.survey import Stream

# Bounds this close that still hold 1 between them are taken for a tie, and solved exactly.
_TIE = 4e-4


class Chunk:
    """Consecutive rows. Each is scored against G and the earlier ones of them that join G."""

    def __init__(self, walk: "Walk", start: int, rows: Exact, joins: Array) -> None:
        self.start, self.rows, self.joins, self._walk = start, rows, joins, walk
        self.coordinates = walk.frame.coordinates(rows)
        self._whitened, self._errors = walk.frame.whitened(self.coordinates)
        self._error = walk.frame.error
        # How far the matrix of the whitened rows' inner products is from the true one.
        stray, length = norm(self._errors), norm(self._whitened)
        self._doubt = (2 * length + stray) * stray + gamma(len(rows) + rows.width) * length * length

    def total(self) -> tuple[float, float]:
        """Bounds on the sum of the scores if all rows join: useful only where they add little."""
        squares = np.einsum("ij,ij->i", self._whitened, self._whitened)
        if not squares.sum() < self.rows.width**0.5 / 4:  # it spares the product, and no more
            return 0, math.inf
        added = self._whitened.T @ self._whitened
        # No row can then reach the cap of 1 either.
        if not (reach := norm(added) + self._doubt) < 1 / 4:
            return 0, math.inf
        crossed = float((added * added).sum() - squares @ squares) / 2
        middle, slack = float(squares.sum()) - crossed, 4 * self._doubt
        slack += gamma(added.size + len(squares)) * reach * reach
        top = min(reach, float(np.abs(added + added.T).sum(axis=0).max()) / 2 + self._doubt)
        lower, upper = middle - slack, middle + top * crossed + slack
        return max(lower, 0) / (1 + self._error), upper / (1 - self._error)

    @cached_property
    def bounds(self) -> tuple[Array, Array]:
        """Bounds on each score, from its score against G alone until `each` narrows them."""
        lower, upper = self._walk.frame.scores(self._whitened, self._errors)
        added = float(upper[self.joins].sum())
        return lower / ((1 + added) * (1 + gamma(len(upper)))), upper

    def each(self) -> tuple[Array, Array]:
        """Bounds on each score: 1 plus it is a pivot of I + YYᵀ, for the whitened rows Y."""
        rows, joined = self._whitened, np.flatnonzero(self.joins)
        if not 0 < len(joined) * len(rows) <= self._walk.usual**2:
            return self.bounds
        inner = rows @ (rows if self.joins.all() else rows[joined]).T
        inner[joined, np.arange(len(joined))] += 1
        factor = square = np.tril(cholesky(inner[joined]))
        if self.joins.all():
            residual, pivots = inner - square @ square.T, square.diagonal() ** 2
        else:
            behind = np.arange(len(rows))[:, None] - joined
            factor = (inner @ inverse(square).T) * (behind >= 0)
            factor[joined] = square
            residual = (inner - factor @ square.T) * (behind >= 0)
            pivots = 1 + (rows**2).sum(axis=1) - ((factor * (behind > 0)) ** 2).sum(axis=1)
        length = norm(factor)
        doubt = 2 * (norm(residual) + self._doubt + gamma(len(joined)) * (1 + length * length))
        if not doubt < 1 / 2:
            return self.bounds
        lower, upper = pivots / (1 + doubt) - 1, pivots / (1 - doubt) - 1
        lower, upper = usable(lower / (1 + self._error), upper / (1 - self._error))
        self.bounds = np.maximum(lower, self.bounds[0]), np.minimum(upper, self.bounds[1])
        return self.bounds

    def exact(self, position: int) -> mpq:
        gram = self._walk.gram_at(self.start) + self.rows[:position][self.joins[:position]].gram()
        return exact_scores(gram, self.rows[position : position + 1])[0]


class Walk:
    def __init__(self, gram: Exact, accuracy: float) -> None:
        # G is `_gram` plus the rows that wait, whose exact products may never be needed.
        self._gram, self._waiting, self._accuracy = gram, list[Exact](), accuracy
        self.frame = Frame(gram, accuracy / 2)
        # Up to this length, factorising a chunk costs about what a new whitener does.
        self.usual = self._size = max(len(gram), 128)
        self._served = self._blocks = 0

    @np.errstate(all="ignore")
    def through(self, rows: Exact, joins: Array, settle: Callable[[Chunk], bool]) -> None:
        """Offer every row to `settle`, in order. It may decline a chunk of more than one row."""
        self._rows, self._joins, self._counted = rows, joins, 0
        start, self._blocks = 0, self._blocks + 1
        # An exact change of basis is dear, and G often outgrows the need for it.
        stale = self.frame.change is not None and self._blocks in (2, 4, 16, 64, 256)
        while start < len(rows):
            if stale or not self.frame.error <= 2 * self.frame.accuracy:
                self.frame, stale = Frame(self.gram_at(start), self._accuracy / 2), False
            stop = min(start + self._size, len(rows))
            chunk = Chunk(self, start, rows[start:stop], joins[start:stop])
            if not settle(chunk):
                least = self.usual if stop - start > self.usual else 1
                self._size, self._served = max((stop - start) // 2, least), 0
                continue
            if chunk.joins.any():
                self.frame.add(chunk.coordinates[slice(None) if chunk.joins.all() else chunk.joins])
            start, self._served = stop, self._served + 1
            if self._size < self.usual or self._served >= 8:
                longest = self.usual if self._size < self.usual else len(rows)
                self._size = max(self._size, min(2 * self._size, longest))
        self._advance(len(rows), min(2**24, 128 * rows.width**2))

    def gram_at(self, position: int) -> Exact:
        """G exactly, before that row of the present block. The position must not go back."""
        self._advance(position, 0)
        return self._gram

    def _advance(self, position: int, room: int) -> None:
        passed, self._counted = slice(self._counted, position), position
        if (joins := self._joins[passed]).any():
            self._waiting.append(self._rows[passed] if joins.all() else self._rows[passed][joins])
        while sum(rows.planes.size for rows in self._waiting) > room:
            self._gram += self._waiting.pop().gram()


def score_sum(
    gram: Exact, blocks: Iterable[Exact], width: float, count: int, tell: Callable[..., object] = id
) -> Ends:
    """Bounds on Σ min(score, 1) for at most `count` rows, about 2·width·(the sum + 1) apart."""
    total = [mpq(0), mpq(0)]
    walk = Walk(gram, width / 4)
    width = max(width, 8 * walk.frame.accuracy)

    def narrow(chunk: Chunk, lower: float, upper: float) -> bool:
        return upper - lower <= width * (lower + (1 + float(total[0])) * len(chunk.rows) / count)

    def settle(chunk: Chunk) -> bool:
        ends = chunk.total()
        if not narrow(chunk, *ends):
            lower, upper = (float(np.minimum(side, 1).sum()) for side in chunk.each())
            ends = lower * (1 - gamma(len(chunk.rows))), upper * (1 + gamma(len(chunk.rows)))
        if narrow(chunk, *ends):
            lower, upper = map(mpq, ends)
        elif len(chunk.rows) == 1:
            lower, upper = _outward(min(chunk.exact(0), mpq(1)), 64)
        else:
            return False
        total[:] = total[0] + lower, total[1] + upper
        tell(chunk)  # for a caller who wants each row's bounds too
        return True

    for rows in blocks:
        walk.through(rows, np.ones(len(rows), bool), settle)
    return total[0], total[1]


def sum_by_definition(gram: Exact, blocks: Iterable[Exact], bits: int | None) -> Ends:
    """The same sum at the price of an exact solve a row: to that many bits, or else exactly."""
    lower = upper = mpq(0)
    for rows in blocks:
        for position in np.flatnonzero(rows.nonzero().any(axis=1)).tolist():
            score = min(exact_scores(gram, rows[[position]])[0], mpq(1))
            low, high = (score, score) if bits is None else _outward(score, bits)
            lower, upper, gram = lower + low, upper + high, gram + rows[[position]].gram()
    return lower, upper


def _outward(number: mpq, bits: int) -> Ends:
    step = mpq(2) ** (binary_exponent(number) - bits)
    return number // step * step, -(-number // step) * step


def first_misjudged(gram: Exact, stream: Stream, kept: Sequence[int]) -> tuple[int, mpq] | None:
    """The first row that is kept with a score under 1, or dropped with more, and that score."""
    walk, faults = Walk(gram, _TIE / 4), list[tuple[int, mpq]]()

    def settle(chunk: Chunk) -> bool:
        lower, upper = chunk.each()
        doubtful = np.flatnonzero(~np.where(chunk.joins, lower >= 1, upper < 1))
        if len(chunk.rows) > 1 and not (lower >= (1 - _TIE) * upper)[doubtful].all():
            return False
        for position in doubtful.tolist():
            if not faults and ((score := chunk.exact(position)) >= 1) != chunk.joins[position]:
                faults.append((chunk.start + position, score))
        return True

    for places, rows in stream:
        walk.through(rows, np.isin(places, kept), settle)
        if faults:
            return int(places[faults[0][0]]), faults[0][1]
    return None
