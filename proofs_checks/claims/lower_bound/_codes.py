"""Dual BCH codes as ±1 vectors of length d = 2ᵏ − 1. With two terms and an odd k, Gold's codes."""

import numpy as np

from exact.core.block import Array
from proofs_checks.claims.common.finding import Inequality

# For each k, an a for which xᵏ + xᵃ + 1 is primitive over GF(2).
_TAPS = {3: 1, 4: 1, 5: 2, 6: 1, 7: 1}


def dual_bch(k: int, terms: int) -> Array:
    """The 2^(k·terms) words (−1)^Tr(c₁x + c₃x³ + …). Word i times word j is word i XOR j."""
    d, bits = 2**k - 1, [1] + [0] * (k - 1)
    while len(bits) < d:
        bits.append(bits[-k] ^ bits[_TAPS[k] - k])
    signs, words = 1 - 2 * np.array(bits, np.int8), np.ones((1, d), np.int8)
    for power in range(1, 2 * terms, 2):
        for shift in range(k):
            words = np.vstack([words, words * signs[(shift + power * np.arange(d)) % d]])
    return words


def is_group(words: Array) -> Inequality:
    """That word i times word j is word i XOR j, so that word 0 stands for every other."""
    places = np.arange(len(words))
    bits = [1 << k for k in range(len(words).bit_length() - 1)]
    broken = [bit for bit in bits if not np.array_equal(words * words[bit], words[places ^ bit])]
    faults = len(broken) + int(np.count_nonzero(np.abs(words) != 1))
    return Inequality("the words are a group of ±1 vectors", faults, "=", 0)


def coherence(words: Array) -> int:
    """μ, the largest |⟨s, t⟩| of two words of a group: ⟨s, t⟩ is the sum of a third word."""
    return int(np.abs(words[1:].sum(axis=1, dtype=np.int64)).max())


def alices_set(count: int, seed: int) -> Array:
    """Which of `count` indices Alice holds: a random half."""
    return np.random.default_rng(seed).permutation(count) < count // 2
