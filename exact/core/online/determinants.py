"""det(G + a₁a₁ᵀ + … + aᵢaᵢᵀ) for every i, from which the exact online scores follow."""

import math
from functools import cache
from itertools import pairwise

import numpy as np
from gmpy2 import invert, is_prime, mpq, mpz

from exact.core.block import Array, Block, Floats
from exact.core.echelon import centred
from exact.core.gram import determinant, solve
from exact.core.products import gram_of, product
from exact.core.whitener import float_whitener

_MAX_KERNEL_ROWS = 32
_MIN_MODULAR_ROWS = 12
# Past this many bits the residues of the input cost more than FLINT's determinants.
_MAX_MODULAR_BITS = 30_000
_WORKSPACE_ENTRIES = 2**20


def running_scores(core: Block, rows: Block) -> list[mpq]:
    """Each row's uncapped score against the positive definite `core` plus the rows before it."""
    if len(core) == 0:
        return [mpq(0)] * len(rows)
    if 4 * len(rows) < len(core) and len(rows) <= _MAX_KERNEL_ROWS:
        return _kernel_pivots(core, rows)
    core, rows = core.integral(), rows.integral()
    scale = rows.denominator * core.denominator // math.gcd(core.denominator, rows.denominator**2)
    core, rows = core.times(scale**2).reduced(), rows.times(scale).reduced()
    return [mpq(after - before, before) for before, after in pairwise(running(core, rows))]


def capped_pivot_scores(kernel: Block) -> list[mpq]:
    """min(pivot − 1, 1) for each pivot of a positive definite matrix."""
    capped = [False] * len(kernel)
    if len(kernel) and (whitener := float_whitener(kernel)) is not None:
        # T is triangular, so the pivots of TᵀKT, all over 1 − δ, are those of K times Tᵢᵢ².
        scales = zip(whitener.transform.diagonal(), whitener.exponents.tolist(), strict=True)
        capped = [2 * (mpq(t) / mpq(2) ** e) ** 2 <= 1 - mpq(whitener.delta) for t, e in scales]
    minor = cache(lambda order: determinant(kernel[:order, :order]))
    one = mpq(1)
    return [one if sure else min(minor(i + 1) / minor(i) - 1, one) for i, sure in enumerate(capped)]


def _kernel_pivots(core: Block, rows: Block) -> list[mpq]:
    """For a few rows, one solve is cheaper: 1 + ℓᵢ are the pivots of I + A·core⁻¹·Aᵀ."""
    kernel = np.array(product(rows, solve(core, rows.T)).fractions(), object)
    scores = []
    for _ in range(len(rows)):
        scores.append(kernel[0, 0])
        kernel = kernel[1:, 1:] - np.outer(kernel[1:, 0] / (1 + kernel[0, 0]), kernel[0, 1:])
    return scores


