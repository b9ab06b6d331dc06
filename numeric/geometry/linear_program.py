"""Maximise ⟨c, x⟩ over the polytope ‖Ax‖∞ ≤ 1.

Woodruff and Yasuda, Theorem "Streaming Linear Programming". One pass gives the best point of the
coreset's ellipsoid, which lies inside the polytope. Further passes give the optimum.
"""

from dataclasses import dataclass
from functools import partial
from typing import Any

import numpy as np

from numeric.core.factor import TOLERANCE
from numeric.core.result import Result
from numeric.core.rows import Floats, MatrixLike, finite, stream, vector
from numeric.geometry._gauge import escape, gauge
from numeric.geometry._kept import length
from numeric.geometry._sketch import CoresetSketch
from numeric.geometry._working_set import WorkingSet


@dataclass(frozen=True, repr=False, eq=False)
class FeasiblePoint(Result):
    """`x` is feasible, and value = ⟨c, x⟩ ≤ the optimum ≤ upper. `indices` are the coreset's.

    If the program is not `bounded`, those three are None, A·ray = 0 and ⟨c, ray⟩ > 0.
    """

    bounded: bool
    value: float | None
    upper: float | None
    x: Floats | None
    ray: Floats | None
    indices: list[int]


@dataclass(frozen=True, repr=False, eq=False)
class OptimalPoint(Result):
    """`x` is feasible, c = Σ weights[j]·A[indices[j]], and ⟨c, x⟩ = Σ|weights[j]| = value.

    If the program is not `bounded`, `value` and `x` are None, A·ray = 0 and ⟨c, ray⟩ > 0.
    """

    bounded: bool
    value: float | None
    x: Floats | None
    ray: Floats | None
    indices: list[int]
    weights: Floats
    passes: int


class LinearProgramSketch(CoresetSketch):
    """The streaming form of `streaming_linear_program`, with its guarantee.

    It holds the ℓ∞ coreset, so `result(objective)` can answer any other objective too.
    `update(rows)` takes more rows, and `result()` gives what `streaming_linear_program` would give
    for all rows so far. `merge(other)` appends the sketch of the rows that follow.

    Args:
        d: The number of columns.
        objective: The vector c.
        tolerance: The rank tolerance, as in `rank`.

    Example:
        >>> import numeric
        >>> sketch = numeric.LinearProgramSketch(2, [1, 0]).update([[2, 0]])
        >>> sketch.result().bounded, sketch.result([0, 1]).bounded
        (True, False)
    """

    _SETTINGS = ("objective", "tolerance")

    def __init__(self, d: int, objective: Any, *, tolerance: float = TOLERANCE) -> None:
        super().__init__(d, tolerance=tolerance)
        self.objective = vector(objective, self.d, "the objective").tolist()

    def result(self, objective: Any = None) -> FeasiblePoint:
        """x = G_S⁺c/√(cᵀG_S⁺c); for another objective if given."""
        factor, indices = self._kept.factor, list(self._kept.indices)
        c = vector(self.objective if objective is None else objective, self.d, "the objective")
        if (ray := escape(factor, c)) is not None:
            return FeasiblePoint(False, None, None, None, ray, indices)
        if not c.any():
            return FeasiblePoint(True, 0.0, 0.0, c, None, indices)
        with np.errstate(all="ignore"):
            whitened = c @ factor.whitener()
            root = length(whitened)
            # Drawn in by the tolerance, since rounding must not push x over a constraint.
            x = finite(factor.whitener() @ (whitened / root) / (1 + self.tolerance), "the point")
            upper = finite(np.abs(factor.whiten(self._kept.rows) @ whitened).sum(), "the bound")
        return FeasiblePoint(True, root / (1 + self.tolerance), float(upper), x, None, indices)


def streaming_linear_program(
    A: MatrixLike, objective: Any, *, tolerance: float = TOLERANCE
) -> FeasiblePoint:
    """In one pass, a point x with ‖Ax‖∞ ≤ 1 and a large ⟨c, x⟩.

    Its value is within about √|S| of the optimum, where S is the ℓ∞ coreset (Theorem 1.14). In
    float64 this holds unless rounding misleads it.

    Args:
        A: The matrix, or its rows one after another.
        objective: The vector c.
        tolerance: The rank tolerance, as in `rank`.

    Returns:
        A `FeasiblePoint`. If the program is `bounded`, it has `x`, its `value`, and an `upper`
        bound on the optimum. Otherwise it has a `ray` along which the objective grows for ever.
        `indices` are those of S.

    Example:
        >>> import numeric
        >>> found = numeric.streaming_linear_program([[1, 0], [0, 1]], [3, 4])
        >>> round(float(found.value), 6), round(float(found.upper), 6)
        (5.0, 7.0)
    """
    columns, parts = stream(A)
    return LinearProgramSketch(columns, objective, tolerance=tolerance)._read(parts).result()


def solve_linear_program(
    A: MatrixLike, objective: Any, *, tolerance: float = TOLERANCE
) -> OptimalPoint:
    """In several passes, the largest ⟨c, x⟩ with ‖Ax‖∞ ≤ 1.

    It solves the program on the ℓ∞ coreset, adds the constraints that are broken, and repeats. A is
    held only if it is an iterator. In float64 this holds unless rounding misleads it.

    Args:
        A: The matrix, or its rows one after another.
        objective: The vector c.
        tolerance: The rank tolerance, as in `rank`.

    Returns:
        An `OptimalPoint`. If the program is `bounded`, it has `x` and its `value`, with the
        `indices` and `weights` of the dual solution that shows it to be best. Otherwise it has a
        `ray`. `passes` counts the passes over A.

    Example:
        >>> import numeric
        >>> round(float(numeric.solve_linear_program([[3, 0], [0, 3], [2, 2]], [1, 1]).value), 6)
        0.5
    """
    working = WorkingSet(A, tolerance)
    c = vector(objective, working.factor.columns, "the objective")
    if (ray := escape(working.factor, c)) is not None:
        return OptimalPoint(False, None, None, ray, [], np.empty(0), working.passes)
    best = gauge(working.rows, working.factor, c)
    while working.grow(partial(_heights, best.direction), 1 + tolerance):
        best = gauge(working.rows, working.factor, c)
    dual = dict(sorted((working.indices[place], w) for place, w in best.weights.items()))
    weights = np.array(list(dual.values()))
    return OptimalPoint(True, best.value, best.direction, None, list(dual), weights, working.passes)


def _heights(x: Floats, block: Floats) -> Floats:
    return np.abs(block @ x)
