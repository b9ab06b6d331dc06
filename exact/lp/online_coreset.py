"""The online ℓp coreset: the spectral coreset of the rows that the ℓp sketch has weighted.

Woodruff and Yasuda, the corollary in "Streaming Algorithms for ℓp Subspace Sketch".
"""

from __future__ import annotations

from typing import Any

import numpy as np
from gmpy2 import mpq

from exact.core import rounding
from exact.core.kept import check_mergeable
from exact.core.lewis.logarithms import shifted_rows
from exact.core.rows import MatrixLike, blocks, stream
from exact.core.state import State
from exact.lp.quadratic import LpSketch
from exact.lp.scaled import ScaledRows
from exact.spectral.barriers import SpectralCoreset


class LpCoreset:
    """The streaming form of `lp_coreset`, with its guarantee.

    It holds an ℓp sketch, a spectral coreset, and the weight of each kept row.

    Args:
        d: The number of columns.
        p: A number above 2, up to 1000.
        eps: The accuracy ε, in (0, 1).

    Returns:
        An empty sketch. `update(rows)` feeds it, `merge(other)` appends a sketch of later rows, and
        `result()` is what `lp_coreset` gives.

    Example:
        >>> from exact import LpCoreset
        >>> LpCoreset(2, 4).update([[1, 0], [0, 1]]).result().indices
        [0, 1]
    """

    def __init__(self, d: int, p: Any, eps: Any = 0.5) -> None:
        self._sketch = LpSketch(d, p)
        self._spectral = SpectralCoreset(d, eps)
        self.d, self.p, self.eps = self._sketch.d, self._sketch.p, self._spectral.eps
        self._levels: list[int] = []

    def update(self, rows: MatrixLike) -> LpCoreset:
        for block in blocks(rows, self.d):
            start, levels = self._sketch.rows_seen, self._sketch._take(block)
            self._spectral.update(shifted_rows(block, -levels))
            kept = np.array(self._spectral._kept.indices[len(self._levels) :], np.intp) - start
            self._levels += levels[kept].tolist()
        return self

    def merge(self, other: LpCoreset) -> LpCoreset:
        """Become the union with the coreset of the rows that follow this one's."""
        check_mergeable(self, other, "d", "p", "eps")
        self._sketch.merge(other._sketch)
        self._spectral.merge(other._spectral)
        self._levels = self._levels + other._levels
        return self

    def result(self) -> ScaledRows:
        kept, eps = self._spectral._kept, self.eps
        scales = [
            rounding.round_up(rounding.sqrt_up(weight / (1 - eps)), 40) / 2**level
            for weight, level in zip(kept.weights, self._levels, strict=True)
        ]
        rows = shifted_rows(kept.rows(), np.array(self._levels, np.int64)).fractions()
        spread = rounding.sqrt_up((1 + eps) / (1 - eps)) * (1 + mpq(1, 2**36))
        distortion = rounding.round_up(
            spread * self._sketch._mass_power(mpq(1, 2) - 1 / self.p), 40
        )
        return ScaledRows(list(kept.indices), scales, rows, mpq(2), distortion)

    def to_state(self) -> State:
        sketch, spectral = self._sketch.to_state(), self._spectral.to_state()
        return {"sketch": sketch, "spectral": spectral, "levels": list(self._levels)}

    @classmethod
    def from_state(cls, state: State) -> LpCoreset:
        sketch = LpSketch.from_state(state["sketch"])
        spectral = SpectralCoreset.from_state(state["spectral"])
        restored = cls(sketch.d, sketch.p, spectral.eps)
        restored._sketch, restored._spectral = sketch, spectral
        restored._levels = list(state["levels"])
        return restored


def lp_coreset(A: MatrixLike, p: Any, eps: Any = 0.5) -> ScaledRows:
    """O(d log n/ε²) scaled rows whose ℓ2 norm follows ‖Ax‖_p, online and without chance.

    ‖Ax‖_p ≤ Q(x) ≤ distortion·‖Ax‖_p for all x. The distortion is that of `lp_sketch` times
    √((1+ε)/(1−ε)).

    Args:
        A: The matrix, or its rows in batches.
        p: A number above 2, up to 1000.
        eps: The accuracy ε, in (0, 1).

    Returns:
        Kept `indices`, their `scales` and unscaled `rows`, the norm `q` and the `distortion`.
        `query(x)` gives Q(x), the ℓq norm of the scaled rows at x. Here q is 2.

    Example:
        >>> from exact import lp_coreset
        >>> len(lp_coreset([[1, k] for k in range(1000)], 4).indices) < 100
        True
    """
    columns, parts = stream(A)
    return LpCoreset(columns, p, eps).update(parts).result()
