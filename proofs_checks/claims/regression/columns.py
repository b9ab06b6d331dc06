"""A few columns fit the matrix nearly as well as any matrix of rank k.

Problem
Δ is the error of the best matrix of rank --k (default 1) in the entrywise ℓp norm, for --p
(default 4) and --q (2). No efficient way to compute ‖Δ‖_p is known, so the claim proves bounds
L ≤ ‖Δ‖_p ≤ U of its own.

Algorithm
Draw 2k columns, fit each other column by sketch-and-solve, and set aside those within the
threshold that a guess N at ‖Δ‖_p gives. Repeat on the rest. N starts at L, and doubles when
three draws in a row cover under a tenth of the other columns.

Guarantee
    ‖A − A_S·V‖_p ≤ C·‖Δ‖_p,    C = (2k + 1)^((1−q/p)/2)·(k + 1)^(1−1/p)
    |S| ≤ s(d) = O(k log d),    s(m) = m up to 2k, and 2k + s(⌊0.9·(m − 2k)⌋) after that

C is our choice for the paper's O(k^(3/2−(1+q/2)/p)). An error up to C·L is `proved`, and one up to
C·U is `tested`. A larger one is `undecided`, since the paper states no constant and a seed may be
unlucky. The note then gives the constant that works. With at most 2k columns the algorithm returns
them all, which meets any bound, so the claim is `not-applicable`.

Proof
A column that is set aside has an error of at most C·N/d^(1/p), and there are at most d of them.
Each round takes 2k columns, and sets aside a tenth of the rest. U is the error of one matrix of
rank k. docs/internals/regression.md derives L.

Example
>>> from proofs_checks import check
>>> found = check("random:n=50,d=8", "regression.columns").claims[0]
>>> print(found.verdict, found.note)
proved for seed 0, which selects 2 of 8 columns
"""

from dataclasses import replace

import numpy as np
from gmpy2 import mpq

from exact.core.block import Block
from exact.core.products import product
from exact.core.programs.fit_bounds import low_rank_floor, norm_bounds, residuals
from exact.core.result import scientific
from exact.core.rounding import magnitude, round_up, scaled_floats
from exact.core.rows import whole
from proofs_checks.claims.common.claim import claim
from proofs_checks.claims.common.cover import bad_indices
from proofs_checks.claims.common.fields import faulty
from proofs_checks.claims.common.finding import (
    Finding,
    Inequality,
    Verdict,
    conclude,
    not_applicable,
)
from proofs_checks.claims.common.finding import decide as compare
from proofs_checks.claims.common.reals import Real
from proofs_checks.claims.common.survey import sample_of
from proofs_checks.claims.regression import NORMS
from proofs_checks.claims.regression._fits import exactly, held_part
from proofs_checks.runs.regression import COLUMN_SUBSET, is_infinite, selection_arguments
from proofs_checks.runs.run import Run

# What the stated error may lose to rounding.
_ROUNDED = 1 + mpq(1, 2**24)


@claim(
    section="ℓp Low Rank Approximation",
    theorem="Theorem 6.5 (the guarantee of Algorithm 5, ℓp Column Subset Selection)",
    statement="O(k log d) columns give ‖A − A_S·V‖_p ≤ O(k^(3/2−(1+q/2)/p))·‖Δ‖_p",
    latex=r"\|A - A_S V\|_p \le (2k + 1)^{(1 - q/p)/2} (k + 1)^{1 - 1/p} \|\Delta\|_p",
    rests_on=NORMS,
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
        return faulty(f"the coefficients are not a {size}×{d} matrix", columns=subset.columns)
    error, floor = _error(rows, subset.columns, subset.coefficients, p), low_rank_floor(rows, k, p)
    witness = {"columns": subset.columns, "error": error}
    sure = [
        Inequality("|S| ≤ s(d)", size, "≤", _most_columns(d, k), witness=witness, shown=True),
        Inequality("the stated error is not too low", subset.error, "≥", error[0], witness=witness),
        Inequality("the stated error is not too high", subset.error, "≤", _ROUNDED * error[1]),
    ]
    if d <= 2 * k:
        sure.append(Inequality("all columns leave no error", error[1], "=", 0, witness=witness))
    if (found := conclude(run, *sure)).verdict == Verdict.VIOLATED:
        return found
    if d <= 2 * k:
        return not_applicable(f"with d ≤ 2k all {d} columns may be selected, which meets any bound")
    constant = Real.of(2 * k + 1) ** ((1 - q / p) / 2) * Real.of(k + 1) ** (1 - 1 / p)
    stated = Inequality("error ≤ C·L", Real.between(*error), "≤", constant * floor, witness=witness)
    sample, meets = sample_of(part, run), compare(stated, 256).holds
    note = f"for seed {run.parameters.seed}, which selects {size} of {d} columns"
    # Where L = 0 the rank is at most k, so Δ = 0 and no constant can excuse an error.
    if meets or floor == 0:
        return conclude(run, stated, *sure, sample=sample, note=note)
    note += f"; the constant {scientific(round_up(error[1] / floor), 3)} in place of C is enough"
    stated = replace(stated, label="error ≤ C·U", bound=constant * _rank_k_error(rows, k, p))
    if (missed := compare(stated, 256)).holds:
        sample = "; ".join(filter(None, ["the best error at rank k is only enclosed", sample]))
        return conclude(run, stated, *sure, sample=sample, note=note)
    comparisons = (replace(missed, holds=None), *found.comparisons)
    return Finding(Verdict.UNDECIDED, comparisons, f"missed {note}; try another --seed", witness)


def _most_columns(d: int, k: int) -> int:
    return d if d <= 2 * k else 2 * k + _most_columns(9 * (d - 2 * k) // 10, k)


def _rank_k_error(rows: Block, k: int, p: mpq) -> mpq:
    """U. Floats propose k directions W, and A·W·Wᵀ has rank at most k whatever they are."""
    floats = scaled_floats(rows, -magnitude(rows.largest_entry()))
    leading = np.linalg.svd(floats, full_matrices=False)[2][:k]
    directions = Block(np.rint(leading * 2**52).astype(np.int64), 2**52)
    return norm_bounds(rows - product(product(rows, directions.T), directions), p)[1]


def _error(rows: Block, columns: list[int], V: list[list[mpq]], p: mpq) -> tuple[mpq, mpq]:
    """Column by column, since each has a denominator of its own."""
    bounds = []
    for j in range(rows.columns):
        used = {column: row[j] for column, row in zip(columns, V, strict=True) if row[j]}
        bounds.append(norm_bounds(residuals(rows[:, [*used, j]], exactly(used.values())), p))
    lower, upper = (Block.of_fractions([side], rows.columns) for side in zip(*bounds, strict=True))
    return norm_bounds(lower, p)[0], norm_bounds(upper, p)[1]