def running(core: Block, rows: Block) -> list[mpz]:
    """The determinant of the integer matrix `core`, and its value after each integer row."""
    # Hadamard's inequality bounds the last determinant, and no earlier one is larger.
    diagonal = (core + gram_of(rows)).values.diagonal().tolist()
    bits = math.prod(diagonal).bit_length()
    if len(rows) < _MIN_MODULAR_ROWS or bits > _MAX_MODULAR_BITS:
        return running_plain(core, rows)
    height = min(max(len(core), 16), len(rows))
    primes = _primes((53 - (len(core) + height - 1).bit_length()) // 2, -(-bits // 64) * 64)
    step = height * max(_WORKSPACE_ENTRIES // (len(primes) * (len(core) + height) ** 2), 1)
    found: list[mpz] = []
    for start in range(0, len(rows), step):
        part = rows[start : start + step]
        try:
            found[-1:] = _running_modular(core, part, primes, height)
        except ZeroDivisionError:  # a prime divides a minor
            found[-1:] = running_plain(core, part)
        core += gram_of(part)
    return found


def running_plain(core: Block, rows: Block) -> list[mpz]:
    """The definition: one determinant a row."""
    matrix = core.numerators()
    found = [mpz(int(matrix.det()))]
    for i in range(len(rows)):
        row = rows[i : i + 1].numerators()
        matrix += row.transpose() * row
        found.append(mpz(int(matrix.det())))
    return found


def _running_modular(core: Block, rows: Block, primes: tuple[int, ...], height: int) -> list[mpz]:
    """The leading minors of [[G, Aᵀ], [A, −I]] are the determinants, with alternating signs.

    Each slab of `height` rows and each prime is a lane, and all lanes are eliminated at once.
    """
    rank, count, slabs = len(core), len(rows), -(-len(rows) // height)
    moduli = np.array(primes, np.float64)
    padded = Block.stack([rows, Block.zeros(slabs * height - count, rank)], rank)
    residues = _residues(padded, primes).reshape(len(primes), slabs, height, rank)
    minors = np.empty((len(primes), slabs, rank + height))
    group = max(4 * _WORKSPACE_ENTRIES // (slabs * (rank + height) ** 2), 1)
    for first in range(0, len(primes), group):
        some = slice(first, first + group)
        lanes = _bordered(_residues(core, primes[some]), residues[some], moduli[some])
        found = _leading_minors(lanes, np.repeat(moduli[some], slabs)[:, None])
        minors[some] = found.reshape(-1, slabs, rank + height)
    signed = (minors[:, :, rank:] * (-1.0) ** np.arange(1, height + 1)).reshape(len(primes), -1)
    return _chinese_remainders(
        np.hstack([minors[:, 0, rank - 1 : rank], signed[:, :count]]), primes
    )


def _bordered(core: Floats, rows: Floats, moduli: Floats) -> Floats:
    """The upper triangle of each lane's [[G, Aᵀ], [A, −I]], with G the Gram matrix so far."""
    primes, slabs, height, rank = rows.shape
    lanes = np.zeros((primes, slabs, rank + height, rank + height))
    lanes[:, :, :rank, rank:] = rows.swapaxes(2, 3)
    lanes[:, :, rank:, rank:] = -np.eye(height)
    lanes[:, :, :rank, :rank] = core[:, None]
    if slabs > 1:
        added = centred(rows[:, :-1].swapaxes(2, 3) @ rows[:, :-1], moduli[:, None, None, None])
        lanes[:, 1:, :rank, :rank] += np.cumsum(added, axis=1)
    return lanes.reshape(-1, rank + height, rank + height)


def _leading_minors(lanes: Floats, moduli: Floats) -> Floats:
    """LDLᵀ in place, a row at a time, so that each entry is reduced only once."""
    count, size, _ = lanes.shape
    inverses, minors = np.empty((count, size)), np.empty((count, size))
    primes = [mpz(int(p)) for p in moduli[:, 0]]
    minor = np.ones((count, 1))
    for j in range(size):
        multipliers = centred(lanes[:, :j, j] * inverses[:, :j], moduli)
        known = (multipliers[:, None, :] @ lanes[:, :j, j:])[:, 0]
        lanes[:, j, j:] = row = centred(lanes[:, j, j:] - known, moduli)
        pivots = row[:, 0].astype(np.int64).tolist()
        inverses[:, j] = list(map(int, map(invert, pivots, primes)))
        minors[:, j : j + 1] = minor = centred(minor * row[:, :1], moduli)
    return minors


def _residues(block: Block, primes: tuple[int, ...]) -> Floats:
    moduli = np.array(primes, np.float64)[:, None, None]
    if block.peak <= 2**52:
        return centred(block.values.astype(np.float64)[None], moduli)
    return centred(np.array([block.values % p for p in primes], np.float64), moduli)


def _chinese_remainders(residues: Array, primes: tuple[int, ...]) -> list[mpz]:
    modulus, units = _units(primes)
    return [total % modulus for total in residues.T.astype(np.int64).astype(object) @ units]


@cache
def _units(primes: tuple[int, ...]) -> tuple[mpz, Array]:
    """The primes' product, and for each the number that is 1 modulo it and 0 modulo the rest."""
    modulus = mpz(math.prod(primes))
    return modulus, np.array([modulus // p * invert(modulus // p, p) for p in primes], object)


@cache
def _primes(bits: int, total_bits: int) -> tuple[int, ...]:
    """The largest primes under 2^bits, as many as make their product pass 2^total_bits."""
    found, modulus, candidate = [], 1, 2**bits - 1
    while modulus.bit_length() <= total_bits:
        if is_prime(candidate):
            found.append(candidate)
            modulus *= candidate
        candidate -= 2
    return tuple(found)
