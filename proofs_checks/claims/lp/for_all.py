"""About d^(q/2) rows give ‖Ax‖_p within O(d^((1−q/p)/2)), for all x at once.

Problem
For 2 ≤ q ≤ p, compress A offline to scaled rows whose ℓq norm is Q(x). The rank is r.

Guarantee
    Pr[‖Ax‖_p ≤ Q(x) ≤ 3·r^((1−q/p)/2)·‖Ax‖_p for all x] ≥ 2/3
    rows ≤ 1.1μ + 4√μ + 5,    μ = 4c·r^(q/2)·log₂(4r)

Rounding may add a factor 1 + 2⁻¹⁴. The paper states no constant c; it is --oversampling. The
draws are audited and the seeds judged as in lewis.sampling.

Proof
The Lewis weights sum to r. The change of density by them embeds ℓp in ℓq with distortion
r^((1−q/p)/2), and a sample within 1 ± 1/2 adds the factor 3. Rows are drawn independently, with
probabilities that sum to at most 1.1μ, and Bernstein's inequality bounds their number.

Example
>>> from proofs_checks import check
>>> print(check([[1, 2], [3, 1]] * 20, "lp.for-all", trials=3).claims[0].verdict)
tested
"""

from functools import partial
from typing import Any

from gmpy2 import mpq

from proofs_checks.claims.common.claim import claim
from proofs_checks.claims.common.finding import (
    Finding,
)
from proofs_checks.claims.common.sampled import RESTS_ON
from proofs_checks.claims.common.sampled.constants import (
    Draw,
    Sampler,
    judge,
)
from proofs_checks.claims.common.sampled.draws import (
    likely_most,
    sample_size,
)
from proofs_checks.claims.common.survey import sample_of, survey
from proofs_checks.claims.lp import LARGE_SECTION
from proofs_checks.claims.lp._trials import audit_for_all, scaled_draw, trial_head
from proofs_checks.runs.lp import (
    FOR_ALL,
    exponents,
)
from proofs_checks.runs.run import Run


@claim(
    section=LARGE_SECTION,
    theorem="Theorem 7.2 (the upper bound for all x)",
    statement="Pr[‖Ax‖_p ≤ Q(x) ≤ 3·r^((1−q/p)/2)·‖Ax‖_p for all x] ≥ 2/3",
    latex=r"\Pr[\forall x:\ \|Ax\|_p \le Q(x) \le 3r^{(1-q/p)/2}\|Ax\|_p] \ge 2/3",
    rests_on=RESTS_ON,
)
def decide(run: Run) -> Finding:
    (p, q), part = exponents(run, closed=True), trial_head(run)
    rank = survey(part).rank
    size = sample_size(rank, q, mpq(1, 2))

    def draw(constant: mpq, seed: int, own: Any) -> Draw:
        output = own or part.twin.lp_for_all_sketch(
            part.rows, p, q, seed=seed, oversampling=constant
        )
        audit = partial(audit_for_all, part, p, q, constant, seed, output)
        return scaled_draw(part, p, q, output, seed, audit)

    sampler = Sampler(draw, max(rank, 1) / size, lambda constant: likely_most(constant * size))
    return judge(part, sampler, part.output(FOR_ALL), sample=sample_of(part, run))
