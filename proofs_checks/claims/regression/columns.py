"""A few columns fit the matrix nearly as well as any matrix of rank k.

Problem
Δ is the error of the best matrix of rank --k (default 1) in the entrywise ℓp norm, for --p
(default 4) and --q (2). No efficient way to compute ‖Δ‖_p is known; L is a proved lower bound.

Algorithm
Draw 2k columns, fit each other column by sketch-and-solve, and set aside those within the
threshold that a guess N at ‖Δ‖_p gives. Repeat on the rest. N starts at L, and doubles when
three draws in a row cover under a tenth of the columns.

Guarantee
    ‖A − A_S·V‖_p ≤ C·N,    C = (2k + 1)^((1−q/p)/2)·(k + 1)^(1−1/p)
    |S| ≤ 2k·(1 + ln d/ln(10/9))

If the error is at most C·L, the paper's bound is proved, with C for its O(k^(3/2−(1+q/2)/p)).
Otherwise the verdict is `tested`, since the paper states no constant, and the note has the ratio.

Proof
A column that is set aside has an error of at most C·N/d^(1/p), and there are at most d of them.
Each round removes a tenth of what is left. docs/reference/regression.md derives L.

Example
>>> from proofs_checks import check
>>> found = check("random:n=50,d=8", "regression.columns").claims[0]
>>> print(found.verdict, found.note)
proved for seed 0, which selects 2 of 8 columns
"""

from dataclasses import replace

from gmpy2 import mpq

from exact.core.block import Block
from exact.core.programs.fit_bounds import low_rank_floor, norm_bounds, residuals
from exact.core.result import scientific
from exact.core.rows import whole
from proofs_checks.claims.common.claim import claim
from proofs_checks.claims.common.cover import bad_indices
from proofs_checks.claims.common.finding import (
    Finding,
    Inequality,
    conclude,
    not_applicable,
    violated,
)
from proofs_checks.claims.common.finding import decide as compare
from proofs_checks.claims.common.reals import Real, ln
from proofs_checks.claims.common.survey import sample_of
from proofs_checks.claims.regression._fits import exactly, held_part
from proofs_checks.runs.regression import COLUMN_SUBSET, is_infinite, selection_arguments
from proofs_checks.runs.run import Run


@claim(
    section="ℓp Low Rank Approximation",
    theorem='the theorem on Algorithm "ℓp Column Subset Selection"',
    statement="O(k log d) columns give ‖A − A_S·V‖_p ≤ O(k^(3/2−(1+q/2)/p))·‖Δ‖_p",
    latex=r"\|A - A_S V\|_p \le (2k + 1)^{(1 - q/p)/2} (k + 1)^{1 - 1/p} \|\Delta\|_p",
)
def decide(run: Run) -> Finding:
    if is_infinite(run) or run.parameters.k == 0:
        return not_applicable("the theorem needs a finite p, and k from 1 up")
    part, (k, p, q) = held_part(run), selection_arguments(run)
    subset, rows = part.output(COLUMN_SUBSET), whole(part.matrix)
    d, size = rows.columns, len(subset.columns)
    if fault := bad_indices(subset.columns, d):
        return fault
    if [len(row) for row in subset.coefficients] != [d] * size:
        return violated(f"the coefficients are not a {size}×{d} matrix", columns=subset.columns)
    error, floor = _error(rows, subset.columns, subset.coefficients, p), low_rank_floor(rows, k, p)
    constant = Real.of(2 * k + 1) ** ((1 - q / p) / 2) * Real.of(k + 1) ** (1 - 1 / p)
    witness = {"columns": subset.columns, "error": error}
    stated = Inequality("error ≤ C·L", Real.between(*error), "≤", constant * floor, witness=witness)
    sample = [sample_of(part, run)]
    # Where L = 0 the rank is at most k, so Δ = 0 is known and no guess can excuse an error.
    if floor and not compare(stated, 256).holds:
        stated = replace(stated, label="error ≤ C·N", bound=constant * subset.guess)
        ratio = scientific(error[1] / floor, 3)
        sample.append(f"the error is within about {ratio} times the best at rank {k}")
    few = Inequality("|S| ≤ 2k·(1 + ln d/ln(10/9))", size, "≤", 2 * k * (1 + ln(d) / ln("10/9")))
    note = f"for seed {run.parameters.seed}, which selects {size} of {d} columns"
    return conclude(run, stated, few, sample="; ".join(filter(None, sample)), note=note)


def _error(rows: Block, columns: list[int], V: list[list[mpq]], p: mpq) -> tuple[mpq, mpq]:
    """Column by column, since each has a denominator of its own."""
    bounds = []
    for j in range(rows.columns):
        used = {column: row[j] for column, row in zip(columns, V, strict=True) if row[j]}
        bounds.append(norm_bounds(residuals(rows[:, [*used, j]], exactly(used.values())), p))
    lower, upper = (Block.of_fractions([side], rows.columns) for side in zip(*bounds, strict=True))
    return norm_bounds(lower, p)[0], norm_bounds(upper, p)[1]
