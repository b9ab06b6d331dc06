"""For p < 4, one short d × d form gives one-sided weights for every row.

Problem
The rows can be read several times, but no weight can be stored. Let γ = r/n, L = ⌈log₂(n/r)⌉ and
c = |p/2 − 1|.

Algorithm
Start with M = AᵀA. Each pass gives a row the weight max(γ, (aᵀM⁺a)^(p/2)), rounds its power 1 − 2/p
up to b bits, and sums the next M. The result is 5/4 of the last weights.

Guarantee
    wᵢ ≥ τᵢ(W^(1/2−1/p)A),    Σwᵢ ≤ 3r

For integer entries up to E, an entry of M has at most log₂(n·E²) + 2·|1−2/p|·L + b + 3 bits, where
b ≤ log₂(64/(1−c)). lewis.passes counts the passes.

Proof
The floor does not spoil the contraction, and its fixed point has wᵢ = max(γ, τᵢ), which sums to at
most r + γn. The rounds leave the powers within e^0.075 of that point, roundings included. So the
last weights are one-sided within a factor 1.2, and those above the floor are at most 1.2·τᵢ.

Example
>>> from proofs_checks import check
>>> found = check([[1, 0]] * 15 + [[0, 1]], "lewis.stream-quadratic").claims[0]
>>> print(found.verdict, float(found.value), found.bound)
proved 3.59375 6
"""

from gmpy2 import mpq

from proofs_checks.claims.common.claim import claim
from proofs_checks.claims.common.finding import Finding
from proofs_checks.claims.lewis import BY_ENCLOSURES, STREAMING
from proofs_checks.claims.lewis._streams import judge
from proofs_checks.runs.lewis_streams import QUADRATIC
from proofs_checks.runs.run import Run


@claim(
    section=STREAMING,
    theorem="Lemma 8.6 (Lewis quadratic in a stream, 0 < p < 4)",
    statement="one form of O(d² log n) bits gives one-sided weights with Σwᵢ ≤ 3r",
    latex=r"w_i \ge \tau_i(W^{1/2-1/p}A),\quad \sum_i w_i \le 3r",
    rests_on=BY_ENCLOSURES,
)
def decide(run: Run) -> Finding:
    return judge(run, QUADRATIC, mpq(3))
