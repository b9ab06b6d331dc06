"""Online scores in blocks: the numbers 1 + ℓᵢ are the Cholesky pivots of I + YYᵀ."""

from collections.abc import Iterator
from typing import Any

import numpy as np
from numpy.typing import NDArray

from numeric.core.factor import Factor, squared_norms
from numeric.core.rows import Floats

_RUN_ROWS = 96
_GROUP_ROWS, _MOST_GROUPS = 32, 64
# A run ends where its scores add up to this, since the pivots lose that factor in accuracy.
_MAX_MASS = 2.0**12


def capped_scores(factor: Factor, block: Floats) -> Iterator[Floats]:
    """Add `block` to `factor`, and yield its rows' online scores in order."""
    for _, run, new in factor.walk(block):
        if new:
            yield np.ones(1)
            continue
        grouping = 0 < factor.rank <= _GROUP_ROWS and len(run) > 4 * _RUN_ROWS
        while len(run):
            scores = _grouped_scores(factor, run) if grouping else np.empty(0)
            if len(scores) == 0:
                grouping = False
                scores = _leading_scores(factor.whiten(run[: max(_RUN_ROWS, factor.rank // 2)]))
            factor.add_spanned(run[: len(scores)])
            run = run[len(scores) :]
            yield np.minimum(scores, 1)


def _grouped_scores(factor: Factor, rows: Floats) -> Floats:
    """The scores of many short rows, with the small factorisations of all groups in one call.

    It gives none where their sum is large, as it is early in a stream.
    """
    whitened = factor.whiten(rows[: min(len(rows) // _GROUP_ROWS, _MOST_GROUPS) * _GROUP_ROWS])
    if len(whitened) == 0 or not squared_norms(whitened).sum() <= _MAX_MASS:
        return np.empty(0)
    groups = whitened.reshape(-1, _GROUP_ROWS, factor.rank)
    with np.errstate(under="ignore"):
        grams = groups[:-1].transpose(0, 2, 1) @ groups[:-1]
        earlier = np.cumsum(np.concatenate([np.eye(factor.rank)[None], grams]), axis=0)
        kernels = groups @ np.linalg.inv(earlier) @ groups.transpose(0, 2, 1)
        scores = _diagonals(kernels).copy()
        _diagonals(kernels)[:] += 1
        lower = np.linalg.cholesky(kernels)
        _diagonals(lower)[:] = 0
        scores -= np.einsum("gij,gij->gi", lower, lower)
    return np.asarray(np.maximum(scores.ravel(), 0))


def _diagonals(matrices: NDArray[Any]) -> Floats:
    """A view, which can be written to."""
    return np.asarray(np.einsum("gii->gi", matrices))


def _leading_scores(whitened: Floats) -> Floats:
    from scipy.linalg import lapack

    stale = np.fmin(squared_norms(whitened), _MAX_MASS)
    count = int(np.searchsorted(np.cumsum(stale), _MAX_MASS))
    if count <= 1:
        return stale[:1]
    with np.errstate(under="ignore"):
        kernel = whitened[:count] @ whitened[:count].T
    kernel.flat[:: count + 1] += 1
    upper = lapack.dpotrf(kernel.T, overwrite_a=True)[0]
    np.fill_diagonal(upper, 0)
    # Subtracting 1 from a pivot would lose the digits of a small score.
    return np.maximum(stale[:count] - squared_norms(upper.T), 0)
