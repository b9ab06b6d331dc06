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
    """The streaming form of `streaming_linear_program`, with its guarantee.

    It holds the ℓ∞ coreset, so `result(objective)` can answer any other objective too.
    `update(rows)` takes more rows, and `result()` gives what `streaming_linear_program` would give
    for all rows so far. `merge(other)` appends the sketch of the rows that follow.

    Args:
        d: The number of columns.
        objective: The vector c.

    Example:
        >>> import exact
        >>> sketch = exact.LinearProgramSketch(2, [1, 0]).update([[2, 0]])
        >>> sketch.result().bounded, sketch.result([0, 1]).bounded
        (True, False)
    """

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
    """In one pass, a point x with ‖Ax‖∞ ≤ 1 and a large ⟨c, x⟩.

    Its value is within about √|S| of the optimum, where S is the ℓ∞ coreset (Theorem 1.14).

    Args:
        A: The matrix, or its rows one after another.
        objective: The vector c.

    Returns:
        A `FeasiblePoint`. If the program is `bounded`, it has `x`, its `value`, and an `upper`
        bound on the optimum. Otherwise it has a `ray` along which the objective grows for ever.
        `indices` are those of S.

    Example:
        >>> import exact
        >>> found = exact.streaming_linear_program([[1, 0], [0, 1]], [3, 4])
        >>> round(float(found.value), 6), round(float(found.upper), 6)
        (5.0, 7.0)
    """
    columns, parts = stream(A)
    return LinearProgramSketch(columns, objective).update(parts).result()


def solve_linear_program(A: MatrixLike, objective: Any) -> OptimalPoint:
    """In several passes, the largest ⟨c, x⟩ with ‖Ax‖∞ ≤ 1.

    It solves the program on the ℓ∞ coreset, adds the constraints that are broken, and repeats. A is
    held only if it is an iterator.

    Args:
        A: The matrix, or its rows one after another.
        objective: The vector c.

    Returns:
        An `OptimalPoint`. If the program is `bounded`, it has `x` and its `value`, with the
        `indices` and `weights` of the dual solution that shows it to be best. Otherwise it has a
        `ray`. `passes` counts the passes over A.

    Example:
        >>> import exact
        >>> round(float(exact.solve_linear_program([[3, 0], [0, 3], [2, 2]], [1, 1]).value), 6)
        0.5
    """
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
