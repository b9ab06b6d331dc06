"""Leverage scores, each as a float.

Woodruff and Yasuda, "Sharper Online Numerical Linear Algebra".
"""

import math
from collections.abc import Iterable, Iterator
from itertools import chain
from typing import Any

import numpy as np

from numeric.core.factor import TOLERANCE, Factor
from numeric.core.online import capped_scores
from numeric.core.rows import Floats, MatrixLike, real, stream, whole


def offline_leverage(A: MatrixLike, *, tolerance: float = TOLERANCE) -> Floats:
    """The leverage score aᵢᵀ(AᵀA)⁺aᵢ of each row against the whole matrix.

    Up to rounding, the scores lie in [0, 1] and sum to the rank. All of A is held in memory.

    Args:
        A: The matrix, or its rows one after another.
        tolerance: The rank tolerance, as in `rank`.

    Returns:
        An array with one score for each row.

    Example:
        >>> import numeric
        >>> numeric.offline_leverage([[1], [2]]).round(9).tolist()
        [0.2, 0.8]
    """
    rows = whole(A)
    return Factor.of([rows], rows.shape[1], tolerance).scores(rows)


def online_leverage(A: MatrixLike, *, tolerance: float = TOLERANCE) -> Floats:
    """The online leverage score of each row: its score against the rows before it, capped at 1.

    A row outside the span of the earlier rows scores 1, and a zero row 0. A score's relative error
    is about 10⁻¹⁶ times the condition number of the earlier rows, once their columns have equal
    length.

    Args:
        A: The matrix, or its rows one after another.
        tolerance: The rank tolerance, as in `rank`.

    Returns:
        An array with one score for each row.

    Example:
        >>> import numeric
        >>> numeric.online_leverage([[2], [1], [5]]).round(9).tolist()
        [1.0, 0.25, 1.0]
    """
    columns, blocks = stream(A)
    return _online_scores(Factor(columns, tolerance), blocks)


def online_ridge_leverage(A: MatrixLike, ridge: Any = 1) -> Floats:
    """The online ridge score min(aᵢᵀ(G + ridge·I)⁻¹aᵢ, 1) of each row.

    G is the Gram matrix of the rows before aᵢ. The ridge makes it invertible, so no rank is
    decided.

    Args:
        A: The matrix, or its rows one after another.
        ridge: A positive number.

    Returns:
        An array with one score for each row.

    Example:
        >>> import numeric
        >>> numeric.online_ridge_leverage([[1], [1]], ridge=4).round(9).tolist()
        [0.25, 0.2]
    """
    if real(ridge) <= 0:
        raise ValueError(f"ridge must be positive, not {ridge}")
    columns, blocks = _narrowed(*stream(A))
    return _online_scores(Factor.of([math.sqrt(real(ridge)) * np.eye(columns)], columns), blocks)


def _narrowed(columns: int, blocks: Iterator[Floats]) -> tuple[int, Iterable[Floats]]:
    """No rotation changes a ridge score, so n rows that are fewer than d need only n columns."""
    head: list[Floats] = []
    for block in blocks:
        head.append(block.copy())
        if 2 * sum(map(len, head)) > columns:
            return columns, chain(head, blocks)
    if not head:
        return 1, []
    rows = np.concatenate(head)
    # With the largest columns first, the reflections leave the small ones their accuracy.
    by_size = np.argsort(-np.abs(rows).max(axis=0))
    return len(rows), [np.asarray(np.linalg.qr(rows.T[by_size], mode="r")).T]


def _online_scores(factor: Factor, blocks: Iterable[Floats]) -> Floats:
    runs = [scores for block in blocks for scores in capped_scores(factor, block)]
    return np.concatenate([np.empty(0), *runs])
