"""Exact scores of many rows at once: the Lewis weights at p = 2."""

from functools import reduce
from operator import add

import numpy as np
from gmpy2 import mpq, mpz

from exact.core.block import Array, Block, Floats
from exact.core.gram import Gram, solve
from exact.core.lewis.limbs import MOST_TERMS, WIDTH, Limbs, balanced, integers

_SLAB_ROWS = 256


def many_scores(gram: Gram, rows: Block) -> list[mpq]:
    """`gram.exact_scores(rows)`. The products aⱼaₖ meet the long inverse limb by limb, in BLAS."""
    limbs = Limbs.of(rows[:, gram.span.pivots]) if 0 < gram.rank < len(rows) else None
    if limbs is None:
        return gram.exact_scores(rows)
    inverse = solve(gram.core(), Block.identity(gram.rank)).times(limbs.unit**2).reduced()
    first, second = np.triu_indices(gram.rank)
    entries = inverse.values.astype(object)[first, second] * np.where(first == second, 1, 2)
    chunks = (slice(start, start + MOST_TERMS) for start in range(0, len(entries), MOST_TERMS))
    totals = reduce(add, (_forms(_cut(entries[k]), limbs, first[k], second[k]) for k in chunks))
    denominator = mpz(inverse.denominator)
    return [mpq(total, denominator) for total in totals.tolist()]


def _forms(entries: Floats, rows: Limbs, first: Array, second: Array) -> Array:
    """For each row a, the sum over t of entry t times a[first[t]]·a[second[t]]."""
    count = rows.parts.shape[2]
    places = np.zeros((len(entries) + 2 * len(rows), count), np.int64)
    for start in range(0, count, _SLAB_ROWS):
        slab = slice(start, start + _SLAB_ROWS)
        products = rows.rows(slab).columns(first) * rows.rows(slab).columns(second)
        for k, limb in enumerate(products.parts):
            places[k : k + len(entries), slab] += (entries @ limb).astype(np.int64)
    return integers(places)


def _cut(entries: Array) -> Floats:
    """Integers of any length as limbs."""
    top = int(np.abs(entries).max()).bit_length() // WIDTH
    lower = [(entries >> (WIDTH * k)) & (2**WIDTH - 1) for k in range(top)]
    return balanced(np.array([*lower, entries >> (WIDTH * top)], np.float64))
