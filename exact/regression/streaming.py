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
    """Holds one quadratic form. A row has d + 1 entries: those of A, and then b's."""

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
    """An x within O((d log n)^(1/2−1/p)) of the best, from one pass over [A b]."""
    columns, parts = joined(A, b)
    return StreamingRegression(columns - 1, p).update(parts).result()
