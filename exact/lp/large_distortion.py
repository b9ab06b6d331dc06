"""Offline sketches of ‖Ax‖_p with distortion O(d^((1−q/p)/2)), for 2 ≤ q ≤ p.

Woodruff and Yasuda, Theorem 7.2, and the frequency-moment sketch that it cites, Theorem 2.13. Ours
is made of exponential scales, random signs and buckets. One table of buckets gives a constant
factor, which is all that Theorem 7.2 needs, and the median over several tables gives 1 + ε.
"""

from dataclasses import dataclass
from typing import Any

import numpy as np
from gmpy2 import mpq

from exact.core import rounding
from exact.core.block import Array, Block, Floats
from exact.core.kept import checked_eps, checked_oversampling, checked_seed, in_range
from exact.core.lewis import logarithms
from exact.core.lewis.limbs import Limbs, integers
from exact.core.lewis.logarithms import power_above
from exact.core.lewis.ranges import MAX_P
from exact.core.products import product
from exact.core.result import Result
from exact.core.rows import MatrixLike, vector, whole
from exact.lewis.sampling import lewis_embedding
from exact.lp._scales import ROUNDING, exponential_logs, log_of, scaled, scales_of
from exact.lp.scaled import ScaledRows

_MOST_WORK = 2**28
_LOG2_LN2 = -0.5287663729448977
# Makes both twins round a whole number alike.
_NUDGE = 1 + mpq(1, 2**30)


