"""Between rationals and Arb's balls."""

import threading
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from flint import arb, ctx, fmpq
from gmpy2 import mpq

from exact.core.modes import require_default_mode

_PRECISION_LOCK = threading.RLock()


@contextmanager
def precision(bits: int) -> Iterator[None]:
    """All threads share Arb's precision, so they take turns to set it and to put it back."""
    require_default_mode()
    with _PRECISION_LOCK:
        before, ctx.prec = ctx.prec, bits
        try:
            yield
        finally:
            ctx.prec = before


def ball(number: Any) -> arb:
    """An exact scalar as a ball at the present precision."""
    return arb(fmpq(int(number.numerator), int(number.denominator)))


def ends(number: arb) -> tuple[mpq, mpq]:
    """The exact ends of a finite ball."""
    middle, radius = (_dyadic(*part.man_exp()) for part in (number.mid(), number.rad()))
    return middle - radius, middle + radius


def _dyadic(mantissa: Any, exponent: Any) -> mpq:
    return int(mantissa) * mpq(2) ** int(exponent)
