"""Lewis weights in O(log log n) passes, holding one quadratic form.

Woodruff and Yasuda, Algorithm 6 and Lemma 8.6, and their extension to p ≥ 4 by tensor powers.
Weights are rounded up to a number of significant bits, where the paper rounds to a multiple of δ.
"""

import math
from dataclasses import dataclass, field
from functools import partial
from typing import Any

import numpy as np

from numeric.core.factor import TOLERANCE, Factor
from numeric.core.kept import in_range
from numeric.core.result import Result
from numeric.core.rows import Floats, MatrixLike, rereadable
from numeric.lewis import _passes

_MOST_PASSES = 5000
_MOST_BITS = 24


@dataclass(frozen=True, repr=False, eq=False)
class LewisQuadratic(Result):
    """M = Σ wᵢ^(1−2k/p)·bᵢbᵢᵀ, where bᵢ holds the monomials of `degree` k in row i.

    No weight is under `floor`, which is rank(M)/n.
    """

    p: float
    degree: int
    floor: float
    matrix: Floats
    passes: int
    _columns: int = field(repr=False)
    _form: Factor = field(repr=False)

    def weights(self, rows: MatrixLike) -> Floats:
        """5/4·max(floor, (bᵀM⁺b)^(p/2k)) for any of the stream's rows, in one pass.

        They are one-sided ℓ_(p/k) weights of the rows b, and sum to at most 3·rank(M).
        """
        inner, weights = self.p / self.degree, [np.zeros(0)]
        for part in _passes.spanned(rows, self._columns, self.degree, self._form):
            weights.append(5 / 4 * _powers(self._form, inner, self.floor, 1, part))
        return np.concatenate(weights)


def lewis_quadratic(A: MatrixLike, p: Any, *, tolerance: float = TOLERANCE) -> LewisQuadratic:
    """One d × d form that gives every row its Lewis weight, in O(log log n) passes.

    The weights are one-sided, and sum to at most 3 times the rank r.

    Args:
        A: The rows. They are read several times, so those of a bare iterator have to be held.
        p: A number above 0 and below 4.
        tolerance: A row is taken to lie in the span if it is relatively nearer to it than this.

    Returns:
        The `matrix`, the `passes` made, `p`, the `degree` 1, and the `floor` r/n. `weights(rows)`
        gives the weights of any of the stream's rows.

    Example:
        >>> from numeric import lewis_quadratic
        >>> A = [[1, k] for k in range(100)]
        >>> 2 <= float(sum(lewis_quadratic(A, 3).weights(A))) <= 6
        True
    """
    p = in_range("p", p, "above 0 and below 4", lambda value: 0 < value < 4)
    return _iterated(A, p, 1, tolerance)


def lewis_tensor_quadratic(
    A: MatrixLike, p: Any, *, tolerance: float = TOLERANCE
) -> LewisQuadratic:
    """`lewis_quadratic` for p ≥ 4, on the rows' monomials of degree k = ⌊p/4⌋ + 1.

    The weights are one-sided ℓ_(p/k) weights of the monomial rows, and sum to at most 3 times their
    rank. This holds the whole form; `lewis_stream_sketch` can hold a coreset of rows instead.

    Args:
        A: The rows. They are read several times, so those of a bare iterator have to be held.
        p: A number from 4 up.
        tolerance: A row is taken to lie in the span if it is relatively nearer to it than this.

    Returns:
        The fields of `lewis_quadratic`, with k as the `degree`.

    Example:
        >>> from numeric import lewis_tensor_quadratic
        >>> found = lewis_tensor_quadratic([[1, k] for k in range(100)], 5)
        >>> found.degree, len(found.matrix)
        (2, 3)
    """
    p = in_range("p", p, "a finite number from 4 up", lambda value: value >= 4)
    return _iterated(A, p, math.floor(p / 4) + 1, tolerance)


def _iterated(A: MatrixLike, p: float, degree: int, tolerance: float) -> LewisQuadratic:
    A, inner = rereadable(A), p / degree
    rows, columns, first = _passes.first_pass(A, degree, tolerance)
    form, floor = first, first.rank / max(rows, 1)
    rounds = _rounds_for(inner, _passes.doublings(rows, first.rank)) if first.rank else 0
    for _ in range(rounds):
        weights = partial(_powers, form, inner, floor, 1 - 2 / inner)
        form = _passes.reweighted(_passes.spanned(A, columns, degree, first), rows, first, weights)
    return LewisQuadratic(p, degree, floor, _passes.matrix_of(form), rounds + 1, columns, form)


def _powers(form: Factor, p: float, floor: float, exponent: float, rows: Floats) -> Floats:
    """max(γ, (aᵀM⁺a)^(p/2))^exponent, rounded up."""
    with np.errstate(under="ignore"):
        weights = np.maximum(form.scores(rows) ** (p / 2), floor)
    return _passes.rounded_power(weights, exponent, _bits_for(p))


def _bits_for(p: float) -> int:
    """Fine enough that all the rounds' roundings together cost a factor e^(1/32)."""
    return min((math.ceil(32 / min(p / 2, 2 - p / 2)) - 1).bit_length(), _MOST_BITS)


def _rounds_for(p: float, doublings: int) -> int:
    """Until the first distance, |1 − 2/p|·log₂(n/r), has contracted to 1/16."""
    rate = abs(p / 2 - 1)
    distance = 32 * rate * doublings
    for rounds in range(_MOST_PASSES):
        if distance <= p:
            return rounds
        distance *= rate
    raise ArithmeticError(f"the contraction by {rate} needs over {_MOST_PASSES} passes")
