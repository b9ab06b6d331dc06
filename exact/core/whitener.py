"""The certified filter: a float matrix T with a proof that ‖TᵀGT − I‖ ≤ δ.

Then ‖Tᵀa‖², computed in floats, encloses the score aᵀG⁻¹a within a known relative error.
T itself is only a guess, so nothing here trusts LAPACK. docs/internals/filter.md derives it.
"""

from __future__ import annotations

import math
from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any

import numpy as np
from gmpy2 import mpq
from numpy.typing import NDArray

from exact.core import pairs, rounding
from exact.core.block import Array, Block, Floats
from exact.core.products import congruence, product

# Covers all underflow, flushing to zero included, in a squared norm.
UNDERFLOW = 2.0**-600
UNDERFLOW_SINGLE = 2.0**-60
# Scale factors up to 2 to this power can go into T without leaving what that covers.
_FOLD_LIMIT = {np.float64: 200, np.float32: 30}
_USELESS = 1 / 8
# Past the first row error, float32 leaves so many rows open that float64 looks at them again.
_COARSE_SINGLE, _USELESS_SINGLE = 1 / 64, 1 / 3
# Past this rank it pays to pick the pivot columns, and multiply by T as a triangle.
HIGH_RANK = 128
# For this few rows, an exact product with the preconditioner is cheaper than pairs of floats.
_FEW_FOR_PAIRS = 64


