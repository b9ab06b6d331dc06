"""Shell lines that repeat a failed check."""

import math
import shlex
from dataclasses import fields
from typing import Any

from gmpy2 import mpq

from proofs_checks.base.parameters import Limits, Parameters, flag_of
from proofs_checks.inputs.options import ReadOptions
from proofs_checks.stored.rows import Rows, fits_float64


def changed_settings(settings: Parameters | Limits | ReadOptions) -> dict[str, str]:
    """The fields that were set, each as its flag would take it."""
    texts = {f.name: (_text(getattr(settings, f.name)), f.default) for f in fields(settings)}
    return {name: text for name, (text, default) in texts.items() if text != _text(default)}


def parameter_flags(settings: Parameters | Limits | ReadOptions) -> list[str]:
    flags = []
    for name, text in changed_settings(settings).items():
        if isinstance(value := getattr(settings, name), bool):
            flags.append(flag_of(name if value else f"no_{name}"))
        else:
            flags.append(f"{flag_of(name)}={text}")
    return flags


def piped(rows: Rows, flags: list[str], *, exactly: bool = True) -> str:
    """Checks these rows. Unless `exactly`, the command will round them to floats anyway."""
    lines = [" ".join(map(str, row) if exactly else cells(row)) for row in rows]
    command = ["twinbound", "check", "-", "--no-header", "--delimiter", "space", *flags]
    return f"printf '%s\\n' {shlex.join(lines)} | {shlex.join(command)}"


def cells(row: list[mpq]) -> list[str]:
    """A float that is long as a fraction is shown as Python shows it."""
    return [repr(float(x)) if len(str(x)) > 20 and fits_float64([[x]]) else str(x) for x in row]


def _text(value: Any) -> str:
    if isinstance(value, float) and math.isfinite(value):
        return str(mpq(value))
    if isinstance(value, str) or not hasattr(value, "__len__"):
        return str(value)
    return ",".join(map(_text, value))
