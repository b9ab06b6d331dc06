"""Bounded reading of what this program stores: certificates, baselines and sketches."""

import json
import os
from typing import Any

from gmpy2 import mpq

from exact.core.scalars import rational
from proofs_checks.errors import InputError
from proofs_checks.inputs.options import DEFAULTS, ReadOptions


def load_json(path: str | os.PathLike[str], options: ReadOptions = DEFAULTS) -> Any:
    try:
        with open(path, "rb") as file:
            return json.loads(file.read(options.max_loaded_mb * 2**20))
    except (OSError, ValueError, RecursionError) as error:
        raise InputError(f"{path}: {error}") from None


def parse_exact(text: Any, where: str, options: ReadOptions = DEFAULTS) -> mpq:
    if not isinstance(text, str) or len(text) > 100 * options.max_digits:
        raise InputError(f"{where}: expected an exact number, written as text")
    try:
        return rational(text)
    except ValueError as error:
        raise InputError(f"{where}: {error}") from None