@dataclass(frozen=True)
class Whitener:
    """T = preconditioner · diag(2^−exponents) · transform, applied to the pivot columns.

    `transform` is upper triangular.
    """

    transform: Floats
    exponents: Array
    delta: float
    # ‖|transform|ᵀ·1‖, by which a row's rounding errors can be amplified.
    spread: float
    columns: int
    pivots: list[int]
    preconditioner: Block | None = None
    _folded: dict[Any, tuple[Any, Array | None]] = field(default_factory=dict, init=False)

    def row_error(self, dtype: Any = np.float64) -> float:
        """η: a row of `apply` is within η·√(its score) of Tᵀa, underflow aside."""
        return rounding.gamma(self.columns + 10, dtype) * self.spread

    def score_error(self, dtype: Any = np.float64) -> float:
        """The relative error of a squared row norm of `apply`, as an estimate of the score."""
        norm_error = rounding.gamma(self.columns + 4, dtype)
        return 1.5 * (self.delta + 3 * self.row_error(dtype) + norm_error)

    def apply(self, rows: Block) -> Floats:
        """rows · T in float64. Overflow shows as an infinity or a NaN."""
        with np.errstate(all="ignore"):
            if (whitened := self._folded_product(rows, np.float64)) is not None:
                return whitened
            rows = rows.dense()[:, self.pivots]
            if self.preconditioner is not None:
                rows = product(rows, self.preconditioner)
            return rounding.scaled_floats(rows, -self.exponents) @ self.transform

    def enclose(self, whitened: Floats) -> tuple[Floats, Floats]:
        """Lower and upper bounds on the scores of the rows for which `apply` gave `whitened`."""
        error = self.score_error()
        with np.errstate(all="ignore"):
            norms = np.einsum("ij,ij->i", whitened, whitened)
            lower = np.maximum(norms * (1 - error) - UNDERFLOW, 0)
            upper = norms * (1 + error) + UNDERFLOW
        if not (finite := np.isfinite(upper)).all():
            lower, upper = np.where(finite, lower, 0), np.where(finite, upper, np.inf)
        return lower, upper

    def enclose_estimates(self, estimates: Iterable[pairs.Estimate]) -> tuple[Floats, Floats]:
        """Bounds on scores, from estimates of the rows times `full_transform`."""
        found, spare = [np.zeros((2, 0))], rounding.gamma(4)
        for whitened, errors in estimates:
            with np.errstate(all="ignore"):
                # The root of a score is a norm, and under twice the whitened length.
                (lower, upper), slack = np.sqrt(self.enclose(whitened)), 2 * errors.sum()
                lower = np.fmax(lower * (1 - spare) - slack, 0) ** 2 * (1 - spare)
                found.append(np.array([lower, np.fmin((upper + slack) ** 2 * (1 + spare), np.inf)]))
        lower, upper = np.concatenate(found, axis=1)
        return lower, upper

    def enclose_near(self, rows: Block, limit: float) -> tuple[Floats, Floats]:
        """Bounds on the rows' scores, which may be wide where they are clear of `limit`."""
        if self.preconditioner is None or len(rows) <= _FEW_FOR_PAIRS:
            return self.enclose(self.apply(rows))
        if not (floats := Block(rows.dense().values).widened()).holds_floats:
            return self.enclose(self.apply(rows))
        transform = self.transform_in_two
        if rows.denominator != 1:
            transform = pairs.in_two(self.full_transform().times(mpq(1, rows.denominator)))
        lower, upper = self.enclose_estimates(pairs.products(pairs.pairs_of(floats), transform))
        if len(near := np.flatnonzero((lower <= limit) & (limit <= upper))):
            lower[near], upper[near] = self.enclose(self.apply(rows[near]))
        return lower, upper

    def surely_below_one(self, rows: Block) -> NDArray[np.bool_]:
        """Rows whose score is proved to be under 1, in float32 where that is sharp enough."""
        error = self.row_error(np.float32)
        with np.errstate(all="ignore"):
            whitened = self._folded_product(rows, np.float32) if error < _USELESS_SINGLE else None
            if whitened is None:
                return np.asarray(self.enclose_near(rows, 1)[1] < 1)
            norms = np.einsum("ij,ij->i", whitened, whitened)
        bar = (1 - self.delta - error) ** 2 * (1 - rounding.gamma(self.columns + 4, np.float32))
        below = np.asarray(norms < np.float32(bar - UNDERFLOW_SINGLE))
        if error > _COARSE_SINGLE and len(left := np.flatnonzero(~below)):
            below[left] = self.enclose(self.apply(rows[left]))[1] < 1
        return below

    def exact_transform(self) -> Block:
        """T as an exact matrix, with a row for each pivot."""
        scaled = _scale_rows(Block(self.transform), -self.exponents)
        return scaled if self.preconditioner is None else product(self.preconditioner, scaled)

    def full_transform(self) -> Block:
        """T as an exact matrix, with a row for each column: zeros off the pivots."""
        on_pivots = self.exact_transform()
        values = np.zeros((self.columns, on_pivots.columns), on_pivots.values.dtype)
        values[self.pivots] = on_pivots.values
        return Block(values, on_pivots.denominator)

    @cached_property
    def transform_in_two(self) -> Floats:
        return pairs.in_two(self.full_transform())

    def unwhiten(self, direction: Floats) -> Block:
        """An exact column near T · direction."""
        column = _scale_rows(Block((self.transform @ direction)[:, None]), -self.exponents)
        return column if self.preconditioner is None else product(self.preconditioner, column)

    def _folded_product(self, rows: Block, dtype: Any) -> Array | None:
        """rows · T in that precision, if the scaling and the denominator can go into T."""
        from scipy.linalg import blas

        if rows.holds_objects or self.preconditioner is not None:
            return None
        values, rank = rows.values, len(self.pivots)
        triangular = rank > HIGH_RANK and isinstance(values, np.ndarray) and len(rows) > 0
        key = (rows.denominator, triangular)
        if dtype not in self._folded or self._folded[dtype][0] != key:
            self._folded[dtype] = key, self._fold(dtype, *key)
        if (folded := self._folded[dtype][1]) is None:
            return None
        if not triangular:
            return np.asarray(values.astype(dtype, copy=False) @ folded)
        known = values.astype(dtype, order="C", copy=rank == self.columns)
        known = known if rank == self.columns else known.take(self.pivots, 1, mode="clip")
        multiply = blas.get_blas_funcs("trmm", [folded])
        return np.asarray(multiply(1.0, folded, known.T, trans_a=True, overwrite_b=True).T)

    def _fold(self, dtype: Any, denominator: int, triangular: bool) -> Array | None:
        """T with the scaling and the denominator in it: a triangle, or a row for each column."""
        if int(np.abs(self.exponents).max()) + denominator.bit_length() > _FOLD_LIMIT[dtype]:
            return None
        folded = self.transform * np.ldexp(1 / denominator, -self.exponents)[:, None]
        if triangular:
            return np.asfortranarray(folded, dtype)
        full = np.zeros((self.columns, len(self.pivots)), dtype)
        full[self.pivots] = folded
        return full

    def on_pivots(self, pivots: list[int], columns: int) -> Whitener:
        """The same proof, for rows of a wider matrix whose `pivots` columns G describes."""
        return replace(self, pivots=pivots, columns=columns)