@dataclass(frozen=True, repr=False)
class LinearSketch(Result):
    """Each x has ‖Ax‖_p ≤ Q(x) ≤ distortion·‖Ax‖_p for 2/3 of the seeds.

    `matrix` is an odd number of `tables` of equal height, and Q(x) is the median of ‖table·x‖∞.
    """

    matrix: list[list[mpq]]
    distortion: mpq
    tables: int = 1

    def query(self, x: Any) -> mpq:
        """Q(x)."""
        matrix = Block.of_fractions(self.matrix, len(self.matrix[0]))
        image = product(matrix, vector(x, matrix.columns, "x").T)
        peaks = np.sort(np.abs(image.values).reshape(self.tables, -1).max(axis=1))
        return Block(peaks[:, None], image.denominator).entry(self.tables // 2, 0)


def moment_sketch(
    A: MatrixLike, p: Any, eps: Any = None, *, seed: int = 0, oversampling: Any = 1
) -> LinearSketch:
    """Signed sums of randomly scaled rows that estimate ‖Ax‖_p, about n^(1−2/p)·log n of them.

    Each x alone has ‖Ax‖_p ≤ Q(x) ≤ distortion·‖Ax‖_p for most seeds.

    Args:
        A: The matrix, or its rows in batches.
        p: A number from 2 to 1000.
        eps: With an ε in (0, 1), the distortion is 1 + ε, from several tables of sums. Without, it
            is 4·64^(1/p), from one.
        seed: Both twins make the same draws from it.
        oversampling: With an ε, the constant in the height of a table.

    Returns:
        The `matrix`, which is that many `tables` one under another, and the `distortion`.
        `query(x)` gives Q(x), the median of ‖table·x‖∞.

    Example:
        >>> from exact import moment_sketch
        >>> sketch = moment_sketch([[1]] * 81, 4, "1/2")
        >>> sketch.tables, bool(3 <= sketch.query([1]) <= 4.5)
        (11, True)
    """
    p = in_range("p", p, f"in [2, {MAX_P}]", lambda value: 2 <= value <= MAX_P)
    rows, seed, constant = whole(A), checked_seed(seed), checked_oversampling(oversampling)
    if eps is None:
        return _rough(rows, np.zeros(len(rows)), p, seed, 1)
    return _fine(rows, p, checked_eps(eps), seed, constant)


def lp_for_all_sketch(
    A: MatrixLike, p: Any, q: Any, *, seed: int = 0, oversampling: Any = 1
) -> ScaledRows:
    """About r^(q/2)·log r scaled rows whose ℓq norm follows ‖Ax‖_p, with r the rank.

    At a large enough constant, most seeds have ‖Ax‖_p ≤ Q(x) ≤ 3·r^((1−q/p)/2)·‖Ax‖_p for all x at
    once.

    Args:
        A: The matrix, or its rows in batches.
        p: A number from 2 to 1000.
        q: A number from 2 to p.
        seed: Both twins make the same draws from it.
        oversampling: The constant in a sample's size, which the paper does not state.

    Returns:
        Kept `indices`, their `scales` and unscaled `rows`, the norm `q` and the `distortion`.
        `query(x)` gives Q(x), the ℓq norm of the scaled rows at x.

    Example:
        >>> from exact import lp_for_all_sketch
        >>> len(lp_for_all_sketch([[1, k] for k in range(1000)], 6, 3).rows) < 100
        True
    """
    indices, logs, rows, q, distortion = _embedded(A, p, q, seed, oversampling)
    return ScaledRows(indices, scales_of(logs), rows.fractions(), q, distortion)


def lp_for_each_sketch(
    A: MatrixLike, p: Any, q: Any, *, seed: int = 0, oversampling: Any = 1
) -> LinearSketch:
    """The ℓq moment sketch of `lp_for_all_sketch`: about r^(q/2−1) rows, up to logarithms.

    Each x alone has ‖Ax‖_p ≤ Q(x) ≤ distortion·‖Ax‖_p for most seeds. The distortion is 4·64^(1/q)
    times that of `lp_for_all_sketch`.

    Args:
        A: The matrix, or its rows in batches.
        p: A number from 2 to 1000.
        q: A number from 2 to p.
        seed: Both twins make the same draws from it.
        oversampling: The constant in a sample's size, which the paper does not state.

    Returns:
        The `matrix`, the `distortion`, and `tables`, which is 1. `query(x)` gives Q(x) =
        ‖matrix·x‖∞.

    Example:
        >>> from exact import lp_for_each_sketch
        >>> len(lp_for_each_sketch([[1, k] for k in range(1000)], 6, 3).matrix) < 30
        True
    """
    _, logs, rows, q, distortion = _embedded(A, p, q, seed, oversampling)
    return _rough(rows, logs, q, seed, distortion)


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


def _rough(rows: Block, logs: Floats, p: mpq, seed: int, distortion: mpq) -> LinearSketch:
    """The largest scaled entry is ‖·‖_p/E^(1/p), and E is in [1/16, 4] for 92% of the seeds.

    A factor 2 each way is left for the other rows of its bucket.
    """
    count = max(len(rows), 1)
    buckets = int(power_above(count, 1 - 2 / p)) * (2 * count).bit_length()
    sums = _hashed(rows, logs, float(1 + 2 / p), p, seed, 1, buckets)
    return LinearSketch(sums, rounding.round_up(distortion * 4 * power_above(64, 1 / p), 40))


def _fine(rows: Block, p: mpq, eps: mpq, seed: int, oversampling: mpq) -> LinearSketch:
    """The median of E is ln 2. Noise raises the largest bucket, so more room is left above."""
    count = max(len(rows), 1)
    bits, spread = (2 * count).bit_length(), int(power_above(count, 1 - 2 / p))
    noise = spread * (min(p / (p - 2), bits) if p > 2 else bits)
    buckets = max(int(oversampling * noise * (bits + 1 / eps**2) * _NUDGE), 1)
    tables = 2 * int(3 * ((2 + eps) / (p * eps)) ** 2 * _NUDGE) + 3
    if tables * (buckets + len(rows)) * rows.columns > _MOST_WORK:
        raise ArithmeticError("the moment sketch is too large to build at this eps")
    lift = log_of(1 + eps) / 3 + _LOG2_LN2 / float(p)
    sums = _hashed(rows, np.zeros(len(rows)), lift, p, seed, tables, buckets)
    return LinearSketch(sums, 1 + eps, tables)


def _hashed(
    rows: Block, logs: Floats, lift: float, p: mpq, seed: int, tables: int, buckets: int
) -> list[list[mpq]]:
    generator, sums = np.random.default_rng([seed, 1]), []
    for _ in range(tables):
        draws, places, signs = generator.random((3, len(rows)))
        signed = Block(np.where(signs < 0.5, 1, -1)[:, None])
        factors = scaled(signed, logs + exponential_logs(draws, p) + lift)
        sums += _bucket_sums(rows, factors, (places * buckets).astype(np.intp), buckets).fractions()
    return sums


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
