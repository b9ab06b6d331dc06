"""An exact matrix, held as a numpy array over one denominator."""

from __future__ import annotations

import math
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
from flint import fmpq_mat, fmpz_mat
from gmpy2 import mpq
from numpy.typing import NDArray

from exact.core.modes import require_default_mode

Array = NDArray[Any]
Floats = NDArray[np.float64]

# One bit short of int64's range, so that a sum of two such values cannot wrap.
WORD_BITS = 62
_SLICE_ENTRIES = 2**15
_FEW_ENTRIES = 256


@dataclass(frozen=True, eq=False)
class Block:
    """The matrix `values / denominator`. Nobody writes to `values` once it is in a block.

    `values` is two-dimensional and holds int64, Python ints (dtype object), or finite float64.
    Floats stand for their exact binary values, and come with denominator 1. `values` may be a
    scipy CSR array where a block is only sliced, screened, or made `dense()`.
    """

    values: Array
    denominator: int = 1

    def __post_init__(self) -> None:
        require_default_mode()

    @staticmethod
    def of_integers(values: Array, denominator: int = 1) -> Block:
        """A block of Python ints, narrowed to int64 where they fit."""
        try:
            return Block(values.astype(np.int64), denominator)
        except OverflowError:
            return Block(values, denominator)

    @staticmethod
    def of_fractions(rows: Sequence[Sequence[Any]], columns: int) -> Block:
        """A block of exact scalars: anything with `numerator` and `denominator`."""
        ratios = [(int(x.numerator), int(x.denominator)) for row in rows for x in row]
        common = math.lcm(*{q for _, q in ratios})
        values = np.array([p * (common // q) for p, q in ratios], dtype=object)
        return Block.of_integers(values.reshape(len(rows), columns), common)

    @staticmethod
    def of_flint(matrix: fmpz_mat | fmpq_mat) -> Block:
        whole, denominator = matrix.numer_denom() if isinstance(matrix, fmpq_mat) else (matrix, 1)
        values = np.array([int(x) for x in whole.entries()], dtype=object)
        return Block.of_integers(values.reshape(whole.nrows(), whole.ncols()), int(denominator))

    @staticmethod
    def zeros(rows: int, columns: int) -> Block:
        return Block(np.zeros((rows, columns), np.int64))

    @staticmethod
    def identity(size: int) -> Block:
        return Block(np.eye(size, dtype=np.int64))

    @staticmethod
    def stack(blocks: Iterable[Block], columns: int) -> Block:
        """The blocks' rows, one under another."""
        parts = [block for block in blocks if len(block)]
        if len(parts) <= 1:
            return parts[0] if parts else Block.zeros(0, columns)
        if any(part.holds_floats for part in parts):
            # As floats, short integers spare their neighbours a common denominator.
            parts = [part.widened() for part in parts]
        if all(part.holds_floats for part in parts):
            return Block(np.concatenate([part.values for part in parts]))
        parts = [part.integral() for part in parts]
        common = math.lcm(*(part.denominator for part in parts))
        return Block(np.concatenate([part._over(common).values for part in parts]), common)

    def __len__(self) -> int:
        return int(self.values.shape[0])

    def __getitem__(self, index: Any) -> Block:
        """Index as numpy does, with an index that keeps both dimensions."""
        return Block(self.values[index], self.denominator)

    def __add__(self, other: Block) -> Block:
        """The entrywise sum, with numpy's broadcasting."""
        left, right = self.integral(), other.integral()
        common = math.lcm(left.denominator, right.denominator)
        left, right = left._over(common), right._over(common)
        return Block(left._with_room(1) + right._with_room(1), common)

    def __sub__(self, other: Block) -> Block:
        return self + other.times(-1)

    @property
    def columns(self) -> int:
        return int(self.values.shape[1])

    @property
    def T(self) -> Block:
        return Block(self.values.T, self.denominator)

    @property
    def holds_floats(self) -> bool:
        return bool(self.values.dtype.kind == "f")

    @property
    def holds_objects(self) -> bool:
        return bool(self.values.dtype.kind == "O")

    @property
    def stored(self) -> Array:
        """The entries that take up memory: all of them, unless the block is sparse."""
        return self.values if isinstance(self.values, np.ndarray) else self.values.data

    def shaped(self, stored: Array) -> Array:
        """An array with this block's layout and other `stored` entries."""
        values: Any = self.values
        if isinstance(values, np.ndarray):
            return stored
        sparse: Array = type(values)((stored, values.indices, values.indptr), values.shape)
        return sparse

    def dense(self) -> Block:
        values: Any = self.values
        return self if isinstance(values, np.ndarray) else Block(values.toarray())

    @cached_property
    def peak(self) -> Any:
        """The largest magnitude in `values`, as a Python int or float."""
        convert = float if self.holds_floats else int
        return max(convert(self.stored.max(initial=0)), -convert(self.stored.min(initial=0)))

    def copy(self) -> Block:
        """For keeping: a block may be a view of a buffer that its owner fills again."""
        return Block(self.values.copy(), self.denominator)

    def beside(self, right: Block) -> Block:
        """This block's columns, and then those of `right`."""
        return Block.stack([self.T, right.T], len(self)).T

    def slices(self) -> Iterator[Block]:
        """The rows, so few at a time that a dozen temporary arrays stay in the cache."""
        step = max(_SLICE_ENTRIES // max(self.columns, 1), 256)
        return (self[start : start + step] for start in range(0, len(self), step))

    def times(self, factor: Any) -> Block:
        """Every entry times an exact scalar."""
        whole, numerator = self.integral(), int(factor.numerator)
        values = whole._with_room(numerator.bit_length()) * numerator
        return Block(values, whole.denominator * int(factor.denominator))

    def narrowed(self) -> Block:
        """The same matrix in int64, if it holds floats that are all short integers."""
        # A few entries usually show that they are not.
        if not self.holds_floats or not all(map(float.is_integer, self.stored.flat[:8].tolist())):
            return self
        if self.peak >= 2**WORD_BITS:
            return self
        whole = self.stored.astype(np.int64)
        return Block(self.shaped(whole)) if (whole == self.stored).all() else self

    def widened(self) -> Block:
        """The same matrix in floats, if it holds integers that are all short enough."""
        if self.holds_floats or self.denominator != 1 or self.peak > 2**53:
            return self
        return Block(self.values.astype(np.float64))

    def integral(self) -> Block:
        """The same matrix with integer `values`."""
        if not (narrow := self.narrowed()).holds_floats:
            return narrow
        odd, exponents = _odd_parts(self.dense().values)
        lowest = min(int(exponents.min()), 0)
        shifts = np.where(odd == 0, 0, exponents - lowest)
        return Block.of_integers(odd.astype(object) << shifts.astype(object), 1 << -lowest)

    def least_denominator(self) -> int:
        """The least positive integer that makes every entry whole."""
        if self.holds_floats:
            return 1 << -int(_odd_parts(self.values)[1].min(initial=0))
        # A few entries usually show that nothing cancels.
        if math.gcd(self.denominator, *self.values.flat[:32].tolist()) == 1:
            return self.denominator
        # Only trailing zeros cancel against a power of 2.
        common = np.bitwise_or if self.denominator.bit_count() == 1 else np.gcd
        content = int(common.reduce(self._with_room(1), axis=None, initial=0))
        return self.denominator // math.gcd(content, self.denominator)

    def reduced(self) -> Block:
        """The one form of this matrix: integers over the least denominator."""
        whole = self.integral()
        least = whole.least_denominator()
        excess = whole.denominator // least
        values = whole.values if excess == 1 else whole.values.astype(object) // excess
        return Block.of_integers(values, least) if values.dtype == object else Block(values, least)

    def nonzero_rows(self) -> NDArray[np.bool_]:
        return np.asarray((self.values != 0).any(axis=1))

    def first_occurrences(self) -> NDArray[np.intp]:
        """The positions of the rows that repeat no earlier one, in order."""
        first: dict[tuple[Any, ...], int] = {}
        for position, row in enumerate(self.values.tolist()):
            first.setdefault(tuple(row), position)
        return np.array(list(first.values()), np.intp)

    def numerators(self) -> fmpz_mat:
        """A positive multiple of this matrix: the values of `integral()`."""
        return fmpz_mat(len(self), self.columns, self.integral().values.ravel().tolist())

    def fractions(self) -> list[list[mpq]]:
        """The entries. Making a fraction is slow, so those that plainly repeat share one."""
        whole = self.narrowed()
        values, unit = whole.values, mpq(1, whole.denominator)
        if whole.holds_floats:
            odd, exponents = _odd_parts(values)
            least = int(exponents.min())
            powers = np.array([mpq(2) ** e for e in range(least, exponents.max() + 1)], object)
            found = odd.astype(object) * powers[exponents - least]
        elif (
            values.size > _FEW_ENTRIES and not whole.holds_objects and 4 * whole.peak < values.size
        ):
            table = np.r_[: whole.peak + 1, -whole.peak : 0].astype(object) * unit
            return [table[row].tolist() for row in values]
        elif values.size > _FEW_ENTRIES and np.array_equal(values, values.T):
            upper, found = np.triu_indices(len(values)), np.empty(values.shape, object)
            found[upper] = found.T[upper] = values[upper].astype(object) * unit
        else:
            found = values.astype(object) * unit
        return list(found.tolist())

    def entry(self, row: int, column: int) -> mpq:
        return self[row : row + 1, column : column + 1].fractions()[0][0]

    def largest_entry(self) -> mpq:
        """The largest magnitude of an entry."""
        return mpq(self.peak) / self.denominator

    def _with_room(self, bits: int) -> Array:
        """`values` in a type that can grow by `bits` bits without wrapping."""
        if self.holds_objects or self.peak.bit_length() + bits <= WORD_BITS:
            return self.values
        return self.values.astype(object)

    def _over(self, denominator: int) -> Block:
        factor = denominator // self.denominator
        return self if factor == 1 else Block(self.times(factor).values, denominator)


def _odd_parts(values: Array) -> tuple[Array, Array]:
    """Each float as odd · 2^exponent; a zero as 0 · 2^0."""
    mantissas, exponents = np.frexp(values)
    whole = np.ldexp(mantissas, 53).astype(np.int64)
    trailing = np.maximum(np.frexp((whole & -whole).astype(np.float64))[1] - 1, 0)
    return whole >> trailing, np.where(whole == 0, 0, exponents - 53 + trailing)
