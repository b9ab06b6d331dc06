"""Exact heights of all rows along one direction, and the queries that they judge."""

from collections.abc import Iterable
from typing import Any

import numpy as np
from gmpy2 import mpq

from exact.core.block import Block
from exact.core.products import product
from exact.core.rows import vector
from exact.enclosure import Enclosure
from proofs_checks.claims.common.finding import Inequality
from proofs_checks.claims.common.reals import sqrt
from proofs_checks.runs.run import Algorithm, Run

# What a twin may lose where it rounds a square root up.
ROUNDED_ROOT = 1 + mpq(1, 2**30)

# A value, and the first row that has it.
Attained = tuple[mpq, int]


def column(run: Run, x: Any) -> Block:
    return vector(x, run.matrix.columns).T


def extremes(columns: Iterable[Block]) -> tuple[Attained, Attained]:
    """The least and the greatest entry of a column that comes in blocks."""
    found: list[Attained] = []
    start = 0
    for block in columns:
        if len(block):
            places = int(block.values.argmin()), int(block.values.argmax())
            found += [(block.entry(place, 0), start + place) for place in places]
            found = [min(found), max(found, key=lambda each: each[0])]
        start += len(block)
    return found[0], found[1]


def height(blocks: Iterable[Block], x: Block) -> Attained:
    """The largest |⟨a, x⟩|."""
    (low, low_row), high = extremes(product(block, x) for block in blocks)
    return (-low, low_row) if -low > high[0] else high


def width(blocks: Iterable[Block], x: Block) -> mpq:
    (low, _), (high, _) = extremes(product(block, x) for block in blocks)
    return high - low


def robust_height(blocks: Iterable[Block], x: Block, k: int) -> mpq:
    """The (k+1)-th largest |⟨a, x⟩|, or 0 if there are too few rows."""
    top: list[mpq] = []
    for block in blocks:
        heights = product(block, x)
        sizes = np.sort(np.abs(heights.values[:, 0].astype(object)))[-1 - k :]
        top = sorted(top + [mpq(size, heights.denominator) for size in sizes])[-1 - k :]
    return top[0] if len(top) > k else mpq(0)


def ratio_at_point(truth: mpq, kept: mpq, factor_squared: int, x: Block) -> Inequality:
    """truth ≤ √factor_squared·kept, shown as a ratio where there is one."""
    holds, witness = truth**2 <= factor_squared * kept**2, {"direction": x.T.fractions()[0]}
    value, bound = (truth / kept, sqrt(factor_squared)) if kept else (truth, 0)
    return Inequality("all/kept along --point", value, "≤", bound, holds, witness, shown=True)


def answer(
    run: Run,
    query: Algorithm[Enclosure],
    sketch: Algorithm[Any],
    truth: mpq,
    kept: mpq,
    factor_squared: int,
) -> list[Inequality]:
    """That the query's answer encloses the truth, and is no wider than the factor allows."""
    # A stranger's sketch is asked nothing.
    if sketch in run.replaced and query not in run.replaced:
        return []
    found, name = run.output(query), query.name
    widest = ROUNDED_ROOT * sqrt(factor_squared) * kept
    return [
        Inequality(f"the lower answer of {name} is that of the kept rows", found.lower, "=", kept),
        Inequality(f"the upper answer of {name} ≥ the truth", found.upper, "≥", truth),
        Inequality(f"the upper answer of {name} is within the factor", found.upper, "≤", widest),
    ]
