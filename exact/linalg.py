"""The Gram matrix of A, and what it knows about A's rows."""

from functools import reduce
from typing import Any

from gmpy2 import mpq

from exact.core.gram import Gram
from exact.core.lazy_gram import LazyGram
from exact.core.rows import MatrixLike, stream, vector
from exact.core.span import Span


def gram(A: MatrixLike) -> list[list[mpq]]:
    """The Gram matrix AᵀA, without rounding or overflow.

    Args:
        A: The matrix, such as nested lists, an array or an iterator of rows. It is read once.

    Returns:
        The d × d matrix, as a list of rows of fractions.

    Example:
        >>> import exact
        >>> print(*exact.gram([[1, 2], [0, "0.5"]])[1])
        2 17/4
    """
    columns, blocks = stream(A)
    return reduce(LazyGram.plus, blocks, LazyGram(columns)).matrix().fractions()


def rank(A: MatrixLike) -> int:
    """The rank of A. No tolerance is involved, so the least change of an entry can raise it.

    Args:
        A: The matrix, such as nested lists, an array or an iterator of rows. It is read once.

    Returns:
        The largest number of linearly independent rows.

    Example:
        Text means the decimal as typed, and a float means its binary value.

        >>> import exact
        >>> exact.rank([[1, 3], ["0.1", "0.3"]]), exact.rank([[1, 3], [0.1, 0.3]])
        (1, 2)
    """
    return _span(A).rank


def in_span(A: MatrixLike, a: Any) -> bool:
    """Whether a vector is exactly a linear combination of A's rows.

    Args:
        A: The matrix, such as nested lists, an array or an iterator of rows. It is read once.
        a: A vector with one entry for each column of A.

    Returns:
        True if adding `a` as a row would leave the rank as it is.

    Example:
        >>> import exact
        >>> exact.in_span([[1, 2]], [3, 6]), exact.in_span([[1, 2]], [3, 7])
        (True, False)
    """
    span = _span(A)
    return not span.outside(vector(a, span.columns, "a"))[0]


def gram_pdet(A: MatrixLike) -> mpq:
    """The pseudodeterminant of AᵀA, which is the product of its nonzero eigenvalues.

    It is exact at any rank. A zero matrix has no such eigenvalue, and gets 1.

    Args:
        A: The matrix, such as nested lists, an array or an iterator of rows. It is read once.

    Returns:
        A positive fraction.

    Example:
        >>> import exact
        >>> print(exact.gram_pdet([[1, 2], [2, 4]]))
        25
    """
    columns, blocks = stream(A)
    return Gram.of(blocks, columns).pdet()


def pinv_form(A: MatrixLike, a: Any) -> mpq:
    """The exact value of aᵀ(AᵀA)⁺a, where ⁺ is the pseudoinverse.

    For `a` in the span of A's rows, this is the least ‖c‖₂² with Aᵀc = a: its leverage score
    against A, with no cap. The part of `a` that is orthogonal to the span adds nothing.

    Args:
        A: The matrix, such as nested lists, an array or an iterator of rows. It is read once.
        a: A vector with one entry for each column of A.

    Returns:
        A fraction that is not negative.

    Example:
        >>> import exact
        >>> print(exact.pinv_form([[2, 0]], [3, 100]))
        9/4
    """
    columns, blocks = stream(A)
    row = vector(a, columns, "a")
    return Gram.of(blocks, columns).pinv_form(row)


def _span(A: MatrixLike) -> Span:
    columns, blocks = stream(A)
    span = Span(columns)
    for block in blocks:
        span.extend(block)
    return span
