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
    """The streaming form of `streaming_regression`, with its guarantee.

    It holds one quadratic form. A row has d + 1 entries: those of A, and then that of b.
    `update(rows)` takes more rows, and `result()` gives what `streaming_regression` would give for
    all rows so far. `merge(other)` appends the sketch of the rows that follow.

    Args:
        d: The number of columns of A.
        p: The norm: above 2 and at most 1000, or "inf".
        tolerance: The rank tolerance, as in `rank`.

    Example:
        >>> import numeric
        >>> fit = numeric.StreamingRegression(1).update([[1, 0]]).update([[1, 2]]).result()
        >>> round(float(fit.x[0]), 6)
        1.0
    """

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
    """In one pass over [A b], an x within O((d log n)^(1/2−1/p)) of the best ℓp fit.

    It minimises the quadratic form of a sketch of [A b] in place of the norm, so that ‖Ax − b‖_p ≤
    √estimate_squared ≤ factor · the optimum (Corollary 1.19). In float64 this holds unless rounding
    misleads it.

    Args:
        A: The matrix, or its rows one after another.
        b: One number for each row of A.
        p: The norm: above 2 and at most 1000, or "inf".
        tolerance: The rank tolerance, as in `rank`.

    Returns:
        A `StreamedFit`, with `x`, `estimate_squared` and `factor`.

    Example:
        >>> import numeric
        >>> fit = numeric.streaming_regression([[1], [1]], [0, 2])
        >>> round(float(fit.x[0]), 6), round(float(fit.estimate_squared), 6)
        (1.0, 2.0)
    """
    columns, parts = joined(A, b)
    return StreamingRegression(columns - 1, p, tolerance=tolerance).update(parts).result()
