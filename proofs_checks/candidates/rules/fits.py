"""A fit x of b by A's columns, against the true optimum."""

from typing import Any

from gmpy2 import mpq

from exact.core.block import Block
from exact.core.gram import Gram, solve
from exact.core.products import gram_of, product
from exact.core.programs.fit_bounds import dual_bound, norm_bounds, residuals
from proofs_checks.candidates.settings import Settings
from proofs_checks.claims.common.finding import Finding, Inequality, conclude
from proofs_checks.claims.common.reals import Real, sqrt
from proofs_checks.runs.regression import L1_FIT, MINIMAX_FIT, held
from proofs_checks.runs.run import Run


def fit(p: Any, run: Run, x: list[mpq], settings: Settings) -> Finding:
    rows, accuracy = held(run), settings.exact("accuracy")
    reached = _norm(residuals(rows, x), p)
    optimum, best = _least_squares(rows) if p == 2 else _certified(run, p)
    # Two equal roots have a difference that no enclosure shows to be 0.
    attained = p == 2 and _squared(residuals(rows, x)) == _squared(residuals(rows, best))
    gap = Real.of(0) if attained else reached - optimum
    room, name = accuracy, "--accuracy"
    if settings.factor is not None:
        room, name = settings.exact("factor") - 1, "--factor"
    # Where b can be fitted exactly, no rounded x has a small relative gap.
    allowed = optimum * room + _norm(rows[:, -1:], p) * accuracy**2
    label = "the gap to the optimum ≤ (C − 1)·optimum + δ²·‖b‖"
    witness = {"x": x, "residual": _ends(reached), "best_x": best, "optimum": _ends(optimum)}
    cause = f"Its residual is above the optimum by more than {name} allows."
    return conclude(run, Inequality(label, gap, "≤", allowed, cause=cause), witness=witness)


def _least_squares(rows: Block) -> tuple[Real, list[mpq]]:
    """From the normal equations on independent columns."""
    form = gram_of(rows)
    design, best = Gram.of_matrix(form[:-1, :-1]), [mpq(0)] * (rows.columns - 1)
    solved = solve(design.core(), form[design.span.pivots, -1:]).fractions()
    for column, [entry] in zip(design.span.pivots, solved, strict=True):
        best[column] = entry
    return _norm(residuals(rows, best), 2), best


def _certified(run: Run, p: Any) -> tuple[Real, list[mpq]]:
    """Our own fit is a hint: its dual bounds the optimum from below, and its x from above."""
    rows, hint = held(run), run.output(L1_FIT if p == 1 else MINIMAX_FIT)
    lower = dual_bound(rows, gram_of(rows), Block.of_fractions([hint.dual], len(rows)), p)
    return Real.between(lower, norm_bounds(residuals(rows, hint.x), p)[1]), hint.x


def _norm(column: Block, p: Any) -> Real:
    return sqrt(_squared(column)) if p == 2 else Real.between(*norm_bounds(column, p))


def _squared(column: Block) -> mpq:
    return product(column.T, column).entry(0, 0)


def _ends(number: Real) -> Any:
    lower, upper = number.ends(64)
    return lower if lower == upper else [lower, upper]
