"""ℓp column subset selection.

Woodruff and Yasuda, Algorithm "ℓp Column Subset Selection". It needs ‖Δ‖_p, the error of the best
matrix of rank k. Here the guess at it starts from a proved lower bound, and doubles when a few
draws in a row all fail.
"""

import math
from dataclasses import dataclass
from itertools import count
from typing import Any

import numpy as np
from gmpy2 import mpq

from exact.core.block import Block
from exact.core.gram import Gram, solve
from exact.core.programs.fit_bounds import low_rank_floor, norm_bounds, power_bounds, residuals
from exact.core.result import Result
from exact.core.rows import MatrixLike, whole
from exact.regression._problem import checked_count, exponent
from exact.regression.sampled import sketch_and_solve

_DRAWS = 3

# A column's error, and its coefficient on each of the columns that fit it.
_Fit = tuple[mpq, dict[int, mpq]]


@dataclass(frozen=True, repr=False)
class ColumnSubset(Result):
    """‖A − A[:, columns]·coefficients‖_p ≤ error. `guess` stood in for ‖Δ‖_p at the end."""

    columns: list[int]
    coefficients: list[list[mpq]]
    error: mpq
    guess: mpq


def select_columns(A: MatrixLike, k: int, p: Any, q: Any = 2, *, seed: int = 0) -> ColumnSubset:
    """O(k log d) columns that fit A in the entrywise ℓp norm nearly as well as rank k can.

    For most seeds, the error is within O(k^(3/2−(1+q/2)/p)) of that of the best matrix of rank k
    (Theorem 6.5).

    Args:
        A: The matrix, or its rows one after another.
        k: The rank to compete with.
        p: The norm, finite and above 2.
        q: The norm in which each column is fitted, from 2 to p.
        seed: The seed of the draws, which both twins share.

    Returns:
        A `ColumnSubset`, with the `columns`, the `coefficients` that give A from them, the `error`,
        and the last `guess` at the best error of rank k.

    Example:
        >>> import exact
        >>> found = exact.select_columns([[1, 2, 3], [2, 4, 6]], k=1, p=4)
        >>> found.columns, float(found.error)
        ([0], 0.0)
    """
    k, seed = checked_count(k, "k", 1), checked_count(seed, "seed", 0)
    p = exponent(p, "p", "in (2, ∞)", lambda value: 2 < value < math.inf)
    q = exponent(q, "q", f"in [2, p] = [2, {p}]", lambda value: 2 <= value <= p)
    rows = whole(A)
    d, gram = rows.columns, Gram.of([rows], rows.columns)
    if gram.rank <= k:
        spanned = solve(gram.core(), gram.matrix[gram.span.pivots])
        return ColumnSubset(gram.span.pivots, spanned.fractions(), mpq(0), mpq(0))
    share = math.prod(
        power_bounds(mpq(base), power)[0]
        for base, power in [(2 * k + 1, (1 - q / p) / 2), (k + 1, 1 - 1 / p), (d, -1 / p)]
    )
    guess, generator = low_rank_floor(rows, k, p), np.random.default_rng(seed)
    chosen: set[int] = set()
    fitted: dict[int, _Fit] = {}
    left = list(range(d))
    while len(left) > 2 * k:
        draws: list[tuple[list[int], dict[int, _Fit]]] = []
        for attempt in count():
            if attempt < _DRAWS:
                drawn = sorted(generator.choice(left, 2 * k, replace=False).tolist())
                others = {j: int(generator.integers(2**32)) for j in left if j not in drawn}
                draws.append((drawn, {j: _fit(rows, drawn, j, p, q, others[j]) for j in others}))
            elif attempt % _DRAWS == 0:
                guess *= 2
            drawn, fits = draws[attempt % _DRAWS]
            covered = {j: fit for j, fit in fits.items() if fit[0] <= share * guess}
            if 10 * len(covered) >= len(fits):
                break
        chosen, fitted = chosen | set(drawn), fitted | covered
        left = [j for j in fits if j not in covered]
    columns = sorted(chosen | set(left))
    fitted |= {j: (mpq(0), {j: mpq(1)}) for j in columns}
    coefficients = [[fitted[j][1].get(i, mpq(0)) for j in range(d)] for i in columns]
    _, error = norm_bounds(Block.of_fractions([[fit[0] for fit in fitted.values()]], d), p)
    return ColumnSubset(columns, coefficients, error, guess)


def _fit(rows: Block, drawn: list[int], column: int, p: mpq, q: mpq, seed: int) -> _Fit:
    part = rows[:, [*drawn, column]]
    x = sketch_and_solve(part[:, :-1], part[:, -1:], p, q, seed=seed).x
    return norm_bounds(residuals(part, x), p)[1], dict(zip(drawn, x, strict=True))
