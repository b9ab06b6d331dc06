"""Tensor powers of rows, without their repeated columns."""

import math
from itertools import combinations_with_replacement

import numpy as np

from exact.core.block import WORD_BITS, Block

MOST_MONOMIALS = 2500


def monomial_count(columns: int, degree: int) -> int:
    return math.comb(columns + degree - 1, columns - 1)


def monomials(rows: Block, degree: int) -> Block:
    """Each row's products of `degree` entries: a^⊗k without its repeated columns."""
    if degree == 1:
        return rows
    if max(monomial_count(rows.columns, degree), degree) > MOST_MONOMIALS:
        raise ValueError(
            f"the monomials of degree {degree} in {rows.columns} columns are too many or too long"
        )
    rows = rows.integral()
    short = not rows.holds_objects and rows.peak.bit_length() * degree <= WORD_BITS
    values = rows.values if short else rows.values.astype(object)
    factors = np.array(list(combinations_with_replacement(range(rows.columns), degree))).T
    products = values[:, factors[0]]
    for columns in factors[1:]:
        products = products * values[:, columns]
    return Block(products, rows.denominator**degree)
