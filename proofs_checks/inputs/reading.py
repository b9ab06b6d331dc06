"""A file, standard input or a Python object, as a `Matrix`."""

import os
import sys
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np

from proofs_checks.errors import InputError
from proofs_checks.inputs.matrix import Matrix
from proofs_checks.inputs.options import DEFAULTS, ReadOptions


def read(path: str | os.PathLike[str], options: ReadOptions = DEFAULTS) -> Matrix:
    name = os.fspath(path)
    try:
        if name.lower().endswith(".npy"):
            return from_python(np.load(name, allow_pickle=False), options, name)
        text = sys.stdin.read() if name == "-" else Path(name).read_text()
    except (OSError, ValueError) as error:
        raise InputError(f"{name}: {error}") from None
    rows = (line.replace(",", " ").split() for line in text.splitlines() if line.strip())
    return replace(from_python(rows, options, name), numbers="decimals as typed")


def from_python(A: Any, options: ReadOptions = DEFAULTS, name: str = "matrix") -> Matrix:
    return select(Matrix.of(A, name), options)


def select(matrix: Matrix, options: ReadOptions) -> Matrix:
    if options != DEFAULTS:
        raise InputError(f"{matrix.name}: only the default reading options are supported")
    return matrix
