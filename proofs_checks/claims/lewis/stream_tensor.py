"""For p ≥ 4, the same few passes work on a tensor power of the rows.

Problem
With k = ⌊p/4⌋ + 1, ‖Ax‖ₚᵖ is the (p/k)-th power of an ℓ_(p/k) norm on the rows aᵢ^⊗k, and p/k < 4.
B holds those rows without their repeated columns.

Algorithm
That of lewis.stream-quadratic, on B. It holds a form as wide as B, which makes it deterministic.
The paper holds a sample of the rows: that is lewis.tensor-coreset, as lewis.stream-sketch uses it.

Guarantee
    wᵢ ≥ τᵢ(W^(1/2−k/p)B),    Σwᵢ ≤ 3·rank(B)

These are weights of B, whose rank can be as high as C(d+k−1, k). They are not the ℓp Lewis weights
of A.

Proof
Repeated columns do not change leverage scores. The rest is lewis.stream-quadratic, with p/k for p.

Example
>>> from proofs_checks import check
>>> found = check([[1, i] for i in range(20)], "lewis.stream-tensor", p=5).claims[0]
>>> print(found.verdict, found.bound)
proved 9
"""

from gmpy2 import mpq

from proofs_checks.claims.common.claim import claim
from proofs_checks.claims.common.finding import Finding
from proofs_checks.claims.lewis import BY_ENCLOSURES, STREAMING
from proofs_checks.claims.lewis._streams import judge
from proofs_checks.runs.lewis_streams import TENSOR
from proofs_checks.runs.run import Run


@claim(
    section=STREAMING,
    theorem="Theorem 8.12 (Subspace sketch in a stream, p ≥ 4)",
    statement="one-sided ℓ_(p/k) weights of A^⊗k, with Σwᵢ ≤ 3·rank(A^⊗k)",
    latex=r"w_i \ge \tau_i(W^{1/2-k/p}A^{\otimes k}),\quad \sum_i w_i \le 3\,\mathrm{rank}",
    rests_on=BY_ENCLOSURES,
)
def decide(run: Run) -> Finding:
    return judge(run, TENSOR, mpq(3))
