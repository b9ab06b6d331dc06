"""What the multi-pass algorithms share: the first pass and a reweighting pass."""

from collections.abc import Callable, Iterable, Iterator

import numpy as np

from exact.core.block import Array, Block
from exact.core.gram import Gram
from exact.core.monomials import monomials
from exact.core.rows import MatrixLike, blocks, stream
from exact.lewis._grid import Grid


def first_pass(A: MatrixLike, degree: int) -> tuple[int, int, Gram]:
    """The number of rows and of columns, and the monomial rows' Gram matrix."""
    columns, parts = stream(A)
    rows, gram = 0, Gram(monomials(Block.zeros(0, columns), degree).columns)
    for part in parts:
        gram.add(monomials(part, degree))
        rows += len(part)
    return rows, columns, gram


def spanned(A: MatrixLike, columns: int, degree: int, form: Gram) -> Iterator[Block]:
    """One more pass. A row that the form has never met has no score against it."""
    seen = 0
    for part in blocks(A, columns):
        part = monomials(part, degree)
        if len(outside := np.flatnonzero(form.span.outside(part))):
            raise ValueError(f"row {seen + outside[0]} is outside the span of the first pass")
        seen += len(part)
        yield part


def reweighted(
    parts: Iterable[Block], rows: int, grid: Grid, codes: Callable[[Block], Array]
) -> Gram:
    """Σ uᵢ·aᵢaᵢᵀ over one pass of `rows` rows, with the uᵢ that `codes` gives for each block."""
    total, seen = Block.zeros(1, 1), 0
    for part in parts:
        total += grid.weighted_gram(part, codes(part))
        seen += len(part)
    if seen != rows:
        raise ValueError(f"the stream gave {rows} rows in its first pass, and then {seen}")
    return Gram.of_matrix(total.reduced())


def doublings(rows: int, rank: int) -> int:
    """⌈log₂(n/r)⌉."""
    return (-(-rows // rank) - 1).bit_length()
