"""Whatever a user calls a number, as the rational that it stands for."""

import numbers
import re
from decimal import Decimal
from typing import Any

import numpy as np
from gmpy2 import mpq, mpz

from exact.core.modes import require_default_mode

# A few characters of text can name a number that fills the memory.
MAX_EXPONENT = 100_000

_DECIMAL = re.compile(r"([+-]?)(?=\.?\d)(\d*)(?:\.(\d*))?(?:[eE]([+-]?\d{1,20}))?", re.ASCII)
_FRACTION = re.compile(r"([+-]?\d+)/(0*[1-9]\d*)", re.ASCII)


def rational(value: Any) -> mpq:
    """A float means its exact binary value, and text means the number as typed."""
    if isinstance(value, int | np.integer | np.bool_) and not isinstance(value, np.timedelta64):
        return mpq(int(value))
    if isinstance(value, str | Decimal):
        return _parse(str(value).strip())
    if isinstance(value, numbers.Rational) and not isinstance(value, np.timedelta64):
        return mpq(int(value.numerator), int(value.denominator))
    if hasattr(value, "as_integer_ratio"):
        require_default_mode()
        try:
            numerator, denominator = value.as_integer_ratio()
        except (ValueError, OverflowError):
            raise ValueError(f"{value} is not a finite number") from None
        return mpq(int(numerator), int(denominator))
    if getattr(value, "is_Float", False):  # sympy's binary floats
        sign, mantissa, exponent, _ = value._mpf_
        return (-1) ** sign * int(mantissa) * mpq(2) ** exponent
    if type(value).__name__ in ("fmpz", "fmpq"):
        return mpq(int(value.numerator), int(value.denominator))
    raise ValueError(f"{repr(value)[:40]} is not a real, rational number")


def _parse(text: str) -> mpq:
    if match := _FRACTION.fullmatch(text):
        return mpq(mpz(match[1].lstrip("+"), 10), mpz(match[2], 10))
    if not (match := _DECIMAL.fullmatch(text)):
        raise ValueError(f"{text[:40]!r} is not a finite number")
    sign, whole, decimals, exponent = match.groups("")
    if abs(int(exponent or 0)) > MAX_EXPONENT:
        raise ValueError(f"the exponent of {text[:40]!r} is past ±{MAX_EXPONENT}")
    size = mpz(whole + decimals, 10) * mpq(10) ** (int(exponent or 0) - len(decimals))
    return -size if sign == "-" else size
