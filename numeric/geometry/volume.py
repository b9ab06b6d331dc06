"""k rows that span a large parallelepiped.

Woodruff and Yasuda, Theorem "Polynomial Space Streaming Volume Maximization": project the rows,
take the ℓ∞ coreset, and choose among its rows. The paper chooses the best k of them, which takes
exponential time. The greedy choice made here stays within the paper's factor.
"""

from dataclasses import dataclass
from typing import Self

import numpy as np

from numeric.core.factor import TOLERANCE, squared_norms
from numeric.core.result import Result
from numeric.core.rows import Floats, MatrixLike, finite, stream
from numeric.geometry._kept import Kept, State, rows_for
from numeric.geometry._sketch import CoresetSketch, whole_number

# The Gaussian draws are rounded to this many binary places, as in the exact twin.
_DRAW_BITS = 16
# Squared distances that are this close count as a tie, which the earlier row wins.
_TIE = 1 - 1e-13


@dataclass(frozen=True, repr=False, eq=False)
class Volume(Result):
    """The chosen rows: k of them, or fewer with volume 0 if the `coreset` has lower rank.

    No k rows of A have a squared volume over `ceiling_squared`. It is None after a projection.
    """

    indices: list[int]
    rows: Floats
    volume_squared: float
    ceiling_squared: float | None
    coreset: list[int]


@dataclass(frozen=True, repr=False, eq=False)
class VolumeIndices(Result):
    """The chosen indices, and the squared volume of their rows' projections."""

    indices: list[int]
    projected_volume_squared: float
    coreset: list[int]


class _ProjectedSketch(CoresetSketch):
    _SETTINGS = ("k", "dimension", "seed", "tolerance")

    def __init__(self, d: int, k: int, dimension: int | None, seed: int, tolerance: float) -> None:
        super().__init__(d, tolerance=tolerance)
        self.k = whole_number("k", k, 1, self.d)
        self.dimension = None if dimension is None else whole_number("dimension", dimension, k)
        self.seed = whole_number("seed", seed, 0)
        self._kept = Kept(self.dimension or self.d, tolerance)

    def _offer(self, block: Floats) -> list[int]:
        if self.dimension is not None:
            draws = gaussian_projection(self.d, self.dimension, self.seed)
            block = finite(block @ draws, "a projected row")
        return self._kept.offer(block, self.rows_seen + np.arange(len(block)))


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
        tolerance: The rank tolerance, as in `rank`.

    Example:
        >>> import numeric
        >>> numeric.VolumeSketch(2, k=1).update([[3, 0], [0, 4]]).result().indices
        [1]
    """

    def __init__(
        self,
        d: int,
        k: int,
        dimension: int | None = None,
        seed: int = 0,
        *,
        tolerance: float = TOLERANCE,
    ) -> None:
        super().__init__(d, k, dimension, seed, tolerance)
        self._rows: Floats = np.empty((0, self.d))

    def result(self) -> Volume:
        chosen, volume = _greedy(self._rows, self.k, self.tolerance)
        ceiling = None if self.dimension else _ceiling(self._kept.factor.triangle, self.k)
        coreset = list(self._kept.indices)
        rows = self._rows[chosen]
        return Volume([coreset[place] for place in chosen], rows, volume, ceiling, coreset)

    def _take(self, block: Floats) -> None:
        if kept := self._offer(block):
            self._rows = np.concatenate([self._rows, block[kept]])

    def _join(self, other: Self) -> None:
        super()._join(other)
        self._rows = np.concatenate([self._rows, other._rows])

    def _held(self) -> State:
        return super()._held() | {"rows": self._rows.tolist()}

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
        tolerance: The rank tolerance, as in `rank`.

    Example:
        >>> import numeric
        >>> numeric.VolumeIndexSketch(2, 1, dimension=1).update([[1, 0], [9, 0]]).result().indices
        [1]
    """

    def __init__(
        self, d: int, k: int, dimension: int, seed: int = 0, *, tolerance: float = TOLERANCE
    ) -> None:
        super().__init__(d, k, whole_number("dimension", dimension, 1), seed, tolerance)

    def result(self) -> VolumeIndices:
        # The draws have variance 1, where the paper's have 1/dimension.
        scaled = self._kept.rows / np.sqrt(self._kept.factor.columns)
        chosen, volume = _greedy(scaled, self.k, self.tolerance)
        coreset = list(self._kept.indices)
        return VolumeIndices([coreset[place] for place in chosen], volume, coreset)

    def _take(self, block: Floats) -> None:
        self._offer(block)


