"""Products with about 24 more bits than float64, for sums that nearly cancel.

Both factors are cut into a top part on a coarse grid and a small rest. The tops multiply without
rounding, so only the products with a rest err. docs/internals/filter.md derives the bounds.
"""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass

import numpy as np

from exact.core import rounding
from exact.core.block import Array, Block, Floats
from exact.core.products import half_width

# Grids stay within 2 to this power either way, so that the tops neither overflow nor underflow.
_RANGE = 400
# Covers every other underflow, flushing to zero included.
_UNDERFLOW = 2.0**-500

# Values, and for each column a bound on its errors. An infinity or a NaN bounds nothing.
Estimate = tuple[Floats, Floats]


@dataclass(frozen=True)
class Pair:
    """A matrix near high + low. For each column, |high|, |low| and the error have a bound."""

    high: Floats
    low: Floats | None
    peaks: Floats
    low_peaks: Floats
    errors: Floats


def in_two(matrix: Block) -> Floats:
    """An exact matrix as two of floats: itself, and what that misses, each within six roundings."""
    near = np.nan_to_num(rounding.scaled_floats(matrix, 0))
    return np.array([near, rounding.scaled_floats(matrix - Block(near), 0)])


def pairs_of(rows: Block) -> Iterator[Pair]:
    """A block of floats, a few rows at a time."""
    zeros = np.zeros(rows.columns)
    return (Pair(high, None, _peaks(high), zeros, zeros) for high in _columnwise(rows))


def offsets_of(rows: Block, origin: Block) -> Iterator[Pair]:
    """The same for rows − origin. Knuth's two-sum recovers the subtraction's rounding error."""
    [near], [missed] = in_two(origin)
    for values in _columnwise(rows):
        with np.errstate(all="ignore"):
            high = values - near
            taken = values - high
            low = high + taken
            np.subtract(values, low, out=low)
            low += np.subtract(taken, near, out=taken)
            peaks = _peaks(high)
            found = Pair(high, low, peaks, _rounding_error(1, peaks), 2 * abs(missed) + _UNDERFLOW)
        yield found


def squared_lengths(rows: Pair) -> Pair:
    """A column. Its high parts are whole multiples of one power of 2, at most 2⁵³ of them."""
    columns, off = len(rows.peaks), rows.errors.max()
    with np.errstate(all="ignore"):
        exponent = _exponents(rows.peaks.max())
        top, rest, rest_peaks = _cut_pair(rows, exponent)
        high = np.einsum("ij,ij->i", top, top)[:, None]
        low = (2 * np.einsum("ij,ij->i", top, rest) + np.einsum("ij,ij->i", rest, rest))[:, None]
        small = rest_peaks.max()
        slope = 2 * columns * (np.ldexp(1.0, exponent) + small + off)
        error = _rounding_error(columns + 3, slope * small) + 2 * slope * off
    errors = np.array([error if exponent <= _RANGE else np.inf])
    return Pair(high, low, _peaks(high), _peaks(low), errors)


def beside(left: Pair, right: Pair) -> Pair:
    """The columns of `left`, and then those of `right`. Both have a low part."""
    return Pair(*map(np.hstack, zip(vars(left).values(), vars(right).values(), strict=True)))


def products(parts: Iterable[Pair], right: Floats) -> Iterator[Estimate]:
    """Each part times a matrix `in_two`. The errors leave out the last rounding of each value."""
    floats, exponents = right[0], np.full(right.shape[1], -_RANGE)
    # The added term covers an underflow in `floats`, whatever that entry is multiplied by.
    magnitudes = np.abs(floats) + 2.0**-900
    for part in parts:
        with np.errstate(all="ignore"):
            if ((needed := _exponents(part.peaks)) > exponents).any():
                # A spare bit lets most later parts use the same grids.
                exponents = np.maximum(exponents, needed + 1)
                right_top, right_rest = _cut_to_match(right, exponents)
            top, rest, rest_peaks = _cut_pair(part, exponents)
            values = right_rest.T @ top.T
            values += floats.T @ rest.T
            values += right_top.T @ top.T
            sizes = np.ldexp(1.0, exponents) @ np.abs(right_rest) + rest_peaks @ magnitudes
            errors = _rounding_error(len(floats) + 16, sizes) + 2 * part.errors @ magnitudes
        yield values.T, errors


def _columnwise(rows: Block) -> Iterator[Floats]:
    """numpy is quickest along contiguous columns."""
    return (np.asfortranarray(part.values) for part in rows.slices())


def _cut_pair(rows: Pair, exponents: Array) -> tuple[Floats, Floats, Floats]:
    """The top, the rest with one rounding, and a bound on each column of the rest."""
    width = half_width(len(rows.peaks))
    top = _top(rows.high, exponents, width)
    rest = rows.high - top
    if rows.low is not None:
        rest += rows.low
    return top, rest, np.ldexp(0.5, exponents - width) + rows.low_peaks


def _cut_to_match(right: Floats, exponents: Array) -> tuple[Floats, Floats]:
    """A top whose products with rows cut at `exponents` share a grid in each column, and a rest."""
    floats, missed = right
    reach = _exponents(_peaks(np.ldexp(floats, exponents[:, None])))
    if max(exponents.max(), reach.max()) > _RANGE:
        return np.zeros(floats.shape), np.full(floats.shape, np.inf)
    top = _top(floats, reach - exponents[:, None], half_width(len(floats)))
    return top, (floats - top) + missed


def _top(values: Floats, exponents: Array, width: int) -> Floats:
    """Values under 2^exponents, rounded to multiples of 2^(exponents − width)."""
    shift = np.ldexp(1.5, exponents - width + 52)
    top = values + shift
    top -= shift
    return np.asarray(top)


def _peaks(values: Floats) -> Floats:
    return np.asarray(np.maximum(values.max(axis=0), -values.min(axis=0)))


def _exponents(peaks: Floats) -> Array:
    """The least e in range with peaks < 2^e; past the range for an infinity or a NaN."""
    return np.asarray(np.frexp(np.fmax(np.fmin(peaks, 2.0**_RANGE), 2.0**-_RANGE))[1])


def _rounding_error(operations: int, sizes: Floats) -> Floats:
    return rounding.gamma(operations) * sizes + _UNDERFLOW
