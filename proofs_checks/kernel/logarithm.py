"""Decides value ≤ log₂(ratio), the form of every headline bound."""

from collections.abc import Callable

import gmpy2
from gmpy2 import mpq

from proofs_checks.kernel.floats import Ends

# Bounds on a number, which may be narrower when more bits are asked for.
Enclosed = Callable[[int], Ends]


def under_logarithm(value: Enclosed, ratio: Enclosed, precision: int) -> bool | None:
    """None if that many bits do not decide it."""
    bits = 64
    while True:
        (low, high), (least, most) = value(bits), ratio(bits)
        if high <= _log2(least, bits, gmpy2.RoundDown):
            return True
        if low > _log2(most, bits, gmpy2.RoundUp):
            return False
        if bits >= precision:
            return None
        bits = min(4 * bits, precision)


def _log2(number: mpq, bits: int, direction: int) -> mpq:
    """MPFR rounds both steps in that direction. Its context belongs to the thread."""
    with gmpy2.context(precision=bits, round=direction):
        return mpq(gmpy2.log2(gmpy2.mpfr(number)))
