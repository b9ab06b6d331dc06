"""Offline sketches of ‖Ax‖_p with distortion O(d^((1−q/p)/2)), for 2 ≤ q ≤ p.

Woodruff and Yasuda, "The Subspace Sketch Problem with Large Approximation". The paper cites a
frequency-moment sketch with accuracy 1 + ε, of which the theorem needs only a constant factor.
`moment_sketch` gives that: exponential scales, random signs, and buckets.
"""

from dataclasses import dataclass
from typing import Any

import numpy as np
from gmpy2 import mpq

from exact.core import rounding
from exact.core.block import Array, Block, Floats
from exact.core.kept import checked_oversampling, checked_seed, in_range
from exact.core.lewis import logarithms
from exact.core.lewis.limbs import Limbs, integers
from exact.core.lewis.logarithms import power_above
from exact.core.products import product
from exact.core.result import Result
from exact.core.rows import MatrixLike, vector, whole
from exact.lewis.sampling import lewis_embedding
from exact.lp._levels import MAX_P
from exact.lp._scales import ROUNDING, exponential_logs, scaled, scales_of
from exact.lp.scaled import ScaledRows


@dataclass(frozen=True, repr=False)
class LinearSketch(Result):
    """Q(x) = ‖matrix·x‖∞. Each x has ‖Ax‖_p ≤ Q(x) ≤ distortion·‖Ax‖_p for 2/3 of the seeds."""

    matrix: list[list[mpq]]
    distortion: mpq

    def query(self, x: Any) -> mpq:
        """Q(x)."""
        matrix = Block.of_fractions(self.matrix, len(self.matrix[0]))
        return product(matrix, vector(x, matrix.columns, "x").T).largest_entry()


def moment_sketch(A: MatrixLike, p: Any, *, seed: int = 0) -> LinearSketch:
    """n^(1−2/p)·log₂(2n) signed sums of rows that give ‖Ax‖_p within 4·64^(1/p), for p ≥ 2."""
    p = in_range("p", p, f"in [2, {MAX_P}]", lambda value: 2 <= value <= MAX_P)
    rows = whole(A)
    return _hashed(rows, np.zeros(len(rows)), p, checked_seed(seed), 1)


def lp_for_all_sketch(
    A: MatrixLike, p: Any, q: Any, *, seed: int = 0, oversampling: Any = 1
) -> ScaledRows:
    """About r^(q/2)·log r scaled rows, whose ℓq norm serves every x at once."""
    indices, logs, rows, q, distortion = _embedded(A, p, q, seed, oversampling)
    return ScaledRows(indices, scales_of(logs), rows.fractions(), q, distortion)


def lp_for_each_sketch(
    A: MatrixLike, p: Any, q: Any, *, seed: int = 0, oversampling: Any = 1
) -> LinearSketch:
    """The ℓq moment sketch of `lp_for_all_sketch`: about r^(q/2−1) rows, up to logarithms."""
    _, logs, rows, q, distortion = _embedded(A, p, q, seed, oversampling)
    return _hashed(rows, logs, q, seed, distortion)


def _embedded(
    A: MatrixLike, p: Any, q: Any, seed: int, oversampling: Any
) -> tuple[list[int], Floats, Block, mpq, mpq]:
    """The Lewis embedding's indices, scales as logarithms, rows, q and distortion."""
    most = in_range("p", p, f"in [2, {MAX_P}]", lambda value: 2 <= value <= MAX_P)
    q = in_range("q", q, f"in [2, p] = [2, {p}]", lambda value: 2 <= value <= most)
    rows, constant = whole(A), checked_oversampling(oversampling)
    found = lewis_embedding(rows, most, q, oversampling=constant, seed=seed)
    logs, kept = logarithms.log2_of(found.weights) / float(q), np.array(found.indices, np.intp)
    return found.indices, logs, rows[kept], q, found.distortion * ROUNDING


def _hashed(rows: Block, logs: Floats, p: mpq, seed: int, distortion: mpq) -> LinearSketch:
    """The largest scaled entry is ‖·‖_p/E^(1/p), and E is in [1/16, 4] for 92% of the seeds.

    A factor 2 each way is left for the other rows of its bucket.
    """
    count = max(len(rows), 1)
    buckets = int(power_above(count, 1 - 2 / p)) * (2 * count).bit_length()
    draws, places, signs = np.random.default_rng([seed, 1]).random((3, len(rows)))
    logs = logs + exponential_logs(draws, p) + float(1 + 2 / p)
    factors = scaled(Block(np.where(signs < 0.5, 1, -1)[:, None]), logs)
    sums = _bucket_sums(rows, factors, (places * buckets).astype(np.intp), buckets)
    distortion = rounding.round_up(distortion * 4 * power_above(64, 1 / p), 40)
    return LinearSketch(sums.fractions(), distortion)


def _bucket_sums(rows: Block, factors: Block, places: Array, buckets: int) -> Block:
    """Row i, times its factor, is added to the bucket places[i]."""
    if rows.holds_floats and (limbs := Limbs.of(rows)) and (scales := Limbs.of(factors)):
        terms = limbs * scales
        # Limbs have 21 bits, so the sums of 2³² rows are still exact.
        parts = [[np.bincount(places, column, buckets) for column in part] for part in terms.parts]
        return Block.of_integers(integers(np.array(parts, np.int64)).T).times(terms.unit)
    rows = rows.integral()
    kind = object if max(rows.peak, 1) * factors.peak * len(rows) >= 2**62 else np.int64
    sums = np.zeros((buckets, rows.columns), kind)
    np.add.at(sums, places, rows.values.astype(kind) * factors.values.astype(kind))
    return Block(sums, rows.denominator * factors.denominator)
