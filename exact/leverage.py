"""Leverage scores, each as a fraction.

Woodruff and Yasuda, "Sharper Online Numerical Linear Algebra".
"""

from collections.abc import Iterable
from itertools import chain
from typing import Any

from gmpy2 import mpq

from exact.core.block import Block
from exact.core.gram import Gram
from exact.core.online.determinants import capped_pivot_scores, running_scores
from exact.core.products import gram_of
from exact.core.rows import MatrixLike, stream, whole
from exact.core.scalars import rational


def offline_leverage(A: MatrixLike) -> list[mpq]:
    """aᵢᵀ(AᵀA)⁺aᵢ for each row."""
    rows = whole(A)
    return Gram.of([rows], rows.columns).exact_scores(rows)


def online_leverage(A: MatrixLike) -> list[mpq]:
    """Each row's score against the rows before it, capped at 1; and 1 outside their span."""
    columns, blocks = stream(A)
    return _online_scores(Gram(columns), blocks)


def online_ridge_leverage(A: MatrixLike, ridge: Any = 1) -> list[mpq]:
    """min(aᵢᵀ(G + ridge·I)⁻¹aᵢ, 1), with G the Gram matrix of the rows before aᵢ."""
    if rational(ridge) <= 0:
        raise ValueError(f"ridge must be positive, not {ridge}")
    columns, blocks = stream(A)
    first: list[Block] = []
    count = 0
    while count <= columns and (block := next(blocks, None)) is not None:
        first.append(block.copy())
        count += len(block)
    if count <= columns:
        # The numbers 1 + ℓᵢ are the pivots of a matrix of order n.
        inner = gram_of(Block.stack(first, columns).T).times(1 / rational(ridge))
        return capped_pivot_scores(Block.identity(count) + inner)
    start = Gram.of_matrix(Block.identity(columns).times(rational(ridge)))
    return _online_scores(start, chain(first, blocks))


def _online_scores(gram: Gram, blocks: Iterable[Block]) -> list[mpq]:
    scores: list[mpq] = []
    one = mpq(1)
    for block in blocks:
        for _, run, new in gram.walk(block):
            if new:
                scores += [one] * len(run)
            else:
                uncapped = running_scores(gram.core(), run[:, gram.span.pivots])
                scores += [min(score, one) for score in uncapped]
                gram.add_spanned(run)
    return scores
