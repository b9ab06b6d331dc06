"""The Gram matrix of A, and what it knows about A's rows."""

from functools import reduce
from typing import Any

from gmpy2 import mpq

from exact.core.gram import Gram
from exact.core.lazy_gram import LazyGram
from exact.core.rows import MatrixLike, stream, vector
from exact.core.span import Span


def gram(A: MatrixLike) -> list[list[mpq]]:
    """AᵀA."""
    columns, blocks = stream(A)
    return reduce(LazyGram.plus, blocks, LazyGram(columns)).matrix().fractions()


def rank(A: MatrixLike) -> int:
    return _span(A).rank


def in_span(A: MatrixLike, a: Any) -> bool:
    """Whether the vector `a` is a combination of A's rows."""
    span = _span(A)
    return not span.outside(vector(a, span.columns, "a"))[0]


def gram_pdet(A: MatrixLike) -> mpq:
    """pdet(AᵀA), the product of its nonzero eigenvalues. It is 1 for a zero matrix."""
    columns, blocks = stream(A)
    return Gram.of(blocks, columns).pdet()


def pinv_form(A: MatrixLike, a: Any) -> mpq:
    """aᵀ(AᵀA)⁺a. The part of `a` outside the span of A's rows adds nothing."""
    columns, blocks = stream(A)
    row = vector(a, columns, "a")
    return Gram.of(blocks, columns).pinv_form(row)


def _span(A: MatrixLike) -> Span:
    columns, blocks = stream(A)
    span = Span(columns)
    for block in blocks:
        span.extend(block)
    return span
