"""Orthogonal transformations of an upper triangle R, which may have more columns than rows."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from numeric.core.rows import Floats

# Under a row that is this many times larger, a reflection cancels R's entries away.
_DWARFING = 2.0**20


def appended(upper: Floats, rows: Floats) -> Floats:
    """The triangle of `upper`, which is overwritten, with `rows` under it.

    Rotations take in the rows that dwarf it.
    """
    from scipy.linalg import qr_insert

    rank = len(upper)
    with np.errstate(all="ignore"):
        if len(giants := _giants(upper, rows)):
            upper = _reflected(upper, np.delete(rows, giants, axis=0))
            for row in rows[giants[:rank]]:
                upper = qr_insert(np.eye(rank), upper, row, rank, check_finite=False)[1][:rank]
            rows = rows[giants[rank:]]
        upper = _reflected(upper, rows)
    if not np.isfinite(upper).all():
        raise OverflowError("the QR factor is past float64's range")
    return upper


def _giants(upper: Floats, rows: Floats) -> NDArray[np.intp]:
    """Their positions, the largest first."""
    diagonal = np.abs(upper.diagonal())
    if len(rows) == 1:
        return np.flatnonzero([(diagonal * _DWARFING < np.abs(rows[0, : len(upper)]))[:-1].any()])
    if np.abs(rows).max() <= _DWARFING * diagonal.max():
        return np.arange(0)
    sizes = np.abs(rows).max(axis=1)
    usual = np.abs(upper).max() or sizes[sizes > 0].min()
    return np.argsort(-sizes, kind="stable")[: np.count_nonzero(sizes > _DWARFING * usual)]


def _reflected(upper: Floats, rows: Floats) -> Floats:
    from scipy.linalg import lapack

    # In this order of its entries, LAPACK works on both parts in place.
    rank, upper = len(upper), np.require(upper, np.float64, ["F", "W", "A"])
    if len(rows) == 0:
        return upper
    square, rest = upper[:, :rank], upper[:, rank:]
    panel = min(rank, 16 if rank < 128 else 32)
    _, vectors, blocks, _ = lapack.dtpqrt(0, panel, square, rows[:, :rank], overwrite_a=True)
    if rest.size:
        lapack.dtpmqrt(0, vectors, blocks, rest, rows[:, rank:], trans="T", overwrite_a=True)
    return upper


@dataclass(frozen=True)
class Rotated:
    """R[order] = triangle · basisᵀ, with an upper triangle and orthonormal columns."""

    order: NDArray[np.intp]
    triangle: Floats
    basis: Floats

    def pseudo_inverse(self) -> Floats:
        from scipy.linalg import blas

        return np.asarray(blas.dtrsm(1.0, self.triangle, self.basis, side=1))[
            :, np.argsort(self.order)
        ]


def rotated(root: Floats) -> Rotated:
    """R, which is a triangle already if it is square, in an orthonormal basis of its rows."""
    from scipy.linalg import qr

    rank, columns = root.shape
    if rank in (0, columns):
        return Rotated(np.arange(rank), root[:, :rank], np.eye(columns, rank))
    # With the largest first, and with pivoting, each of R's columns keeps its own accuracy.
    by_size = np.argsort(-np.abs(root).max(axis=0), kind="stable")
    basis, upper, order = qr(root.T[by_size], mode="economic", pivoting=True)
    return Rotated(order[::-1], upper.T[::-1, ::-1], basis[np.argsort(by_size), ::-1])
