"""ℓp column subset selection.

Woodruff and Yasuda, Algorithm "ℓp Column Subset Selection". It needs ‖Δ‖_p, the error of the best
matrix of rank k. Here the guess at it starts from a lower bound, and doubles when a few draws in
a row all fail.
"""

import math
from dataclasses import dataclass
from itertools import count
from typing import Any

import numpy as np

from numeric.core.factor import TOLERANCE
from numeric.core.result import Result
from numeric.core.rows import Floats, MatrixLike, whole
from numeric.core.span import Span
from numeric.regression._problem import checked_count, exponent, norm
from numeric.regression.sampled import sketch_and_solve

_DRAWS = 3

# A column's error, and its coefficient on each of the columns that fit it.
_Fit = tuple[float, dict[int, float]]


@dataclass(frozen=True, repr=False, eq=False)
class ColumnSubset(Result):
    """‖A − A[:, columns]·coefficients‖_p ≈ error. `guess` stood in for ‖Δ‖_p at the end."""

    columns: list[int]
    coefficients: Floats
    error: float
    guess: float


def select_columns(
    A: MatrixLike, k: int, p: Any, q: Any = 2, *, seed: int = 0, tolerance: float = TOLERANCE
) -> ColumnSubset:
    """O(k log d) columns that fit A in the entrywise ℓp norm nearly as well as rank k can.

    For most seeds, the error is within O(k^(3/2−(1+q/2)/p)) of that of the best matrix of rank k
    (Theorem 6.5). In float64 this holds unless rounding misleads it.

    Args:
        A: The matrix, or its rows one after another.
        k: The rank to compete with.
        p: The norm, finite and above 2.
        q: The norm in which each column is fitted, from 2 to p.
        seed: The seed of the draws, which both twins share.
        tolerance: The rank tolerance, as in `rank`.

    Returns:
        A `ColumnSubset`, with the `columns`, the `coefficients` that give A from them, the `error`,
        and the last `guess` at the best error of rank k.

    Example:
        >>> import numeric
        >>> found = numeric.select_columns([[1, 2, 3], [2, 4, 6]], k=1, p=4)
        >>> found.columns, float(found.error)
        ([0], 0.0)
    """
    k, seed = checked_count(k, "k", 1), checked_count(seed, "seed", 0)
    p = exponent(p, "p", "in (2, ∞)", lambda value: 2 < value < math.inf)
    q = exponent(q, "q", f"in [2, p] = [2, {p:g}]", lambda value: 2 <= value <= p)
    rows = whole(A)
    d, triangle = rows.shape[1], np.asarray(np.linalg.qr(rows, mode="r"))
    pivots = Span(len(rows), tolerance).extend(rows.T)
    if len(pivots) <= k:
        return ColumnSubset(pivots, np.linalg.lstsq(triangle[:, pivots], triangle)[0], 0.0, 0.0)
    share = (2 * k + 1) ** ((1 - q / p) / 2) * (k + 1) ** (1 - 1 / p) * d ** (-1 / p)
    guess = _tail(triangle, k) * rows.size ** (1 / p - 1 / 2)
    generator = np.random.default_rng(seed)

    def fit(drawn: list[int], column: int, seed: int) -> _Fit:
        design, b = rows[:, drawn], rows[:, column]
        x = sketch_and_solve(design, b, p, q, seed=seed, tolerance=tolerance).x
        if not math.isfinite(error := norm(b - design @ x, p)):
            raise OverflowError("a column's error is past float64's range")
        return error, dict(zip(drawn, x, strict=True))

    chosen: set[int] = set()
    fitted: dict[int, _Fit] = {}
    left = list(range(d))
    while len(left) > 2 * k:
        draws: list[tuple[list[int], dict[int, _Fit]]] = []
        for attempt in count():
            if attempt < _DRAWS:
                drawn = sorted(generator.choice(left, 2 * k, replace=False).tolist())
                others = {j: int(generator.integers(2**32)) for j in left if j not in drawn}
                draws.append((drawn, {j: fit(drawn, j, others[j]) for j in others}))
            elif attempt % _DRAWS == 0:
                guess *= 2
            drawn, fits = draws[attempt % _DRAWS]
            covered = {j: found for j, found in fits.items() if found[0] <= share * guess}
            if 10 * len(covered) >= len(fits):
                break
        chosen, fitted = chosen | set(drawn), fitted | covered
        left = [j for j in fits if j not in covered]
    columns = sorted(chosen | set(left))
    fitted |= {j: (0.0, {j: 1.0}) for j in columns}
    coefficients = np.array([[fitted[j][1].get(i, 0.0) for j in range(d)] for i in columns])
    error = norm(np.array([found[0] for found in fitted.values()]), p)
    return ColumnSubset(columns, coefficients, error, guess)


def _tail(triangle: Floats, k: int) -> float:
    """√(e_{k+1}/e_k) of the squared singular values: at most the Frobenius error at rank k."""
    values = np.linalg.svd(triangle, compute_uv=False)
    sums = np.append(0.0, np.full(k + 1, -np.inf))
    for logarithm in 2 * np.log(values[values > 0]):
        sums[1:] = np.logaddexp(sums[1:], sums[:-1] + logarithm)
    tail = math.exp((float(sums[-1]) - float(sums[-2])) / 2)
    if not tail > 1e-300:
        raise FloatingPointError("the error at rank k is lost to rounding")
    return tail
