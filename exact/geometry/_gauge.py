"""min ‖w‖₁ with Bᵀw = y, and max ⟨y, x⟩ with ‖Bx‖∞ ≤ 1: one linear program and its dual."""

from dataclasses import dataclass

from gmpy2 import mpq

from exact.core import rounding
from exact.core.block import Block
from exact.core.gram import Gram, solve
from exact.core.products import product
from exact.core.programs.l1_simplex import float_optimum, minimise_l1
from exact.core.programs.vertex import corner_preference
from exact.core.vectors import entries, padded, projected


@dataclass(frozen=True)
class Gauge:
    """Σ weights[i]·B[i] = y and ‖B·direction‖∞ ≤ 1, with Σ|weights[i]| = ⟨y, direction⟩."""

    value: mpq
    weights: dict[int, mpq]
    direction: Block


def gauge(rows: Block, gram: Gram, target: Block) -> Gauge:
    """`gram` has the span of `rows`, which holds `target`, and is about as large as theirs."""
    if target.peak == 0:
        return Gauge(mpq(0), {}, Block.zeros(rows.columns, 1))
    pivots, whitener = gram.span.pivots, gram.whitener(2.0**-20)
    on_pivots = target[:, pivots]
    # The solver's guess needs the target's direction only, and its length may be past any float.
    score = product(on_pivots, solve(gram.core(), on_pivots.T)).entry(0, 0)
    unit = target.times(mpq(2) ** -(rounding.magnitude(score) // 2))
    whitened = whitener.apply(rows)
    guess = float_optimum(whitened, whitener.apply(unit)[0])
    best = minimise_l1(rows[:, pivots], on_pivots, *corner_preference(whitened, guess))
    weights = {i: w for i, w in sorted(zip(best.basis, entries(best.weights), strict=True)) if w}
    return Gauge(best.value, weights, projected(padded(best.direction, gram.span), gram.span))


def escape(gram: Gram, target: Block) -> list[mpq] | None:
    """The part of `target` that is orthogonal to the span, or None if there is none."""
    if not gram.span.outside(target)[0]:
        return None
    return entries(target.T - projected(target.T, gram.span))
