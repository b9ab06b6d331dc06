"""The computed weights are one-sided, and their sum is near the rank.

Problem
The ℓp Lewis weights solve wᵢ = τᵢ(W^(1/2−1/p)A), where τ are leverage scores. They are
irrational, and the paper's lemmas need only one half of that equation.

Algorithm
Iterate on log w until the two sides nearly agree, then scale w up. That leaves τ unchanged.

Guarantee
    wᵢ ≥ τᵢ(W^(1/2−1/p)A) for every row,    Σwᵢ ≤ 1.1·r

Proof
Both are finite checks of the rational weights. A certified filter encloses each τᵢ/wᵢ, and exact
scores settle the rows that it leaves open, such as all of them at p = 2, where w = τ.

Example
>>> from proofs_checks import check
>>> found = check([[1, 0], [1, 0], [0, 5]], "lewis.weights", p=3).claims[0]
>>> print(found.verdict, round(float(found.value), 6), found.bound)
proved 2.0 11/5
"""

from dataclasses import replace

from gmpy2 import mpq

from proofs_checks.claims.common.claim import claim
from proofs_checks.claims.common.finding import Finding, Inequality, conclude
from proofs_checks.claims.lewis import BY_ENCLOSURES, WEIGHTS
from proofs_checks.claims.lewis._judged import Judged, of_weights
from proofs_checks.claims.lewis._one_sided import tie_note


@claim(
    section=WEIGHTS,
    theorem="Definition 2.3 (One-sided ℓp Lewis weights and bases)",
    statement="wᵢ ≥ τᵢ(W^(1/2−1/p)A) and Σwᵢ ≤ 1.1·r",
    latex=r"w_i \ge \tau_i(W^{1/2-1/p}A),\quad \sum_i w_i \le 1.1\,r",
    headline=True,
    rests_on=BY_ENCLOSURES,
)
@of_weights
def decide(judged: Judged) -> Finding:
    return conclude(
        judged.part,
        Inequality("Σwᵢ ≤ 1.1·r", judged.total, "≤", mpq(11, 10) * judged.problem.rank),
        replace(judged.certificate, shown=True),
        sample=judged.sample,
        note=tie_note(judged.certificate),
    )
