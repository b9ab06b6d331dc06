"""Entrywise products of long numbers, without a Python integer for each of them.

A number is a sum of limbs, the k-th worth 2^(22k) and at most 2²¹ in magnitude. So 2¹¹ products of
two limbs add up in float64 without rounding, in any order.
"""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

import numpy as np
from gmpy2 import mpq

from exact.core.block import Array, Block, Floats
from exact.core.products import limbs_of

WIDTH = 22
MOST_TERMS = 2**11
_BASE = 2.0**WIDTH


@dataclass(frozen=True)
class Limbs:
    """`parts[k, j, i]` is limb k of the entry in row i and column j, counted in `unit`s."""

    parts: Floats
    unit: mpq

    @staticmethod
    def of(block: Block) -> Limbs | None:
        """None if the entries are too long, or too far apart in size."""
        if (digits := limbs_of(block.dense(), WIDTH)) is None:
            return None
        parts = np.array([part.T for part in digits.parts], order="C")
        unit = mpq(2) ** digits.exponent / block.denominator
        # Floats are cut from the top, so the lowest limbs may all end in zeros.
        bits = int(np.bitwise_or.reduce(parts[0].astype(np.int64), axis=None))
        if len(parts) > 1 and (common := bits & -bits):
            lowest, parts, unit = parts[0] / common, parts[1:] * (_BASE / common), unit * common
            parts[0] += lowest
        return Limbs(balanced(parts), unit)

    def __len__(self) -> int:
        return len(self.parts)

    def rows(self, which: Any) -> Limbs:
        return Limbs(self.parts[:, :, which], self.unit)

    def columns(self, which: Any) -> Limbs:
        return Limbs(self.parts[:, which], self.unit)

    def __mul__(self, other: Limbs) -> Limbs:
        """Entry by entry. `other` may have just one column."""
        places = np.zeros((len(self) + len(other), *self.parts.shape[1:]))
        for k, place in enumerate(places[:-1]):
            low, high = max(k + 1 - len(other), 0), min(k + 1, len(self))
            theirs = other.parts[k + 1 - high : k + 1 - low][::-1]
            np.einsum("k...,k...->...", self.parts[low:high], theirs, out=place)
        return Limbs(balanced(places), self.unit * other.unit)


def balanced(places: Floats) -> Floats:
    """Σ places[k]·2^(22k) as limbs, for integers of at most 2⁵². `places` is overwritten."""
    carry = np.zeros(places.shape[1:])
    for place in places:
        place += carry
        np.rint(np.multiply(place, 1 / _BASE, out=carry), out=carry)
        place -= carry * _BASE
    if carry.any():
        return np.concatenate([places, balanced(carry[None])])
    while len(places) > 1 and not places[-1].any():
        places = places[:-1]
    return places


def integers(places: Array) -> Array:
    """Σ places[k]·2^(22k) as Python integers, from int64 places of at most 2⁶²."""
    flat = places.reshape(len(places), -1)
    # After three more places, all that is left to carry is the sign.
    count = len(flat) + 3
    words = np.zeros((count * WIDTH // 64 + 2, flat.shape[1]), "<u8")
    carry = np.zeros(flat.shape[1], np.int64)
    for k in range(count):
        carry = carry + flat[k] if k < len(flat) else carry
        limb, carry = (carry & (2**WIDTH - 1)).view(np.uint64), carry >> WIDTH
        word, offset = divmod(k * WIDTH, 64)
        words[word] |= limb << offset
        if offset + WIDTH > 64:
            words[word + 1] |= limb >> (64 - offset)
    word, offset = divmod(count * WIDTH, 64)
    words[word] |= carry.view(np.uint64) << offset
    words[word + 1 :] = carry.view(np.uint64)
    packed = np.ascontiguousarray(words.T).view(f"V{8 * len(words)}").ravel().tolist()
    values = (int.from_bytes(each, "little", signed=True) for each in packed)
    return np.fromiter(values, object, len(packed)).reshape(places.shape[1:])
