"""Base-2 logarithms and powers of whole arrays, with a proved error and no limit on the range.

libm promises no error bound, so these are series in +, × and ÷.
docs/internals/lewis-weights.md derives the bounds.
"""

import math
from collections.abc import Sequence
from typing import Any

import numpy as np
from gmpy2 import mpq

from exact.core import balls, rounding
from exact.core.block import Array, Block, Floats

# The relative error of `exp2`.
EXP2_ERROR = 2.0**-46

_LN2 = 0.6931471805599453
_ATANH = [1 / (2 * k + 1) for k in range(10, -1, -1)]
_EXP = [1 / math.factorial(k) for k in range(14, -1, -1)]


def slack(logs: Any) -> float:
    """Bounds the error of logarithms from here, and of four more roundings of values that large."""
    return 2.0**-46 + 2.0**-50 * float(np.abs(logs).max(initial=0))


def log2(values: Floats, exponents: Array | int = 0) -> Floats:
    """log₂(values · 2^exponents) within `slack`, for positive finite values."""
    mantissas, own = np.frexp(values)
    low = mantissas < 0.7071
    mantissas = mantissas * (1 + low)
    ratio = (mantissas - 1) / (mantissas + 1)
    series = ratio * np.polyval(_ATANH, ratio * ratio) * (2 / _LN2)
    return np.asarray(series + (own.astype(np.int64) - low + exponents))


def exp2(logs: Floats) -> tuple[Floats, Array]:
    """2^logs as mantissas, each within `EXP2_ERROR`, and whole exponents."""
    whole = np.rint(logs)
    return np.asarray(np.polyval(_EXP, (logs - whole) * _LN2)), whole.astype(np.int64)


def log2_of(numbers: Sequence[Any]) -> Floats:
    """log₂ within `slack`, for positive exact scalars of any size."""
    if not numbers:
        return np.zeros(0)
    tops, high = split(np.array([int(x.numerator) for x in numbers], object))
    bottoms, low = split(np.array([int(x.denominator) for x in numbers], object))
    return log2(tops / bottoms, high - low)


def log2_sum(logs: Floats) -> tuple[Floats, float]:
    """log₂ of the sums of 2^logs along the first axis, and a bound on its error."""
    top = np.ceil(logs.max(axis=0))
    terms, shifts = exp2(np.maximum(logs - top, -200))
    total = log2(np.ldexp(terms, shifts.astype(np.int32)).sum(axis=0)) + top
    return total, 4 * slack(logs) + 2 * rounding.gamma(len(logs) + 128)


def writable(logs: Floats) -> Floats:
    """`logs`, unless their powers of 2 would fill the memory."""
    sizes = np.abs(logs)
    if not (sizes.max(initial=0) < 2**25 and sizes.sum() < 2**32):
        raise ArithmeticError("the numbers are too long to write down")
    return logs


def rationals(logs: Floats) -> list[mpq]:
    """2^logs within `EXP2_ERROR`, each with at most 53 significant bits."""
    mantissas, exponents = exp2(writable(logs))
    return dyadic(np.ldexp(mantissas, 53).astype(np.int64), exponents - 53)


def dyadic(mantissas: Array, exponents: Array) -> list[mpq]:
    """Each whole mantissa times 2 to its exponent."""
    pairs = zip(mantissas.tolist(), (-exponents).tolist(), strict=True)
    return [mpq(m, 1 << shift) if shift > 0 else mpq(m << -shift) for m, shift in pairs]


def above(log: float) -> mpq:
    """A rational a little above 2^log."""
    return rationals(np.array([log + 2 * slack(log)]))[0]


def below(log: float) -> mpq:
    return rationals(np.array([log - 2 * slack(log)]))[0]


def power_above(base: mpq | int, exponent: mpq) -> mpq:
    """base^exponent for a positive base, rounded up to about 40 bits."""
    with balls.precision(64):
        return rounding.round_up(balls.ends(balls.ball(base) ** balls.ball(exponent))[1], 40)


def split(values: Array) -> tuple[Floats, Array]:
    """Integers or floats as mantissas in ±[1/2, 1) or 0, within two roundings, and exponents."""
    try:
        floats, shifts = values.astype(np.float64), np.array(0)
    except OverflowError:
        pairs = np.array([rounding.split(x) for x in values.ravel().tolist()])
        floats = pairs[:, 0].reshape(values.shape)
        shifts = pairs[:, 1].astype(np.int64).reshape(values.shape)
    mantissas, exponents = np.frexp(floats)
    return mantissas, exponents.astype(np.int64) + shifts


def shifted_rows(rows: Block, exponents: Array) -> Block:
    """Each row times 2 to its exponent, exactly."""
    whole, lowest = rows.integral(), int(exponents.min(initial=0))
    shifts = (exponents - lowest)[:, None]
    if whole.holds_objects or whole.peak.bit_length() + int(shifts.max(initial=0)) > 62:
        values = whole.values.astype(object) << shifts.astype(object)
        return Block.of_integers(values, whole.denominator << -lowest)
    return Block(whole.values << shifts, whole.denominator << -lowest)
