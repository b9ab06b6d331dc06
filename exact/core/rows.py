"""Whatever a user calls a matrix, as a stream of exact blocks."""

import numbers
import os
from collections.abc import Iterable, Iterator, Mapping
from itertools import chain
from typing import Any

import numpy as np

from exact.core.block import Array, Block
from exact.core.modes import require_default_mode
from exact.core.scalars import rational

# Nested lists, an iterator of rows or of matrices, an array, a sparse or sympy matrix, a frame.
MatrixLike = Any


def block_rows(columns: int) -> int:
    """Rows in a block: about a megabyte, which stays in the cache between two steps."""
    return min(max(2**17 // max(columns, 1), 1024), 8192)


def stream(A: MatrixLike) -> tuple[int, Iterator[Block]]:
    """The number of columns, and the rows in blocks. Reads `A` once."""
    pieces = _pieces(A)
    first = next(pieces, None)
    if first is None:
        raise ValueError("the matrix has no rows, so its number of columns is unknown")
    columns = int(first.shape[1]) if hasattr(first, "shape") else first.columns
    if columns == 0:
        raise ValueError("the matrix has no columns")
    return columns, _blocks(chain([first], pieces), columns)


def blocks(rows: MatrixLike, columns: int) -> Iterator[Block]:
    """More rows of a matrix of known width, in blocks. One bare row is taken as one row."""
    if isinstance(rows, list | tuple | np.ndarray) and len(rows) and _is_scalar(rows[0]):
        rows = [rows]
    return _blocks(_pieces(rows), columns)


def whole(A: MatrixLike) -> Block:
    """All of `A` in one block."""
    columns, parts = stream(A)
    return Block.stack(map(Block.copy, parts), columns)


def vector(entries: Any, length: int, name: str = "the vector") -> Block:
    """A vector, given flat or as one row or column, as a block of one row."""
    flat = np.array(entries.tolist() if hasattr(entries, "tolist") else entries, object).ravel()
    if len(flat) != length:
        raise ValueError(f"{name} has {len(flat)} entries, and needs {length}")
    require_default_mode()
    try:
        return Block.of_fractions([[rational(x) for x in flat]], length)
    except ValueError as error:
        raise ValueError(f"{name}: {error}") from None


def batches(A: MatrixLike, size: int) -> tuple[int, Iterator[Block]]:
    """Like `stream`, in blocks of at most `size` rows. A sparse matrix gives sparse blocks."""
    if size < 1:
        raise ValueError(f"batch_size must be at least 1, not {size}")
    if is_sparse(A) and A.ndim == 2 and A.shape[1]:
        matrix = A.tocsr().copy()
        matrix.sum_duplicates()
        kind, width = matrix.dtype.kind, matrix.dtype.itemsize
        if kind in "bi" or (kind == "f" and width <= 8 and np.isfinite(matrix.data).all()):
            sparse = Block(matrix.astype(np.float64 if kind == "f" else np.int64))
            return sparse.columns, (sparse[i : i + size] for i in range(0, len(sparse), size))
    columns, parts = stream(A)
    return columns, (part[i : i + size] for part in parts for i in range(0, len(part), size))


def rereadable(A: MatrixLike) -> MatrixLike:
    """`A` for several passes. An iterator gives its rows only once, so they are held."""
    if not isinstance(A, Iterator):
        return A
    columns, parts = stream(A)
    return [Block.zeros(0, columns), *map(Block.copy, parts)]


def take(A: MatrixLike, ascending: list[int]) -> Block:
    """The rows of `A` at the given indices."""
    columns, parts = stream(A)
    wanted, found, start = np.array(ascending, object), [], 0
    for block in parts:
        low, high = np.searchsorted(wanted, [start, start + len(block)])
        found.append(block[(wanted[low:high] - start).astype(np.intp)])
        start += len(block)
        if high == len(wanted):
            break
    if ascending and ascending[-1] >= start:
        raise ValueError(f"index {ascending[-1]} is out of range: the matrix has {start} rows")
    return Block.stack(found, columns)


def checked_indices(indices: Iterable[int]) -> list[int]:
    """Distinct row indices in ascending order."""
    listed = list(indices)
    for index in listed:
        if isinstance(index, bool) or not isinstance(index, numbers.Integral) or index < 0:
            raise ValueError(f"{index!r} is not a row index: they are integers from 0")
    return sorted(set(map(int, listed)))


def checked_columns(d: int) -> int:
    require_default_mode()
    if not isinstance(d, numbers.Integral) or d < 1:
        raise ValueError(f"d is the number of columns, an integer from 1, not {d!r}")
    return int(d)


def is_sparse(A: Any) -> bool:
    return hasattr(A, "tocsr")


def _is_scalar(item: Any) -> bool:
    return isinstance(item, str | bytes) or not (isinstance(item, Iterable) or _is_matrix(item))


def _is_matrix(item: Any) -> bool:
    return isinstance(item, Block) or len(getattr(item, "shape", ())) == 2


def _pieces(A: MatrixLike) -> Iterator[Any]:
    """`A` as matrices: those that it is made of, or its bare rows gathered into arrays."""
    if _is_matrix(A):
        yield A
        return
    if isinstance(A, str | bytes | os.PathLike | Mapping) or not isinstance(A, Iterable):
        raise TypeError(f"expected the rows of a matrix, not {type(A).__name__}")
    gathered: list[list[Any]] = []
    for position, item in enumerate(A):
        if _is_scalar(item) or isinstance(item, Mapping | set):
            raise ValueError(f"row {position} is not a sequence of numbers: a matrix is needed")
        row = None if _is_matrix(item) else _entries(item)
        if gathered and (
            row is None or len(row) != len(gathered[0]) or len(gathered) == block_rows(len(row))
        ):
            yield _object_array(gathered)
            gathered = []
        if row is None:
            yield item
        else:
            gathered.append(row)
    if gathered:
        yield _object_array(gathered)


def _entries(row: Any) -> list[Any]:
    """A copy, since an iterator may fill one buffer again and again."""
    plain = isinstance(row, np.ndarray) and row.dtype.kind in "biuf"
    return list(row.tolist() if plain else row)


def _object_array(rows: list[list[Any]]) -> Array:
    # numpy's own choice of type would round large integers that stand beside floats.
    flat = np.fromiter(chain.from_iterable(rows), object, len(rows) * len(rows[0]))
    return flat.reshape(len(rows), len(rows[0]))


def _blocks(pieces: Iterator[Any], columns: int) -> Iterator[Block]:
    seen, step = 0, block_rows(columns)
    for piece in pieces:
        height, width = piece.values.shape if isinstance(piece, Block) else piece.shape
        if width != columns:
            raise ValueError(f"row {seen} has {width} entries, and the matrix {columns} columns")
        piece = piece.tocsr() if is_sparse(piece) else piece
        for start in range(0, height, step):
            rows = slice(start, start + step)
            if isinstance(piece, Block):
                require_default_mode()
                yield piece if height <= step else piece[rows]
            else:
                yield of_array(_dense(piece, rows), seen + start)
        seen += height


def _dense(matrix: Any, rows: slice) -> Array:
    if is_sparse(matrix):
        return np.asarray(matrix[rows].toarray())
    if isinstance(matrix, np.ma.MaskedArray):
        return _object_array(matrix[rows].tolist())  # a masked entry becomes None, and is refused
    if isinstance(matrix, np.ndarray):
        return np.asarray(matrix[rows])
    if hasattr(matrix, "iloc"):  # pandas would cast mixed columns to float
        part = matrix.iloc[rows]
        return np.asarray((part if len(set(part.dtypes)) == 1 else part.astype(object)).to_numpy())
    if hasattr(matrix, "iter_rows"):  # polars
        return _object_array([list(row) for row in matrix[rows].iter_rows()])
    if hasattr(matrix, "column_names"):  # arrow
        return _object_array([column.to_pylist() for column in matrix[rows].columns]).T
    return _object_array(matrix[rows, :].tolist())


def of_array(array: Array, first_row: int = 0) -> Block:
    """A two-dimensional array as a block; `first_row` places it in an error message."""
    require_default_mode()
    kind, size = array.dtype.kind, array.dtype.itemsize
    if kind == "O":
        types = set(map(type, array.flat))
        if types == {int}:
            return Block.of_integers(array)
        if types == {float}:
            array, kind = array.astype(np.float64), "f"
    if kind in "bi" or (kind == "u" and size < 8):
        return Block(array.astype(np.int64, copy=False))
    if kind == "u":
        return Block.of_integers(array.astype(object))
    if kind == "f" and size <= 8 and np.isfinite(array).all():
        return Block(array.astype(np.float64, copy=False))
    entries: list[list[Any]] = [[] for _ in array]
    for (row, column), value in np.ndenumerate(array):
        try:
            entries[row].append(rational(value))
        except ValueError as error:
            raise ValueError(f"row {first_row + row}, column {column}: {error}") from None
    return Block.of_fractions(entries, array.shape[1])
