"""Squared cosines between rows, exactly."""

import numpy as np
from gmpy2 import mpq

from exact.core.block import Block
from exact.core.products import product
from exact.core.vectors import squared_lengths


def highest_cosines(rows: Block, others: Block) -> list[mpq]:
    """Each row's highest squared cosine with one of `others`. No row of either is zero."""
    rows, others = Block(rows.integral().values), Block(others.integral().values)
    inner = product(rows, others.T).values.astype(object)
    top, bottom = np.zeros(len(rows), object), np.ones(len(rows), object)
    for squares, [length] in zip(
        (inner * inner).T, squared_lengths(others).values.tolist(), strict=True
    ):
        higher = squares * bottom > top * length
        top[higher], bottom[higher] = squares[higher], length
    lengths = squared_lengths(rows).values[:, 0].tolist()
    return [mpq(p, q * length) for p, q, length in zip(top, bottom, lengths, strict=True)]
