"""A regression problem through a pivoted QR factorisation of A with equilibrated columns."""

import math
import numbers
from collections.abc import Callable, Iterator
from typing import Any

import numpy as np

from numeric.core.rows import Floats, MatrixLike, real, stream, whole

# The rounding error in b − Ax, as a share of the lengths of its terms.
_NOISE = 64 * np.finfo(np.float64).eps


class Problem:
    """`frame` is an orthonormal basis of A's columns, and `rest` the part of a scaled b outside it.

    A column of A counts as dependent if less than `tolerance` of it is new. b is `solved` only if
    what is left of it is rounding error, since a small residual is the very thing to be measured.
    """

    def __init__(self, rows: Floats, tolerance: float) -> None:
        from scipy.linalg import qr, solve_triangular

        if not 0 <= tolerance < 1:
            raise ValueError(f"tolerance must be in [0, 1), not {tolerance}")
        self._exponents = np.frexp(np.abs(rows).max(axis=0, initial=0))[1]
        with np.errstate(under="ignore"):
            scaled = np.ldexp(rows, -self._exponents)
        frame, triangle, self._order = qr(scaled[:, :-1], mode="economic", pivoting=True)
        diagonal = np.abs(triangle.diagonal())
        rank = int(np.count_nonzero(diagonal > tolerance * diagonal.max(initial=0)))
        self.frame, self._triangle = frame[:, :rank], triangle[:rank]
        self._projection = self.frame.T @ scaled[:, -1]
        rest = scaled[:, -1] - self.frame @ self._projection
        rest -= self.frame @ (self.frame.T @ rest)
        length, basic = np.linalg.norm(scaled[:, -1]), triangle[:rank, :rank]
        terms = np.linalg.norm(basic, axis=0) @ np.abs(solve_triangular(basic, self._projection))
        noise = min(tolerance * length, _NOISE * (length + terms))
        self.solved = bool(np.linalg.norm(rest) <= noise)
        self.rest = np.zeros(len(rest)) if self.solved else rest

    def unscaled(self, size: Any) -> float:
        """A norm of `rest`, or of another residual like it, in the units of b."""
        return math.ldexp(float(size), int(self._exponents[-1]))

    def coefficients(self, shift: Floats | float = 0.0) -> Floats:
        """The shortest x whose residual is `rest` − `frame`·shift."""
        from scipy.linalg import qr, solve_triangular

        rank, x = len(self._triangle), np.zeros(len(self._order))
        if rank == 0:
            return x
        exponents = self._exponents[self._order] - self._exponents[-1]
        with np.errstate(all="ignore"):
            basic = solve_triangular(self._triangle[:, :rank], self._projection + shift)
            x[:rank] = np.ldexp(basic, -exponents[:rank])
            if rank < len(x):
                spanning = np.ldexp(self._triangle, exponents - exponents.max()).T
                # Householder's QR keeps small rows accurate when the large ones come first.
                order = np.argsort(-exponents, kind="stable")
                span = qr(spanning[order], mode="economic", pivoting=True)[0]
                x[order] = span @ (span.T @ x[order])
        if not np.isfinite(x).all():
            raise OverflowError("a coefficient is past float64's range")
        return x[np.argsort(self._order)]


def joined(A: MatrixLike, b: Any) -> tuple[int, Iterator[Floats]]:
    """The number of columns of [A b], and its rows in blocks. Reads `A` once."""
    columns, parts = stream(A)
    response = _column(b)

    def blocks() -> Iterator[Floats]:
        seen = 0
        for part in parts:
            seen += len(part)
            if seen <= len(response):
                yield np.hstack([part, response[seen - len(part) : seen]])
        if seen != len(response):
            raise ValueError(f"b has {len(response)} entries, and A has {seen} rows")

    return columns + 1, blocks()


def joined_rows(A: MatrixLike, b: Any) -> Floats:
    columns, parts = joined(A, b)
    return np.concatenate([np.empty((0, columns)), *parts])


def exponent(value: Any, name: str, allowed: str, fits: Callable[[Any], bool]) -> float:
    """A number or math.inf. `allowed` says in words which values `fits` accepts."""
    infinite = str(value).strip().lower() in ("inf", "infinity", "∞", "oo")
    try:
        found = math.inf if infinite else real(value)
    except (ValueError, OverflowError):
        found = -math.inf
    if not fits(found):
        raise ValueError(f"{name} must be {allowed}, not {value}")
    return found


def norm(entries: Floats, p: float) -> float:
    """The entrywise ℓp norm, without overflow on the way."""
    sizes = np.abs(entries).ravel()
    largest = float(sizes.max(initial=0))
    with np.errstate(under="ignore"):
        return largest * float(np.linalg.norm(sizes / largest, p)) if largest else 0.0


def checked_count(value: Any, name: str, least: int) -> int:
    if not isinstance(value, numbers.Integral) or int(value) < least:
        raise ValueError(f"{name} must be a whole number from {least} up, not {value!r}")
    return int(value)


def _column(b: Any) -> Floats:
    if len(getattr(b, "shape", ())) != 2:
        flat = np.asanyarray(b) if hasattr(b, "shape") else np.array(list(b), object)
        b = flat if flat.ndim == 2 else flat.reshape(-1, 1)
    try:
        column = whole(b)
    except ValueError as error:
        raise ValueError(f"b: {error}") from None
    if 1 not in column.shape:
        raise ValueError(f"b must be a vector, not a {len(column)}×{column.shape[1]} matrix")
    return column.reshape(-1, 1)
