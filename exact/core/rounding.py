"""Rounding with a known error: the facts on which every certified float rests.

docs/internals/filter.md derives the bounds that are built from them.
"""

import math
from typing import Any

import numpy as np
from gmpy2 import isqrt, mpq

from exact.core.block import Array, Block, Floats


def gamma(operations: int, dtype: Any = np.float64) -> float:
    """Bounds the relative error of that many roundings, so of a dot product in any order.

    A thread of BLAS may round in any direction, so one rounding errs by up to u = 2⁻⁵². This is
    twice the textbook k·u, which also covers second-order terms and the roundings made in
    evaluating a bound. Callers give up before it reaches 1/3.
    """
    return operations * (2.0**-51 if dtype is np.float64 else 2.0**-22)


def split(number: int) -> tuple[float, int]:
    """An integer as mantissa · 2^exponent, within two roundings."""
    excess = max(number.bit_length() - 64, 0)
    return float(number >> excess), excess


def scaled_floats(block: Block, exponents: Array | int) -> Floats:
    """block · 2^exponents within six roundings an entry, or underflowed, or infinite."""
    mantissa, shift = split(block.denominator)
    try:
        values, shifts = block.dense().values.astype(np.float64), np.array(-shift)
    except OverflowError:
        pairs = np.array([split(x) for x in block.values.ravel().tolist()])
        values = pairs[:, 0].reshape(block.values.shape)
        shifts = pairs[:, 1].astype(np.int64).reshape(values.shape) - shift
    # The division cannot underflow: where there is a denominator, the values are integers.
    powers = np.clip(shifts + exponents, -5000, 5000).astype(np.int32)
    with np.errstate(over="ignore", under="ignore"):
        return np.asarray(np.ldexp(values if mantissa == 1 else values / mantissa, powers))


def magnitude(number: Any) -> int:
    """An exponent e with 2^(e−2) < |number| < 2^e, for a nonzero exact scalar."""
    return int(number.numerator.bit_length() - number.denominator.bit_length()) + 1


def round_down(number: mpq, bits: int = 64) -> mpq:
    """The nearest number below with about `bits` significant bits."""
    unit = mpq(2) ** (magnitude(number) - bits)
    return math.floor(number / unit) * unit


def round_up(number: mpq, bits: int = 64) -> mpq:
    return -round_down(-number, bits)


def sqrt_down(number: mpq, bits: int = 64) -> mpq:
    """The square root where it is rational, and otherwise a little less."""
    return mpq(isqrt(number.numerator * number.denominator << 2 * bits), number.denominator << bits)


def sqrt_up(number: mpq, bits: int = 64) -> mpq:
    return number / sqrt_down(number, bits) if number else number
