"""k rows that span a large parallelepiped.

Woodruff and Yasuda, Theorem "Polynomial Space Streaming Volume Maximization": project the rows,
take the ℓ∞ coreset, and choose among its rows. The paper chooses the best k of them, which takes
exponential time. The greedy choice made here stays within the paper's factor.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Self

import numpy as np
from gmpy2 import mpq

from exact.core import pairs
from exact.core.block import Block
from exact.core.products import gram_of, product, rows_not_killed
from exact.core.result import Result
from exact.core.rows import MatrixLike, stream
from exact.core.state import State
from exact.geometry._kept import Kept, Map, rows_for
from exact.geometry._sketch import CoresetSketch, whole_number
from exact.geometry._vectors import estimate_product, short_basis, volume_ceiling

# The Gaussian draws are rounded to this many binary places, so that projected integers stay short.
_DRAW_BITS = 16


@dataclass(frozen=True, repr=False)
class Volume(Result):
    """The chosen rows: k of them, or fewer with volume 0 if the `coreset` has lower rank.

    No k rows of A have a squared volume over `ceiling_squared`. It is None after a projection.
    """

    indices: list[int]
    rows: list[list[mpq]]
    volume_squared: mpq
    ceiling_squared: mpq | None
    coreset: list[int]


@dataclass(frozen=True, repr=False)
class VolumeIndices(Result):
    """The chosen indices, and the squared volume of their rows' projections."""

    indices: list[int]
    projected_volume_squared: mpq
    coreset: list[int]


class _ProjectedSketch(CoresetSketch):
    _SETTINGS = ("k", "dimension", "seed")

    def __init__(self, d: int, k: int, dimension: int | None, seed: int) -> None:
        super().__init__(d)
        self.k = whole_number("k", k, 1, self.d)
        self.dimension = None if dimension is None else whole_number("dimension", dimension, k)
        self.seed = whole_number("seed", seed, 0)
        self._kept = Kept(self.dimension or self.d)

    def _offer(self, block: Block) -> list[int]:
        if self.dimension is None:
            return self._kept.offer(block, self.rows_seen + np.arange(len(block)))
        draws = gaussian_projection(self.d, self.dimension, self.seed)
        mapped = Map(
            lambda rows: product(rows, draws),
            lambda rows: estimate_product(rows, draws),
            lambda rows, whitener: _whitened(rows, product(draws, whitener.full_transform())),
            lambda rows, null: rows_not_killed(rows, short_basis(product(draws, null))),
        )
        return self._kept.offer_images(block, self.rows_seen, mapped)


class VolumeSketch(_ProjectedSketch):
    """The streaming form of `max_volume`, with its guarantee.

    It holds the kept rows, and their projections if there are any. `update(rows)` takes more rows,
    and `result()` gives what `max_volume` would give for all rows so far. `merge(other)` appends
    the sketch of the rows that follow.

    Args:
        d: The number of columns.
        k: How many rows to choose.
        dimension: The number of coordinates to project to, at least k. None means no projection.
        seed: The seed of the draws, which both twins share.

    Example:
        >>> import exact
        >>> exact.VolumeSketch(2, k=1).update([[3, 0], [0, 4]]).result().indices
        [1]
    """

    def __init__(self, d: int, k: int, dimension: int | None = None, seed: int = 0) -> None:
        super().__init__(d, k, dimension, seed)
        self._rows = Block.zeros(0, self.d)

    def result(self) -> Volume:
        chosen, volume = _greedy(self._rows, self.k)
        ceiling = None if self.dimension else volume_ceiling(self._kept.gram.matrix, self.k)
        coreset = list(self._kept.indices)
        rows = self._rows[chosen].fractions()
        return Volume([coreset[place] for place in chosen], rows, volume, ceiling, coreset)

    def _take(self, block: Block) -> None:
        if kept := self._offer(block):
            self._rows = Block.stack([self._rows, block[kept]], self.d)

    def _join(self, other: Self) -> None:
        super()._join(other)
        self._rows = Block.stack([self._rows, other._rows], self.d)

    def _held(self) -> State:
        return super()._held() | {"rows": self._rows.fractions()}

    def _restore(self, state: State) -> None:
        super()._restore(state)
        self._rows = rows_for(self._kept.indices, state["rows"], self.d)


