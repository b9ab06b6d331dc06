"""Guesses for the kernel, which checks each of them. A fault here cannot make a verdict wrong."""

from collections.abc import Callable, Iterable

import numpy as np
from gmpy2 import mpq

from exact.core.block import Block
from exact.core.programs.hints import WeightHints
from exact.core.span import Span
from proofs_checks.claims.common.streams import as_block, as_exact
from proofs_checks.kernel.floats import Array
from proofs_checks.kernel.matrices import Exact
from proofs_checks.runs.run import Part

# The rows that raise the rank, and columns on which they are invertible.
Basis = tuple[list[int], list[int]]
Finder = Callable[[Iterable[Block], int], Basis]


def quick_basis(blocks: Iterable[Block], columns: int) -> Basis:
    """By the exact twin's span."""
    span, found, start = Span(columns), [], 0
    for block in blocks:
        found += [start + position for position in span.extend(block)]
        start += len(block)
        if len(found) == columns:
            break
    return found, list(span.pivots)


def plain_basis(blocks: Iterable[Block], columns: int) -> Basis:
    """By FLINT's elimination alone, for when the kernel has refused the quick one."""
    found: list[int] = []
    basis, start = as_exact(Block.zeros(0, columns)), 0
    for block in blocks:
        rows = Exact.stack([basis, as_exact(block)])
        chosen = _independent_columns(rows.T)
        found += [start + position - len(basis) for position in chosen[len(basis) :]]
        basis, start = rows[chosen], start + len(block)
    return found, _independent_columns(basis)


def _independent_columns(matrix: Exact) -> list[int]:
    echelon, _, rank = matrix.flint().rref()
    return [next(j for j in range(matrix.width) if echelon[i, j]) for i in range(rank)]


def basis_of_part(part: Part, find: Finder) -> Basis:
    found, pivots = find(part.matrix, part.matrix.columns)
    return [part.start + position for position in found], pivots


class Weights:
    """The kernel's `Hints` on Δ*, from the linear programs of the exact twin."""

    def __init__(
        self, programs: WeightHints, kept: Exact, pivots: list[int], target: mpq, solve: bool
    ) -> None:
        self._programs, self._target, self._solve = programs, target, solve
        self._kept, self._pivots = kept.columns(pivots), pivots

    def approximate(self, rows: Exact) -> Array:
        return self._programs.approximate(as_block(rows), self._target)

    def exact(self, rows: Exact) -> tuple[list[int], list[int], Exact] | None:
        """The best basis for the first row, with the other rows that it seems to serve."""
        if not self._solve:
            return None
        support = self._programs.basis(as_block(rows[:1]))
        square, rows = self._kept[support], rows.columns(self._pivots)
        if len(support) != square.width or square.flint().rank() < square.width:
            return None
        served = [0]
        if len(rows) > 1:
            unscaled = np.zeros(square.width, np.int64)
            with np.errstate(all="ignore"):
                try:
                    guess = np.linalg.solve(square.floats(unscaled).T, rows.floats(unscaled).T)
                except np.linalg.LinAlgError:
                    guess = np.zeros((1, len(rows)))
                hopeless = np.abs(guess).sum(axis=0) > float(min(self._target, 2**999)) * 1.0001
            served += [k for k in np.flatnonzero(~hopeless).tolist() if k]
        return served, support, square.T.solve(rows[served].T).T
