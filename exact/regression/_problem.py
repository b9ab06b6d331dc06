"""A regression problem as the one matrix [A b], and the coordinates in which floats can guess."""

import math
import numbers
from collections.abc import Callable, Iterator
from typing import Any

import numpy as np
from gmpy2 import mpq

from exact.core.block import Block, Floats
from exact.core.gram import Gram, solve
from exact.core.modes import require_default_mode
from exact.core.products import gram_of, product
from exact.core.rows import MatrixLike, stream, whole
from exact.core.scalars import rational


class Problem:
    """[A b], held whole. `rows` has only its pivot columns, so b is there unless it is `solved`."""

    def __init__(self, A: MatrixLike, b: Any) -> None:
        everything = joined_rows(A, b)
        columns = everything.columns
        self.gram = Gram(columns)
        self.basis = self.gram.add(everything)
        self.everything, self.rows = everything, everything[:, self.gram.span.pivots]
        self.solved = columns - 1 not in self.gram.span.pivots

    def whitened(self) -> Floats:
        """Nearly orthonormal columns: a basis of A's, and last the least-squares residual."""
        return self.gram.whitener(2.0**-30).apply(self.everything)

    def unwhitened(self, direction: Floats) -> Block:
        return self.gram.whitener(2.0**-30).unwhiten(direction)

    def coefficients(self, direction: Block) -> list[mpq]:
        """The x for which `rows`·direction is a multiple of b − Ax."""
        *entries, last = direction.T.fractions()[0]
        found = dict(zip(self.gram.span.pivots[:-1], entries, strict=True))
        return [-found.get(column, 0) / last for column in range(self.gram.columns - 1)]


def minimiser(form: Block) -> tuple[list[mpq], mpq]:
    """The shortest x that minimises the quadratic form at (−x, 1), and the minimum."""
    design, moments = Gram.of_matrix(form[:-1, :-1]), form[:-1, -1:]
    if design.rank == design.columns:
        x = solve(design.matrix, moments)
    else:
        x = design.pinv_times(moments) if design.rank else Block.zeros(design.columns, 1)
    return x.T.fractions()[0], (form[-1:, -1:] - product(moments.T, x)).entry(0, 0)


def joined_form(A: MatrixLike, b: Any) -> Block:
    """The Gram matrix of [A b]."""
    columns, parts = joined(A, b)
    return sum(map(gram_of, parts), Block.zeros(columns, columns))


def joined_rows(A: MatrixLike, b: Any) -> Block:
    columns, parts = joined(A, b)
    return Block.stack(parts, columns).narrowed()


def joined(A: MatrixLike, b: Any) -> tuple[int, Iterator[Block]]:
    """The number of columns of [A b], and its rows in blocks. Reads `A` once."""
    columns, parts = stream(A)
    response = _column(b)

    def blocks() -> Iterator[Block]:
        seen = 0
        for part in parts:
            seen += len(part)
            if seen <= len(response):
                yield part.beside(response[seen - len(part) : seen])
        if seen != len(response):
            raise ValueError(f"b has {len(response)} entries, and A has {seen} rows")

    return columns + 1, blocks()


def exponent(value: Any, name: str, allowed: str, fits: Callable[[Any], bool]) -> Any:
    """A rational or math.inf. `allowed` says in words which values `fits` accepts."""
    infinite = str(value).strip().lower() in ("inf", "infinity", "∞", "oo")
    require_default_mode()
    try:
        found = math.inf if infinite else rational(value)
    except ValueError:
        found = None
    if found is None or not fits(found):
        raise ValueError(f"{name} must be {allowed}, not {value}")
    return found


def checked_count(value: Any, name: str, least: int) -> int:
    if not isinstance(value, numbers.Integral) or int(value) < least:
        raise ValueError(f"{name} must be a whole number from {least} up, not {value!r}")
    return int(value)


def _column(b: Any) -> Block:
    if not isinstance(b, Block) and len(getattr(b, "shape", ())) != 2:
        flat = np.asanyarray(b) if hasattr(b, "shape") else np.array(list(b), object)
        b = flat if flat.ndim == 2 else flat.reshape(-1, 1)
    require_default_mode()
    try:
        column = whole(b)
    except ValueError as error:
        raise ValueError(f"b: {error}") from None
    if column.columns != 1 and len(column) != 1:
        raise ValueError(f"b must be a vector, not a {len(column)}×{column.columns} matrix")
    return column if column.columns == 1 else column.T
