"""The leverage sum against blocked numpy, and the exact scores against FLINT and sympy."""

from collections.abc import Iterator
from functools import partial

import numpy as np
from flint import fmpq, fmpz_mat
from scipy.linalg import solve_triangular
from sympy import ZZ
from sympy.polys.matrices import DomainMatrix

import exact
from benchmarks.measuring import Row, best_seconds


def blocked_numpy(A: np.ndarray, block: int) -> float:
    """Proves nothing, and takes for granted that the first d rows are independent."""
    d = A.shape[1]
    gram, total = (A[:d].T @ A[:d]).astype(float), float(d)
    for start in range(d, len(A), block):
        rows = A[start : start + block].astype(float)
        image = solve_triangular(np.linalg.cholesky(gram), rows.T, lower=True, check_finite=False)
        pivots = np.linalg.cholesky(np.eye(len(rows)) + image.T @ image).diagonal() ** 2
        total += np.minimum(pivots - 1, 1).sum()
        gram += rows.T @ rows
    return total


def flint_loop(A: np.ndarray) -> list[fmpq]:
    """One determinant a row."""
    d = A.shape[1]
    gram = fmpz_mat((A[:d].T @ A[:d]).tolist())
    before, scores = gram.det(), []
    for entries in A[d:].tolist():
        row = fmpz_mat([entries])
        gram += row.transpose() * row
        after = gram.det()
        scores.append(fmpq(after - before, before))
        before = after
    return scores


def domain_matrix_loop(A: np.ndarray, rows: int) -> list[object]:
    """The last `rows` scores, with one fraction-free solve each."""
    gram = DomainMatrix.from_list((A[:-rows].T @ A[:-rows]).tolist(), ZZ)
    scores = []
    for entries in A[-rows:].tolist():
        row = DomainMatrix.from_list([entries], ZZ)
        solved, denominator = gram.solve_den(row.transpose())
        scores.append(((row * solved)[0, 0].element, denominator))
        gram += row.transpose() * row
    return scores


def measure() -> Iterator[Row]:
    for d in (16, 64):
        A = np.random.default_rng(d).integers(-100, 101, (10**6, d))
        loops = [partial(blocked_numpy, A, block) for block in (64, 128)]
        ours, *theirs = best_seconds(partial(exact.online_leverage_sum, A), *loops, repeats=2)
        yield Row(f"`online_leverage_sum`, d = {d}, against blocked numpy", ours, min(theirs), 1)
    for d, n, sampled in ((16, 10_000, 200), (64, 2000, 10)):
        A = np.random.default_rng(d).integers(-100, 101, (n, d))
        ours, flint, sympy = best_seconds(
            partial(exact.online_leverage, A),
            partial(flint_loop, A),
            partial(domain_matrix_loop, A, sampled),
            repeats=2,
        )
        what, each = f"`online_leverage`, a row of {n:,} × {d}, against", 1e6 * ours / n
        yield Row(f"{what} FLINT", each, 1e6 * flint / n, 1 if d == 16 else 1 / 3, "µs")
        yield Row(f"{what} DomainMatrix", each, 1e6 * sympy / sampled, 1 / 15, "µs")
