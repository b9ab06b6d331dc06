"""The online ℓp sensitivities sum to O(d log n)^(p/2).

Problem
Row i's sensitivity σᵢ is the maximum of |⟨aᵢ, x⟩|^p over the p-th power of the earlier rows' ℓp
norm, capped at 1. It is 1 outside their span. Q, T, r and V are as in lp.sketch.

Guarantee
    Σσᵢ ≤ T^(p/2),    T ≤ 2^(2p/(p−2))·(1 + r + log₂(pdet(Q)/V))

The checked weights prove this. The value encloses the sum, from the bounds that the algorithm
gives for each row. Each of those must meet the claim's own, and on the first rows a search must
find no direction that beats the upper one.

Proof
With ℓ the row's score against the sketch so far, lp.sketch puts σᵢ between min(ℓ, 1)^(p/2) and
T^(p/2−1) times that. And min(ℓ, 1)^(p/2) is at most the row's part of T.

Example
>>> from proofs_checks import check
>>> found = check([[1], [1], [1]], "lp.sensitivities", p=4).claims[0]
>>> print(found.verdict, round(float(found.value), 6))
proved 2.5
"""

from typing import Any

import numpy as np
from gmpy2 import mpq

from exact.core import rounding
from exact.core.block import Floats
from exact.core.lewis import logarithms
from exact.core.rows import whole
from exact.core.scalars import rational
from proofs_checks.claims.common.claim import claim
from proofs_checks.claims.common.directions import Norm, largest_ratio
from proofs_checks.claims.common.finding import Finding, Inequality, conclude, violated
from proofs_checks.claims.common.reals import Real, log2
from proofs_checks.claims.common.survey import cheap_whole, sample_of
from proofs_checks.claims.lp._certificate import Certificate, certificate, distortion_bound
from proofs_checks.runs.lp import SENSITIVITIES, exponent
from proofs_checks.runs.run import Run

_SEARCHED_ROWS = 12


@claim(
    section="Sharper Online Numerical Linear Algebra",
    theorem='Theorem "Sum of Online ℓp Sensitivities"',
    statement="Σσᵢ ≤ T^(p/2), with T ≤ 2^(2p/(p−2))·(1 + r + log₂(pdet(Q)/V))",
    latex=r"\sum_i \sigma_i \le T^{p/2}",
)
def decide(run: Run) -> Finding:
    part = run if SENSITIVITIES in run.replaced else cheap_whole(run)
    p, output, proof = exponent(run), part.output(SENSITIVITIES), certificate(part)
    if isinstance(proof, Finding):
        return proof
    lower, upper = ([rational(x) for x in side] for side in (output.lower, output.upper))
    if not len(lower) == len(upper) == part.matrix.rows:
        return violated("there is not one enclosure a row", lower=len(lower), upper=len(upper))
    if witness := _disjoint(proof, p, lower, upper) or _beaten(part, p, upper):
        row = witness["row"]
        fault = f"row {row}'s sensitivity is outside its enclosure"
        return violated(fault, lower=lower[row], upper=upper[row], **witness)
    total = Real.between(
        rounding.round_down(sum(lower, mpq())), rounding.round_up(sum(upper, mpq()))
    )
    distortion = proof.mass ** (mpq(1, 2) - 1 / p)
    return conclude(
        run,
        Inequality("Σσ ≤ T^(p/2)", total, "≤", proof.mass ** (p / 2)),
        Inequality("T^(1/2−1/p)", distortion, "≤", distortion_bound(part, proof)),
        sample=sample_of(part, run),
    )


def _disjoint(proof: Certificate, p: mpq, lower: list[mpq], upper: list[mpq]) -> dict[str, Any]:
    """The first row whose enclosure misses the certificate's. Logarithms keep all in range."""
    half = float(p / 2)
    margin, lift = half * 2.0**-30, (half - 1) * float(log2(proof.mass).ends(64)[1])
    least = half * _logs(np.minimum(proof.lower_scores, 1)) - margin
    most = np.minimum(half * _logs(np.minimum(proof.upper_scores, 2)) + lift, 0) + margin
    wrong = (_exact_logs(upper) < least) | (_exact_logs(lower) > most)
    wrong |= np.array([not 0 <= low <= high for low, high in zip(lower, upper, strict=True)], bool)
    return {"row": int(wrong.argmax())} if wrong.any() else {}


def _beaten(run: Run, p: mpq, upper: list[mpq]) -> dict[str, Any]:
    """The first of a few rows with a direction that shows its upper bound to be too low."""
    rows = [i for i, bound in enumerate(upper[:100]) if 0 < bound < 1][:_SEARCHED_ROWS]
    for row in rows:
        head = whole(run.matrix.between(0, row + 1))
        found = largest_ratio(Norm(head[row:], p), Norm(head[:row], p))
        if found.ratio is None or (Real.of(found.ratio) ** p).ends(64)[0] > upper[row]:
            return {"row": row, "direction": found.direction}
    return {}


def _logs(values: Floats) -> Floats:
    return np.where(values > 0, logarithms.log2(np.where(values > 0, values, 1)), -np.inf)


def _exact_logs(values: list[mpq]) -> Floats:
    positive = np.array([value > 0 for value in values], bool)
    return np.where(positive, logarithms.log2_of([x if x > 0 else 1 for x in values]), -np.inf)
