"""An algorithm's output as `twinbound run` prints it."""

from dataclasses import fields, is_dataclass
from typing import Any

import numpy as np
from rich.text import Text

from exact.core.result import short
from proofs_checks.report.listings import two_columns
from proofs_checks.report.plain import SCHEMA, plain
from proofs_checks.report.terminal import input_lines


def output_data(name: str, twin: str, described: dict[str, Any], output: Any) -> dict[str, Any]:
    heading = {"schema": SCHEMA, "algorithm": name, "twin": twin, "input": described}
    data: dict[str, Any] = plain(heading | {"result": _fields(output)})
    return data


def output_text(name: str, twin: str, described: dict[str, Any], output: Any) -> Text:
    shown = {key: _text(value) for key, value in _fields(output).items()}
    lines = [*input_lines(described), Text(f"\n{name} ({twin})"), two_columns(shown)]
    if any("…" in text or "≈" in text for text in shown.values()):
        lines.append(Text("\n--json gives every value in full.", "dim"))
    return Text("\n").join(lines)


def _fields(output: Any) -> dict[str, Any]:
    if is_dataclass(output):
        return {f.name: getattr(output, f.name) for f in fields(output) if f.repr}
    return output if isinstance(output, dict) else {"value": output}


def _text(value: Any) -> str:
    value = value.tolist() if isinstance(value, np.ndarray | np.generic) else value
    if isinstance(value, list) and value and isinstance(value[0], list) and len(value) > 4:
        return f"{len(value)} rows: {short(value[0])}, …"
    indices = isinstance(value, list) and all(isinstance(item, int) for item in value)
    return str(value) if indices and len(value) <= 1000 else short(value)
