"""The certificates of a linear program over ‖Ax‖∞ ≤ 1, checked against the input."""

from typing import Any

from gmpy2 import mpq

from exact.core.products import product
from exact.core.rows import vector
from exact.core.scalars import rational
from proofs_checks.claims.common.cover import bad_indices
from proofs_checks.claims.common.fields import faulty, wrong_lengths
from proofs_checks.claims.common.finding import Finding, Inequality
from proofs_checks.claims.geometry._heights import column, height
from proofs_checks.runs.run import Run


def dot(run: Run, left: Any, right: Any) -> mpq:
    return product(column(run, left).T, column(run, right)).entry(0, 0)


def l1_norm(weights: Any) -> mpq:
    return sum((abs(rational(weight)) for weight in weights), mpq(0))


def bad_combination(
    run: Run, indices: list[int], weights: Any, target: list[mpq]
) -> Finding | None:
    """`violated` unless Σ weights[j]·A[indices[j]] is the target."""
    if fault := bad_indices(indices, run.matrix.rows):
        return fault
    if len(weights) == len(indices):
        made = product(vector(weights, len(indices)), run.matrix.take(indices)).fractions()[0]
        if made == target:
            return None
    evidence = {"indices": indices, "weights": weights, "target": target}
    return faulty("the weighted rows do not sum to the target", **evidence)


def bad_shape(run: Run, found: Any) -> Finding | None:
    """A bounded program has a point and a value, and an unbounded one a ray and nothing else."""
    d = run.matrix.columns
    figures = [name for name in ("value", "upper") if hasattr(found, name)]
    if not found.bounded:
        return wrong_lengths(found, ray=d, x=None, **dict.fromkeys(figures))
    if missing := [name for name in figures if getattr(found, name) is None]:
        return faulty(f"the program is called bounded, and has no {missing[0]}", bounded=True)
    return wrong_lengths(found, x=d, ray=None)


def at_most(run: Run, x: Any, bound: Any, label: str) -> Inequality:
    """‖Ax‖∞ ≤ bound, on every row."""
    highest, row = height(run.matrix, column(run, x))
    return Inequality(label, highest, "≤", bound, witness={"row": row, "direction": x})


def is_ray(run: Run, target: list[mpq], x: Any) -> list[Inequality]:
    """Ax = 0 and ⟨target, x⟩ > 0."""
    gain = dot(run, target, x)
    rising = Inequality("the height along the ray > 0", gain, "≥", 0, gain > 0, {"direction": x})
    return [at_most(run, x, 0, "‖A·ray‖∞ ≤ 0"), rising]
