"""Seeded families of matrices, made in slices. docs/reference/examples.md describes them."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from gmpy2 import mpq

from exact.core.block import Array, Block


@dataclass(frozen=True)
class Slice:
    """Which rows to make. The draws are the same however long the stream is."""

    start: int
    stop: int
    d: int
    seed: int

    @property
    def indices(self) -> range:
        return range(self.start, self.stop)

    def draws(self, bound: int, columns: int | None = None) -> Array:
        """A row of integers within ±bound for each index."""
        generator = np.random.default_rng([self.seed, 1, self.start])
        return generator.integers(-bound, bound + 1, (len(self.indices), columns or self.d))

    def shared(self, bound: int, rows: int) -> Array:
        """Integers within ±bound that are the same for every slice."""
        return np.random.default_rng([self.seed, 0]).integers(-bound, bound + 1, (rows, self.d))


@dataclass(frozen=True)
class Family:
    make: Callable[[Slice], Block]
    n: int
    d: int
    # Whether entries get longer with every row, which limits the size that makes sense.
    grows: bool = False


def _random(part: Slice) -> Block:
    return Block(part.draws(100))


def _low_rank(part: Slice) -> Block:
    rank = (part.d + 1) // 2
    mixing = part.shared(5, rank)
    # A triangle with no zero on its diagonal makes sure of the rank.
    mixing[:, :rank] = np.triu(mixing[:, :rank], 1) + np.eye(rank, dtype=np.int64)
    return Block(part.draws(10, rank) @ mixing)


def _geometric(part: Slice) -> Block:
    rows = np.zeros((len(part.indices), part.d), object)
    for place, index in enumerate(part.indices):
        rows[place, index % part.d] = 2 ** (index // part.d)
    return Block.of_integers(
        rows @ (np.triu(part.shared(1, part.d), 1) + np.eye(part.d, dtype=int))
    )


def _hilbert(part: Slice) -> Block:
    rows = [[mpq(1, i + j + 1) for j in range(part.d)] for i in part.indices]
    return Block.of_fractions(rows, part.d)


def _vandermonde(part: Slice) -> Block:
    rows = [[(i + 1) ** j for j in range(part.d)] for i in part.indices]
    return Block.of_fractions(rows, part.d)


def _kahan(part: Slice) -> Block:
    sine, cosine = mpq(12, 13), mpq(5, 13)
    rows = [
        [sine**i * (0 if j < i else 1 if j == i else -cosine) for j in range(part.d)]
        if i < part.d
        else signs
        for i, signs in zip(part.indices, part.draws(1).tolist(), strict=True)
    ]
    return Block.of_fractions(rows, part.d)


def _near_parallel(part: Slice) -> Block:
    return Block(10**15 * (np.abs(part.shared(4, 1)) + 1) + part.draws(3))


def _ties(part: Slice) -> Block:
    # Along each direction, the second 2 ties with the first, and 3 is then kept. The kept squares
    # sum to 81 after 8, and to 306 after 12, so 9 ties too, and 17 just misses.
    lengths = np.array([2, 2, 3, 8, 9, 12, 17, 0])
    indices = np.arange(part.start, part.stop)
    directions = np.triu(part.shared(3, part.d), 1) + np.eye(part.d, dtype=np.int64)
    return Block(directions[indices % part.d] * lengths[indices // part.d % len(lengths), None])


FAMILIES = {
    "random": Family(_random, 1000, 8),
    "low-rank": Family(_low_rank, 500, 8),
    "geometric": Family(_geometric, 120, 4, grows=True),
    "hilbert": Family(_hilbert, 40, 10, grows=True),
    "vandermonde": Family(_vandermonde, 60, 10),
    "kahan": Family(_kahan, 60, 30),
    "near-parallel": Family(_near_parallel, 100, 4),
    "ties": Family(_ties, 32, 4),
}