class VolumeIndexSketch(_ProjectedSketch):
    """The streaming form of `max_volume_indices`, with its guarantee.

    It holds the seed and the kept projections, and nothing whose size depends on d. `update(rows)`
    takes more rows, and `result()` gives what `max_volume_indices` would give for all rows so far.
    `merge(other)` appends the sketch of the rows that follow.

    Args:
        d: The number of columns.
        k: How many rows to choose.
        dimension: The number of coordinates to project to, at least k. The paper takes about k²·log
            n.
        seed: The seed of the draws, which both twins share.

    Example:
        >>> import exact
        >>> exact.VolumeIndexSketch(2, 1, dimension=1).update([[1, 0], [9, 0]]).result().indices
        [1]
    """

    def __init__(self, d: int, k: int, dimension: int, seed: int = 0) -> None:
        super().__init__(d, k, whole_number("dimension", dimension, 1), seed)

    def result(self) -> VolumeIndices:
        chosen, volume = _greedy(self._kept.rows(), self.k)
        coreset = list(self._kept.indices)
        # The draws have variance 1, where the paper's have 1/dimension.
        scaled = volume / self._kept.gram.columns**self.k
        return VolumeIndices([coreset[place] for place in chosen], scaled, coreset)

    def _take(self, block: Block) -> None:
        self._offer(block)


def max_volume(A: MatrixLike, k: int, dimension: int | None = None, seed: int = 0) -> Volume:
    """In one pass, k rows that span a large parallelepiped.

    They are chosen greedily from the ℓ∞ coreset S, and their volume is within |S|^(k/2) of the
    largest. With `dimension`, S is the coreset of a Gaussian projection, and the guarantee is that
    of Theorem 1.12, for most seeds.

    Args:
        A: The matrix, or its rows one after another.
        k: How many rows to choose.
        dimension: The number of coordinates to project to, at least k. None means no projection.
        seed: The seed of the draws, which both twins share.

    Returns:
        A `Volume`, with the chosen `indices` and `rows`, their `volume_squared`, and S as
        `coreset`. No k rows of A exceed `ceiling_squared`, which is None after a projection.

    Example:
        >>> import exact
        >>> found = exact.max_volume([[3, 0], [0, 3], [2, 2]], k=2)
        >>> found.indices, round(float(found.volume_squared), 6)
        ([0, 1], 81.0)
    """
    columns, parts = stream(A)
    return VolumeSketch(columns, k, dimension, seed).update(parts).result()


def max_volume_indices(A: MatrixLike, k: int, dimension: int, seed: int = 0) -> VolumeIndices:
    """In one pass, the indices of k rows of large volume, without holding any row.

    The rows are chosen by their Gaussian projections alone. For most seeds and a `dimension` of
    about k²·log n, their volume is within O(k·log n)^k of the largest (Theorem 1.12).

    Args:
        A: The matrix, or its rows one after another.
        k: How many rows to choose.
        dimension: The number of coordinates to project to, at least k. The paper takes about k²·log
            n.
        seed: The seed of the draws, which both twins share.

    Returns:
        A `VolumeIndices`, with the chosen `indices`, the `projected_volume_squared` of their rows,
        and the indices of the kept projections as `coreset`.

    Example:
        >>> import exact
        >>> exact.max_volume_indices([[9, 0], [0, 1], [0, 9]], k=2, dimension=2).indices
        [0, 2]
    """
    columns, parts = stream(A)
    return VolumeIndexSketch(columns, k, dimension, seed).update(parts).result()


def gaussian_projection(d: int, dimension: int, seed: int) -> Block:
    draws = np.random.default_rng(seed).standard_normal((d, dimension))
    return Block(np.rint(np.ldexp(draws, _DRAW_BITS)).astype(np.int64), 2**_DRAW_BITS)


def _whitened(rows: Block, matrix: Block) -> Iterator[pairs.Estimate]:
    return pairs.products(pairs.pairs_of(rows), pairs.in_two(matrix))


def _greedy(rows: Block, k: int) -> tuple[list[int], mpq]:
    """Take k times the first row that is farthest from the span of those taken.

    In Bareiss's elimination, a diagonal entry is the squared volume with that row added.
    """
    kernel = gram_of(rows.T)
    minors, volume = kernel.values.astype(object), 1
    chosen: list[int] = []
    while len(chosen) < k:
        if not minors.diagonal().any():
            return sorted(chosen), mpq(0)
        chosen.append(best := int(minors.diagonal().argmax()))
        pivot = minors[best, best]
        minors, volume = (pivot * minors - np.outer(minors[best], minors[best])) // volume, pivot
    return sorted(chosen), mpq(volume, kernel.denominator**k)
