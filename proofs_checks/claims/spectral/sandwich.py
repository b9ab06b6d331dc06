"""The deterministic spectral coreset is within 1 ± ε of the Gram matrix.

Problem
G = AᵀA, and H = Σ wᵢaᵢaᵢᵀ over the kept rows. --eps sets ε, 1/2 by default.

Algorithm
The paper cites its algorithm; this is a barrier rule of our own. A row outside the span gets
the weight 1. Otherwise let u and l be its scores against U = (1+ε)G − H and L = H − (1−ε)G. The
weight w multiplies pdet(U)·pdet(L) by f(w) = (1 + (1+ε−w)u)·(1 + (w−1+ε)l). The row is skipped
if f(0) ≥ 1, and otherwise gets a short w near the top of f.

Guarantee
    (1−ε)G ⪯ H ⪯ (1+ε)G

H is built again from the indices and weights, and both sides are exact semidefiniteness tests.
The value is the least ε that would do.

Proof
The two factors of f cannot both be negative, and the rule keeps their product at least 1. So
both are positive, and each barrier stays positive definite on the span.

Example
>>> from proofs_checks import check
>>> found = check([[1, 0], [0, 1]] * 50, "spectral.sandwich").claims[0]
>>> print(found.verdict, found.bound)
proved 1/2
"""

from proofs_checks.claims.common.claim import claim
from proofs_checks.claims.common.fields import wrong_rows
from proofs_checks.claims.common.finding import Finding, conclude
from proofs_checks.claims.common.survey import cheap_whole, sample_of, survey
from proofs_checks.claims.spectral import BARRIER_THEOREM, SECTION, SEMIDEFINITE
from proofs_checks.claims.spectral._weighted import (
    bad_weights,
    deviation,
    weighted_form,
)
from proofs_checks.runs.arguments import eps_of
from proofs_checks.runs.run import Run
from proofs_checks.runs.spectral import SPECTRAL_CORESET


@claim(
    section=SECTION,
    theorem=BARRIER_THEOREM,
    statement="(1−ε)AᵀA ⪯ Σ wᵢaᵢaᵢᵀ ⪯ (1+ε)AᵀA",
    latex=r"(1-\varepsilon)A^\top A \preceq \sum_i w_i a_i a_i^\top"
    r" \preceq (1+\varepsilon)A^\top A",
    rests_on=SEMIDEFINITE,
)
def decide(run: Run) -> Finding:
    part = run if SPECTRAL_CORESET in run.replaced else cheap_whole(run)
    eps, coreset = eps_of(run), part.output(SPECTRAL_CORESET)
    if fault := bad_weights(part, coreset) or wrong_rows(part, coreset):
        return fault
    found = deviation(survey(part).gram, weighted_form(part, coreset), eps)
    return conclude(run, found.inequality(), sample=sample_of(part, run))
