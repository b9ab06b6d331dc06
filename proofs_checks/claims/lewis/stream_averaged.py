"""For p ≥ 2, O(log n) short forms give one-sided weights for every row.

Problem
For p ≥ 4 the fixed-point iteration need not converge. Let γ = r/n and T = 2·⌈log₂(n/r)⌉.

Algorithm
Repeat wᵢ ← max(γ, τᵢ(W^(1/2−1/p)A)) for T passes, rounding up to 6 bits, and keep each pass's form.
The result is 3/2 of the mean iterate. The paper's pseudocode has w in two places where this
recursion needs w^(1/2−1/p) and w^(1−2/p).

Guarantee
    wᵢ ≥ τᵢ(W^(1/2−1/p)A),    Σwᵢ ≤ 3.1·r

For integer entries up to E, an entry of a form has at most log₂(n·E²) + (1−2/p)·T + 9 bits.

Proof
ln(τᵢ/wᵢ) is convex in w, so at the mean it is at most the mean of its values. These telescope to
ln(1/γ)/T ≤ ln √2, and two roundings add 2/64, which stays under ln(3/2). Each iterate sums to at
most (r + γn)·65/64.

Example
>>> from proofs_checks import check
>>> found = check([[1, 0]] * 15 + [[0, 1]], "lewis.stream-averaged", p=8).claims[0]
>>> print(found.verdict, float(found.value), float(found.bound))
proved 4.3125 6.2
"""

from gmpy2 import mpq

from proofs_checks.claims.common.claim import claim
from proofs_checks.claims.common.finding import Finding
from proofs_checks.claims.lewis import BY_ENCLOSURES, STREAMING
from proofs_checks.claims.lewis._streams import judge
from proofs_checks.runs.lewis_streams import AVERAGED
from proofs_checks.runs.run import Run


@claim(
    section=STREAMING,
    theorem="Lemma 8.13 (Lewis quadratic in a stream, p ≥ 2)",
    statement="O(log n) forms give one-sided weights with Σwᵢ ≤ 3.1·r",
    latex=r"w_i \ge \tau_i(W^{1/2-1/p}A),\quad \sum_i w_i \le 3.1\,r",
    rests_on=BY_ENCLOSURES,
)
def decide(run: Run) -> Finding:
    return judge(run, AVERAGED, mpq(31, 10))
