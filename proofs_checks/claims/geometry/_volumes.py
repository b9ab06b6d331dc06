"""Squared volumes of chosen rows, and what a coreset proves about them."""

import math
from collections.abc import Iterator
from dataclasses import replace
from itertools import combinations
from typing import Any

import numpy as np
from gmpy2 import mpq

from exact.core.block import Block
from exact.core.gram import determinant, solve
from exact.core.products import gram_of, product
from exact.core.result import scientific
from exact.core.vectors import squared_lengths
from proofs_checks.claims.common.cover import bad_indices
from proofs_checks.claims.common.fields import faulty, wrong_rows
from proofs_checks.claims.common.finding import (
    Comparison,
    Finding,
    Inequality,
    Verdict,
    conclude,
    not_applicable,
)
from proofs_checks.claims.common.reals import Real, sqrt
from proofs_checks.claims.common.survey import survey
from proofs_checks.claims.geometry._heights import extremes
from proofs_checks.runs.geometry_inputs import picks
from proofs_checks.runs.run import Run, input_fact

# Brute force tries all subsets while they cost no more than this many pairs of short rows.
_BRUTE_FORCE_WORK = 5000


def too_flat(run: Run) -> Finding | None:
    rank, k = survey(run).rank, picks(run)
    return not_applicable(f"the rank is {rank}, so all {k}-volumes are 0") if rank < k else None


def bad_choice(run: Run, found: Any) -> Finding | None:
    rows, chosen = run.matrix.rows, found.indices
    if len(chosen) > picks(run) or not set(chosen) <= set(found.coreset):
        return faulty("the choice is not k rows of the coreset", indices=chosen, k=picks(run))
    return bad_indices(found.coreset, rows) or bad_indices(chosen, rows) or wrong_rows(run, found)


def volume_squared(run: Run, indices: list[int], k: int) -> mpq:
    return determinant(gram_of(run.matrix.take(indices).T)) if len(indices) == k else mpq(0)


def ceiling(run: Run, coreset: list[int], k: int) -> mpq:
    """e_k of those rows' Gram matrix."""
    gram = gram_of(run.matrix.take(coreset)).integral()
    coefficients = gram.numerators().charpoly().coeffs()[::-1]
    return mpq((-1) ** k * int(coefficients[k]), gram.denominator**k)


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


@input_fact
def largest_volume_bound(run: Run) -> mpq:
    """A squared volume that no k rows exceed, from the input alone. The rank is at least k.

    Let ρⱼ be the greatest squared distance of a row from the span of j − 1 fixed rows. The j-th
    eigenvalue of any k rows' Gram matrix is at most k·ρⱼ. Hadamard's inequality gives ρ₁ᵏ too.
    """
    if (best := brute_force(run)) is not None:
        return best
    k, distances = picks(run), []
    fixed: list[int] = []
    for _ in range(k):
        _, (distance, row) = extremes(_squared_distances(run, fixed))
        fixed.append(row)
        distances.append(distance)
    return min(k**k * math.prod(distances), distances[0] ** k)


def _squared_distances(run: Run, indices: list[int]) -> Iterator[Block]:
    """Of every row, from the span of the independent rows at `indices`."""
    if not indices:
        yield from map(squared_lengths, run.matrix)
        return
    fixed = run.matrix.take(indices).T
    inverse = solve(gram_of(fixed), Block.identity(len(indices)))
    for block in run.matrix:
        inner = product(block, fixed).integral()
        solved = product(inner, inverse).integral()
        shadows = (inner.values.astype(object) * solved.values).sum(axis=1, keepdims=True)
        yield squared_lengths(block) - Block(shadows, inner.denominator * solved.denominator)


def conclude_seed(
    run: Run, chosen: list[int], dimension: int, base: int, power: int, *sure: Inequality
) -> Finding:
    """Judges MaxVol² ≤ (C·base)^power·Vol² with C = 1, beside what is `sure` for every seed.

    The paper states no C and allows a third of the seeds to fail, so a miss refutes nothing.
    """
    sample, limit = f"seed {run.parameters.seed}", base**power
    if (found := conclude(run, *sure, sample=sample)).verdict == Verdict.VIOLATED:
        return found
    top, volume = largest_volume_bound(run), volume_squared(run, chosen, picks(run))
    ratio = within("MaxVol/Vol ≤ the paper's factor, with the constant 1", top, volume, limit)
    note = f"{run.matrix.columns} columns are projected to {dimension}; "
    if volume:
        least = (Real.of(top / volume) ** mpq(1, power) / base).ends(64)[1]
        note += f"the constant {scientific(least, 3)} is enough"
    else:
        note += "the chosen rows have no volume, so the ratio is infinite"
    if ratio.holds:
        return conclude(run, ratio, *sure, sample=sample, note=note)
    value = sqrt(top / volume).ends(64) if volume else None
    missed = Comparison(ratio.label, "≤", value, sqrt(limit).ends(64), None)
    note = f"{sample} misses the factor, as some seeds may: try another --seed; {note}"
    return Finding(Verdict.UNDECIDED, (missed, *found.comparisons), note, ratio.witness)
