"""Proved bounds on the ℓp norm of a long vector, and on the optima of fits in that norm.

docs/internals/regression.md derives the error bounds.
"""

import math
from typing import Any

import numpy as np
from gmpy2 import mpq

from exact.core import balls, rounding
from exact.core.block import Array, Block, Floats
from exact.core.gram import Gram, solve
from exact.core.products import gram_of, product

_FRACTION_BITS = 52
# Covers the roundings of one power, and the cut of its exponent after that many bits.
_POWER_ROUNDINGS = 1024


def residuals(rows: Block, x: list[mpq]) -> Block:
    """The column b − Ax, for `rows` = [A b]."""
    return product(rows, Block.of_fractions([[-entry for entry in x] + [1]], rows.columns).T)


def rows_over_one(rows: Block, direction: Block) -> Array:
    """The positions of the rows with |⟨a, direction⟩| > 1, the highest first."""
    shift = rounding.magnitude(rows.largest_entry())
    left, right = rounding.scaled_floats(rows, -shift), rounding.scaled_floats(direction, shift)
    with np.errstate(all="ignore"):
        error = rounding.gamma(rows.columns + 16) * (np.abs(left) @ np.abs(right))
        error += 2.0**-900 * (1 + np.abs(right).sum())
        suspects = np.flatnonzero(~(np.abs(left @ right) + error < 1))
    if len(suspects) == 0:
        return suspects
    heights = product(rows[suspects], direction)
    sizes = np.abs(heights.values[:, 0].astype(object))
    over = np.flatnonzero(sizes > heights.denominator)
    return suspects[over[np.argsort(-sizes[over])]]


def norm_bounds(entries: Block, p: Any) -> tuple[mpq, mpq]:
    """Lower and upper bounds on the entrywise ℓp norm, for 1 ≤ p ≤ ∞; equal for 1 and ∞."""
    largest = entries.largest_entry()
    if p == math.inf or largest == 0:
        return largest, largest
    if p == 1:
        whole = entries.integral()
        total = mpq(np.abs(whole.values.astype(object)).sum(), whole.denominator)
        return total, total
    shift = rounding.magnitude(largest)
    sizes = np.abs(rounding.scaled_floats(entries, -shift)).ravel()
    with np.errstate(under="ignore"):
        total = mpq(float(_powers(sizes / sizes.max(), mpq(p)).sum()))
    lower, upper = power_bounds(total, 1 / mpq(p))
    scale = mpq(float(sizes.max())) * mpq(2) ** shift
    error = mpq(rounding.gamma(len(sizes) + _POWER_ROUNDINGS))
    return (
        rounding.round_down(lower * scale * (1 - error)),
        rounding.round_up(upper * scale * (1 + error)),
    )


def dual_bound(rows: Block, form: Block, dual: Block, p: Any) -> mpq:
    """A lower bound on min ‖Ax − b‖_p from any row `dual`; `form` is the Gram matrix of [A b].

    By Hölder's inequality the optimum is at least ⟨b, y⟩/‖y‖_p′ wherever Aᵀy = 0. Here y is
    `dual` less its projection on A's columns, of which only the length is needed.
    """
    moments = product(dual, rows)
    gain, size = moments[:, -1:], norm_bounds(dual, _conjugate(p))[1]
    if (stray := moments[:, :-1]).peak:
        design = Gram.of_matrix(form[:-1, :-1])
        pivots = design.span.pivots
        weights = solve(design.core(), stray[:, pivots].T)
        gain -= product(form[-1:, pivots], weights)
        length_squared = product(stray[:, pivots], weights).entry(0, 0)
        size += rounding.sqrt_up(rounding.round_up(len(rows) * length_squared))
    return abs(gain.entry(0, 0)) / size if size else mpq(0)


def low_rank_floor(rows: Block, k: int, p: mpq) -> mpq:
    """A lower bound on the entrywise ℓp distance to any matrix of rank k, for p ≥ 2.

    With eⱼ the elementary symmetric functions of the Gram matrix's eigenvalues, e_{k+1}/e_k is
    at most the sum of all but the k largest, which is the least squared Frobenius distance.
    """
    gram = gram_of(rows if len(rows) >= rows.columns else rows.T).integral()
    sums = [abs(int(c)) for c in reversed(gram.numerators().charpoly().coeffs())]
    if k + 1 >= len(sums) or sums[k + 1] == 0:
        return mpq(0)
    tail = rounding.sqrt_down(rounding.round_down(mpq(sums[k + 1], sums[k] * gram.denominator)))
    spread = power_bounds(mpq(len(rows) * rows.columns), 1 / p - mpq(1, 2))[0]
    return rounding.round_down(tail * spread)


def power_bounds(base: mpq, exponent: mpq) -> tuple[mpq, mpq]:
    with balls.precision(80):
        return balls.ends(balls.ball(base) ** balls.ball(exponent))


def _conjugate(p: Any) -> Any:
    return math.inf if p == 1 else 1 if p == math.inf else mpq(p) / (p - 1)


def _powers(sizes: Floats, p: mpq) -> Floats:
    """Numbers in [0, 1] to a power over 1, by products and square roots: IEEE 754 bounds those."""
    whole, fraction = divmod(int(p * 2**_FRACTION_BITS), 2**_FRACTION_BITS)
    powers, square, root = np.ones(len(sizes)), sizes, sizes
    while whole:
        whole, odd = divmod(whole, 2)
        powers, square = powers * square if odd else powers, square * square
    while fraction:
        odd, fraction = divmod(2 * fraction, 2**_FRACTION_BITS)
        root = np.sqrt(root)
        powers = powers * root if odd else powers
    return powers
