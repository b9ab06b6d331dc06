"""The Gram matrix of A, and what it knows about A's rows."""

import math
from typing import Any

import numpy as np

from numeric.core.factor import TOLERANCE, Factor, squared_norms
from numeric.core.rows import Floats, MatrixLike, stream, vector
from numeric.core.span import Span


def gram(A: MatrixLike) -> Floats:
    """The Gram matrix AᵀA.

    Forming it squares A's condition number, so no other function of this twin relies on it.

    Args:
        A: The matrix, or its rows one after another.

    Returns:
        A d × d array. An entry past float64's range is infinite.

    Example:
        >>> import numeric
        >>> numeric.gram([[1, 0], [1, 2]]).tolist()
        [[2.0, 2.0], [2.0, 4.0]]
    """
    columns, blocks = stream(A)
    with np.errstate(all="ignore"):
        return sum((block.T @ block for block in blocks), np.zeros((columns, columns)))


def rank(A: MatrixLike, *, tolerance: float = TOLERANCE) -> int:
    """The number of rows of A that lie outside the span of the rows before them.

    Each column is judged in its own units, so a column of tiny numbers counts as much as any other.
    A row counts as outside when, in some column, it misses the span by more than `tolerance` times
    that column's spread, and by more than rounding could explain. The result is an estimate: a
    smaller miss is taken for 0.

    Args:
        A: The matrix, or its rows one after another.
        tolerance: A number in [0, 1). Raise it for noisy data. Above the default, it is measured
            against a column's largest entry, and not its spread.

    Returns:
        The rank, as an int.

    Example:
        >>> import numeric
        >>> numeric.rank([[1, 1e-30], [1, -1e-30]])
        2
        >>> numeric.rank([[1, 1], [2, 2.001]], tolerance=0.01)
        1
    """
    return _span(A, tolerance).rank


def in_span(A: MatrixLike, a: Any, *, tolerance: float = TOLERANCE) -> bool:
    """Whether the vector `a` is a combination of A's rows, by the test that `rank` uses.

    Args:
        A: The matrix, or its rows one after another.
        a: One number for each column.
        tolerance: The rank tolerance, as in `rank`.

    Returns:
        True or False.

    Example:
        >>> import numeric
        >>> numeric.in_span([[1, 2]], [0.1, 0.2]), numeric.in_span([[1, 2]], [1, 0])
        (True, False)
    """
    span = _span(A, tolerance)
    return not span.outside(vector(a, span.columns, "a")[None])[0]


def gram_pdet(A: MatrixLike, *, tolerance: float = TOLERANCE) -> float:
    """The pseudodeterminant pdet(AᵀA): the product of the nonzero eigenvalues of AᵀA.

    It is read from a QR factorisation of A, and is 1 for a zero matrix.

    Args:
        A: The matrix, or its rows one after another.
        tolerance: The rank tolerance, as in `rank`.

    Returns:
        A float, which is 0 or ∞ where the true value is past float64's range.

    Example:
        >>> import numeric
        >>> round(numeric.gram_pdet([[1, 1], [2, 2]]), 9)
        10.0
    """
    mantissas, exponents = np.frexp(_factor(A, tolerance).triangle.diagonal())
    # The mantissas of over a thousand factors would underflow.
    product, exponent = 1.0, int(exponents.sum())
    for mantissa in mantissas.tolist():
        product, shift = math.frexp(product * mantissa)
        exponent += shift
    with np.errstate(all="ignore"):
        return float(np.ldexp(product, exponent) ** 2)


def pinv_form(A: MatrixLike, a: Any, *, tolerance: float = TOLERANCE) -> float:
    """The score aᵀ(AᵀA)⁺a of a vector against the rows of A.

    The part of `a` that is orthogonal to the span of A's rows adds nothing.

    Args:
        A: The matrix, or its rows one after another.
        a: One number for each column.
        tolerance: The rank tolerance, as in `rank`.

    Returns:
        The score, as a float. It is not capped at 1.

    Example:
        >>> import numeric
        >>> round(numeric.pinv_form([[2, 0]], [4, 7]), 9)
        4.0
    """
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
