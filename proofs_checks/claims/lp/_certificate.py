"""Row weights, checked to satisfy w ≥ min(ℓ, 1)^((p−2)/4) with ℓ the score against Q so far.

That alone proves ‖Ax‖_p ≤ √(xᵀQx) ≤ T^(1/2−1/p)·‖Ax‖_p for all x, wherever they came from.
"""

from collections import Counter
from dataclasses import dataclass
from typing import Any

import numpy as np
from gmpy2 import mpq

from exact.core.block import Array, Floats
from exact.core.gram import Gram
from exact.core.lewis import logarithms
from exact.core.online.reweighting import reweigh
from exact.core.scalars import rational
from proofs_checks.claims.common.finding import Finding, Inequality, decide, violated
from proofs_checks.claims.common.reals import Real, log2
from proofs_checks.claims.common.survey import survey
from proofs_checks.runs.lp import LP_WEIGHTS, exponent
from proofs_checks.runs.run import Run, fact


@dataclass(frozen=True)
class Certificate:
    """Q = Σ wᵢ²aᵢaᵢᵀ, T = Σ wᵢ^(2p/(p−2)) or 1 for a zero matrix, and bounds on each ℓ."""

    form: Gram
    mass: Real
    lower_scores: Floats
    upper_scores: Floats
    level_counts: list[int]


@fact
def certificate(run: Run) -> Certificate | Finding:
    """The sketch's weights, or `violated` if one is too small or no power of 2."""
    p, weights = exponent(run), run.output(LP_WEIGHTS)
    if len(weights) != run.matrix.rows:
        return violated("there is not one weight a row", weights=len(weights), rows=run.matrix.rows)
    known = {weight: _level(weight) for weight in set(weights)}
    levels = np.array([known[weight] for weight in weights], np.int64)
    gram, counts, scores = Gram(run.matrix.columns), Counter[int](), np.zeros((2, len(levels)))
    for start, block in run.matrix.positioned():
        given = levels[start : start + len(block)]
        for stretch in reweigh(gram, block, _Given(p, np.maximum(given, 0))):
            if len(wrong := stretch.positions[stretch.codes != given[stretch.positions]]):
                row = start + int(wrong[0])
                fault = f"row {row}'s weight is no power of 2 from min(ℓ, 1)^((p−2)/4) to 1"
                return violated(fault, row=row, weight=weights[row])
            counts.update(stretch.codes.tolist())
            scores[:, start + stretch.positions] = stretch.lower, stretch.upper
    terms = (count * Real.of(2) ** (k * 2 * p / (2 - p)) for k, count in counts.items())
    by_level = [counts[level] for level in range(max(counts, default=-1) + 1)]
    return Certificate(gram, _sum(list(terms) or [Real.of(1)]), scores[0], scores[1], by_level)


def distortion_bound(run: Run, proof: Certificate) -> Real:
    """Bounds T^(1/2−1/p) for the sketch's rule. The bound on T itself is vast for p near 2."""
    p, facts = exponent(run), survey(run)
    scores = 1 + facts.rank + log2(proof.form.pdet() / facts.volume)
    return Real.of(2 * scores ** (mpq(1, 2) - 1 / p))


@dataclass
class _Given:
    """A rule that returns each row's given level if its score allows that, and otherwise 0."""

    p: mpq
    levels: Array
    one: int = 0

    def code(self, score: mpq, position: int) -> int:
        level = int(self.levels[position])
        highest = Real.of(2) ** (4 * level / (2 - self.p))
        return level if decide(Inequality("", score, "≤", highest), 2**20).holds else 0

    def codes(self, scores: Floats, positions: Array) -> Array:
        levels, positive = self.levels[positions], scores > 0
        logs = logarithms.log2(np.where(positive, np.minimum(scores, 1), 1))
        return np.where(~positive | (logs * float((2 - self.p) / 4) >= levels), levels, 0)

    def coefficient(self, code: int) -> mpq:
        return mpq(1, 4**code)

    def floats(self, codes: Array) -> Floats:
        with np.errstate(under="ignore"):
            return np.asarray(np.ldexp(1.0, -2 * codes.astype(np.int32)))


def _level(weight: Any) -> int:
    """k for the weight 2⁻ᵏ, and −1 for any other."""
    try:
        exact = rational(weight)
    except ValueError:
        return -1
    level = int(exact.denominator.bit_length()) - 1
    return level if exact == mpq(1, 2**level) else -1


def _sum(terms: list[Real]) -> Real:
    def ends(bits: int) -> tuple[mpq, mpq]:
        lower, upper = zip(*(term.ends(bits) for term in terms), strict=True)
        return sum(lower), sum(upper)

    return Real(ends)
