"""Irrational row scales, held as base-2 logarithms and rounded up to 21 bits where they are used.

So a scale's length never grows, however many steps have multiplied it.
"""

import numpy as np
from gmpy2 import mpq

from exact.core.block import Array, Block, Floats
from exact.core.lewis import logarithms

_BITS = 20
# No scale is more than this factor above the number that it stands for.
ROUNDING = 1 + mpq(1, 2**18)


def scales_of(logs: Floats) -> list[mpq]:
    distinct, which = np.unique(logs, return_inverse=True)
    scales = logarithms.dyadic(*_rounded(distinct))
    return [scales[k] for k in which.tolist()]


def float_scales(logs: Floats) -> Floats:
    """`scales_of`, for logarithms within ±1000."""
    mantissas, exponents = _rounded(logs)
    return np.asarray(np.ldexp(mantissas, exponents.astype(np.int32)))


def shared_fractions(rows: Block) -> list[list[mpq]]:
    """`rows.fractions()` with one object for equal entries, which long tables are full of."""
    distinct, which = np.unique(rows.values, return_inverse=True)
    if rows.holds_floats:
        mantissas, exponents = np.frexp(distinct)
        entries = logarithms.dyadic(np.ldexp(mantissas, 53).astype(np.int64), exponents - 53)
    else:
        [entries] = Block(distinct[None], rows.denominator).fractions()
    return list(np.fromiter(entries, object)[which].reshape(rows.values.shape).tolist())


def scaled(rows: Block, logs: Floats) -> Block:
    """Each row times its scale."""
    if not logs.any():
        return rows
    (mantissas, exponents), rows = _rounded(logs), rows.integral()
    if rows.peak.bit_length() + _BITS + 1 > 62:
        mantissas = mantissas.astype(object)
    stretched = Block(rows.values * mantissas[:, None], rows.denominator)
    return logarithms.shifted_rows(stretched, exponents)


def exponential_logs(draws: Floats, p: mpq) -> Floats:
    """log₂ of E^(−1/p), where E = −ln(draw) is a standard exponential variable."""
    exponentials = logarithms.log2(np.maximum(draws, 2.0**-54)) * -0.6931471805599453
    return np.asarray(logarithms.log2(exponentials) / -float(p))


def log_of(number: mpq) -> float:
    return float(logarithms.log2_of([number])[0])


def _rounded(logs: Floats) -> tuple[Array, Array]:
    # The nudge covers the errors of the logarithms and of exp2. A scale of 1 has none.
    mantissas, exponents = logarithms.exp2(logs + 2.0**-30 * (logs != 0))
    return np.ceil(np.ldexp(mantissas, _BITS)).astype(np.int64), exponents - _BITS
