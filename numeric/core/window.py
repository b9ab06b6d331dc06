"""Scores of consecutive rows, each against G + Σ cⱼaⱼaⱼᵀ over the rows before it."""

import math
from collections.abc import Callable, Iterator

import numpy as np
from numpy.typing import NDArray

from numeric.core.factor import Factor, squared_norms
from numeric.core.rows import Floats

Positions = NDArray[np.intp]
# From rows' scores and positions to the numbers by which the rows are multiplied.
Rule = Callable[[Floats, Positions], Floats]

WINDOW_ROWS = 96
# A window ends where its weighted scores add up to this, since the pivots lose that factor.
_MAX_MASS = 2.0**12
_GUESSES = 4


def running_scores(whitened: Floats, scales: Floats, sign: int = 1) -> Floats:
    """The scores of the leading rows, at least the first, with cⱼ = sign·scalesⱼ²."""
    from scipy.linalg import blas, lapack

    stale = squared_norms(whitened)
    with np.errstate(all="ignore"):
        count = leading(np.cumsum(stale * np.maximum(scales**2, 2.0**-40)) <= _MAX_MASS)
        if count <= 1:
            return stale[:1]
        scaled = whitened[:count] * scales[:count, None]
        kernel = scaled @ (sign * scaled).T
        kernel.flat[:: count + 1] += 1
        upper, failed = lapack.dpotrf(kernel.T)
        if failed:
            # Row `failed - 1` makes the matrix indefinite, which its own score does not depend on.
            count, kernel[failed - 1, failed - 1] = failed, _MAX_MASS**4
            upper = lapack.dpotrf(kernel[:count, :count].T)[0]
        gains = blas.dtrsm(1.0, upper, scaled[:count], trans_a=True)
        overlaps = np.tril(whitened[:count] @ gains.T, -1)
        return np.maximum(stale[:count] - sign * squared_norms(overlaps), 0)


def reweigh(
    factor: Factor, block: Floats, rule: Rule
) -> Iterator[tuple[Positions, Floats, Floats]]:
    """Add the scaled rows of `block`. Yields the nonzero rows' positions, scales and scores."""
    nonzero = np.flatnonzero(block.any(axis=1))
    for start, run, new in factor.walk(block[nonzero]):
        positions = nonzero[start : start + len(run)]
        if new:
            yield positions, np.ones(1), np.full(1, np.inf)
            continue
        while len(run):
            scales, scores = _leading_scales(factor.whiten(run[:WINDOW_ROWS]), positions, rule)
            count = len(scales)
            with np.errstate(under="ignore"):
                factor.add_spanned(run[:count] * scales[:, None])
            yield positions[:count], scales, scores
            run, positions = run[count:], positions[count:]


def add_signed(factor: Factor, rows: Floats, coefficient: float) -> None:
    """Add coefficient·rowsᵀrows: by a QR update, or by a Cholesky downdate of whitened rows."""
    from scipy.linalg import lapack

    rows = rows * math.sqrt(abs(coefficient))
    if coefficient >= 0 or len(rows) == 0:
        factor.add_spanned(rows)
        return
    whitened = factor.whiten(rows)
    with np.errstate(all="ignore"):
        shrink, failed = lapack.dpotrf(np.eye(factor.rank) - whitened.T @ whitened)
        if failed:
            raise FloatingPointError("rounding has made a barrier indefinite")
        factor.shrink(shrink)


def leading(holds: NDArray[np.bool_]) -> int:
    """How many entries are true before the first false one."""
    return len(holds) if holds.all() else int(holds.argmin())


def _leading_scales(whitened: Floats, positions: Positions, rule: Rule) -> tuple[Floats, Floats]:
    """Guess the scales and rescore until they agree. The first wrong guess is still corrected."""
    scales = rule(np.fmin(squared_norms(whitened), np.inf), positions[: len(whitened)])
    for _ in range(_GUESSES):
        scores = np.fmin(running_scores(whitened[: len(scales)], scales), np.inf)
        scales, guessed = rule(scores, positions[: len(scores)]), scales[: len(scores)]
        count = leading(scales == guessed) + 1
        if count >= len(scores):
            break
    return scales[:count], scores[:count]
