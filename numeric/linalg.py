"""The Gram matrix of A, and what it knows about A's rows."""

from typing import Any

import numpy as np

from numeric.core.factor import TOLERANCE, Factor
from numeric.core.rows import Floats, MatrixLike, stream, vector


def gram(A: MatrixLike) -> Floats:
    """AᵀA."""
    columns, blocks = stream(A)
    with np.errstate(all="ignore"):
        return sum((block.T @ block for block in blocks), np.zeros((columns, columns)))


def rank(A: MatrixLike, *, tolerance: float = TOLERANCE) -> int:
    return _factor(A, tolerance).rank


def in_span(A: MatrixLike, a: Any, *, tolerance: float = TOLERANCE) -> bool:
    """Whether the vector `a` is a combination of A's rows."""
    factor = _factor(A, tolerance)
    return not factor.outside(vector(a, factor.columns, "a")[None])[0]


def gram_pdet(A: MatrixLike, *, tolerance: float = TOLERANCE) -> float:
    """pdet(AᵀA), the product of its nonzero eigenvalues; 0 or ∞ where it is out of range."""
    mantissas, exponents = np.frexp(_factor(A, tolerance).triangle.diagonal())
    with np.errstate(all="ignore"):
        return float(np.ldexp(mantissas.prod(), exponents.sum()) ** 2)


def pinv_form(A: MatrixLike, a: Any, *, tolerance: float = TOLERANCE) -> float:
    """aᵀ(AᵀA)⁺a. The part of `a` outside the span of A's rows adds nothing."""
    factor = _factor(A, tolerance)
    return float(factor.scores(vector(a, factor.columns, "a")[None])[0])


def _factor(A: MatrixLike, tolerance: float) -> Factor:
    columns, blocks = stream(A)
    return Factor.of(blocks, columns, tolerance)
