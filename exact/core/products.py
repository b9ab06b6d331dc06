"""Exact matrix products through float64 BLAS.

Integers whose absolute products sum to at most 2⁵³ multiply and add without rounding, in any
order. Longer numbers are cut into limbs that are short enough. FLINT takes what is left.
"""

import math
from dataclasses import dataclass, replace
from itertools import combinations_with_replacement, pairwise
from typing import Any

import numpy as np
from numpy.typing import NDArray

from exact.core.block import WORD_BITS, Array, Block

MAX_LIMBS = 24


@dataclass(frozen=True)
class Digits:
    """The matrix 2^exponent · Σ parts[k] · 2^(width·k), with integers in each part."""

    parts: list[Array]
    width: int
    exponent: int = 0


def product(left: Block, right: Block) -> Block:
    """left · right."""
    if left.columns <= 1:
        return _outer_product(left.integral(), right.integral())
    digits = _product_digits(left, right)
    if digits is None:
        left, right = left.dense().integral(), right.integral()
        whole = Block.of_flint(left.numerators() * right.numerators())
        return Block(whole.values, left.denominator * right.denominator)
    return _assembled(digits, left.denominator * right.denominator)


def gram_of(rows: Block) -> Block:
    """rowsᵀ · rows."""
    rows = rows.integral() if len(rows) == 1 else rows.dense().narrowed()
    if len(rows) > 1 and not rows.holds_floats and len(rows) * rows.peak**2 <= 2**53:
        floats = rows.values.astype(np.float64)
        return Block((floats.T @ floats).astype(np.int64), rows.denominator**2)
    if len(rows) <= 1 or rows.holds_objects or (digits := _gram_digits(rows)) is None:
        return product(rows.T, rows)
    upper = ~np.tri(rows.columns, k=-1, dtype=bool)
    half = replace(digits, parts=[part[upper][None] for part in digits.parts])
    found = _assembled(half, rows.denominator**2)
    values = np.empty(upper.shape, found.values.dtype)
    values[upper] = values.T[upper] = found.values[0]
    return Block(values, found.denominator)


def congruence(matrix: Block, transform: Block) -> Block:
    """transformᵀ · matrix · transform."""
    return product(transform.T, product(matrix, transform))


def rows_not_killed(left: Block, right: Block) -> NDArray[np.bool_]:
    """Which rows of left · right are not zero, without building its long entries."""
    if 0 < np.count_nonzero(used := right.nonzero_rows()) <= len(right) // 2:
        left, right = left[:, used], right[used]
    if not _limbs_pay(left, right):
        return product(left, right).nonzero_rows()
    left, right = left.narrowed(), right.narrowed()
    width = _width(left, right)
    if (rights := limbs_of(right, width)) is None:
        return product(left, right).nonzero_rows()
    stacked = np.concatenate([limb.T for limb in rights.parts])
    found: list[Any] = [np.zeros(0, bool)]
    for part in left.slices() if left.holds_floats else [left]:
        if (lefts := limbs_of(part, width)) is None:
            found.append(product(part, right).nonzero_rows())
            continue
        shape = len(rights.parts), right.columns, len(part)
        terms = [(stacked @ limb.T).reshape(shape) for limb in lefts.parts]
        found.append(_not_cancelling(terms, width).any(axis=0))
    return np.concatenate(found)


def squared_length_digits(rows: Block) -> Digits | None:
    """The squared lengths of the rows of `values`, or None where they take too many limbs.

    The digits are those of ordinary notation, so lengths compare as their digits do from the top.
    """
    width = half_width(rows.columns)
    if rows.holds_objects or (limbs := limbs_of(rows, width)) is None:
        return None
    digits = np.zeros((2 * len(limbs.parts) + 1, len(rows)), np.int64)
    for (i, left), (j, right) in combinations_with_replacement(enumerate(limbs.parts), 2):
        digits[i + j] += np.einsum("ij,ij->i", left, right).astype(np.int64) << (i != j)
    for lower, higher in pairwise(digits):
        higher += lower >> width
        lower &= (1 << width) - 1
    return Digits(list(digits), width, 2 * limbs.exponent)


def half_width(terms: int) -> int:
    """The bits that both factors may have, for that many products to add without rounding."""
    return (53 - (terms - 1).bit_length()) // 2


def _not_cancelling(terms: list[Array], width: int) -> NDArray[np.bool_]:
    """Where Σ terms[i][j] · 2^(width·(i + j)) is not zero."""
    if len(terms) == len(terms[0]) == 1:
        return np.asarray(terms[0][0] != 0)
    digits = np.zeros((len(terms) + len(terms[0]) - 1, *terms[0].shape[1:]), np.int64)
    for i, term in enumerate(terms):
        digits[i : i + len(term)] += term.astype(np.int64)
    for lower, higher in pairwise(digits):
        higher += lower >> width
    digits[:-1] &= (1 << width) - 1
    return np.asarray(digits.any(axis=0))


