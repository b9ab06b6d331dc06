"""The greatest squared length of a row, with exact arithmetic on as few rows as may be."""

import numpy as np
from gmpy2 import mpq

from exact.core import pairs, rounding
from exact.core.block import Array, Block
from exact.core.products import squared_length_digits
from exact.core.vectors import squared_lengths
from exact.geometry._angles import float_squares

# For this few rows, another filter costs more than Python's integers.
_FEW = 16


def longest_squared(rows: Block) -> mpq:
    if rows.holds_floats:
        rows = _among(rows, _by_floats(rows))
    if rows.holds_floats and len(rows) > _FEW:
        rows = Block.stack(map(_finalists, rows.slices()), rows.columns)
    return squared_lengths(rows).largest_entry()


def _finalists(rows: Block) -> Block:
    # Both filters are quickest along contiguous columns.
    rows = Block(np.asfortranarray(rows.values))
    rows = _among(rows, _by_pairs(rows))
    return _among(rows, _by_digits(rows)) if len(rows) > _FEW else rows


def _among(rows: Block, may_be_longest: Array) -> Block:
    return rows if may_be_longest.all() else rows[may_be_longest]


def _by_floats(rows: Block) -> Array:
    squares = float_squares(rows.values)
    floor = np.fmax.reduce(squares) * (1 - rounding.gamma(2 * rows.columns + 26))
    return np.asarray(~(squares < floor))


def _by_pairs(rows: Block) -> Array:
    """Tells apart lengths that differ by a rounding error, as those of normalised rows do."""
    [squares] = map(pairs.squared_lengths, pairs.pairs_of(rows))
    with np.errstate(all="ignore"):
        excess = ((squares.high - squares.high.max()) + squares.low)[:, 0]
        return np.asarray(~(excess < excess.max() - 4 * squares.errors))


def _by_digits(rows: Block) -> Array:
    """Exact, so that one row stands for all that tie."""
    longest = np.ones(len(rows), bool)
    if (digits := squared_length_digits(rows)) is None:
        return longest
    for digit in reversed(digits.parts):
        longest &= digit == digit[longest].max()
    return np.asarray(np.arange(len(rows)) == longest.argmax())
