"""The weights bound each row's share of ‖Ax‖ₚᵖ.

Problem
w are one-sided weights, and S = Σwᵢ.

Guarantee
    |aᵢᵀx|ᵖ ≤ S^max(0, p/2−1)·wᵢ·‖Ax‖ₚᵖ    for all x and i

The value is the largest |aᵢᵀx|/(wᵢ^(1/p)·‖Ax‖ₚ) that a search finds, beside the bound's p-th root.

Proof
Let M = AᵀW^(1−2/p)A and m = √(xᵀMx). One-sidedness is aᵢᵀM⁺aᵢ ≤ wᵢ^(2/p), so |aᵢᵀx| ≤ wᵢ^(1/p)·m.
For p ≥ 2, Hölder's inequality gives m ≤ S^(1/2−1/p)·‖Ax‖ₚ. For p < 2, put that bound on |aᵢᵀx|
into 2 − p of the two factors in each term of m²: then m² ≤ m^(2−p)·‖Ax‖ₚᵖ. So the verdict rests on
lewis.weights' check, and holds for all x.

Example
>>> from proofs_checks import check
>>> found = check([[1, 0], [2, 0], [0, 1]], "lewis.sensitivity", p=1).claims[0]
>>> print(found.verdict, round(float(found.value), 4), found.bound)
proved 1.0 1
"""

import math

from gmpy2 import mpq

from proofs_checks.claims.common.claim import claim
from proofs_checks.claims.common.directions import Norm, largest_ratio
from proofs_checks.claims.common.finding import Finding
from proofs_checks.claims.common.reals import Real
from proofs_checks.claims.lewis import BY_ENCLOSURES, WEIGHTS
from proofs_checks.claims.lewis._judged import Judged, of_weights


@claim(
    section=WEIGHTS,
    theorem="Lemma 2.10 (One-sided Lewis weights bound sensitivities)",
    statement="|aᵢᵀx|ᵖ ≤ (Σw)^max(0, p/2−1)·wᵢ·‖Ax‖ₚᵖ for all x",
    latex=r"|a_i^\top x|^p \le \|w\|_1^{0 \vee (p/2-1)}\,w_i\,\|Ax\|_p^p",
    rests_on=BY_ENCLOSURES,
)
@of_weights
def decide(judged: Judged) -> Finding:
    p, rows = judged.p, judged.rows
    shares = Norm(rows, math.inf, judged.powers(-1 / p, -1))
    found = largest_ratio(shares, Norm(rows, p), seed=judged.part.parameters.seed)
    bound = Real.of(judged.total) ** max(0, mpq(1, 2) - 1 / p)
    return judged.lemma(found.at_most("|aᵢᵀx|/(wᵢ^(1/p)·‖Ax‖ₚ)", bound))
