"""A sketch's state as strict JSON. What JSON cannot hold is text behind a letter and a colon."""

import math
from typing import Any

from gmpy2 import mpq, mpz

from proofs_checks.base.errors import InputError
from proofs_checks.inputs.options import ReadOptions
from proofs_checks.inputs.stored import parse_exact


def encode(value: Any) -> Any:
    if isinstance(value, mpq):
        return str(value)
    if isinstance(value, list):
        return list(map(encode, value))
    if isinstance(value, dict) and all(isinstance(key, str) for key in value):
        return {key: encode(item) for key, item in value.items()}
    if isinstance(value, str):
        return f"s:{value}"
    if isinstance(value, float):
        return float(value) if math.isfinite(value) else f"f:{float(value)}"
    if value is None or isinstance(value, int):
        return value if value is None or abs(value) <= 2**53 else f"i:{mpz(value)}"
    raise TypeError(f"a state cannot hold a value of type {type(value).__name__}")


def decode(data: Any, where: str, options: ReadOptions) -> Any:
    if isinstance(data, list):
        return [decode(item, where, options) for item in data]
    if isinstance(data, dict):
        return {key: decode(item, where, options) for key, item in data.items()}
    if not isinstance(data, str):
        return data
    if data.startswith("s:"):
        return data[2:]
    if data in ("f:inf", "f:-inf", "f:nan"):
        return float(data[2:])
    # An exponent would let a short file stand for a huge state.
    if "e" in data.lower() or "d" in data.lower():
        raise InputError(f"{where}: {data[:40]!r} is not an integer or a fraction")
    number = parse_exact(data.removeprefix("i:"), where, options)
    return int(number) if data.startswith("i:") else number
