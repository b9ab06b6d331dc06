"""Rows sampled by their Lewis weights keep every ℓp norm.

Problem
Row i is kept with probability min(1, C·wᵢ·r^max(0, p/2−1)·log₂(4r)/(ε·min(p, 1))²), and its p-th
power is divided by that. The paper states no constant C: it is --oversampling, by default 1.

Guarantee
With probability at least 2/3, for all x:

    (1 − ε)·‖Ax‖ₚ ≤ ‖SAx‖ₚ ≤ (1 + ε)·‖Ax‖ₚ

The paper's statement has q for p in the middle, and does not divide the weights by their sum.

Proof
The paper rests this on Bourgain, Lindenstrauss and Milman, so it is measured here, over --trials
seeds. A seed is refuted if a direction breaks the bound, and proved if a certificate covers all x:
a semidefinite matrix, a sum of squares for even p, or branch and bound up to rank 3. The value is
the distortion that a search finds, the most ‖SAx‖ₚ/‖Ax‖ₚ over the least.

Failing seeds show only that C is too small, so the note gives the least power of 2 that works for
2/3 of them. The verdict rests on that, unless the given C works and drops most rows. What can be
`violated` is the rule: for the seed of --seed, every row's draw is held against its probability,
and every weight must be the inverse of that. At p = 2, `proved` speaks of that seed's sample.

Example
>>> from proofs_checks import check
>>> found = check("random:n=600,d=2", "lewis.sampling", p=2, trials=3).claims[0]
>>> print(found.verdict, found.value < 3)
proved True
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
from proofs_checks.claims.common.sampled.densities import (
    lewis_weights,
)
from proofs_checks.claims.common.sampled.draws import (
    audit_sample,
    likely_most,
    sample_size,
)
from proofs_checks.claims.common.survey import sample_of, survey
from proofs_checks.claims.lewis import WEIGHTS
from proofs_checks.claims.lewis._judged import only_zeros
from proofs_checks.claims.lewis._samples import sample_head, weighted_draw
from proofs_checks.runs.arguments import eps_of
from proofs_checks.runs.lewis import LEWIS_SAMPLE, p_of
from proofs_checks.runs.run import Run


@claim(
    section=WEIGHTS,
    theorem="Theorem 2.11 (Subspace Embeddings via Lewis Weights)",
    statement="‖SAx‖ₚ is within 1 ± ε of ‖Ax‖ₚ for all x, with probability ≥ 2/3"
    " (at p = 2: for the sample of --seed)",
    latex=r"\Pr[\forall x: \|SAx\|_p = (1\pm\varepsilon)\|Ax\|_p] \ge 2/3",
    rests_on=RESTS_ON,
)
def decide(run: Run) -> Finding:
    p, eps, part = p_of(run), eps_of(run), sample_head(run)
    output, rank = part.output(LEWIS_SAMPLE), survey(part).rank
    if rank == 0:
        return only_zeros(sample_of(part, run))
    size = sample_size(rank, p, eps)

    def draw(constant: mpq, seed: int, own: Any) -> Draw:
        found = own or part.twin.lewis_sample(part.rows, p, eps, seed=seed, oversampling=constant)
        audit = partial(audit_sample, lewis_weights(part, p), constant * size, seed, found)
        return weighted_draw(part, p, p, found, (1 - eps, 1 + eps), seed, audit)

    sampler = Sampler(draw, rank / size, lambda constant: likely_most(constant * size))
    return judge(part, sampler, output, sample=sample_of(part, run), proves=p == 2)
