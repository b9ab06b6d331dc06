"""The row span of a growing matrix, held as an integer basis of its null space."""

from collections.abc import Iterator

import numpy as np
from flint import fmpq_mat, fmpz_mat, nmod_mat
from gmpy2 import divexact, gcd, mpz
from numpy.typing import NDArray

from exact.core.block import WORD_BITS, Block
from exact.core.products import product, rows_not_killed

# Rows that are independent modulo a prime are independent. The converse is never used.
_PRIME = 2**61 - 1
# A shorter null basis pays for its lattice reduction only on long streams of moderate width.
# FLINT's Hermite form takes minutes from about 50 null vectors on.
_SHORTEN_MAX_COLUMNS = 96
_SHORTEN_MAX_NULLITY = 32


class Span:
    """`pivots` are the leftmost columns on which the rows so far keep their full rank."""

    def __init__(self, columns: int) -> None:
        self.columns = columns
        self.pivots: list[int] = []
        self.free = list(range(columns))
        # One column for each free coordinate, with zeros at the other free coordinates.
        self.null = Block.identity(columns)
        self._probe = self.null
        self._rows_tested = 0

    @property
    def rank(self) -> int:
        return len(self.pivots)

    def outside(self, rows: Block) -> NDArray[np.bool_]:
        """Which rows lie outside the span."""
        if not self.free:
            return np.zeros(len(rows), bool)
        if self._rows_tested < 2048 + 4 * self.columns**2 <= self._rows_tested + len(rows):
            self._probe = _shortened(self.null)
        self._rows_tested += len(rows)
        return rows_not_killed(rows, self._probe)

    def separating_direction(self, row: Block) -> Block:
        """A column x that the span kills and `row`, which lies outside it, does not."""
        column = int(np.flatnonzero(product(row, self.null).values[0])[0])
        return self.null[:, column : column + 1]

    def runs(self, rows: Block) -> Iterator[tuple[int, int, bool]]:
        """Take in `rows` in order, as runs (start, stop, new) that do or do not raise the rank.

        While the caller handles a run, the span holds the rows up to the run's end and no more.
        """
        # Taking in a long run at once spares the null bases in between, whose entries are huge.
        done, window = 0, max(32, len(self.free))
        suspects = np.flatnonzero(self.outside(rows))
        while len(suspects) and self.free:
            strangers = suspects[:window][self.outside(rows[suspects[:window]])]
            if len(strangers) == 0:
                suspects, window = suspects[window:], 2 * window
                continue
            start = int(strangers[0])
            if start > done:
                yield done, start, False
            adjacent = int(np.count_nonzero(strangers - start == np.arange(len(strangers))))
            done = start + self._absorb(rows[start : start + adjacent].dense())
            yield start, done, True
            suspects, window = suspects[suspects >= done], max(32, len(self.free))
        if done < len(rows):
            yield done, len(rows), False

    def extend(self, rows: Block) -> list[int]:
        """Take in `rows`, and return the positions of those that raised the rank."""
        return [i for start, stop, new in self.runs(rows) if new for i in range(start, stop)]

    def _absorb(self, rows: Block) -> int:
        """Take in a leading run of independent rows; the first is known to be outside."""
        residuals = product(rows[: len(self.free)], self.null)
        count = max(_independent_prefix(residuals), 1)
        echelon, scale, _ = residuals[:count].numerators().rref()
        reduced = Block.of_flint(echelon)
        taken = (reduced.values != 0).argmax(axis=1)
        left = np.setdiff1d(np.arange(len(self.free)), taken)
        pivots = sorted(self.pivots + [self.free[k] for k in taken])
        free = [self.free[k] for k in left]
        # Only the pivot rows and the diagonal of the null basis are ever nonzero.
        old, diagonal = self.null[pivots], Block(self.null.values[free, left][None])
        on_pivots = old[:, left].times(int(scale)) - product(old[:, taken], reduced[:, left])
        packed = _primitive(Block.stack([on_pivots, diagonal.times(int(scale))], len(free))).values
        null = np.zeros((self.columns, len(free)), packed.dtype)
        null[pivots], null[free, np.arange(len(free))] = packed[:-1], packed[-1]
        self.null = self._probe = Block(null)
        self.pivots, self.free = pivots, free
        self._rows_tested = 0
        return count


def _independent_prefix(rows: Block) -> int:
    """How many leading rows are independent modulo the prime."""
    if len(rows) == 1:
        return 1
    echelon, rank = nmod_mat(rows.T.numerators(), _PRIME).rref()
    return next((k for k in range(rank) if echelon[k, k] == 0), int(rank))


def _primitive(matrix: Block) -> Block:
    """Each column divided by its greatest common divisor."""
    if matrix.peak < 2**WORD_BITS:
        values = matrix.values.astype(np.int64)
        return Block.of_integers(values // np.gcd.reduce(values, axis=0, initial=0))
    # GMP divides long integers many times faster than Python does.
    columns = [list(map(mpz, column)) for column in matrix.values.T.tolist()]
    divisors = [gcd(*column) for column in columns]
    divided = [[int(divexact(x, by)) for x in xs] for xs, by in zip(columns, divisors, strict=True)]
    return Block.of_integers(np.array(divided, object).T)


def _shortened(null: Block) -> Block:
    """A basis of the same space with short entries, so that testing a row takes fewer limbs."""
    affordable = len(null) <= _SHORTEN_MAX_COLUMNS and 1 < null.columns <= _SHORTEN_MAX_NULLITY
    if not affordable or not 24 < null.peak.bit_length() <= 2000:
        return null
    basis = null.numerators()
    # Dividing by the Hermite form gives all integer vectors of the space, the short ones too.
    hermite = fmpz_mat(basis.hnf().tolist()[: null.columns])
    saturated, _ = (fmpq_mat(basis) * hermite.inv()).numer_denom()
    return Block.of_flint(saturated.transpose().lll().transpose())
