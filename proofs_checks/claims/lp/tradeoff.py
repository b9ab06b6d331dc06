"""One pass and d^(q/2) rows give ‖Ax‖_p within about (d log n)^((1−q/p)/2).

Problem
For 2 < q < p, keep scaled rows whose ℓq norm Q(x) approximates ‖Ax‖_p. --q is 1 + p/2 by default.

Algorithm
With w and T as in lp.sketch, let τ = w^(2p/(p−2)). Scale each row by τ^(1/q−1/p), pass it to
merge-and-reduce for ℓq, and scale the result by T^((1/2−1/q)(1−q/p)). This replaces the paper's
exponential-time ℓq sensitivities by a proved overestimate.

Guarantee
    Pr[‖Ax‖_p ≤ Q(x) ≤ (1+ε)·T^((1−q/p)/2)·‖Ax‖_p for all x] ≥ 2/3
    Pr[rows stored ≤ B] ≥ 11/12,    with the B of lp.merge-and-reduce for ℓq

Rounding the scales may add a factor 1 + 2⁻¹⁴. Seeds are judged as in lp.merge-and-reduce.

Proof
Let Z hold the rows times τ^(1/q−1/p), and N be the ℓp sketch's √(xᵀQx). Hölder's inequality gives
‖Zx‖_q ≤ T^(1/q−1/p)·‖Ax‖_p and N ≤ T^(1/2−1/q)·‖Zx‖_q. Each row has |⟨a, x⟩| ≤ τ^(1/p)·N, so
‖Ax‖_p^p ≤ ‖Zx‖_q^q·N^(p−q). Only the ℓq sample is random. It holds all the stored rows, and Z
does not depend on its draws, so the bound on its size carries over.

Example
>>> from proofs_checks import check
>>> print(check([[1, 2], [3, 1]] * 20, "lp.tradeoff", p=6, q=3, trials=3).claims[0].verdict)
tested
"""

from functools import partial

from proofs_checks.claims.common.claim import claim
from proofs_checks.claims.common.finding import (
    Finding,
    not_applicable,
)
from proofs_checks.claims.common.sampled import RESTS_ON
from proofs_checks.claims.common.sampled.constants import (
    judge,
)
from proofs_checks.claims.common.sampled.tiers import Tiers
from proofs_checks.claims.common.survey import sample_of
from proofs_checks.claims.lp import SECTION
from proofs_checks.claims.lp._certificate import certificate
from proofs_checks.claims.lp._trials import one_pass, trial_head
from proofs_checks.runs.arguments import eps_of
from proofs_checks.runs.lp import (
    TRADEOFF,
    exponent,
    exponents,
)
from proofs_checks.runs.run import Run


@claim(
    section=SECTION,
    theorem="Theorem 3.16 (Streaming ℓp Subspace Sketch Trade-off)",
    statement="Pr[‖Ax‖_p ≤ Q(x) ≤ (1+ε)·T^((1−q/p)/2)·‖Ax‖_p for all x] ≥ 2/3, with Q an ℓq norm",
    latex=r"\Pr[\forall x:\ \|Ax\|_p \le Q(x) \le (1+\varepsilon)T^{(1-q/p)/2}\|Ax\|_p] \ge 2/3",
    rests_on=RESTS_ON,
)
def decide(run: Run) -> Finding:
    p, (_, q), eps = exponent(run), exponents(run, closed=True), eps_of(run)
    if q in (2, p):
        return not_applicable("needs 2 < q < p; its ends are lp.sketch and lp.merge-and-reduce")
    part = trial_head(run)
    if isinstance(proof := certificate(part), Finding):
        return proof
    call = partial(part.twin.lp_tradeoff_sketch, part.rows, p, q, eps)
    distortion = (1 + eps) * proof.mass ** ((1 - q / p) / 2)
    sampler = one_pass(part, p, Tiers(part.matrix.columns, q, eps), call, distortion)
    return judge(part, sampler, part.output(TRADEOFF), sample=sample_of(part, run))
