"""The built-in examples, by names such as `hilbert` or `random:n=5000,d=16,seed=3`."""

import re
from collections.abc import Iterator
from functools import partial

import numpy as np
from gmpy2 import mpq

from exact.core.block import Block
from proofs_checks.base.errors import InputError, unknown
from proofs_checks.base.extras import require
from proofs_checks.base.keywords import suggesting_keywords
from proofs_checks.inputs.families import FAMILIES, Slice
from proofs_checks.inputs.matrix import Matrix
from proofs_checks.inputs.seeking import Span

NAMES = [*FAMILIES, "digits"]
_SLICE_ROWS = 1024
_MAX_COLUMNS = 4096
_MAX_GROWING_ROWS = 10_000


@suggesting_keywords
def example(
    name: str, n: int | None = None, d: int | None = None, seed: int = 0
) -> list[list[mpq]]:
    """The rows of a built-in example, as exact numbers.

    The same arguments always give the same rows, and a longer example starts with a shorter one.

    Args:
        name: The example, such as "random", "hilbert" or "ties".
        n: The number of rows, if not the example's default.
        d: The number of columns, if not the example's default.
        seed: The seed of the example's random entries, where it has any.

    Returns:
        A list of n rows, each a list of d exact fractions.

    Example:
        >>> from proofs_checks import example
        >>> [[str(entry) for entry in row] for row in example("hilbert", n=2, d=3)]
        [['1', '1/2', '1/3'], ['1/2', '1/3', '1/4']]
    """
    return example_matrix(name, n, d, seed).fractions()


def parse_example(text: str) -> Matrix:
    name, _, listed = text.partition(":")
    sizes = {}
    for setting in filter(None, listed.split(",")):
        if not (match := re.fullmatch(r"\s*(n|d|seed)=(\d{1,18})\s*", setting, re.ASCII)):
            form = f"write it as {name}:n=1000,d=8,seed=0"
            raise InputError(f"{text}: cannot read the setting {setting!r}; {form}")
        sizes[match[1]] = int(match[2])
    return example_matrix(name, **sizes)


def example_matrix(name: str, n: int | None = None, d: int | None = None, seed: int = 0) -> Matrix:
    if name not in NAMES:
        raise unknown("example", name, NAMES, f"There are {', '.join(NAMES)}.")
    if name == "digits":
        return _digits(n, d)
    family = FAMILIES[name]
    rows = _size(name, "n", n, family.n, _MAX_GROWING_ROWS if family.grows else 10**12)
    columns = _size(name, "d", d, family.d, _MAX_COLUMNS)
    seek = partial(_made, name, rows, columns, seed)
    label = f"{name}:n={rows},d={columns}" + (f",seed={seed}" if seed else "")
    return Matrix(rows, columns, Span(seek, 0, rows, remote=seek), label, "a built-in example")


def _made(name: str, n: int, d: int, seed: int, row: int) -> Iterator[tuple[int, Block]]:
    for start in range(row - row % _SLICE_ROWS, n, _SLICE_ROWS):
        yield start, FAMILIES[name].make(Slice(start, min(start + _SLICE_ROWS, n), d, seed))


def _digits(n: int | None, d: int | None) -> Matrix:
    """Alpaydin and Kaynak's handwritten digits, from the UCI repository (CC BY 4.0)."""
    data = require("sklearn.datasets", "digits", "the example 'digits'").load_digits().data
    rows, columns = _size("digits", "n", n, 1797, 1797), _size("digits", "d", d, 64, 64)
    block = Block(data[:rows, :columns].astype(np.int64))
    label = "digits" if n is d is None else f"digits:n={rows},d={columns}"
    return Matrix(rows, columns, lambda: [block], label, "a built-in example")


def _size(name: str, letter: str, given: int | None, default: int, most: int) -> int:
    if given is not None and not 1 <= given <= most:
        raise InputError(f"{name}: {letter} must be between 1 and {most:,}, not {given}")
    return default if given is None else given
