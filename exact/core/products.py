"""Exact matrix products through float64 BLAS.

Integers whose absolute products sum to at most 2⁵³ multiply and add without rounding, in any
order. Longer numbers are cut into limbs that are short enough. FLINT takes what is left.
"""

import math
from dataclasses import dataclass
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
    if len(digits.parts) == 1:
        whole = Block(digits.parts[0].astype(np.int64))
    else:
        shifted = [
            part.astype(np.int64).astype(object) << (digits.width * k)
            for k, part in enumerate(digits.parts)
        ]
        whole = Block.of_integers(sum(shifted[1:], shifted[0]))
    if digits.exponent > 0:
        whole = whole.times(1 << digits.exponent)
    return Block(whole.values, left.denominator * right.denominator << max(-digits.exponent, 0))


def gram_of(rows: Block) -> Block:
    """rowsᵀ · rows."""
    if len(rows) == 1:
        rows = rows.integral()
    elif not rows.holds_floats and len(rows) * rows.peak**2 <= 2**53:
        floats = rows.values.astype(np.float64)
        return Block((floats.T @ floats).astype(np.int64), rows.denominator**2)
    return product(rows.T, rows)


def congruence(matrix: Block, transform: Block) -> Block:
    """transformᵀ · matrix · transform."""
    return product(transform.T, product(matrix, transform))


def rows_not_killed(left: Block, right: Block) -> NDArray[np.bool_]:
    """Which rows of left · right are not zero, without building its long entries."""
    digits = _product_digits(left, right)
    if digits is None:
        return product(left, right).nonzero_rows()
    rest, *higher = digits.parts
    if higher:
        carry, rest = rest.astype(np.int64), np.zeros(rest.shape, np.int64)
        for part in higher:
            rest |= carry & ((1 << digits.width) - 1)
            carry >>= digits.width
            carry += part.astype(np.int64, copy=False)
        rest |= carry
    return np.asarray(rest.any(axis=1)) if (rest != 0).any() else np.zeros(len(left), bool)


def _outer_product(left: Block, right: Block) -> Block:
    values, denominator = left.dense().values, left.denominator * right.denominator
    if left.peak.bit_length() + right.peak.bit_length() > WORD_BITS:
        values = values.astype(object)
    if left.columns == 0:
        return Block.zeros(len(left), right.columns)
    return Block(values * right.values, denominator)


def _product_digits(left: Block, right: Block) -> Digits | None:
    """The product of the two `values`, or None where limbs would be slower than FLINT."""
    larger = left if len(left) >= right.columns else right
    if larger.holds_objects or (left.holds_objects and right.holds_objects):
        return None
    left, right = left.narrowed(), right.narrowed()
    room = 53 - (left.columns - 1).bit_length()
    left_bits, right_bits = _bits(left), _bits(right)
    # A short operand stays whole and leaves the rest of the room to the other.
    shorter = int(min(left_bits, right_bits, room // 2))
    width = room - shorter if min(left_bits, right_bits) == shorter else shorter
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
                parts.insert(0, np.trunc(np.ldexp(values, -exponent)))
                values = values - np.ldexp(parts[0], exponent)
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