@dataclass(frozen=True)
class Scaled:
    """G with row and column j over 2^exponents[j], so that its diagonal is just under 1.

    An entry of `floats` errs by at most that many `roundings` of a number of size 1.
    """

    floats: Floats
    exponents: Array
    roundings: int = 6


def float_whitener(matrix: Block | Scaled) -> Whitener | None:
    """A whitener of a symmetric matrix, which proves it positive definite.

    None means that float64 could not tell, and says nothing about the matrix.
    """
    from scipy.linalg import blas

    scaled = equilibrated(matrix) if isinstance(matrix, Block) else matrix
    transform = None if scaled is None else inverse_cholesky(scaled.floats)
    if scaled is None or transform is None:
        return None
    with np.errstate(all="ignore"):
        half = blas.dtrmm(1.0, transform, scaled.floats.T, side=True)
        first = rounding.gamma(len(half) + scaled.roundings + 2) * spread_of(transform) ** 2
        second = rounding.gamma(len(half) + 2) * length(transform) * length(half)
        whitened = blas.dtrmm(1.0, transform, half, trans_a=True, overwrite_b=True)
        return proved(transform, scaled.exponents, whitened, first + second)


def proved(transform: Floats, exponents: Array, whitened: Floats, error: float) -> Whitener | None:
    """The whitener, given that `whitened` is within `error` of TᵀGT, if it is of any use."""
    size, delta = len(transform), distance_from_identity(whitened) + error
    found = Whitener(transform, exponents, delta, spread_of(transform), size, list(range(size)))
    return found if found.score_error() < _USELESS else None


def distance_from_identity(matrix: Floats) -> float:
    residual = matrix.copy(order="K")
    np.fill_diagonal(residual, matrix.diagonal() - 1)
    return length(residual)


def spread_of(transform: Floats) -> float:
    return length(np.abs(transform).sum(axis=0))


def length(entries: Floats) -> float:
    """An upper bound on the root of the sum of the squares, underflow aside."""
    flat = entries.ravel(order="K")
    return math.sqrt(flat @ flat) * (1 + rounding.gamma(flat.size + 4))


def refined_whitener(matrix: Block, accuracy: float) -> Whitener:
    """A whitener of a matrix known to be positive definite, however ill-conditioned.

    Exact changes of columns, each a shifted float guess, take about twelve digits off the
    condition number a round.
    """
    size, current = len(matrix), matrix
    preconditioner: Block | None = None
    for _ in range(8 + size * current.integral().peak.bit_length() // 8):
        found = float_whitener(current)
        if found is not None and (found.score_error() <= accuracy or found.spread**2 <= 64 * size):
            return replace(found, preconditioner=preconditioner)
        if (scaled := equilibrated(current)) is None:
            break
        exponents = scaled.exponents
        guess = inverse_cholesky(scaled.floats + np.eye(size) * (size**2 * 2.0**-50))
        if guess is None:
            break
        step = _scale_rows(Block(np.rint(np.ldexp(guess, 24))), exponents.max() - exponents)
        preconditioner = step if preconditioner is None else product(preconditioner, step)
        current = congruence(current, step)
    raise ArithmeticError("the matrix is not positive definite")


def equilibrated(matrix: Block) -> Scaled | None:
    """The matrix scaled by powers of 2 to entries under 1, or None if it is plainly indefinite."""
    matrix = matrix.integral()
    diagonal = matrix.values.diagonal().tolist()
    if min(diagonal) <= 0:
        return None
    offset = matrix.denominator.bit_length() - 2
    exponents = np.array([(entry.bit_length() - offset) // 2 for entry in diagonal])
    floats = rounding.scaled_floats(matrix, -np.add.outer(exponents, exponents))
    return Scaled(floats, exponents) if np.abs(floats).max() <= 1 + 2.0**-40 else None


def inverse_cholesky(floats: Floats) -> Floats | None:
    """A guess, of which only its upper triangular shape is relied on."""
    from scipy.linalg import lapack

    factor, failed = lapack.dpotrf(floats.T)
    if failed:
        return None
    inverse, failed = lapack.dtrtri(factor, overwrite_c=True)
    return None if failed else np.tril(inverse.T).T


def _scale_rows(block: Block, exponents: Array) -> Block:
    whole, lowest = block.integral(), min(int(exponents.min()), 0)
    values = whole.values.astype(object) << (exponents - lowest).astype(object)[:, None]
    return Block.of_integers(values, whole.denominator << -lowest)
