"""Maximise ⟨c, x⟩ over the polytope ‖Ax‖∞ ≤ 1.

Woodruff and Yasuda, Theorem "Streaming Linear Programming". One pass gives the best point of the
coreset's ellipsoid, which lies inside the polytope. Further passes give the optimum.
"""

from dataclasses import dataclass
from functools import partial
from typing import Any

import numpy as np
from gmpy2 import mpq

from exact.core import rounding
from exact.core.block import Array, Block, Floats
from exact.core.gram import solve
from exact.core.products import product
from exact.core.result import Result
from exact.core.rows import MatrixLike, stream, vector
from exact.core.vectors import entries, padded, projected
from exact.geometry._gauge import escape, gauge
from exact.geometry._sketch import CoresetSketch
from exact.geometry._vectors import estimate_product
from exact.geometry._working_set import WorkingSet


@dataclass(frozen=True, repr=False)
class FeasiblePoint(Result):
    """`x` is feasible, and value = ⟨c, x⟩ ≤ the optimum ≤ upper. `indices` are the coreset's.

    If the program is not `bounded`, those three are None, A·ray = 0 and ⟨c, ray⟩ > 0.
    """

    bounded: bool
    value: mpq | None
    upper: mpq | None
    x: list[mpq] | None
    ray: list[mpq] | None
    indices: list[int]


@dataclass(frozen=True, repr=False)
class OptimalPoint(Result):
    """`x` is feasible, c = Σ weights[j]·A[indices[j]], and ⟨c, x⟩ = Σ|weights[j]| = value.

    If the program is not `bounded`, `value` and `x` are None, A·ray = 0 and ⟨c, ray⟩ > 0.
    """

    bounded: bool
    value: mpq | None
    x: list[mpq] | None
    ray: list[mpq] | None
    indices: list[int]
    weights: list[mpq]
    passes: int


class LinearProgramSketch(CoresetSketch):
    """Holds the ℓ∞ coreset, which serves every objective."""

    _SETTINGS = ("objective",)

    def __init__(self, d: int, objective: Any) -> None:
        super().__init__(d)
        self.objective = entries(vector(objective, self.d, "the objective"))

    def result(self, objective: Any = None) -> FeasiblePoint:
        """x = G_S⁺c/√(cᵀG_S⁺c), with the root rounded up; for another objective if given."""
        gram, indices = self._kept.gram, list(self._kept.indices)
        c = vector(self.objective if objective is None else objective, self.d, "the objective")
        if (ray := escape(gram, c)) is not None:
            return FeasiblePoint(False, None, None, None, ray, indices)
        if c.peak == 0:
            return FeasiblePoint(True, mpq(0), mpq(0), entries(c), None, indices)
        solved = projected(
            padded(solve(gram.core(), c[:, gram.span.pivots].T), gram.span), gram.span
        )
        score = product(c, solved).entry(0, 0)
        root = rounding.sqrt_up(score)
        root = root if root**2 == score else rounding.round_up(root)
        # A_S·solved writes c in the kept rows, so it is feasible for the dual.
        upper = sum(map(abs, entries(product(self._kept.rows(), solved))), mpq(0))
        x = entries(solved.times(1 / root))
        return FeasiblePoint(True, score / root, upper, x, None, indices)


def streaming_linear_program(A: MatrixLike, objective: Any) -> FeasiblePoint:
    """In one pass, a feasible point within a factor √|S| of the optimum, or a ray."""
    columns, parts = stream(A)
    return LinearProgramSketch(columns, objective).update(parts).result()


def solve_linear_program(A: MatrixLike, objective: Any) -> OptimalPoint:
    """The optimum: solve on the coreset, add the constraints that are broken, and repeat."""
    working = WorkingSet(A)
    c = vector(objective, working.gram.columns, "the objective")
    if (ray := escape(working.gram, c)) is not None:
        return OptimalPoint(False, None, None, ray, [], [], working.passes)
    best = gauge(working.rows, working.gram, c)
    while working.grow(partial(_broken, best.direction)):
        best = gauge(working.rows, working.gram, c)
    dual = dict(sorted((working.indices[place], w) for place, w in best.weights.items()))
    x = entries(best.direction)
    return OptimalPoint(True, best.value, x, None, list(dual), list(dual.values()), working.passes)


def _broken(x: Block, block: Block) -> tuple[Array, Floats]:
    """The rows with |⟨a, x⟩| > 1, and by about how much."""
    estimates, [error] = estimate_product(block, x)
    sizes = np.abs(estimates[:, 0])
    margin, excess = error + rounding.gamma(2), sizes - 1
    broken = np.isfinite(sizes) & (sizes > 1 + margin)
    if len(doubtful := np.flatnonzero(~broken & ~(sizes < 1 - margin))):
        heights = product(block[doubtful], x)
        # Subtracted exactly, or rows that are over by less than a rounding error would all tie.
        over = np.abs(heights.values.astype(object)) - heights.denominator
        broken[doubtful] = over[:, 0] > 0
        excess[doubtful] = rounding.scaled_floats(Block(over, heights.denominator), 0)[:, 0]
    return np.flatnonzero(broken), excess[broken]
