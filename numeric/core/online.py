"""Online scores in blocks: the numbers 1 + ℓᵢ are the Cholesky pivots of I + YYᵀ."""

from collections.abc import Iterator

import numpy as np

from numeric.core.factor import Factor, squared_norms
from numeric.core.rows import Floats

_RUN_ROWS = 96
# A run ends where its scores add up to this, since the pivots lose that factor in accuracy.
_MAX_MASS = 2.0**12


def capped_scores(factor: Factor, block: Floats) -> Iterator[Floats]:
    """Add `block` to `factor`, and yield its rows' online scores in order."""
    for _, run, new in factor.walk(block):
        if new:
            yield np.ones(1)
            continue
        while len(run):
            scores = _leading_scores(factor.whiten(run[: max(_RUN_ROWS, factor.rank // 2)]))
            factor.add_spanned(run[: len(scores)])
            run = run[len(scores) :]
            yield np.minimum(scores, 1)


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
