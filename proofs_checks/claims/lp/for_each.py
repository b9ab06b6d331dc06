"""About d^(q/2−1) rows give ‖Ax‖_p within O(d^((1−q/p)/2)), for each x alone.

Problem
For 2 ≤ q ≤ p, apply one table of lp.moments, for ℓq, to the m rows of lp.for-all. The rank is r.

Guarantee
    Pr[‖Ax‖_p ≤ Q(x) ≤ 12·64^(1/q)·r^((1−q/p)/2)·‖Ax‖_p] ≥ 2/3    for each x
    rows ≤ m^(1−2/q)·(log₂ m + 2) + 1

Rounding may add a factor 1 + 2⁻¹⁴. The constants are ours, and --oversampling is that of
lp.for-all. The sample and every bucket are audited. Six queries are fixed before any seed is drawn,
each answer is judged exactly, and the query with the fewest successes counts.

Proof
The two distortions multiply. The moment sketch of m rows has about m^(1−2/q), and m is about
r^(q/2).

Example
>>> from proofs_checks import check
>>> print(check([[1, 2], [3, 1]] * 20, "lp.for-each", trials=5).claims[0].verdict)
tested
"""

from typing import Any

import numpy as np
from gmpy2 import mpq

from exact.core.lewis import logarithms
from proofs_checks.claims.common.claim import claim
from proofs_checks.claims.common.finding import Finding, violated
from proofs_checks.claims.common.sampled import RESTS_ON
from proofs_checks.claims.common.sampled.constants import Draw, Sampler, Wrong, judge
from proofs_checks.claims.common.sampled.draws import insist_distortion, likely_most, sample_size
from proofs_checks.claims.common.sampled.embedding import all_rows
from proofs_checks.claims.common.survey import sample_of, survey
from proofs_checks.claims.lp import LARGE_SECTION
from proofs_checks.claims.lp._buckets import (
    ANSWER,
    audit_buckets,
    bucket_bound,
    linear_draw,
    rough_factors,
)
from proofs_checks.claims.lp._trials import audit_for_all, trial_head
from proofs_checks.runs.lp import FOR_EACH, exponents
from proofs_checks.runs.run import Run


@claim(
    section=LARGE_SECTION,
    theorem="Theorem 7.2 (the upper bound for each x)",
    statement="Pr[‖Ax‖_p ≤ Q(x) ≤ 12·64^(1/q)·r^((1−q/p)/2)·‖Ax‖_p] ≥ 2/3 for each x",
    latex=r"\forall x:\ \Pr[\|Ax\|_p \le Q(x) \le"
    r" 12\cdot 64^{1/q}r^{(1-q/p)/2}\|Ax\|_p] \ge 2/3",
    rests_on=RESTS_ON,
)
def decide(run: Run) -> Finding:
    (p, q), part = exponents(run, closed=True), trial_head(run)
    rank, (lift, stretch) = survey(part).rank, rough_factors(q)
    size = sample_size(rank, q, mpq(1, 2))

    def draw(constant: mpq, seed: int, own: Any) -> Draw:
        settings = {"seed": seed, "oversampling": constant}
        output = own or part.twin.lp_for_each_sketch(part.rows, p, q, **settings)

        def audit() -> None:
            kept = part.twin.lp_for_all_sketch(part.rows, p, q, **settings)
            audit_for_all(part, p, q, constant, seed, kept)
            rows = all_rows(part)[np.array(kept.indices, np.intp)]
            audit_buckets(output, rows, logarithms.log2_of(kept.scales), lift, q, seed)
            insist_distortion(output.distortion, kept.distortion * stretch)
            most = bucket_bound(max(len(rows), 1), q)
            if len(output.matrix) > most.ends(64)[1]:
                raise Wrong(violated("there are too many buckets", buckets=len(output.matrix)))

        return linear_draw(part, p, output, seed, audit)

    sampler = Sampler(
        draw, max(rank, 1) / size, lambda c: bucket_bound(likely_most(c * size), q), label=ANSWER
    )
    return judge(part, sampler, part.output(FOR_EACH), sample=sample_of(part, run))
