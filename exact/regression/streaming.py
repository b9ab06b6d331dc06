"""Regression in one pass, for 2 < p ≤ ∞.

Woodruff and Yasuda, Corollary "Online Coresets for ℓp Regression": sketch [A b] by a quadratic
form, and minimise the form in place of the norm.
"""

from __future__ import annotations

import math
from dataclasses import dataclass
from typing import Any

from gmpy2 import mpq

from exact.core.block import Block
from exact.core.kept import check_mergeable
from exact.core.result import Result
from exact.core.rounding import sqrt_up
from exact.core.rows import MatrixLike, checked_columns
from exact.core.state import State
from exact.coreset import LinfQuadraticForm
from exact.lp import LpSketch
from exact.regression._problem import exponent, joined, minimiser


@dataclass(frozen=True, repr=False)
class StreamedFit(Result):
    """‖Ax − b‖_p ≤ √estimate_squared ≤ factor · the optimum."""

    x: list[mpq]
    estimate_squared: mpq
    factor: mpq


class StreamingRegression:
    """The streaming form of `streaming_regression`, with its guarantee.

    It holds one quadratic form. A row has d + 1 entries: those of A, and then that of b.
    `update(rows)` takes more rows, and `result()` gives what `streaming_regression` would give for
    all rows so far. `merge(other)` appends the sketch of the rows that follow.

    Args:
        d: The number of columns of A.
        p: The norm: above 2 and at most 1000, or "inf".

    Example:
        >>> import exact
        >>> fit = exact.StreamingRegression(1).update([[1, 0]]).update([[1, 2]]).result()
        >>> round(float(fit.x[0]), 6)
        1.0
    """

    def __init__(self, d: int, p: Any = math.inf) -> None:
        self.d, self.p = checked_columns(d), exponent(p, "p", "in (2, ∞]", lambda p: p > 2)
        self._sketch: Any = (
            LinfQuadraticForm(self.d + 1) if self.p == math.inf else LpSketch(self.d + 1, self.p)
        )

    def update(self, rows: MatrixLike) -> StreamingRegression:
        self._sketch.update(rows)
        return self

    def merge(self, other: StreamingRegression) -> StreamingRegression:
        check_mergeable(self, other, "d", "p")
        self._sketch.merge(other._sketch)
        return self

    def result(self) -> StreamedFit:
        form = self._sketch.result()
        x, least = minimiser(Block.of_fractions(form.matrix, self.d + 1))
        factor = sqrt_up(mpq(form.size)) if self.p == math.inf else form.distortion
        return StreamedFit(x, least, max(factor, mpq(1)))

    def to_state(self) -> State:
        p = "inf" if self.p == math.inf else self.p
        return {"d": self.d, "p": p, "sketch": self._sketch.to_state()}

    @classmethod
    def from_state(cls, state: State) -> StreamingRegression:
        restored = cls(state["d"], state["p"])
        # Merging into the empty sketch checks that the stored one has the same d and p.
        restored._sketch.merge(type(restored._sketch).from_state(state["sketch"]))
        return restored


def streaming_regression(A: MatrixLike, b: Any, p: Any = math.inf) -> StreamedFit:
    """In one pass over [A b], an x within O((d log n)^(1/2−1/p)) of the best ℓp fit.

    It minimises the quadratic form of a sketch of [A b] in place of the norm, so that ‖Ax − b‖_p ≤
    √estimate_squared ≤ factor · the optimum (Corollary 1.19).

    Args:
        A: The matrix, or its rows one after another.
        b: One number for each row of A.
        p: The norm: above 2 and at most 1000, or "inf".

    Returns:
        A `StreamedFit`, with `x`, `estimate_squared` and `factor`.

    Example:
        >>> import exact
        >>> fit = exact.streaming_regression([[1], [1]], [0, 2])
        >>> round(float(fit.x[0]), 6), round(float(fit.estimate_squared), 6)
        (1.0, 2.0)
    """
    columns, parts = joined(A, b)
    return StreamingRegression(columns - 1, p).update(parts).result()
