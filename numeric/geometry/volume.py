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
    """Holds the rows whose projections to `dimension` coordinates are kept; None projects not."""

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
    """Holds the seed and the kept projections, and nothing whose size depends on d."""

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
    """k rows of A. Without a projection, their volume is within |S|^(k/2) of the largest."""
    columns, parts = stream(A)
    return VolumeSketch(columns, k, dimension, seed, tolerance=tolerance)._read(parts).result()


def max_volume_indices(
    A: MatrixLike, k: int, dimension: int, seed: int = 0, *, tolerance: float = TOLERANCE
) -> VolumeIndices:
    """The indices of k rows of A, chosen by their projections alone."""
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
