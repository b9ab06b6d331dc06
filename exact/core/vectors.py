"""Exact lengths of rows, and projections on a span."""

import numpy as np
from gmpy2 import mpq

from exact.core.block import WORD_BITS, Block
from exact.core.gram import solve
from exact.core.products import gram_of, product
from exact.core.span import Span


def entries(block: Block) -> list[mpq]:
    """One row or one column, as a list."""
    return [entry for row in block.fractions() for entry in row]


def squared_lengths(rows: Block) -> Block:
    """A column."""
    rows = rows.integral()
    short = not rows.holds_objects and rows.columns * rows.peak**2 < 2**WORD_BITS
    values = rows.values if short else rows.values.astype(object)
    sums = np.einsum("ij,ij->i", values, values) if short else (values * values).sum(axis=1)
    return Block(sums[:, None], rows.denominator**2)


def padded(on_pivots: Block, span: Span) -> Block:
    """A row for each coordinate: the given ones at the pivots, and zeros elsewhere."""
    whole = on_pivots.integral()
    values = np.zeros((span.columns, whole.columns), whole.values.dtype)
    values[span.pivots] = whole.values
    return Block(values, whole.denominator)


def projected(columns: Block, span: Span) -> Block:
    """Each column's orthogonal projection on the span."""
    if span.rank == span.columns:
        return columns
    null = span.null
    return (columns - product(null, solve(gram_of(null), product(null.T, columns)))).reduced()
