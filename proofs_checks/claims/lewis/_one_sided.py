"""Whether given weights are one-sided, wᵢ ≥ τᵢ(W^(1/2−1/p)A), from that definition alone."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from gmpy2 import mpq

from exact.core.block import Block
from exact.core.gram import Gram
from exact.core.lewis import logarithms
from exact.core.lewis.at_two import many_scores
from exact.core.lewis.reweighted import Reweighted
from exact.core.online.window import weighted_gram
from exact.core.scalars import rational
from proofs_checks.claims.common.finding import Finding, Inequality, violated
from proofs_checks.claims.common.reals import Real

# What these precisions leave open is taken for a tie between irrational numbers.
_PRECISIONS = (128, 1024)


def read_weights(given: Sequence[Any], rows: int, problem: Reweighted) -> list[mpq] | Finding:
    """One exact weight a row, or what is wrong with them."""
    if len(given) != rows:
        return violated("there is not one weight a row", rows=rows, weights=len(given))
    weights, live = [], set(problem.live.tolist())
    for row, each in enumerate(given):
        try:
            weight = each if isinstance(each, mpq) else rational(each)
        except ValueError:
            return violated("a weight is not a finite number", row=row, weight=str(each)[:40])
        if weight < 0 or (weight == 0 and row in live):
            return violated("a row's weight is not positive", row=row, weight=weight)
        weights.append(weight)
    return weights


def one_sided(problem: Reweighted, weights: list[mpq], p: mpq) -> Inequality:
    """max τᵢ/wᵢ ≤ 1, with `weights` those of the nonzero rows. `holds` is None at an open tie."""
    excess = problem.excess(logarithms.log2_of(weights), p, 2.0**-36)
    worst = int(excess.middle.argmax())
    lower = logarithms.below(excess.middle[worst] - excess.radius)
    upper = logarithms.above(excess.highest)
    # No τ passes 1, so a weight of 1 needs no enclosure.
    near = [i for i in np.flatnonzero(excess.middle > -excess.radius).tolist() if weights[i] < 1]
    if not near:
        upper = min(upper, mpq(1))
    for bits in _PRECISIONS:
        if lower <= 1 < upper:
            ends = _ratios(problem.rows, weights, p, near, bits)
            least, worst = max((low, i) for (low, _), i in zip(ends, near, strict=True))
            lower, upper = max(lower, least), max(mpq(1), *(high for _, high in ends))
    holds = True if upper <= 1 else False if lower > 1 else None
    witness = {"row": int(problem.live[worst]), "weight": weights[worst], "p": p}
    return Inequality("max τᵢ/wᵢ", Real.between(lower, upper), "≤", 1, holds, witness)


def tie_note(certificate: Inequality) -> str:
    tie = f"τᵢ and wᵢ agree to {_PRECISIONS[-1]} bits; raise the weights a little"
    return tie if certificate.holds is None else ""


def _ratios(
    rows: Block, weights: list[mpq], p: mpq, chosen: list[int], bits: int
) -> list[tuple[mpq, mpq]]:
    """Bounds on τᵢ/wᵢ through exact scores. They are points where the w^(1−2/p) are rational."""
    if p == 2:
        scores = many_scores(Gram.of([rows], rows.columns), rows[chosen])
        return [(score / weights[i],) * 2 for i, score in zip(chosen, scores, strict=True)]
    powers = {w: (Real.of(w / weights[0]) ** (1 - 2 / p)).ends(bits) for w in set(weights)}
    sides = []
    for side in 0, 1:
        # Raising the other rows' weights lowers a row's score.
        form = weighted_gram(rows, [powers[w][1 - side] for w in weights])
        found = zip(chosen, many_scores(Gram.of_matrix(form), rows[chosen]), strict=True)
        sides.append([powers[weights[i]][side] * score / weights[i] for i, score in found])
    return list(zip(*sides, strict=True))
