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
    """Each row's leverage score against all the rows: aᵢᵀ(AᵀA)⁺aᵢ.

    The scores are exact. They lie between 0 and 1, and add up to the rank.

    Args:
        A: The matrix. All of its rows are held in memory.

    Returns:
        One fraction for each row.

    Example:
        >>> import exact
        >>> print(*exact.offline_leverage([[1, 0], [2, 0], [0, 5]]))
        1/5 4/5 1
    """
    rows = whole(A)
    return Gram.of([rows], rows.columns).exact_scores(rows)


def online_leverage(A: MatrixLike) -> list[mpq]:
    """Each row's leverage score against the rows before it, capped at 1.

    A row outside the span of the earlier rows scores 1, and a zero row scores 0. Each score is
    exact, and at least the row's offline score. The fractions are long: for their sum alone,
    `online_leverage_sum` is far quicker.

    Args:
        A: The matrix, such as nested lists, an array or an iterator of rows. It is read once.

    Returns:
        One fraction for each row.

    Example:
        >>> import exact
        >>> print(*exact.online_leverage([[3, 4]] * 5))
        1 1 1/2 1/3 1/4
    """
    columns, blocks = stream(A)
    return _online_scores(Gram(columns), blocks)


def online_ridge_leverage(A: MatrixLike, ridge: Any = 1) -> list[mpq]:
    """Each row's online score with a ridge: min(aᵢᵀ(G + ridge·I)⁻¹aᵢ, 1).

    G is the Gram matrix of the rows before aᵢ. The scores are exact, and add up to at most
    log₂ det(I + AᵀA/ridge).

    Args:
        A: The matrix, such as nested lists, an array or an iterator of rows. It is read once.
        ridge: A positive number.

    Returns:
        One fraction for each row.

    Example:
        >>> import exact
        >>> print(*exact.online_ridge_leverage([[1, 0], [1, 0], [0, 3]], ridge=2))
        1/2 1/3 1
    """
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
