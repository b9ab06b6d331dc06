"""Squared volumes of chosen rows, and what a coreset proves about them."""

import math
from dataclasses import replace
from itertools import combinations
from typing import Any

import numpy as np
from gmpy2 import mpq

from exact.core.gram import determinant
from exact.core.products import gram_of
from exact.core.result import scientific
from exact.core.rounding import sqrt_up
from exact.geometry._vectors import volume_ceiling
from proofs_checks.claims.common.cover import bad_indices
from proofs_checks.claims.common.finding import (
    Finding,
    Inequality,
    conclude,
    not_applicable,
    violated,
)
from proofs_checks.claims.common.reals import sqrt
from proofs_checks.claims.common.survey import survey
from proofs_checks.claims.coreset._kept import kept_cover, kept_survey
from proofs_checks.runs.geometry_inputs import picks
from proofs_checks.runs.geometry_optima import VOLUME
from proofs_checks.runs.run import Run, input_fact

# Brute force tries all subsets while they cost no more than this many pairs of short rows.
_BRUTE_FORCE_WORK = 5000


def too_flat(run: Run) -> Finding | None:
    rank, k = survey(run).rank, picks(run)
    return not_applicable(f"the rank is {rank}, so all {k}-volumes are 0") if rank < k else None


def bad_choice(run: Run, found: Any) -> Finding | None:
    rows, chosen = run.matrix.rows, found.indices
    if len(chosen) > picks(run) or not set(chosen) <= set(found.coreset):
        return violated("the choice is not k rows of the coreset", indices=chosen, k=picks(run))
    return bad_indices(found.coreset, rows) or bad_indices(chosen, rows)


def volume_squared(run: Run, indices: list[int], k: int) -> mpq:
    return determinant(gram_of(run.matrix.take(indices).T)) if len(indices) == k else mpq(0)


def ceiling(run: Run, coreset: list[int], k: int) -> mpq:
    """e_k of those rows' Gram matrix."""
    return volume_ceiling(kept_survey(run, tuple(coreset)).gram.matrix, k)


def within(label: str, top: mpq, volume: mpq, factor_squared: Any) -> Inequality:
    """top ≤ factor_squared·volume for two squared volumes, shown as the ratio of the volumes."""
    witness = {"ceiling_squared": top, "volume_squared": volume}
    value, bound = (sqrt(top / volume), sqrt(factor_squared)) if volume else (top, 0)
    return Inequality(label, value, "≤", bound, top <= factor_squared * volume, witness)


def greedy_bound(run: Run, found: Any, k: int) -> Inequality:
    top, volume = ceiling(run, found.coreset, k), volume_squared(run, found.indices, k)
    return within("√e_k/Vol ≤ √(k!·C(|S|, k))", top, volume, math.perm(len(found.coreset), k))


@input_fact
def brute_force(run: Run) -> mpq | None:
    """The largest squared volume of k rows, or None if there are too many choices."""
    n, k = run.matrix.rows, picks(run)
    cost = (1 + k**3 / 64) * (1 + survey(run).largest.bit_length() / 256)
    if n > _BRUTE_FORCE_WORK**0.5 * 2 or math.comb(n, k) > _BRUTE_FORCE_WORK / cost:
        return None
    kernel = gram_of(run.matrix.take(range(n)).T)
    return max(determinant(kernel[np.ix_(rows, rows)]) for rows in combinations(range(n), k))


def true_ratio(run: Run, volume: mpq, top: mpq) -> list[Inequality]:
    """Where brute force is affordable, that the true ratio is within the certified one."""
    if (best := brute_force(run)) is None or volume == 0:
        return []
    return [replace(within("by brute force", best, volume, top / volume), shown=True)]


def conclude_seed(run: Run, chosen: list[int], allowed_squared: int, *sure: Inequality) -> Finding:
    """The choice's certified ratio beside the paper's factor, which one seed is free to miss."""
    k, plain = picks(run), run.output(VOLUME).coreset
    if fault := bad_indices(plain, run.matrix.rows):
        return fault
    covered = kept_cover(run, tuple(plain), 0, run.matrix.rows).inequality()
    top, volume = ceiling(run, plain, k), volume_squared(run, chosen, k)
    ratio = within("√e_k/Vol ≤ the paper's factor", top, volume, allowed_squared)
    sample = "one seed, and the paper's unstated constant taken as 1"
    rest = (*sure, covered, *true_ratio(run, volume, top))
    if ratio.holds:
        return conclude(run, ratio, *rest, sample=sample)
    certified = scientific(sqrt_up(top / volume), 3) if volume else "∞"
    note = f"the certified ratio, {certified}, is over that factor, which proves no fault"
    return conclude(run, *rest, sample=sample, note=note)
