"""Bounded reading of what this program stores: certificates, baselines and sketches."""

import math
import os
from dataclasses import replace
from typing import Any

from gmpy2 import mpq

from proofs_checks.inputs.files.json_text import parse_json
from proofs_checks.inputs.files.source import name_of, opened
from proofs_checks.inputs.files.text import whole_text
from proofs_checks.inputs.job import Job, shown
from proofs_checks.inputs.options import DEFAULTS, ReadOptions
from proofs_checks.inputs.table import cells

# A determinant has about as many digits as a row and a column of its matrix together.
_RESULT_DIGITS = 100


def load_json(path: str | os.PathLike[str], options: ReadOptions = DEFAULTS) -> Any:
    """Strict JSON. Only the limits of `options` apply."""
    job = Job(name_of(path), replace(options, encoding=None))

    def integer(text: str) -> int:
        _check_length(job, text)
        return cells.integer(text)

    def finite(text: str) -> float:
        if not math.isfinite(value := float(text)):
            raise job.error(f"{shown(text)} is not a finite number")
        return value

    with opened(job, path) as source:
        return parse_json(job, whole_text(job, source.file), integer, finite)


def parse_exact(text: Any, where: str, options: ReadOptions = DEFAULTS) -> mpq:
    """An integer, a fraction or a decimal, written as text. `where` starts any error message."""
    job = Job(where, options)
    if not isinstance(text, str):
        raise job.error(f"expected an exact number written as text, not {type(text).__name__}")
    _check_length(job, text)
    if not text.isascii() or any(separator in text for separator in ",' "):
        raise job.error(f"{shown(text)} is not a number")
    try:
        return mpq(*cells.parse(text, ".", replace(options, max_digits=len(text) + 1)))
    except ValueError as error:
        raise job.error(str(error)) from None


def _check_length(job: Job, text: str) -> None:
    if len(text) > (limit := _RESULT_DIGITS * job.options.max_digits):
        cause = f"a number of {len(text):,} characters is past the limit of {limit:,}"
        raise job.error(f"{cause}, which is {_RESULT_DIGITS} times --max-digits")