def max_volume(
    A: MatrixLike,
    k: int,
    dimension: int | None = None,
    seed: int = 0,
    *,
    tolerance: float = TOLERANCE,
) -> Volume:
    """In one pass, k rows that span a large parallelepiped.

    They are chosen greedily from the ℓ∞ coreset S, and their volume is within |S|^(k/2) of the
    largest. With `dimension`, S is the coreset of a Gaussian projection, and the guarantee is that
    of Theorem 1.12, for most seeds. In float64 this holds unless rounding misleads it.

    Args:
        A: The matrix, or its rows one after another.
        k: How many rows to choose.
        dimension: The number of coordinates to project to, at least k. None means no projection.
        seed: The seed of the draws, which both twins share.
        tolerance: The rank tolerance, as in `rank`.

    Returns:
        A `Volume`, with the chosen `indices` and `rows`, their `volume_squared`, and S as
        `coreset`. No k rows of A exceed `ceiling_squared`, which is None after a projection.

    Example:
        >>> import numeric
        >>> found = numeric.max_volume([[3, 0], [0, 3], [2, 2]], k=2)
        >>> found.indices, round(float(found.volume_squared), 6)
        ([0, 1], 81.0)
    """
    columns, parts = stream(A)
    return VolumeSketch(columns, k, dimension, seed, tolerance=tolerance)._read(parts).result()


def max_volume_indices(
    A: MatrixLike, k: int, dimension: int, seed: int = 0, *, tolerance: float = TOLERANCE
) -> VolumeIndices:
    """In one pass, the indices of k rows of large volume, without holding any row.

    The rows are chosen by their Gaussian projections alone. For most seeds and a `dimension` of
    about k²·log n, their volume is within O(k·log n)^k of the largest (Theorem 1.12). In float64
    this holds unless rounding misleads it.

    Args:
        A: The matrix, or its rows one after another.
        k: How many rows to choose.
        dimension: The number of coordinates to project to, at least k. The paper takes about k²·log
            n.
        seed: The seed of the draws, which both twins share.
        tolerance: The rank tolerance, as in `rank`.

    Returns:
        A `VolumeIndices`, with the chosen `indices`, the `projected_volume_squared` of their rows,
        and the indices of the kept projections as `coreset`.

    Example:
        >>> import numeric
        >>> numeric.max_volume_indices([[9, 0], [0, 1], [0, 9]], k=2, dimension=2).indices
        [0, 2]
    """
    columns, parts = stream(A)
    return VolumeIndexSketch(columns, k, dimension, seed, tolerance=tolerance)._read(parts).result()


def gaussian_projection(d: int, dimension: int, seed: int) -> Floats:
    draws = np.random.default_rng(seed).standard_normal((d, dimension))
    return np.asarray(np.ldexp(np.rint(np.ldexp(draws, _DRAW_BITS)), -_DRAW_BITS))


def _ceiling(triangle: Floats, k: int) -> float:
    """e_k: the k-th elementary symmetric function of the squared singular values."""
    sums = np.eye(k + 1)[0]
    with np.errstate(all="ignore"):
        for square in np.linalg.svd(triangle, compute_uv=False) ** 2:
            sums[1:] += square * sums[:-1]
    return float(finite(sums[k], "the volume's ceiling"))


def _greedy(rows: Floats, k: int, tolerance: float) -> tuple[list[int], float]:
    """Take k times the first row that is farthest from the span of those taken."""
    residuals, volume = rows.copy(), 1.0
    chosen: list[int] = []
    noise = tolerance**2 * finite(squared_norms(rows), "a squared length")
    while len(chosen) < k:
        distances = squared_norms(residuals)
        distances[distances <= noise] = 0
        if not distances.any():
            return sorted(chosen), 0.0
        chosen.append(best := int((distances >= _TIE * distances.max()).argmax()))
        unit = residuals[best] / np.sqrt(distances[best])
        residuals -= np.outer(residuals @ unit, unit)
        residuals[best], volume = 0, volume * float(distances[best])
    return sorted(chosen), finite(volume, "the volume")
