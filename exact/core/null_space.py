"""An integer basis of the vectors that some rows kill."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from flint import fmpq_mat, fmpz_mat, nmod_mat
from gmpy2 import divexact, gcd, mpz
from numpy.typing import NDArray

from exact.core.block import WORD_BITS, Array, Block
from exact.core.echelon import Echelon
from exact.core.products import product

_LONG_PRIME = 2**61 - 1
# A shorter basis pays for its lattice reduction only on long streams of moderate width.
# FLINT's Hermite form takes minutes from about 50 null vectors on.
_SHORTEN_MAX_COLUMNS = 96
_SHORTEN_MAX_NULLITY = 32


@dataclass(frozen=True, eq=False)
class NullSpace:
    """One vector for each coordinate that is no pivot: positive there, and 0 at the other such.

    A coordinate that is `unused` is 0 in every row, and its unit vector is not stored. The
    vectors of the `linked` coordinates are the columns of `vectors`, and are 0 off `support`.
    """

    unused: NDArray[np.bool_]
    linked: Array
    support: Array
    vectors: Block

    @staticmethod
    def of_units(unused: NDArray[np.bool_]) -> NullSpace:
        nothing = np.zeros(0, np.intp)
        return NullSpace(unused, nothing, nothing, Block.zeros(0, 0))

    @staticmethod
    def of_independent(rows: Block, echelon: Echelon) -> NullSpace:
        """The residues tell which columns the vectors use, and the count confirms it."""
        linked = np.ones(rows.columns, bool)
        linked[list(echelon.leads)] = False
        likely = linked.copy()
        likely[list(echelon.leads)] = echelon.rows[:, linked].any(axis=1)
        found = NullSpace.of_units(likely).killing(rows)
        if len(found.free) == rows.columns - len(rows):
            return found
        return NullSpace.of_units(np.ones(rows.columns, bool)).killing(rows)

    @cached_property
    def free(self) -> list[int]:
        return sorted(np.flatnonzero(self.unused).tolist() + self.linked.tolist())

    @cached_property
    def linked_basis(self) -> Block:
        """`vectors`, with a row for every coordinate."""
        values = np.zeros((len(self.unused), len(self.linked)), self.vectors.values.dtype)
        values[self.support] = self.vectors.values
        return Block(values)

    @cached_property
    def basis(self) -> Block:
        """All the vectors, as columns in the order of `free`."""
        return self._linking(self.unused).linked_basis

    def independent_prefix(self, rows: Block) -> int:
        """A number of leading rows that each raise the rank; the first is known to."""
        rows = rows[: len(self.free)]
        if len(rows) == 1:
            return 1
        residuals = self._residuals(rows)[1]
        echelon, rank = nmod_mat(residuals.T.numerators(), _LONG_PRIME).rref()
        return max(next((k for k in range(rank) if echelon[k, k] == 0), int(rank)), 1)

    def killing(self, rows: Block) -> NullSpace:
        """The part of this space that `rows` kill too."""
        space, residuals = self._residuals(rows)
        if len(residuals := residuals[residuals.nonzero_rows()]) == 0:
            return space
        echelon, scale, rank = residuals.numerators().rref()
        reduced = Block.of_flint(echelon)[:rank].times(1 if scale > 0 else -1)
        taken = (reduced.values != 0).argmax(axis=1)
        left = np.delete(np.arange(len(space.linked)), taken)
        # A vector is 0 at the coordinates of the others, so that most rows need no product.
        old, own = space.vectors, np.searchsorted(space.support, space.linked[left])
        shared = np.delete(np.arange(len(old)), own)
        diagonal, old = Block(old.values[own, left][None]), old[shared]
        mixed = old[:, left].times(abs(int(scale))) - product(old[:, taken], reduced[:, left])
        packed = _primitive(Block.stack([mixed, diagonal.times(abs(int(scale)))], len(left))).values
        values = np.zeros((len(space.support), len(left)), packed.dtype)
        values[shared], values[own, np.arange(len(left))] = packed[:-1], packed[-1]
        live = np.ones(len(values), bool)
        live[shared] = Block(packed[:-1]).nonzero_rows()
        return NullSpace(space.unused, space.linked[left], space.support[live], Block(values[live]))

    def shortened(self) -> Block:
        """`linked_basis`, or one of the same space whose short entries take fewer limbs."""
        null = self.linked_basis
        affordable = len(null) <= _SHORTEN_MAX_COLUMNS and 1 < null.columns <= _SHORTEN_MAX_NULLITY
        if not affordable or not 24 < null.peak.bit_length() <= 2000:
            return null
        basis = null.numerators()
        # Dividing by the Hermite form gives all integer vectors of the space, the short ones too.
        hermite = fmpz_mat(basis.hnf().tolist()[: null.columns])
        saturated, _ = (fmpq_mat(basis) * hermite.inv()).numer_denom()
        return Block.of_flint(saturated.transpose().lll().transpose())

    def _residuals(self, rows: Block) -> tuple[NullSpace, Block]:
        """The same space with every vector stored that `rows` meet, and `rows` times them."""
        space = self._linking(self.unused & rows.T.nonzero_rows())
        rows = rows[:, space.support]
        return space, product(rows, space.vectors) if len(self.linked) else rows

    def _linking(self, coordinates: NDArray[np.bool_]) -> NullSpace:
        if len(added := np.flatnonzero(coordinates)) == 0:
            return self
        linked = np.sort(np.concatenate([self.linked, added]))
        support = np.sort(np.concatenate([self.support, added]))
        values = np.zeros((len(support), len(linked)), self.vectors.values.dtype)
        places = support.searchsorted(self.support)[:, None], linked.searchsorted(self.linked)
        values[places] = self.vectors.values
        values[support.searchsorted(added), linked.searchsorted(added)] = 1
        return NullSpace(self.unused & ~coordinates, linked, support, Block(values))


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
