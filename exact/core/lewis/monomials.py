"""Tensor powers of rows, without their repeated columns.

The monomials of long entries are dear to write down. So their Gram matrix and the filter's bounds
on their scores are both taken straight from the rows.
"""

import math
from dataclasses import dataclass, replace
from functools import lru_cache, reduce
from itertools import combinations_with_replacement
from operator import mul

import numpy as np
from gmpy2 import mpq

from exact.core import rounding
from exact.core.block import WORD_BITS, Array, Block, Floats
from exact.core.lewis.limbs import MOST_TERMS, Limbs, integers
from exact.core.lewis.logarithms import shifted_rows
from exact.core.products import gram_of, product
from exact.core.whitener import Whitener

MOST_MONOMIALS = 2500
# FLINT is faster on monomials of more limbs.
_MOST_LIMBS = 28
# The sums over these many rows, and over all pairs of limbs, stay under 2⁶².
_BATCH_ROWS = 2**14
# A slab's limbs should stay in the cache.
_SLAB_ENTRIES = 2**16


def monomial_count(columns: int, degree: int) -> int:
    return math.comb(columns + degree - 1, columns - 1)


def monomials(rows: Block, degree: int) -> Block:
    """Each row's products of `degree` entries: a^⊗k without its repeated columns."""
    if degree == 1:
        return rows
    factors, rows = _factors(rows.columns, degree), rows.integral()
    short = not rows.holds_objects and rows.peak.bit_length() * degree <= WORD_BITS
    values = rows.values if short else rows.values.astype(object)
    return Block(reduce(mul, (values[:, columns] for columns in factors)), rows.denominator**degree)


def monomial_gram(rows: Block, degree: int, weights: tuple[Array, Array] | None = None) -> Block:
    """Σ uᵢ·bᵢbᵢᵀ over the monomial rows, with uᵢ = 1 or a short whole mantissa times 2^exponent."""
    if weights is None and degree == 1:
        return gram_of(rows)
    mantissas, exponents = weights or (np.ones(len(rows), np.int64), np.zeros(len(rows), np.int64))
    lowest = int(exponents.min(initial=0))
    factors = shifted_rows(Block(mantissas[:, None]), exponents - lowest)
    limbs, scales = Limbs.of(rows), Limbs.of(factors)
    if limbs is None or scales is None or degree * len(limbs) > _MOST_LIMBS:
        lifted = monomials(rows, degree).integral()
        scaled = lifted.values.astype(object) * factors.values.astype(object)
        total = product(lifted.T, Block(scaled, lifted.denominator))
    else:
        total = Block.zeros(*(monomial_count(rows.columns, degree),) * 2)
        for start in range(0, len(rows), _BATCH_ROWS):
            batch = slice(start, start + _BATCH_ROWS)
            total += _gram_of_limbs(limbs.rows(batch), scales.rows(batch), degree)
    return total.times(mpq(2) ** lowest)


def enclosed_scores(whitener: Whitener, rows: Block, degree: int) -> tuple[Floats, Floats]:
    """Proved bounds on the monomial rows' scores; see docs/internals/lewis-weights.md."""
    if degree > 1 and whitener.preconditioner is None:
        floats, reach = rounding.scaled_floats(rows, 0), 2.0 ** (900 // degree)
        sizes = np.abs(floats[rows.dense().values != 0])
        blur = 3 * rounding.gamma(7 * degree) * whitener.spread
        blurred = replace(whitener, delta=whitener.delta + blur)
        if ((1 / reach <= sizes) & (sizes <= reach)).all() and blurred.score_error() < 1 / 8:
            nearby = reduce(mul, (floats[:, columns] for columns in _factors(rows.columns, degree)))
            return blurred.enclose(whitener.apply(Block(nearby)))
    return whitener.enclose(whitener.apply(monomials(rows, degree)))


@lru_cache(maxsize=8)
def _factors(columns: int, degree: int) -> Array:
    """For each of the `degree` factors, the column that it takes in each monomial."""
    if degree > 1 and max(monomial_count(columns, degree), degree) > MOST_MONOMIALS:
        raise ValueError(
            f"the monomials of degree {degree} in {columns} columns are too many or too long"
        )
    return np.array(list(combinations_with_replacement(range(columns), degree))).T


@dataclass(frozen=True)
class _Plan:
    """Products of `order[left]` and `right` monomials, group by group, and where each entry is."""

    order: Array
    groups: list[tuple[slice, slice]]
    count: int
    positions: Array


@lru_cache(maxsize=2)
def _plan(columns: int, degree: int) -> _Plan:
    """An entry of the Gram matrix sums one monomial of twice the degree, and most of those repeat.

    Each is formed once, as its lower half of factors times its upper half.
    """
    if degree == 1:
        entries = np.arange(columns**2).reshape(columns, columns)
        return _Plan(np.arange(columns), [(slice(None), slice(None))], columns**2, entries)
    factors = _factors(columns, degree)
    order, steps = np.argsort(factors[-1], kind="stable"), np.arange(columns + 1)
    ends, starts = np.searchsorted(factors[-1][order], steps), np.searchsorted(factors[0], steps)
    groups = [(slice(*ends[t : t + 2]), slice(starts[t], None)) for t in range(columns)]
    # A monomial's exponents are the digits of its key, so keys add where monomials multiply.
    keys = ((2 * degree + 1) ** factors.astype(object)).sum(axis=0)
    formed = np.concatenate([np.add.outer(keys[order[a]], keys[b]).ravel() for a, b in groups])
    place = {key: position for position, key in enumerate(formed.tolist())}
    positions = np.array([[place[key] for key in (keys + each).tolist()] for each in keys])
    return _Plan(order, groups, len(formed), positions)


def _gram_of_limbs(rows: Limbs, weights: Limbs, degree: int) -> Block:
    _, columns, count = rows.parts.shape
    factors, plan = _factors(columns, degree), _plan(columns, degree)
    places = np.zeros((2 * degree * len(rows) + len(weights), plan.count), np.int64)
    height = min(max(_SLAB_ENTRIES // factors.shape[1], 256), MOST_TERMS)
    for start in range(0, count, height):
        slab, scales = (each.rows(slice(start, start + height)) for each in (rows, weights))
        left = _monomial_limbs(slab * scales, slab, factors[:, plan.order])
        right = _monomial_limbs(slab, slab, factors)
        sums = np.concatenate([_all_pairs(left[a], right[b]) for a, b in plan.groups], axis=2)
        for k, part in enumerate(sums.astype(np.int64)):
            places[k : k + len(part)] += part
    distinct = Block.of_integers(integers(places)).times(rows.unit ** (2 * degree) * weights.unit)
    return Block(distinct.values[plan.positions], distinct.denominator)


def _monomial_limbs(first: Limbs, others: Limbs, factors: Array) -> Floats:
    """By monomial, limb and row. Each monomial takes its first factor from `first`."""
    limbs = reduce(mul, map(others.columns, factors[1:]), first.columns(factors[0]))
    return np.ascontiguousarray(limbs.parts.transpose(1, 0, 2))


def _all_pairs(left: Floats, right: Floats) -> Floats:
    """Sums over the rows: by left limb, right limb, and pair of monomials."""
    sums = left.reshape(-1, left.shape[2]) @ right.reshape(-1, right.shape[2]).T
    sums = sums.reshape(*left.shape[:2], *right.shape[:2]).transpose(1, 3, 0, 2)
    return np.asarray(sums.reshape(left.shape[1], right.shape[1], -1))
