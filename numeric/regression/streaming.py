"""Regression in one pass, for 2 < p ≤ ∞.

Woodruff and Yasuda, Corollary "Online Coresets for ℓp Regression": sketch [A b] by a quadratic
form, and minimise the form in place of the norm.
"""

from __future__ import annotations

import math
from dataclasses import dataclass
from typing import Any

import numpy as np

from numeric.core.factor import TOLERANCE, Factor
from numeric.core.kept import check_mergeable
from numeric.core.result import Result
from numeric.core.rows import Floats, MatrixLike, blocks, checked_columns
from numeric.coreset import LinfQuadraticForm
from numeric.lp import LpSketch
from numeric.regression._problem import Problem, exponent, joined, norm


@dataclass(frozen=True, repr=False, eq=False)
class StreamedFit(Result):
    """Up to rounding, ‖Ax − b‖_p ≤ √estimate_squared ≤ factor · the optimum."""

    x: Floats
    estimate_squared: float
    factor: float


class StreamingRegression:
    """Holds one QR factor. A row has d + 1 entries: those of A, and then b's."""

    def __init__(self, d: int, p: Any = math.inf, *, tolerance: float = TOLERANCE) -> None:
        self.d, self.p = checked_columns(d), exponent(p, "p", "in (2, ∞]", lambda p: p > 2)
        self._sketch: Any = (
            LinfQuadraticForm(self.d + 1, tolerance=tolerance)
            if self.p == math.inf
            else LpSketch(self.d + 1, self.p, tolerance=tolerance)
        )
        # In the factor a zero column is noise, which equilibration would take for data.
        self._nonzero = np.zeros(self.d + 1, bool)

    def update(self, rows: MatrixLike) -> StreamingRegression:
        for block in blocks(rows, self.d + 1):
            self._sketch.update(block)
            self._nonzero |= block.any(axis=0)
        return self

    def merge(self, other: StreamingRegression) -> StreamingRegression:
        check_mergeable(self, other, "d", "p")
        self._sketch.merge(other._sketch)
        self._nonzero |= other._nonzero
        return self

    def result(self) -> StreamedFit:
        # The form's root, since the form itself has the square of its condition number.
        stored = Factor.from_state(self._sketch.to_state()["factor"], self.d + 1)
        problem = Problem(stored.root() * self._nonzero, stored.tolerance)
        form = self._sketch.result()
        factor = math.sqrt(form.size) if self.p == math.inf else form.distortion
        least = problem.unscaled(norm(problem.rest, 2)) ** 2
        return StreamedFit(problem.coefficients(), least, max(factor, 1.0))

    def to_state(self) -> dict[str, Any]:
        p = "inf" if self.p == math.inf else self.p
        sketch, nonzero = self._sketch.to_state(), self._nonzero.tolist()
        return {"d": self.d, "p": p, "sketch": sketch, "nonzero_columns": nonzero}

    @classmethod
    def from_state(cls, state: dict[str, Any]) -> StreamingRegression:
        restored = cls(state["d"], state["p"])
        stored = type(restored._sketch).from_state(state["sketch"])
        # A merge refuses a sketch of another d or p.
        restored._sketch = stored.merge(restored._sketch)
        restored._nonzero |= np.array(state["nonzero_columns"], bool)
        return restored


def streaming_regression(
    A: MatrixLike, b: Any, p: Any = math.inf, *, tolerance: float = TOLERANCE
) -> StreamedFit:
    """An x within O((d log n)^(1/2−1/p)) of the best, from one pass over [A b]."""
    columns, parts = joined(A, b)
    return StreamingRegression(columns - 1, p, tolerance=tolerance).update(parts).result()