def _outer_product(left: Block, right: Block) -> Block:
    values, denominator = left.dense().values, left.denominator * right.denominator
    if left.peak.bit_length() + right.peak.bit_length() > WORD_BITS:
        values = values.astype(object)
    if left.columns == 0:
        return Block.zeros(len(left), right.columns)
    return Block(values * right.values, denominator)


def _product_digits(left: Block, right: Block) -> Digits | None:
    """The product of the two `values`, or None where limbs would be slower than FLINT."""
    if not _limbs_pay(left, right):
        return None
    left, right = left.narrowed(), right.narrowed()
    width = _width(left, right)
    lefts, rights = limbs_of(left, width), limbs_of(right, width)
    if lefts is None or rights is None:
        return None
    if len(lefts.parts) == 1:
        parts = [lefts.parts[0] @ limb for limb in rights.parts]
    else:
        count = len(lefts.parts) + len(rights.parts) - 1
        parts = [np.zeros((len(left), right.columns), np.int64) for _ in range(count)]
        for i, left_limb in enumerate(lefts.parts):
            for j, right_limb in enumerate(rights.parts):
                parts[i + j] += (left_limb @ right_limb).astype(np.int64)
    return Digits(parts, width, lefts.exponent + rights.exponent)


def _gram_digits(rows: Block) -> Digits | None:
    """Each pair of limbs is multiplied once, on the rows in which both have something."""
    width = half_width(len(rows))
    if (limbs := limbs_of(rows, width)) is None:
        return None
    parts = np.zeros((2 * len(limbs.parts) - 1, rows.columns, rows.columns), np.int64)
    for i, lower in enumerate(limbs.parts):
        # The lowest limb of floats has only the tails of a few tiny entries.
        live = lower.any(axis=1)
        some = live if 2 * np.count_nonzero(live) < len(rows) else slice(None)
        lower = lower[some]
        parts[2 * i] += (lower.T @ lower).astype(np.int64)
        for j in range(i + 1, len(limbs.parts)):
            mixed = (lower.T @ limbs.parts[j][some]).astype(np.int64)
            parts[i + j] += mixed + mixed.T
    return Digits(list(parts), width, 2 * limbs.exponent)


def _assembled(digits: Digits, denominator: int) -> Block:
    """Python's integers are slow, so the digits are first packed into as few words as hold them."""
    parts, width = [part.astype(np.int64) for part in digits.parts], digits.width
    for lower, higher in pairwise(parts):
        higher += lower >> width
        lower &= (1 << width) - 1
    values, step = parts.pop(), WORD_BITS // width
    while parts:
        packed, parts = parts[-step:], parts[:-step]
        word = sum(part << (width * k) for k, part in enumerate(packed))
        values = (values.astype(object) << (width * len(packed))) + word
    whole = Block.of_integers(values)
    if digits.exponent > 0:
        whole = whole.times(1 << digits.exponent)
    return Block(whole.values, denominator << max(-digits.exponent, 0))


def _limbs_pay(left: Block, right: Block) -> bool:
    larger = left if len(left) >= right.columns else right
    return not (larger.holds_objects or (left.holds_objects and right.holds_objects))


def _width(left: Block, right: Block) -> int:
    """The bits of a limb. A short operand stays whole and leaves the rest to the other."""
    room, bits = 53 - (left.columns - 1).bit_length(), min(_bits(left), _bits(right))
    return room - int(bits) if bits <= room // 2 else room // 2


def _bits(block: Block) -> float:
    return math.inf if block.holds_floats else int(block.peak.bit_length())


def limbs_of(block: Block, width: int) -> Digits | None:
    """`values` as float64 limbs of magnitude at most 2^width."""
    values = block.stored
    if block.holds_floats:
        parts: list[Any] = []
        exponent = math.frexp(block.peak)[1]
        with np.errstate(under="ignore"):
            while len(parts) <= MAX_LIMBS and (not parts or values.any()):
                exponent -= width
                limb = _times_power(values, -exponent)
                parts.insert(0, np.trunc(limb, out=limb))
                taken = _times_power(limb, exponent)
                values = np.subtract(values, taken, out=taken)
    else:
        exponent, count = 0, max(-(-block.peak.bit_length() // width), 1)
        if count > MAX_LIMBS:
            return None
        parts = [(values >> (width * k)) & ((1 << width) - 1) for k in range(count - 1)]
        parts.append(values >> (width * (count - 1)) if parts else values)
    if len(parts) > MAX_LIMBS:
        return None
    limbs = [block.shaped(part.astype(np.float64, copy=False)) for part in parts]
    return Digits(limbs, width, exponent)


def _times_power(values: Array, exponent: int) -> Array:
    """`np.ldexp`, which is ten times slower than the product where that gives the same."""
    return values * 2.0**exponent if abs(exponent) < 1023 else np.ldexp(values, exponent)
