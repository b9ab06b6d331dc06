"""Lewis weights in O(log log n) passes, holding one quadratic form.

Woodruff and Yasuda, Algorithm 6 and Lemma 8.6, and their extension to p ≥ 4 by tensor powers.
Weights are rounded up to a number of significant bits, where the paper rounds to a multiple of δ.
"""

import math
from dataclasses import dataclass, field
from functools import partial
from typing import Any

from gmpy2 import mpq

from exact.core.block import Array, Block
from exact.core.gram import Gram
from exact.core.kept import in_range
from exact.core.result import Result
from exact.core.rows import MatrixLike, rereadable
from exact.lewis import _passes
from exact.lewis._grid import Grid, Scores

_MOST_PASSES = 5000
# A p that asks for more needs either no round or over `_MOST_PASSES`.
_MOST_BITS = 24


@dataclass(frozen=True, repr=False)
class LewisQuadratic(Result):
    """M = Σ wᵢ^(1−2k/p)·bᵢbᵢᵀ, where bᵢ holds the monomials of `degree` k in row i.

    No weight is under `floor`, which is rank(M)/n.
    """

    p: mpq
    degree: int
    floor: mpq
    matrix: list[list[mpq]]
    passes: int
    _columns: int = field(repr=False)
    _form: Gram = field(repr=False, compare=False)

    def weights(self, rows: MatrixLike) -> list[mpq]:
        """5/4·max(floor, (bᵀM⁺b)^(p/2k)) for any of the stream's rows, in one pass.

        They are one-sided ℓ_(p/k) weights of the rows b, and sum to at most 3·rank(M).
        """
        inner, weights = self.p / self.degree, []
        grid = _grid_for(inner)
        for part in _passes.spanned(rows, self._columns, self.degree, self._form):
            if self.floor == 0:
                weights += [mpq(0)] * len(part)
                continue
            scores = Scores(self._form, part, grid, degree=self.degree)
            codes = scores.powers(inner / 2, grid.above(self.floor, mpq(1)))
            weights += [weight * 5 / 4 for weight in grid.values(codes)]
        return weights


def lewis_quadratic(A: MatrixLike, p: Any) -> LewisQuadratic:
    """One d × d form that gives every row its Lewis weight, in O(log log n) passes.

    The weights are one-sided, and sum to at most 3 times the rank r.

    Args:
        A: The rows. They are read several times, so those of a bare iterator have to be held.
        p: A number above 0 and below 4.

    Returns:
        The `matrix`, the `passes` made, `p`, the `degree` 1, and the `floor` r/n. `weights(rows)`
        gives the weights of any of the stream's rows.

    Example:
        >>> from exact import lewis_quadratic
        >>> A = [[1, k] for k in range(100)]
        >>> 2 <= float(sum(lewis_quadratic(A, 3).weights(A))) <= 6
        True
    """
    p = in_range("p", p, "above 0 and below 4", lambda value: 0 < value < 4)
    return _iterated(A, p, 1)


def lewis_tensor_quadratic(A: MatrixLike, p: Any) -> LewisQuadratic:
    """`lewis_quadratic` for p ≥ 4, on the rows' monomials of degree k = ⌊p/4⌋ + 1.

    The weights are one-sided ℓ_(p/k) weights of the monomial rows, and sum to at most 3 times their
    rank. This holds the whole form; `lewis_stream_sketch` can hold a coreset of rows instead.

    Args:
        A: The rows. They are read several times, so those of a bare iterator have to be held.
        p: A number from 4 up.

    Returns:
        The fields of `lewis_quadratic`, with k as the `degree`.

    Example:
        >>> from exact import lewis_tensor_quadratic
        >>> found = lewis_tensor_quadratic([[1, k] for k in range(100)], 5)
        >>> found.degree, len(found.matrix)
        (2, 3)
    """
    p = in_range("p", p, "a finite number from 4 up", lambda value: value >= 4)
    return _iterated(A, p, int(p // 4) + 1)


def _iterated(A: MatrixLike, p: mpq, degree: int) -> LewisQuadratic:
    A, inner = rereadable(A), p / degree
    rows, columns, first = _passes.first_pass(A, degree)
    form, floor, grid = first, mpq(first.rank, max(rows, 1)), _grid_for(inner)
    rounds = _rounds_for(inner, _passes.doublings(rows, first.rank)) if first.rank else 0
    for _ in range(rounds):
        codes = partial(_codes, form, grid, inner, degree, grid.above(floor, 1 - 2 / inner))
        parts = _passes.spanned(A, columns, degree, first)
        form = _passes.reweighted(parts, rows, degree, first.span, grid, codes)
    return LewisQuadratic(p, degree, floor, form.matrix.fractions(), rounds + 1, columns, form)


def _codes(form: Gram, grid: Grid, p: mpq, degree: int, floor: int, rows: Block) -> Array:
    """max(γ, (aᵀM⁺a)^(p/2))^(1−2/p), rounded up."""
    return Scores(form, rows, grid, degree=degree).powers(p / 2 - 1, floor)


def _grid_for(p: mpq) -> Grid:
    """Fine enough that all the rounds' roundings together cost a factor e^(1/32)."""
    bits = int(math.ceil(32 / (1 - abs(p / 2 - 1))) - 1).bit_length()
    return Grid(min(bits, _MOST_BITS))


def _rounds_for(p: mpq, doublings: int) -> int:
    """Until the first distance, |1 − 2/p|·log₂(n/r), has contracted to 1/16."""
    rate = abs(p / 2 - 1)
    distance = 32 * rate * doublings
    for rounds in range(_MOST_PASSES):
        if distance <= p:
            return rounds
        distance *= rate
    raise ArithmeticError(f"the contraction by {rate} needs over {_MOST_PASSES} passes")
