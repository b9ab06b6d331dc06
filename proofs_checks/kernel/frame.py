"""Coordinates in which a positive definite matrix G is proved to be nearly the identity."""

import math

import numpy as np
from gmpy2 import mpq

from proofs_checks.kernel import floats
from proofs_checks.kernel.floats import TINY, Array, Ends, Refusal, gamma, norm, row_norms, usable
from proofs_checks.kernel.matrices import Exact, binary_exponent


class Frame:
    """Holds an upper triangular T with ‖TᵀGT − I‖₂ ≤ `error`. G must be symmetric and invertible.

    T is an exact change of basis if G needs one, then a power of 2 for each column, and then a
    float matrix. Before the last, G is within `_doubt` of `_matrix`, entry by entry.
    """

    @np.errstate(all="ignore")
    def __init__(self, gram: Exact, accuracy: float = 1e-8) -> None:
        size = len(gram)
        # Even the identity is not proved much closer than this.
        self.accuracy = max(accuracy, 16 * gamma(2 * size) * size**1.5)
        self.change: Exact | None = None
        while True:
            if min(diagonal := gram.diagonal(), default=1) <= 0:
                raise Refusal("the matrix is not positive definite")
            self._shifts: Array = np.array([-(binary_exponent(x) // 2) for x in diagonal], np.int64)
            self._matrix: Array = gram.floats(self._shifts[:, None] + self._shifts)
            self._doubt: Array = gamma(0) * np.abs(self._matrix) + TINY
            self._guess()
            if self.error <= self.accuracy:
                return
            step = self._step()
            gram = step.T @ gram @ step
            self.change = step if self.change is None else self.change @ step

    def coordinates(self, rows: Exact) -> Array:
        """The rows after all of T but its float matrix."""
        return (rows if self.change is None else rows @ self.change).floats(self._shifts)

    @np.errstate(all="ignore")
    def whitened(self, rows: Exact | Array) -> tuple[Array, Array]:
        """Rows, or their coordinates, times T; and a bound on the norm of each one's error."""
        coordinates = self.coordinates(rows) if isinstance(rows, Exact) else rows
        errors = gamma(len(self._matrix)) * self._reach * row_norms(coordinates)[1]
        return floats.times_upper(coordinates, self._whitener), errors

    @np.errstate(all="ignore")
    def scores(self, whitened: Array, errors: Array) -> tuple[Array, Array]:
        """Bounds on aᵀG⁻¹a for each row a."""
        shortest, longest = row_norms(whitened)
        lower, upper = np.maximum(shortest - errors, 0) ** 2, (longest + errors) ** 2
        return usable(lower / (1 + self.error), upper / (1 - self.error))

    @np.errstate(all="ignore")
    def add(self, coordinates: Array) -> None:
        """Add these rows to G. The error grows, and may become NaN."""
        self._matrix = self._matrix + coordinates.T @ coordinates
        sizes = row_norms(coordinates.T)[1]
        self._doubt += gamma(len(coordinates)) * np.outer(sizes, sizes)
        self._doubt += gamma(0) * np.abs(self._matrix)
        self._guess()

    def pivots(self) -> list[Ends]:
        """Bounds on the quotient of each leading minor of G by the one before."""
        change = [1] * len(self._matrix) if self.change is None else self.change.diagonal()
        factors = zip(change, self._shifts.tolist(), self._whitener.diagonal(), strict=True)
        squares = [(x * mpq(2) ** shift * mpq(float(y))) ** 2 for x, shift, y in factors]
        return [((1 - mpq(self.error)) / x, (1 + mpq(self.error)) / x) for x in squares]

    def determinant(self) -> Ends:
        lower, upper = zip((mpq(1), mpq(1)), *self.pivots(), strict=True)
        return math.prod(lower), math.prod(upper)

    def _guess(self) -> None:
        self._whitener = W = np.triu(floats.inverse(floats.cholesky(self._matrix)).T)
        self._reach, sizes = norm(W), np.abs(W)
        residual = floats.times_upper(floats.times_upper(self._matrix, W).T, W) - np.eye(len(W))
        hidden = self._doubt + gamma(2 * len(W)) * np.abs(self._matrix)
        error = norm(residual) + float((sizes.sum(axis=1) @ hidden @ sizes).max(initial=0))
        self.error = error if error < 1 / 2 else math.nan  # so that no bound is finite

    def _step(self) -> Exact:
        """An upper triangular integer matrix that improves G's condition, if G is definite."""
        size = len(self._matrix)
        shifted = self._matrix + 16 * size * gamma(size) * np.eye(size)
        guess = floats.inverse(floats.cholesky(shifted)).T * 16 * size**1.5
        if not (np.abs(guess) < 2**62).all():
            raise Refusal("the matrix is not positive definite")
        raised = (self._shifts - self._shifts.min()).astype(object)
        return Exact.of(np.rint(np.triu(guess)).astype(np.int64).astype(object) << raised[:, None])


def exact_scores(gram: Exact, rows: Exact) -> list[mpq]:
    """aᵀG⁻¹a for each row a, by the definition."""
    (left, unit), (right, other) = rows.integers(), gram.solve(rows.T).T.integers()
    return [unit * other * total for total in (left * right).sum(axis=1).tolist()]
