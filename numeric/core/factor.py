"""A growing matrix as A = Q·R·Vᵀ: an orthonormal basis V of its rows, and a triangle R.

Working with R rather than with AᵀA keeps the condition number from being squared.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from typing import Any

import numpy as np
from numpy.typing import NDArray

from numeric.core.rows import Floats, dense

# A row is outside the span if the part of it that is orthogonal to the span is longer than
# this share of the row. Rounding alone leaves about 10⁻¹⁶ times the basis's condition number.
TOLERANCE = 1e-10


class Factor:
    """Methods that take rows to score ignore their parts outside the span."""

    def __init__(self, columns: int, tolerance: float = TOLERANCE) -> None:
        if not 0 <= tolerance < 1:
            raise ValueError(f"tolerance must be in [0, 1), not {tolerance}")
        self.columns, self.tolerance = columns, tolerance
        # Orthogonal. Its first `rank` columns are V.
        self.frame = np.eye(columns)
        self.triangle = np.zeros((0, 0))
        self._whitener: Floats | None = None

    @staticmethod
    def of(blocks: Iterable[Floats], columns: int, tolerance: float = TOLERANCE) -> Factor:
        factor = Factor(columns, tolerance)
        for block in blocks:
            factor.add(block)
        return factor

    @property
    def rank(self) -> int:
        return len(self.triangle)

    @property
    def basis(self) -> Floats:
        return self.frame[:, : self.rank]

    def root(self) -> Floats:
        """R·Vᵀ: `rank` rows with the same Gram matrix as A."""
        return self.triangle @ self.basis.T

    def outside(self, rows: Any) -> NDArray[np.bool_]:
        """Which rows lie outside the span."""
        if self.rank == self.columns:
            return np.zeros(rows.shape[0], bool)
        null = self.frame[:, self.rank :]
        with np.errstate(all="ignore"):
            lengths, residuals = squared_norms(rows), squared_norms(rows @ null)
            if len(extreme := np.flatnonzero(~((lengths > 1e-200) & (lengths < 1e200)))):
                scaled = _unit_peaks(dense(rows[extreme]))
                lengths[extreme] = squared_norms(scaled)
                residuals[extreme] = squared_norms(scaled @ null)
        return np.asarray(residuals > self.tolerance**2 * lengths)

    def walk(self, rows: Any) -> Iterator[tuple[int, Any, bool]]:
        """Yield (position, run, new) for runs of `rows` that do or do not raise the rank.

        A new run is one row, and is added here. Adding the others is left to the caller.
        """
        done, window = 0, 8
        suspects = np.flatnonzero(self.outside(rows))
        while len(suspects) and self.rank < self.columns:
            strangers = suspects[:window][self.outside(rows[suspects[:window]])]
            if len(strangers) == 0:
                suspects, window = suspects[window:], 2 * window
                continue
            start = int(strangers[0])
            if start > done:
                yield done, rows[done:start], False
            row = dense(rows[start : start + 1])
            self._widen(row)
            self.add_spanned(row)
            yield start, row, True
            done, suspects, window = start + 1, suspects[suspects > start], 8
        if done < rows.shape[0]:
            yield done, rows[done:] if done else rows, False

    def add(self, rows: Floats) -> None:
        for _, run, new in self.walk(rows):
            if not new:
                self.add_spanned(run)

    def add_spanned(self, rows: Floats) -> None:
        """A QR update with rows of the span."""
        from scipy.linalg import lapack, qr_insert

        if self.rank == 0 or len(rows) == 0:
            return
        with np.errstate(all="ignore"):
            new, rank = rows @ self.basis, self.rank
            dwarfed = np.abs(self.triangle.diagonal()[:-1]) * 2**20 < np.abs(new[0, :-1])
            # Under a far larger row, a reflection cancels R's entries away. Rotations do not.
            if len(new) == 1 and dwarfed.any():
                updated = qr_insert(np.eye(rank), self.triangle, new, rank, check_finite=False)[1]
                updated = np.asfortranarray(updated[:rank])
            else:
                updated = lapack.dtpqrt(0, min(rank, 16), self.triangle, new)[0]
        if not np.isfinite(updated).all():
            raise OverflowError("the QR factor is past float64's range")
        self.triangle, self._whitener = updated, None

    def whitener(self) -> Floats:
        """V·R⁻¹, which maps a row to a vector whose squared norm is the row's score."""
        if self._whitener is None:
            self._whitener = np.ascontiguousarray(self._divide(self.basis))
        return self._whitener

    def whiten(self, rows: Any) -> Floats:
        with np.errstate(all="ignore"):
            if self._whitener is None and rows.shape[0] < self.rank:
                return self._divide(rows @ self.basis)
            return np.asarray(rows @ self.whitener())

    def scores(self, rows: Any) -> Floats:
        """aᵀG⁺a for each row. It is infinite or NaN after an overflow."""
        return squared_norms(self.whiten(rows))

    def to_state(self) -> dict[str, Any]:
        frame, triangle = self.frame.tolist(), self.triangle.tolist()
        return {"tolerance": self.tolerance, "frame": frame, "triangle": triangle}

    @staticmethod
    def from_state(state: dict[str, Any], columns: int) -> Factor:
        factor, rank = Factor(columns, state["tolerance"]), len(state["triangle"])
        factor.frame = np.array(state["frame"], np.float64).reshape(columns, columns)
        factor.triangle = np.asfortranarray(np.reshape(state["triangle"], (rank, rank)), np.float64)
        return factor

    def _divide(self, coordinates: Floats) -> Floats:
        from scipy.linalg import blas

        if coordinates.size == 0:
            return coordinates
        if np.abs(self.triangle.diagonal()).min() < np.finfo(np.float64).tiny:
            raise OverflowError("the inverse of the QR factor is past float64's range")
        return np.asarray(blas.dtrsm(1.0, self.triangle, coordinates, side=1))

    def _widen(self, row: Floats) -> None:
        """Reflect the null basis so that its first column points along the row's new part."""
        null = self.frame[:, self.rank :]
        mirror = _unit_peaks(_unit_peaks(row) @ null)[0]
        if mirror.any():
            mirror[0] += np.copysign(np.linalg.norm(mirror), mirror[0])
            reflected = null - np.outer(null @ mirror, mirror * (2 / (mirror @ mirror)))
            self.frame = np.hstack([self.basis, reflected])
        self.triangle = np.pad(self.triangle, (0, 1))


def squared_norms(rows: Any) -> Floats:
    with np.errstate(all="ignore"):
        if isinstance(rows, np.ndarray):
            return np.asarray(np.einsum("ij,ij->i", rows, rows))
        return np.asarray(rows.multiply(rows).sum(axis=1)).ravel()


def _unit_peaks(rows: Floats) -> Floats:
    """Each row scaled by a power of 2 so that its squares neither overflow nor all vanish."""
    with np.errstate(under="ignore"):
        return np.asarray(np.ldexp(rows, -np.frexp(np.abs(rows).max(axis=1, keepdims=True))[1]))
