"""The online ℓp sensitivities sum to O(d log n)^(p/2).

Problem
Row i's sensitivity σᵢ is the maximum of |⟨aᵢ, x⟩|^p over the p-th power of the earlier rows' ℓp
norm, capped at 1. It is 1 outside their span. Q, T, r and V are as in lp.sketch.

Guarantee
    Σσᵢ ≤ T^(p/2),    T ≤ 2^(2p/(p−2))·(1 + r + log₂(pdet(Q)/V))

The checked weights prove this, and the value is the claim's own enclosure of the sum. No σᵢ passes
1, so the first line is left out where T^(p/2) is not under n. The algorithm's bounds for each row
must meet the claim's. On a dozen rows, a search must also find no direction that beats the upper
bound, and no dual point under the lower one.

Proof
With ℓ the row's score against the sketch so far, lp.sketch puts σᵢ between min(ℓ, 1)^(p/2) and
T^(p/2−1) times that. And min(ℓ, 1)^(p/2) is at most the row's part of T.

Example
>>> from proofs_checks import check
>>> found = check([[1]] * 1000, "lp.sensitivities", p=4).claims[0]
>>> print(found.verdict, 8.4 < found.value < found.bound < 1000)
proved True
"""

from typing import Any

import numpy as np
from gmpy2 import mpq

from exact.core import rounding
from exact.core.block import Block, Floats
from exact.core.gram import Gram
from exact.core.lewis import logarithms
from exact.core.online.window import scaled_rows, weighted_gram
from exact.core.products import product
from exact.core.rows import whole
from exact.core.scalars import rational
from proofs_checks.claims.common.claim import claim
from proofs_checks.claims.common.directions import Norm, largest_ratio
from proofs_checks.claims.common.finding import Finding, Inequality, conclude, violated
from proofs_checks.claims.common.reals import Real, log2
from proofs_checks.claims.common.survey import cheap_whole, sample_of
from proofs_checks.claims.lp import BY_WEIGHTS
from proofs_checks.claims.lp._certificate import Certificate, certificate, distortion_bound
from proofs_checks.runs.lp import SENSITIVITIES, exponent
from proofs_checks.runs.run import Run

_LEADING_ROWS = 100
_FROM_EACH_END = 6
_WIDEST = 32


@claim(
    section="Sharper Online Numerical Linear Algebra",
    theorem="Theorem 3.9 (Sum of Online ℓp Sensitivities)",
    statement="Σσᵢ ≤ T^(p/2), with T ≤ 2^(2p/(p−2))·(1 + r + log₂(pdet(Q)/V))",
    latex=r"\sum_i \sigma_i \le T^{p/2}",
    rests_on=BY_WEIGHTS,
)
def decide(run: Run) -> Finding:
    part = run if SENSITIVITIES in run.replaced else cheap_whole(run)
    p, output, proof = exponent(run), part.output(SENSITIVITIES), certificate(part)
    if isinstance(proof, Finding):
        return proof
    lower, upper = ([rational(x) for x in side] for side in (output.lower, output.upper))
    if not len(lower) == len(upper) == part.matrix.rows:
        return violated("there is not one enclosure a row", lower=len(lower), upper=len(upper))
    least, most = _enclosures(proof, p)
    if witness := _disjoint(least, most, lower, upper) or _beaten(part, p, lower, upper):
        row = witness["row"]
        fault = f"row {row}'s sensitivity is outside its enclosure"
        return violated(fault, lower=lower[row], upper=upper[row], **witness)
    distortion, bound = proof.mass ** (mpq(1, 2) - 1 / p), proof.mass ** (p / 2)
    stated = [Inequality("T^(1/2−1/p)", distortion, "≤", distortion_bound(part, proof))]
    note = "T^(p/2) is not under n, so only the bound on T says something"
    if bound.ends(64)[1] < part.matrix.rows:
        (low, _), (high, slip) = (logarithms.log2_sum(np.maximum(x, -200)) for x in (least, most))
        ends = logarithms.below(float(low) - 2 * slip), logarithms.above(float(high) + slip)
        stated, note = [Inequality("Σσ ≤ T^(p/2)", Real.between(*ends), "≤", bound), *stated], ""
    return conclude(run, *stated, sample=sample_of(part, run), note=note)


def _enclosures(proof: Certificate, p: mpq) -> tuple[Floats, Floats]:
    """Bounds on each row's sensitivity. Logarithms keep all in range."""
    half = float(p / 2)
    margin, lift = half * 2.0**-30, (half - 1) * float(log2(proof.mass).ends(64)[1])
    least = half * _logs(np.minimum(proof.lower_scores, 1)) - margin
    return least, np.minimum(half * _logs(np.minimum(proof.upper_scores, 2)) + lift + margin, 0)


def _disjoint(least: Floats, most: Floats, lower: list[mpq], upper: list[mpq]) -> dict[str, Any]:
    """The first row whose enclosure misses the certificate's."""
    wrong = (_exact_logs(upper) < least) | (_exact_logs(lower) > most)
    wrong |= np.array([not 0 <= low <= high for low, high in zip(lower, upper, strict=True)], bool)
    return {"row": int(wrong.argmax())} if wrong.any() else {}


def _beaten(run: Run, p: mpq, lower: list[mpq], upper: list[mpq]) -> dict[str, Any]:
    """The first of a few rows, from both ends of the leading ones, whose bounds are refuted."""
    rows = [i for i, bound in enumerate(upper[:_LEADING_ROWS]) if 0 < bound < 1]
    for row in sorted({*rows[:_FROM_EACH_END], *rows[-_FROM_EACH_END:]}):
        head = whole(run.matrix.between(0, row + 1))
        found = largest_ratio(Norm(head[row:], p), Norm(head[:row], p))
        if found.ratio is None or (Real.of(found.ratio) ** p).ends(64)[0] > upper[row]:
            return {"row": row, "direction": found.direction}
        if found.ratio and head.columns <= _WIDEST:
            dual = _dual(head[:row], head[row:], found.direction, p)
            if (Norm(dual, p / (p - 1)).at([1]) ** p).ends(64)[1] < lower[row]:
                return {"row": row, "combination": dual.T.fractions()[0]}
    return {}


def _dual(earlier: Block, row: Block, direction: list[mpq], p: mpq) -> Block:
    """A column c that combines the earlier rows into `row`. By Hölder, σ ≤ ‖c‖ to the power p.

    The norm is that of the conjugate exponent, and the best c follows the best direction.
    """
    heights = product(earlier, Block.of_fractions([direction], len(direction)).T)
    logs = float(p - 2) * _exact_logs([abs(height) for [height] in heights.fractions()])
    logs = np.nan_to_num(logs - logs.max(), nan=-30, neginf=-30)
    weights = [rounding.round_up(w, 10) for w in logarithms.rationals(np.maximum(logs, -30))]
    point = Gram.of_matrix(weighted_gram(earlier, weights)).pinv_times(row.T)
    return scaled_rows(product(earlier, point), weights)


def _logs(values: Floats) -> Floats:
    return np.where(values > 0, logarithms.log2(np.where(values > 0, values, 1)), -np.inf)


def _exact_logs(values: list[mpq]) -> Floats:
    positive = np.array([value > 0 for value in values], bool)
    return np.where(positive, logarithms.log2_of([x if x > 0 else 1 for x in values]), -np.inf)
