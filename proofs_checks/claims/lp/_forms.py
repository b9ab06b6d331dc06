"""Whether ‖Ax‖_p ≤ √(xᵀHx) ≤ distortion·‖Ax‖_p for all x, for any symmetric H."""

import numpy as np
from gmpy2 import mpq

from exact.core import rounding
from exact.core.block import Block
from exact.core.products import congruence
from proofs_checks.claims.common.directions import Norm, largest_ratio
from proofs_checks.claims.common.finding import Finding, Inequality, conclude, violated
from proofs_checks.claims.lp._certificate import Certificate
from proofs_checks.claims.spectral._weighted import negative_direction, semidefinite
from proofs_checks.runs.lp import exponent
from proofs_checks.runs.run import Run


def judge_form(
    run: Run, proof: Certificate, form: Block, distortion: mpq, *others: Inequality, sample: str
) -> Finding:
    """Proved if H is between Q and the multiple of Q that the distortion allows.

    That is sufficient and not necessary, so otherwise a search for a counterexample decides.
    """
    p, quadratic = exponent(run), proof.form.matrix
    room = rounding.round_down(
        max(distortion, mpq(0)) ** 2 / (proof.mass ** (1 - 2 / p)).ends(256)[1]
    )
    span, gaps = proof.form.span, (form - quadratic, quadratic.times(room) - form)
    pivots = np.ix_(span.pivots, span.pivots)
    if not span.outside(form).any() and all(semidefinite(gap[pivots]) for gap in gaps):
        return conclude(run, *others, sample=sample)
    if not semidefinite(form):
        x = negative_direction(form)
        value = congruence(form, x).entry(0, 0)
        return violated(
            "the form is negative at a point", direction=x.T.fractions()[0], value=value
        )
    truth, sketch = Norm(Block.stack(run.matrix, form.columns), p), _root(form)
    low, high = largest_ratio(truth, sketch), largest_ratio(sketch, truth)
    sides = low.at_most("‖Ax‖_p ≤ Q(x)", 1), high.at_most("Q(x) ≤ distortion·‖Ax‖_p", distortion)
    searched = f"the weights do not certify it; {low.tried + high.tried} directions"
    return conclude(run, *others, *sides, sample="; ".join(filter(None, [sample, searched])))


def _root(form: Block) -> Norm:
    """√(xᵀHx) as a weighted ℓ2 norm, by completing squares."""
    rest, rows, weights = np.array(form.fractions(), object), [], []
    for k in range(len(rest)):
        if rest[k, k]:
            rows.append(rest[k].tolist())
            weights.append(1 / rest[k, k])
            rest = rest - np.outer(rest[k], rest[k] * weights[-1])
    return Norm(Block.of_fractions(rows, form.columns), 2, weights)
