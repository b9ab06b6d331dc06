"""A growing matrix as A = Q·R, with R triangular on the pivot columns of A's span.

Working with R rather than with AᵀA keeps the condition number from being squared. R stays in A's
own columns, so its rounding errors in each column are relative to that column.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from copy import copy
from typing import Any

import numpy as np
from numpy.typing import NDArray

from numeric.core.rows import Floats, dense
from numeric.core.span import TOLERANCE, Span
from numeric.core.triangles import Rotated, appended, rotated

__all__ = ["HIGH_RANK", "TOLERANCE", "Factor", "squared_norms"]

# Past this rank a triangular solve beats a product with R⁻¹, and an update of R is dear.
HIGH_RANK = 128


class Factor:
    """Methods that take rows to score need them to lie in the span."""

    def __init__(self, columns: int, tolerance: float = TOLERANCE) -> None:
        self.columns, self.tolerance = columns, tolerance
        self.span = Span(columns, tolerance)
        # R, with its columns in the order of `_pivots` and then `_free`.
        self._upper: Floats = np.zeros((0, columns), order="F")
        self._pivots, self._free = self.span.pivots, self.span.free
        # Rows wait here to share an update: those that raised the rank, and any few at a high rank.
        self._waiting: list[Floats] = []
        self._inverse: Floats | None = None
        self._rotated: Rotated | None = None

    @staticmethod
    def of(blocks: Iterable[Floats], columns: int, tolerance: float = TOLERANCE) -> Factor:
        factor = Factor(columns, tolerance)
        for block in blocks:
            factor.add(block)
        return factor

    def emptied(self) -> Factor:
        """A factor with this span and no rows yet, for the same rows under other weights."""
        empty = Factor(self.columns, self.tolerance)
        empty.span = copy(self.span)
        return empty

    @property
    def rank(self) -> int:
        return self.span.rank

    def root(self) -> Floats:
        """R: `rank` rows with the same Gram matrix as A."""
        self._update()
        return self._in_own_order()

    @property
    def basis(self) -> Floats:
        """V, whose orthonormal columns span A's rows."""
        return self._rotation().basis

    @property
    def frame(self) -> Floats:
        """An orthogonal matrix whose first `rank` columns are V."""
        rest = np.linalg.qr(self.basis, mode="complete")[0][:, self.rank :]
        return np.hstack([self.basis, rest])

    @property
    def triangle(self) -> Floats:
        """The upper triangular factor of A·V, which has A's nonzero singular values."""
        return self._rotation().triangle

    def outside(self, rows: Any) -> NDArray[np.bool_]:
        """Which rows lie outside the span."""
        return self.span.outside(rows)

    def walk(self, rows: Any) -> Iterator[tuple[int, Any, bool]]:
        """Yield (position, run, new) for runs of `rows` that do or do not raise the rank.

        A new run is one row, and is added here. Adding the others is left to the caller.
        """
        done = 0
        for position, risen in self.span.rises(rows):
            if risen:
                self._waiting.append(row := dense(rows[position : position + 1]).copy())
                yield position, row, True
                done = position + 1
            elif position > done:
                yield done, rows[done:position], False
        if done < rows.shape[0]:
            yield done, rows[done:] if done else rows, False

    def add(self, rows: Floats) -> None:
        self.span.extend(rows)
        self.add_spanned(rows)

    def merge(self, other: Factor) -> None:
        """Add the rows of another factor."""
        self.span.rotated |= other.span.rotated
        # The short rows of R are mostly rounding in the free columns, and must not raise the rank.
        self.span.extend(other.span.rows)
        self.add_spanned(other.root())

    def add_spanned(self, rows: Floats) -> None:
        """A QR update with rows of the span."""
        if self.rank and len(rows):
            wait = self.rank > max(HIGH_RANK, len(rows) + sum(map(len, self._waiting)))
            self._waiting.append(rows.copy() if wait else rows)
            if not wait:
                self._update()

    def shrink(self, triangle: Floats) -> None:
        """Multiply R by an upper triangle from the left."""
        self._update()
        self._upper = np.asfortranarray(triangle @ self._upper)
        self._inverse = self._rotated = None

    def whiten(self, rows: Any) -> Floats:
        """Each row as a vector whose squared norm is the row's score."""
        from scipy.linalg import blas

        self._update()
        with np.errstate(all="ignore"):
            few = self._inverse is None and rows.shape[0] < self.rank
            if rows.shape[0] and (few or (self.rank > HIGH_RANK and isinstance(rows, np.ndarray))):
                known = dense(rows[:, self._pivots])
                return np.asarray(blas.dtrsm(1.0, self._square(), known, side=1, overwrite_b=True))
            return np.asarray(rows @ self.inverse())

    def inverse(self) -> Floats:
        """The matrix by which `whiten` multiplies: R⁻¹ on the pivots, and 0 elsewhere."""
        from scipy.linalg import lapack

        self._update()
        if self._inverse is None:
            inverse = np.zeros((self.columns, self.rank))
            if self.rank:
                inverse[self._pivots] = lapack.dtrtri(self._square())[0]
            self._inverse = inverse
        return self._inverse

    def whitener(self) -> Floats:
        """R⁺. It acts on the span as `inverse` does, and kills what is orthogonal to the span."""
        inverse = self.inverse()
        return inverse if self.rank in (0, self.columns) else self._rotation().pseudo_inverse()

    def scores(self, rows: Any) -> Floats:
        """aᵀG⁺a for each row. It is infinite or NaN after an overflow."""
        return squared_norms(self.whiten(rows))

    def to_state(self) -> dict[str, Any]:
        # The format always has `frame` and `triangle`, which alone would forget the columns' units.
        matrices = {"frame": self.frame, "triangle": self.triangle}
        matrices |= {"spanning": self.span.rows, "root": self.root()}
        settings = {"tolerance": self.tolerance, "rotated": self.span.rotated}
        return settings | {key: x.tolist() for key, x in matrices.items()}

    @staticmethod
    def from_state(state: dict[str, Any], columns: int) -> Factor:
        factor, rank = Factor(columns, state["tolerance"]), len(state["triangle"])
        if "root" in state:
            spanning, root = (
                np.array(state[key], np.float64).reshape(rank, columns)
                for key in ("spanning", "root")
            )
        else:
            spanning = np.array(state["frame"], np.float64).reshape(columns, columns).T[:rank]
            root = np.array(state["triangle"], np.float64).reshape(rank, rank) @ spanning
        factor.span.rotated = bool(state.get("rotated", rank > 0))
        if rank and not factor.span.rebuild(spanning):
            raise ValueError("the rows that span it are dependent")
        factor.add_spanned(root)
        return factor

    def _update(self) -> None:
        """Bring R to the span's present pivots, and take in the waiting rows."""
        pivots, free, old = self.span.pivots, self.span.free, len(self._pivots)
        if pivots is not self._pivots:
            upper = np.zeros((self.rank, self.columns), order="F")
            if np.array_equal(pivots[:old], self._pivots):
                places = np.argsort(np.concatenate([self._pivots, self._free]))
                upper[:old, :old] = self._upper[:, :old]
                upper[:old, old:] = self._upper[:, places[np.concatenate([pivots[old:], free])]]
            else:
                self._waiting.insert(0, self._in_own_order())
            self._upper = upper
            self._pivots, self._free, self._inverse, self._rotated = pivots, free, None, None
        if self._waiting:
            rows = np.concatenate(self._waiting) if self._waiting[1:] else self._waiting[0]
            self._waiting, self._inverse, self._rotated = [], None, None
            rows = rows[:, np.concatenate([pivots, free])] if len(free) else rows
            self._upper = appended(self._upper, rows)

    def _in_own_order(self) -> Floats:
        return self._upper[:, np.argsort(np.concatenate([self._pivots, self._free]))]

    def _square(self) -> Floats:
        square = self._upper[:, : self.rank]
        if np.abs(square.diagonal()).min() < np.finfo(np.float64).tiny:
            raise OverflowError("the inverse of the QR factor is past float64's range")
        return square

    def _rotation(self) -> Rotated:
        self._update()
        self._rotated = self._rotated or rotated(self.root())
        return self._rotated


def squared_norms(rows: Any) -> Floats:
    with np.errstate(all="ignore"):
        if isinstance(rows, np.ndarray):
            return np.asarray(np.einsum("ij,ij->i", rows, rows))
        return np.asarray(rows.multiply(rows).sum(axis=1)).ravel()
