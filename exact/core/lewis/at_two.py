"""Exact scores of many rows at once: the Lewis weights at p = 2."""

import numpy as np
from gmpy2 import mpq

from exact.core.block import Block
from exact.core.gram import Gram, solve


def many_scores(gram: Gram, rows: Block) -> list[mpq]:
    """`gram.exact_scores(rows)`. Short rows meet the long inverse one limb at a time, in BLAS."""
    short = rows[:, gram.span.pivots].integral()
    # With limbs this wide, every partial sum of aᵀ·limb·a is an integer under 2⁵³.
    width = 53 - ((short.peak * gram.rank) ** 2).bit_length()
    if width < 8 or gram.rank == 0 or len(rows) <= gram.rank:
        return gram.exact_scores(rows)
    inverse = solve(gram.core(), Block.identity(gram.rank))
    entries, floats = inverse.values.astype(object), short.values.astype(np.float64)
    top = inverse.peak.bit_length() // width
    totals = np.zeros(len(rows), object)
    for place in range(top, -1, -1):
        limb = entries >> (width * place)
        limb = (limb if place == top else limb & ((1 << width) - 1)).astype(np.float64)
        values = np.einsum("ij,ij->i", floats @ limb, floats).astype(np.int64)
        totals = (totals << width) + values.astype(object)
    denominator = inverse.denominator * short.denominator**2
    return [mpq(total, denominator) for total in totals.tolist()]
