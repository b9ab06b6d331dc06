"""The linear program min ‖c‖₁ with Bᵀc = a, whose dual is max ⟨a, x⟩ with ‖Bx‖∞ ≤ 1.

Any independent rows of B that span a are a feasible basis, so the exact simplex method can
start from a float solver's guess, right or wrong, and needs no first phase.
"""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from flint import nmod_mat
from gmpy2 import mpq

from exact.core.block import Array, Block, Floats
from exact.core.gram import solve
from exact.core.products import product
from exact.core.span import Span


@dataclass(frozen=True)
class Optimum:
    """B[basis]ᵀ·weights = a and ‖B·direction‖∞ ≤ 1, with ‖weights‖₁ = ⟨a, direction⟩ = value."""

    value: mpq
    basis: list[int]
    weights: Block
    direction: Block


def float_optimum(rows: Floats, target: Floats) -> tuple[Floats, Floats] | None:
    """HiGHS's guess at c and x. It proves nothing."""
    from scipy.optimize import linprog

    size = float(np.abs(target).max())
    if not 0 < size < np.inf:
        return None
    found = linprog(
        np.ones(2 * len(rows)),
        A_eq=np.hstack([rows.T, -rows.T]),
        b_eq=target / size,
        method="highs-ds",
        options={"presolve": False},
    )
    if found.status != 0:
        return None
    return (found.x[: len(rows)] - found.x[len(rows) :]) * size, found.eqlin.marginals


def minimise_l1(
    rows: Block,
    target: Block,
    order: Array,
    likely_signs: Array,
    before_pivot: Callable[[], None] = lambda: None,
) -> Optimum:
    """The exact optimum, for `rows` of full column rank and the one-row block `target`."""
    basis = order[: rows.columns].tolist()
    # Rows that are independent modulo a prime are independent.
    if nmod_mat(rows[basis].numerators(), 2**31 - 1).rank() < rows.columns:
        basis = [int(order[k]) for k in Span(rows.columns).extend(rows[order])]
    signs = likely_signs[basis].copy()
    stalled = False
    while True:
        weights = solve(rows[basis].T, target.T)
        numerators = weights.values[:, 0].astype(object)
        signs = np.where(numerators > 0, 1, np.where(numerators < 0, -1, signs))
        direction = solve(rows[basis], Block(signs[:, None]))
        heights = product(rows, direction)
        sizes = np.abs(heights.values[:, 0].astype(object))
        broken = np.flatnonzero(sizes > heights.denominator)
        if len(broken) == 0:
            value = mpq(sum(map(abs, numerators)), weights.denominator)
            return Optimum(value, basis, weights, direction)
        before_pivot()
        # Bland's rule, from the first step that gains nothing until one does, rules out cycling.
        entering = int(broken[0] if stalled else sizes.argmax())
        sign = 1 if heights.values[entering, 0] > 0 else -1
        change = solve(rows[basis].T, rows[entering : entering + 1].T).values[:, 0].astype(object)
        rates = change * signs * sign
        step, _, leaving = min(
            (mpq(abs(numerators[k]), rates[k]), basis[k], k) for k in np.flatnonzero(rates > 0)
        )
        basis[leaving], signs[leaving], stalled = entering, sign, step == 0
