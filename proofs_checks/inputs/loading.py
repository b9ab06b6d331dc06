"""An input of any kind as a `Matrix`: a file, standard input, an example or a Python object."""

import os
from difflib import get_close_matches
from typing import Any

from proofs_checks.base.errors import InputError
from proofs_checks.inputs import reading
from proofs_checks.inputs.examples import NAMES, parse_example
from proofs_checks.inputs.matrix import Matrix
from proofs_checks.inputs.options import DEFAULTS, ReadOptions


def load(source: Any, options: ReadOptions = DEFAULTS) -> Matrix:
    """A file wins over an example of the same name."""
    if not isinstance(source, str | os.PathLike):
        return reading.from_python(source, options)
    if isinstance(source, str) and source != "-" and not os.path.isfile(source):
        name = source.partition(":")[0]
        if name in NAMES:
            return reading.select(parse_example(source), options)
        if not os.path.lexists(source) and (nearest := get_close_matches(name, NAMES, 1, 0.8)):
            raise InputError(f"{source}: no such file. Did you mean the example {nearest[0]!r}?")
    return reading.read(source, options)


def describe(matrix: Matrix) -> dict[str, Any]:
    """What every report says about its input."""
    return {
        "name": matrix.name,
        "rows": matrix.rows,
        "columns": matrix.columns,
        "column_names": list(matrix.column_names),
        "numbers": matrix.numbers,
        "notes": list(matrix.notes),
    }
