"""Lewis weights for p ≥ 2 in O(log n) passes, as the mean of the iterates of w ← τ.

Woodruff and Yasuda, Algorithm 7 and Lemma 8.13, with the powers of w that the recursion
w ← τ(W^(1/2−1/p)A) calls for.
"""

from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import partial
from typing import Any

import numpy as np
from gmpy2 import mpq

from exact.core.block import Array, Block
from exact.core.gram import Gram
from exact.core.kept import in_range
from exact.core.result import Result
from exact.core.rows import MatrixLike, rereadable
from exact.lewis import _passes
from exact.lewis._grid import Grid, Scores

_GRID = Grid(6)


@dataclass(frozen=True, repr=False)
class AveragedQuadratics(Result):
    """AᵀW^(1−2/p)A for each iterate W, one a pass. No iterate is under `floor`, which is r/n."""

    p: mpq
    floor: mpq
    matrices: list[list[list[mpq]]]
    passes: int
    _forms: list[Gram] = field(repr=False, compare=False)

    def weights(self, rows: MatrixLike) -> list[mpq]:
        """3/2 of the mean iterate, for any of the stream's rows, in one pass.

        They are one-sided, and sum to at most 3.1·rank.
        """
        weights, first = [], self._forms[0]
        for part in _passes.spanned(rows, first.columns, 1, first):
            if self.floor == 0:
                weights += [mpq(0)] * len(part)
                continue
            floor = _GRID.above(self.floor, mpq(1))
            # Every iterate is a multiple of this power of 2, so they add as integers.
            unit, total = (floor >> _GRID.bits) - _GRID.bits, np.zeros(len(part), np.int64)
            for scores, _ in _replayed(self._forms, self.p, self.floor, part):
                mantissas, exponents = _GRID.parts(scores.powers(mpq(1), floor))
                total += mantissas << (exponents - unit)
            scale = mpq(3, 2 * self.passes) * mpq(2) ** unit
            weights += [scale * each for each in total.tolist()]
        return weights


def lewis_averaged_quadratics(A: MatrixLike, p: Any) -> AveragedQuadratics:
    """A d × d form for each of 2·⌈log₂(n/r)⌉ passes, which give every row its Lewis weight.

    The weights are one-sided, and sum to at most 3.1 times the rank r.

    Args:
        A: The rows. They are read several times, so those of a bare iterator have to be held.
        p: A number from 2 up.

    Returns:
        The `matrices`, the `passes` made, `p`, and the `floor` r/n. `weights(rows)` gives the
        weights of any of the stream's rows.

    Example:
        >>> from exact import lewis_averaged_quadratics
        >>> lewis_averaged_quadratics([[1, k] for k in range(32)], 6).passes
        8
    """
    p = in_range("p", p, "a finite number from 2 up", lambda value: value >= 2)
    A = rereadable(A)
    rows, columns, first = _passes.first_pass(A, 1)
    forms, floor = [first], mpq(first.rank, max(rows, 1))
    while first.rank and len(forms) < 2 * _passes.doublings(rows, first.rank):
        parts = _passes.spanned(A, columns, 1, first)
        codes = partial(_latest, forms, p, floor)
        forms.append(_passes.reweighted(parts, rows, 1, first.span, _GRID, codes))
    matrices = [form.matrix.fractions() for form in forms]
    return AveragedQuadratics(p, floor, matrices, len(forms), forms)


def _replayed(forms: list[Gram], p: mpq, floor: mpq, rows: Block) -> Iterator[tuple[Scores, Array]]:
    """A row's iterates are not stored: the forms give them again, each as τ and as τ^(1−2/p)."""
    codes, least = None, _GRID.above(floor, 1 - 2 / p)
    for form in forms:
        scores = Scores(form, rows, _GRID, codes)
        codes = scores.powers(1 - 2 / p, least)
        yield scores, codes


def _latest(forms: list[Gram], p: mpq, floor: mpq, rows: Block) -> Array:
    *_, (_, codes) = _replayed(forms, p, floor, rows)
    return codes
