"""The online ℓp coreset: the spectral coreset of the rows that the ℓp sketch has weighted.

Woodruff and Yasuda, the corollary in "Streaming Algorithms for ℓp Subspace Sketch".
"""

from __future__ import annotations

import math
from typing import Any

import numpy as np

from numeric.core.factor import TOLERANCE
from numeric.core.kept import check_mergeable
from numeric.core.rows import MatrixLike, blocks, stream
from numeric.lp._levels import levels_of
from numeric.lp.quadratic import LpSketch
from numeric.lp.scaled import ScaledRows
from numeric.spectral.barriers import SpectralCoreset


class LpCoreset:
    """The streaming form of `lp_coreset`, with its guarantee.

    It holds an ℓp sketch, a spectral coreset, and the weight of each kept row.

    Args:
        d: The number of columns.
        p: A number above 2, up to 1000.
        eps: The accuracy ε, in (0, 1).
        tolerance: A row is taken to lie in the span if it is relatively nearer to it than this.

    Returns:
        An empty sketch. `update(rows)` feeds it, `merge(other)` appends a sketch of later rows, and
        `result()` is what `lp_coreset` gives.

    Example:
        >>> from numeric import LpCoreset
        >>> LpCoreset(2, 4).update([[1, 0], [0, 1]]).result().indices
        [0, 1]
    """

    def __init__(self, d: int, p: Any, eps: Any = 0.5, *, tolerance: float = TOLERANCE) -> None:
        self._sketch = LpSketch(d, p, tolerance=tolerance)
        self._spectral = SpectralCoreset(d, eps, tolerance=tolerance)
        self.d, self.p, self.eps = self._sketch.d, self._sketch.p, self._spectral.eps
        self._levels: list[int] = []

    def update(self, rows: MatrixLike) -> LpCoreset:
        for block in blocks(rows, self.d):
            start, weights = self._sketch.rows_seen, self._sketch._take(block)
            self._spectral.update(block * weights[:, None])
            kept = np.array(self._spectral._kept.indices[len(self._levels) :], np.intp) - start
            self._levels += levels_of(weights[kept]).tolist()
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
        weights = np.ldexp(1.0, -np.array(self._levels, np.int32))
        scales = np.sqrt(np.array(kept.weights) / (1 - eps)) * weights
        spread = math.sqrt((1 + eps) / (1 - eps))
        distortion = spread * self._sketch._mass_power(1 / 2 - 1 / self.p)
        return ScaledRows(
            list(kept.indices), scales, kept.rows() / weights[:, None], 2.0, distortion
        )

    def to_state(self) -> dict[str, Any]:
        sketch, spectral = self._sketch.to_state(), self._spectral.to_state()
        return {"sketch": sketch, "spectral": spectral, "levels": list(self._levels)}

    @classmethod
    def from_state(cls, state: dict[str, Any]) -> LpCoreset:
        sketch = LpSketch.from_state(state["sketch"])
        spectral = SpectralCoreset.from_state(state["spectral"])
        restored = cls(sketch.d, sketch.p, spectral.eps)
        restored._sketch, restored._spectral = sketch, spectral
        restored._levels = list(state["levels"])
        return restored


def lp_coreset(
    A: MatrixLike, p: Any, eps: Any = 0.5, *, tolerance: float = TOLERANCE
) -> ScaledRows:
    """O(d log n/ε²) scaled rows whose ℓ2 norm follows ‖Ax‖_p, online and without chance.

    ‖Ax‖_p ≤ Q(x) ≤ distortion·‖Ax‖_p for all x. The distortion is that of `lp_sketch` times
    √((1+ε)/(1−ε)).

    Args:
        A: The matrix, or its rows in batches.
        p: A number above 2, up to 1000.
        eps: The accuracy ε, in (0, 1).
        tolerance: A row is taken to lie in the span if it is relatively nearer to it than this.

    Returns:
        Kept `indices`, their `scales` and unscaled `rows`, the norm `q` and the `distortion`.
        `query(x)` gives Q(x), the ℓq norm of the scaled rows at x. Here q is 2.

    Example:
        >>> from numeric import lp_coreset
        >>> len(lp_coreset([[1, k] for k in range(1000)], 4).indices) < 100
        True
    """
    columns, parts = stream(A)
    return LpCoreset(columns, p, eps, tolerance=tolerance).update(parts).result()
