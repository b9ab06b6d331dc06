"""What every decoder returns: a table whose rows and columns are not yet chosen.

Entries become numbers only after the choice, since those that are left out need not be numbers.
"""

import math
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np
from gmpy2 import mpz
from numpy.typing import NDArray

from exact.core.block import Array, Block
from exact.core.rows import block_rows

Mask = NDArray[np.bool_]

AS_TYPED = "decimals as typed"
INTEGERS = "integers"
BINARY = "binary floats at their exact values"
SHORTEST = "floats as their shortest decimals"
ROUNDED = "rounded to the nearest binary floats"

BLOCK_ENTRIES = 2**22
_BLOCK_BITS = 2**28
_LONG_BITS = 2**11


class Batch(NamedTuple):
    """`exact` gives the rows that a mask asks for, but those that --drop-missing leaves out."""

    first: int
    rows: int
    exact: Callable[[Mask], Iterable[Block]]


@dataclass(frozen=True)
class Columns:
    """The chosen columns that hold numbers. `batches(row)` starts at that row, or before it."""

    kept: Sequence[int]
    numbers: str
    batches: Callable[[int], Iterable[Batch]]
    seeks: bool = False  # `batches` passes over the earlier rows without reading them
    cheap: bool = False  # so quick that it is done again on every pass, and nothing is stored
    sound: bool = False  # no entry can be missing or bad
    finish: Callable[[int], None] = lambda rows: None  # told how many rows were seen


@dataclass(frozen=True)
class Decoded:
    """`keep` is given the chosen columns. `height` is None where only reading shows it.

    `optional` columns are left out unless --columns asks for them; each has the reason for a
    note, or none. With `appended`, there is a column after the last, which only that name selects.
    """

    height: int | None
    width: int
    keep: Callable[[list[int]], Columns]
    names: Sequence[str] = ()
    optional: Mapping[int, str] = field(default_factory=dict)
    appended: str = ""


def batch_rows(width: int) -> int:
    """Rows to handle at once: a block, or fewer where a block of that width would be large."""
    return max(1, min(block_rows(width), BLOCK_ENTRIES // max(width, 1)))


def batch_ends(row: int, height: int, width: int) -> Iterator[tuple[int, int]]:
    """Where each batch starts and stops, from the one that holds `row` onwards."""
    step = batch_rows(width)
    return ((start, min(start + step, height)) for start in range(row - row % step, height, step))


def masked(block: Block, wanted: Mask) -> Block:
    return block if wanted.all() else block[wanted]


def ratio_blocks(numerators: Array, denominators: Array) -> Iterator[Block]:
    """Arrays of Python ints as blocks, cut where one common denominator would fill the memory."""
    common = 1
    for denominator in set(denominators.ravel().tolist()):
        common = math.lcm(common, denominator)
        if len(numerators) > 1 and common.bit_length() * numerators.size > _BLOCK_BITS:
            half = len(numerators) // 2
            yield from ratio_blocks(numerators[:half], denominators[:half])
            yield from ratio_blocks(numerators[half:], denominators[half:])
            return
    yield Block.of_integers(_over(common, numerators, denominators), common)


def _over(common: int, numerators: Array, denominators: Array) -> Array:
    if common.bit_length() <= _LONG_BITS:
        return numerators if common == 1 else numerators * (common // denominators)
    # Python's own long products and quotients take many times as long as GMP's.
    long = mpz(common)
    pairs = zip(numerators.flat, denominators.flat, strict=True)
    return np.array([int(long // q * p) for p, q in pairs], object).reshape(numerators.shape)


def array_place(row: int, column: int, names: Sequence[str] = ()) -> str:
    name = f" {names[column][:40]!r}" if names else ""
    return f"row {row}, column {column}{name} (counting from 0)"
