"""Whatever a user calls a matrix, as a stream of finite float64 blocks."""

import numbers
import os
from collections.abc import Iterable, Iterator, Mapping
from fractions import Fraction
from itertools import chain, groupby, islice
from typing import Any, TypeVar

import numpy as np
from numpy.typing import ArrayLike, NDArray

Floats = NDArray[np.float64]
# Nested lists, an iterator of rows or of matrices, an array, a sparse or sympy matrix, a frame.
MatrixLike = Any
T = TypeVar("T", bound=ArrayLike)


def block_rows(columns: int) -> int:
    """Rows in a block: about half a megabyte, which stays in the cache between two steps."""
    return min(max(2**16 // max(columns, 1), 1024), 8192)


def stream(A: MatrixLike) -> tuple[int, Iterator[Floats]]:
    """The number of columns, and the rows in blocks. Reads `A` once."""
    pieces = _pieces(A)
    first = next(pieces, None)
    if first is None:
        raise ValueError("the matrix has no rows, so its number of columns is unknown")
    if first.shape[1] == 0:
        raise ValueError("the matrix has no columns")
    return first.shape[1], _blocks(chain([first], pieces), first.shape[1])


def blocks(rows: MatrixLike, columns: int) -> Iterator[Floats]:
    """More rows of a matrix of known width, in blocks. One bare row is taken as one row."""
    if isinstance(rows, list | tuple | np.ndarray) and len(rows) and _width(rows[0]) is None:
        rows = [rows]
    return _blocks(_pieces(rows), columns)


def whole(A: MatrixLike) -> Floats:
    """All of `A` in one array."""
    columns, parts = stream(A)
    return np.concatenate([np.empty((0, columns)), *map(np.copy, parts)])


def vector(entries: Any, length: int, name: str = "the vector") -> Floats:
    flat = np.array(entries.tolist() if hasattr(entries, "tolist") else entries, object).ravel()
    if len(flat) != length:
        raise ValueError(f"{name} has {len(flat)} entries, and needs {length}")
    return np.asarray(_floats(flat[None], 0)[0])


def batches(A: MatrixLike, size: int) -> tuple[int, Iterator[Any]]:
    """Like `stream`, in blocks of at most `size` rows. A sparse matrix gives sparse blocks."""
    if size < 1:
        raise ValueError(f"batch_size must be at least 1, not {size}")
    if hasattr(A, "tocsr") and A.ndim == 2 and A.shape[1] and A.dtype.kind in "biuf":
        from scipy.sparse import csr_array

        sparse = csr_array(A, dtype=np.float64)
        if np.isfinite(sparse.data).all():
            return A.shape[1], (sparse[i : i + size] for i in range(0, A.shape[0], size))
    columns, parts = stream(A)
    return columns, (part[i : i + size] for part in parts for i in range(0, len(part), size))


def dense(rows: Any) -> Floats:
    return np.asarray(rows.toarray() if hasattr(rows, "toarray") else rows)


def rereadable(A: MatrixLike) -> MatrixLike:
    """`A` for several passes. An iterator gives its rows only once, so they are held."""
    return whole(A) if isinstance(A, Iterator) else A


def take(A: MatrixLike, ascending: list[int]) -> Floats:
    """The rows of `A` at the given indices."""
    columns, parts = stream(A)
    found, start = [np.empty((0, columns))], 0
    for block in parts:
        found.append(block[[i - start for i in ascending if start <= i < start + len(block)]])
        start += len(block)
        if not ascending or ascending[-1] < start:
            return np.concatenate(found)
    if ascending:
        raise ValueError(f"index {ascending[-1]} is out of range: the matrix has {start} rows")
    return found[0]


def checked_indices(indices: Iterable[int]) -> list[int]:
    """Distinct row indices in ascending order."""
    listed = list(indices)
    for index in listed:
        if isinstance(index, bool) or not isinstance(index, numbers.Integral) or index < 0:
            raise ValueError(f"{index!r} is not a row index: they are integers from 0")
    return sorted(set(map(int, listed)))


def checked_columns(d: int) -> int:
    if not isinstance(d, numbers.Integral) or d < 1:
        raise ValueError(f"d is the number of columns, an integer from 1, not {d!r}")
    return int(d)


def real(value: Any) -> float:
    """The nearest float. OverflowError if there is none, ValueError if it is no number."""
    if isinstance(value, complex | np.complexfloating | np.datetime64 | np.timedelta64):
        raise ValueError(f"{value} is not a real number")
    try:
        if isinstance(value, numbers.Rational):
            return int(value.numerator) / int(value.denominator)
        number = float(Fraction(value) if isinstance(value, str) and "/" in value else value)
    except (TypeError, ValueError, ZeroDivisionError):
        raise ValueError(f"{repr(value)[:40]} is not a number") from None
    if np.isnan(number):
        raise ValueError("NaN is not a number")
    if np.isinf(number):
        raise OverflowError
    return number


def _width(item: Any) -> int | None:
    """A row's length; −1 for a matrix, and None for what is neither."""
    if len(getattr(item, "shape", ())) == 2:
        return -1
    bare = isinstance(item, str | bytes | Mapping | set) or not hasattr(item, "__len__")
    return None if bare else len(item)


def _pieces(A: MatrixLike) -> Iterator[Any]:
    if _width(A) == -1:
        yield A
        return
    if isinstance(A, str | bytes | os.PathLike | Mapping) or not isinstance(A, Iterable):
        raise TypeError(f"expected the rows of a matrix, not {type(A).__name__}")
    items = (list(item) if isinstance(item, Iterator) else item for item in A)
    for width, alike in groupby(items, _width):
        if width is None:
            raise ValueError("a row is not a sequence of numbers: a matrix is needed")
        if width == -1:
            yield from alike
            continue
        while rows := [list(row) for row in islice(alike, block_rows(width))]:
            flat = np.fromiter(chain.from_iterable(rows), object, len(rows) * width)
            yield flat.reshape(len(rows), width)


def _blocks(pieces: Iterator[Any], columns: int) -> Iterator[Floats]:
    seen, step = 0, block_rows(columns)
    for piece in pieces:
        height, width = piece.shape
        if width != columns:
            raise ValueError(f"row {seen} has {width} entries, and the matrix {columns} columns")
        if hasattr(piece, "tocsr"):
            piece = piece.tocsr()
        elif isinstance(piece, np.ma.MaskedArray) or not isinstance(piece, np.ndarray):
            piece = np.array(piece.tolist(), object) if hasattr(piece, "tolist") else piece
            piece = np.asarray(piece).reshape(height, width)
        for start in range(0, height, step):
            yield _floats(dense(piece[start : start + step]), seen + start)
        seen += height


def _floats(array: NDArray[Any], first_row: int) -> Floats:
    if array.dtype.kind in "biu":
        return array.astype(np.float64)
    if array.dtype.kind == "f" and array.dtype.itemsize <= 8 and np.isfinite(array).all():
        return array.astype(np.float64, copy=False)
    floats = np.empty(array.shape)
    for (row, column), value in np.ndenumerate(array):
        try:
            floats[row, column] = real(value)
        except ValueError as error:
            raise ValueError(f"row {first_row + row}, column {column}: {error}") from None
        except OverflowError:
            place = f"row {first_row + row}, column {column}"
            raise OverflowError(f"{place}: the entry is past float64's range") from None
    return floats


def finite(values: T, what: str) -> T:
    if not np.isfinite(values).all():
        raise OverflowError(f"{what} is past float64's range")
    return values
