"""The Gram matrix of A, and what it knows about A's rows."""

import math
from typing import Any

import numpy as np

from numeric.core.factor import TOLERANCE, Factor, squared_norms
from numeric.core.rows import Floats, MatrixLike, stream, vector
from numeric.core.span import Span


def gram(A: MatrixLike) -> Floats:
    """AᵀA."""
    columns, blocks = stream(A)
    with np.errstate(all="ignore"):
        return sum((block.T @ block for block in blocks), np.zeros((columns, columns)))


def rank(A: MatrixLike, *, tolerance: float = TOLERANCE) -> int:
    return _span(A, tolerance).rank


def in_span(A: MatrixLike, a: Any, *, tolerance: float = TOLERANCE) -> bool:
    """Whether the vector `a` is a combination of A's rows."""
    span = _span(A, tolerance)
    return not span.outside(vector(a, span.columns, "a")[None])[0]


def gram_pdet(A: MatrixLike, *, tolerance: float = TOLERANCE) -> float:
    """pdet(AᵀA), the product of its nonzero eigenvalues; 0 or ∞ where it is out of range."""
    mantissas, exponents = np.frexp(_factor(A, tolerance).triangle.diagonal())
    # The mantissas of over a thousand factors would underflow.
    product, exponent = 1.0, int(exponents.sum())
    for mantissa in mantissas.tolist():
        product, shift = math.frexp(product * mantissa)
        exponent += shift
    with np.errstate(all="ignore"):
        return float(np.ldexp(product, exponent) ** 2)


def pinv_form(A: MatrixLike, a: Any, *, tolerance: float = TOLERANCE) -> float:
    """aᵀ(AᵀA)⁺a. The part of `a` outside the span of A's rows adds nothing."""
    factor = _factor(A, tolerance)
    with np.errstate(all="ignore"):
        return float(squared_norms(vector(a, factor.columns, "a")[None] @ factor.whitener())[0])


def _span(A: MatrixLike, tolerance: float) -> Span:
    columns, blocks = stream(A)
    span = Span(columns, tolerance)
    for block in blocks:
        span.extend(block)
    return span


def _factor(A: MatrixLike, tolerance: float) -> Factor:
    columns, blocks = stream(A)
    return Factor.of(blocks, columns, tolerance)
