"""Leverage scores, each as a float.

Woodruff and Yasuda, "Sharper Online Numerical Linear Algebra".
"""

import math
from collections.abc import Iterable
from typing import Any

import numpy as np

from numeric.core.factor import TOLERANCE, Factor
from numeric.core.online import capped_scores
from numeric.core.rows import Floats, MatrixLike, real, stream, whole


def offline_leverage(A: MatrixLike, *, tolerance: float = TOLERANCE) -> Floats:
    """aᵢᵀ(AᵀA)⁺aᵢ for each row."""
    rows = whole(A)
    return Factor.of([rows], rows.shape[1], tolerance).scores(rows)


def online_leverage(A: MatrixLike, *, tolerance: float = TOLERANCE) -> Floats:
    """Each row's score against the rows before it, capped at 1; and 1 outside their span."""
    columns, blocks = stream(A)
    return _online_scores(Factor(columns, tolerance), blocks)


def online_ridge_leverage(A: MatrixLike, ridge: Any = 1) -> Floats:
    """min(aᵢᵀ(G + ridge·I)⁻¹aᵢ, 1), with G the Gram matrix of the rows before aᵢ."""
    if real(ridge) <= 0:
        raise ValueError(f"ridge must be positive, not {ridge}")
    columns, blocks = stream(A)
    return _online_scores(Factor.of([math.sqrt(real(ridge)) * np.eye(columns)], columns), blocks)


def _online_scores(factor: Factor, blocks: Iterable[Floats]) -> Floats:
    runs = [scores for block in blocks for scores in capped_scores(factor, block)]
    return np.concatenate([np.empty(0), *runs])
