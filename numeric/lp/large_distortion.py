"""Offline sketches of ‖Ax‖_p with distortion O(d^((1−q/p)/2)), for 2 ≤ q ≤ p.

Woodruff and Yasuda, "The Subspace Sketch Problem with Large Approximation". The paper cites a
frequency-moment sketch with accuracy 1 + ε, of which the theorem needs only a constant factor.
`moment_sketch` gives that: exponential scales, random signs, and buckets.
"""

import math
from dataclasses import dataclass
from typing import Any

import numpy as np

from numeric.core.factor import TOLERANCE
from numeric.core.kept import checked_oversampling, checked_seed, in_range
from numeric.core.result import Result
from numeric.core.rows import Floats, MatrixLike, vector, whole
from numeric.lewis.sampling import lewis_embedding
from numeric.lp._levels import MAX_P
from numeric.lp._scales import exponential_logs, scaled, scales_of
from numeric.lp.scaled import ScaledRows


@dataclass(frozen=True, repr=False, eq=False)
class LinearSketch(Result):
    """Q(x) = ‖matrix·x‖∞. Each x has ‖Ax‖_p ≤ Q(x) ≤ distortion·‖Ax‖_p for 2/3 of the seeds."""

    matrix: Floats
    distortion: float

    def query(self, x: Any) -> float:
        """Q(x)."""
        return float(np.abs(self.matrix @ vector(x, self.matrix.shape[1], "x")).max())


def moment_sketch(A: MatrixLike, p: Any, *, seed: int = 0) -> LinearSketch:
    """n^(1−2/p)·log₂(2n) signed sums of rows that give ‖Ax‖_p within 4·64^(1/p), for p ≥ 2."""
    p = in_range("p", p, f"in [2, {MAX_P}]", lambda value: 2 <= value <= MAX_P)
    rows = whole(A)
    return _hashed(rows, np.zeros(len(rows)), p, checked_seed(seed), 1)


def lp_for_all_sketch(
    A: MatrixLike,
    p: Any,
    q: Any,
    *,
    seed: int = 0,
    oversampling: Any = 1,
    tolerance: float = TOLERANCE,
) -> ScaledRows:
    """About r^(q/2)·log r scaled rows, whose ℓq norm serves every x at once."""
    indices, logs, rows, q, distortion = _embedded(A, p, q, seed, oversampling, tolerance)
    return ScaledRows(indices, scales_of(logs), rows, q, distortion)


def lp_for_each_sketch(
    A: MatrixLike,
    p: Any,
    q: Any,
    *,
    seed: int = 0,
    oversampling: Any = 1,
    tolerance: float = TOLERANCE,
) -> LinearSketch:
    """The ℓq moment sketch of `lp_for_all_sketch`: about r^(q/2−1) rows, up to logarithms."""
    _, logs, rows, q, distortion = _embedded(A, p, q, seed, oversampling, tolerance)
    return _hashed(rows, logs, q, seed, distortion)


def _embedded(
    A: MatrixLike, p: Any, q: Any, seed: int, oversampling: Any, tolerance: float
) -> tuple[list[int], Floats, Floats, float, float]:
    """The Lewis embedding's indices, scales as logarithms, rows, q and distortion."""
    most = in_range("p", p, f"in [2, {MAX_P}]", lambda value: 2 <= value <= MAX_P)
    q = in_range("q", q, f"in [2, p] = [2, {p}]", lambda value: 2 <= value <= most)
    rows, constant = whole(A), checked_oversampling(oversampling)
    found = lewis_embedding(rows, most, q, oversampling=constant, seed=seed, tolerance=tolerance)
    logs, kept = np.log2(found.weights) / q, np.array(found.indices, np.intp)
    return found.indices, logs, rows[kept], q, found.distortion


def _hashed(rows: Floats, logs: Floats, p: float, seed: int, distortion: float) -> LinearSketch:
    """The largest scaled entry is ‖·‖_p/E^(1/p), and E is in [1/16, 4] for 92% of the seeds.

    A factor 2 each way is left for the other rows of its bucket.
    """
    count = max(len(rows), 1)
    buckets = int(count ** (1 - 2 / p) * (1 + 2**-40)) * (2 * count).bit_length()
    draws, places, signs = np.random.default_rng([seed, 1]).random((3, len(rows)))
    values = scaled(rows, logs + exponential_logs(draws, p) + (1 + 2 / p))
    sums = np.zeros((buckets, values.shape[1]), values.dtype)
    np.add.at(
        sums, (places * buckets).astype(np.intp), np.where(signs[:, None] < 0.5, values, -values)
    )
    return LinearSketch(sums, distortion * 4 * math.pow(64, 1 / p))
