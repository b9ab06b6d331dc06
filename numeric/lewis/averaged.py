"""Lewis weights for p ≥ 2 in O(log n) passes, as the mean of the iterates of w ← τ.

Woodruff and Yasuda, Algorithm 7 and Lemma 8.13, with the powers of w that the recursion
w ← τ(W^(1/2−1/p)A) calls for.
"""

from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import partial
from typing import Any

import numpy as np

from numeric.core.factor import TOLERANCE, Factor
from numeric.core.kept import in_range
from numeric.core.result import Result
from numeric.core.rows import Floats, MatrixLike, rereadable
from numeric.lewis import _passes

_BITS = 6


@dataclass(frozen=True, repr=False, eq=False)
class AveragedQuadratics(Result):
    """AᵀW^(1−2/p)A for each iterate W, one a pass. No iterate is under `floor`, which is r/n."""

    p: float
    floor: float
    matrices: Floats
    passes: int
    _forms: list[Factor] = field(repr=False)

    def weights(self, rows: MatrixLike) -> Floats:
        """3/2 of the mean iterate, for any of the stream's rows, in one pass.

        They are one-sided, and sum to at most 3.1·rank.
        """
        weights, first = [np.zeros(0)], self._forms[0]
        for part in _passes.spanned(rows, first.columns, 1, first):
            total = np.zeros(len(part))
            for scores, _ in _replayed(self._forms, self.p, self.floor, part):
                total += _passes.rounded_power(scores, 1, _BITS)
            weights.append(3 * total / (2 * self.passes))
        return np.concatenate(weights)


def lewis_averaged_quadratics(
    A: MatrixLike, p: Any, *, tolerance: float = TOLERANCE
) -> AveragedQuadratics:
    """A d × d form for each of 2·⌈log₂(n/r)⌉ passes, which give every row its Lewis weight.

    The weights are one-sided, and sum to at most 3.1 times the rank r.

    Args:
        A: The rows. They are read several times, so those of a bare iterator have to be held.
        p: A number from 2 up.
        tolerance: A row is taken to lie in the span if it is relatively nearer to it than this.

    Returns:
        The `matrices`, the `passes` made, `p`, and the `floor` r/n. `weights(rows)` gives the
        weights of any of the stream's rows.

    Example:
        >>> from numeric import lewis_averaged_quadratics
        >>> lewis_averaged_quadratics([[1, k] for k in range(32)], 6).passes
        8
    """
    p = in_range("p", p, "a finite number from 2 up", lambda value: value >= 2)
    A = rereadable(A)
    rows, columns, first = _passes.first_pass(A, 1, tolerance)
    forms, floor = [first], first.rank / max(rows, 1)
    while first.rank and len(forms) < 2 * _passes.doublings(rows, first.rank):
        parts = _passes.spanned(A, columns, 1, first)
        forms.append(_passes.reweighted(parts, rows, first, partial(_latest, forms, p, floor)))
    matrices = np.array([_passes.matrix_of(form) for form in forms])
    return AveragedQuadratics(p, floor, matrices, len(forms), forms)


def _replayed(
    forms: list[Factor], p: float, floor: float, rows: Floats
) -> Iterator[tuple[Floats, Floats]]:
    """A row's iterates are not stored: the forms give them again, each as τ and as τ^(1−2/p)."""
    powers = np.ones(len(rows))
    for form in forms:
        scores = np.maximum(powers * form.scores(rows), floor)
        powers = _passes.rounded_power(scores, 1 - 2 / p, _BITS)
        yield scores, powers


def _latest(forms: list[Factor], p: float, floor: float, rows: Floats) -> Floats:
    *_, (_, powers) = _replayed(forms, p, floor, rows)
    return powers
