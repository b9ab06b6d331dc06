"""Lewis weights lie in [0, 1] and sum to the rank.

Problem
w is within a factor 1 + e of the true weights, and e is 0 at p = 2.

Guarantee
    r/(1 + e) ≤ Σwᵢ ≤ (1 + e)·r,    0 ≤ wᵢ ≤ 1 + e

The paper writes d for r: it has full column rank in mind.

Proof
The true weights are the leverage scores of a matrix of rank r. These are the diagonal of a
projection on r dimensions, so each is in [0, 1] and their sum is its trace.

Example
>>> from proofs_checks import check
>>> found = check([[1, 2], [2, 4], [3, 6]], "lewis.sum", p=2).claims[0]
>>> print(found.verdict, found.value, found.bound)
proved 1 1
"""

from proofs_checks.claims.common.claim import claim
from proofs_checks.claims.common.finding import Finding, Inequality, conclude
from proofs_checks.claims.lewis import WEIGHTS
from proofs_checks.claims.lewis._judged import Judged, of_weights


@claim(
    section=WEIGHTS,
    theorem="Lemma 2.7 (the sum of the Lewis weights)",
    statement="Σwᵢ = r and 0 ≤ wᵢ ≤ 1, within the stated error",
    latex=r"\sum_i w_i = r,\quad 0 \le w_i \le 1",
    rests_on="the rank from `exact.core`, and the error that lewis.accuracy decides",
)
@of_weights
def decide(judged: Judged) -> Finding:
    rank, factor, heaviest = judged.problem.rank, 1 + judged.error, max(judged.given)
    witness = {"row": judged.given.index(heaviest), "weight": heaviest}
    return conclude(
        judged.part,
        Inequality("Σwᵢ ≤ (1 + e)·r", judged.total, "≤", factor * rank),
        Inequality("Σwᵢ ≥ r/(1 + e)", judged.total, "≥", rank / factor),
        Inequality("max wᵢ", heaviest, "≤", factor, witness=witness),
        sample=judged.sample,
    )
