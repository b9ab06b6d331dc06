"""Finds the weights that show a verifier that no row is worse than Δ*.

The verifier completes given weights by least squares, so short, rough ones serve for every row but
those that tie with the worst. Each guess is tried here exactly, by the verifier's own rule.
"""

import math

import numpy as np
from gmpy2 import mpq, mpz

from exact.core.block import Array, Block
from exact.core.gram import Gram, solve
from exact.core.products import product
from exact.core.programs.hints import WeightHints
from proofs_checks.certificates.verifier import Invalid
from proofs_checks.inputs.matrix import Matrix

# The denominators that are tried for rough weights, the shortest first.
_GRIDS = (2**5, 2**10, 2**20, 2**40)
_WEIGHTS_AT_ONCE = 2**17


class NoWeights(Exception):
    """The certificate must do without weights. The message says why."""


def find_weights(matrix: Matrix, kept: Block, bound: mpq, room: int) -> dict[str, str]:
    """`distortion.weights` in at most `room` bytes, for `kept` rows that span the matrix."""
    if len(kept) == 0:
        return {}
    search = _Search(kept, bound, room)
    step = max(_WEIGHTS_AT_ONCE // len(kept), 1)
    for start, block in matrix.positioned():
        block = block.dense()
        doubtful = search.doubtful(block)
        for first in range(0, len(doubtful), step):
            places = doubtful[first : first + step]
            search.settle(block[places].integral(), places + start)
    return {str(index): text for index, text in sorted(search.found.items())}


class _Search:
    def __init__(self, kept: Block, bound: mpq, room: int) -> None:
        self.found: dict[int, str] = {}
        self._kept, self._bound, self._room = kept, bound, room
        self._gram, self._hints = Gram.of([kept], kept.columns), WeightHints(kept)
        self._pivots = self._gram.span.pivots
        self._least_squares = solve(self._gram.core(), kept[:, self._pivots].T)
        self._shown = set(_up_to_sign(kept))

    def doubtful(self, rows: Block) -> Array:
        """The positions of the rows that ‖c‖₁² ≤ |S|·score does not clear."""
        harmless = math.nextafter(float(self._bound**2 / len(self._kept)), 0)
        return np.flatnonzero(self._gram.enclose(rows)[1] > harmless)

    def settle(self, rows: Block, indices: Array) -> None:
        """Find weights for those of the rows that need some."""
        needy = np.flatnonzero(~self._within(rows, Block.zeros(len(rows), len(self._kept))))
        fresh = []
        for place, key in zip(needy, _up_to_sign(rows[needy]), strict=True):
            if key not in self._shown:
                self._shown.add(key)
                fresh.append(place)
        if not fresh:
            return
        rows, indices = rows[fresh], indices[fresh]
        # No useful weight is over the bound, and a wild one must not overflow below.
        most = float(self._bound)
        guess = np.clip(self._hints.approximate(rows, self._bound), -most, most)
        for grid in _GRIDS:
            left = self._offer(rows, indices, Block(np.rint(guess * grid).astype(np.int64), grid))
            rows, indices, guess = rows[left], indices[left], guess[left]
            if len(rows) == 0:
                return
        while len(rows):
            # The basis that settles one tie often settles many.
            basis = self._hints.basis(rows[:1])
            used = solve(self._kept[basis][:, self._pivots].T, rows[:, self._pivots].T)
            weights = np.zeros((len(rows), len(self._kept)), object)
            weights[:, basis] = used.values.T.astype(object)
            left = self._offer(rows, indices, Block(weights, used.denominator))
            if left[0]:
                raise Invalid(f"row {indices[0]} is worse than the distortion that the check found")
            rows, indices = rows[left], indices[left]

    def _within(self, rows: Block, weights: Block) -> Array:
        rest = (rows - product(weights, self._kept))[:, self._pivots]
        completed = weights + product(rest, self._least_squares)
        norms = np.abs(completed.values.astype(object)).sum(axis=1)
        return np.array([norm <= self._bound * completed.denominator for norm in norms], bool)

    def _offer(self, rows: Block, indices: Array, weights: Block) -> Array:
        """Keep the weights that suffice, and return which rows are left."""
        good = self._within(rows, weights)
        for index, line in zip(indices[good].tolist(), weights.values[good].tolist(), strict=True):
            common = math.gcd(weights.denominator, *line)
            text = " ".join(str(mpz(x // common)) for x in [weights.denominator, *line])
            self.found[index] = text
            self._room -= len(f'   "{index}": "{text}",\n')
        if self._room < 0:
            raise NoWeights("the weights would pass the size limit of a certificate")
        return ~good


def _up_to_sign(rows: Block) -> list[tuple[mpq, ...]]:
    return [max(tuple(row), tuple(-x for x in row)) for row in rows.fractions()]
