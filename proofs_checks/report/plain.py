"""Any result as strict JSON, in which exact numbers are text that `Fraction` parses."""

import json
import math
import numbers
from collections.abc import Mapping
from dataclasses import fields, is_dataclass
from typing import Any

import numpy as np
from gmpy2 import mpq

# The version of the JSON that the commands print.
SCHEMA = 1


def plain(value: Any) -> Any:
    """Counts and indices stay numbers. A float that is not finite becomes null."""
    if isinstance(value, np.ndarray | np.generic):
        value = value.tolist()
    if value is None or isinstance(value, bool):
        return value
    if isinstance(value, str):
        return str(value)
    if isinstance(value, float):
        return value if math.isfinite(value) else None
    if isinstance(value, int) and abs(value) <= 2**53:
        return value
    if isinstance(value, numbers.Rational):
        # GMP writes any length, where Python stops at 4,300 digits.
        return str(mpq(int(value.numerator), int(value.denominator)))
    if is_dataclass(value):
        return {f.name: plain(getattr(value, f.name)) for f in fields(value) if f.repr}
    if isinstance(value, Mapping):
        return {str(key): plain(item) for key, item in value.items()}
    return [plain(item) for item in value]


def json_text(data: Any) -> str:
    return json.dumps(data, indent=1, allow_nan=False) + "\n"
