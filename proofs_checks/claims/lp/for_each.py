"""About d^(q/2−1) rows give ‖Ax‖_p within O(d^((1−q/p)/2)), for each x alone.

Problem
For 2 ≤ q ≤ p, apply the ℓq moment sketch of lp.moments to the rows of lp.for-all. The rank is r.

Guarantee
    Pr[‖Ax‖_p ≤ Q(x) ≤ 12·64^(1/q)·(1.1r)^((1−q/p)/2)·‖Ax‖_p] ≥ 2/3    for each x
    rows ≤ m^(1−2/q)·(log₂ m + 2) + 1,    with m the bound on the rows of lp.for-all

Rounding may add a factor 1 + 2⁻¹⁵. Six queries are fixed before any seed is drawn, each answer is
judged exactly, and the query with the fewest successes counts.

Proof
The two distortions multiply. The moment sketch of m rows has about m^(1−2/q), and m is about
r^(q/2).

Example
>>> from proofs_checks import check
>>> print(check([[1, 2], [3, 1]] * 20, "lp.for-each", trials=5).claims[0].verdict)
tested
"""

from functools import partial

from gmpy2 import mpq

from proofs_checks.claims.common.claim import claim
from proofs_checks.claims.common.finding import Finding
from proofs_checks.claims.common.reals import Real
from proofs_checks.claims.lp import LARGE_SECTION
from proofs_checks.claims.lp._trials import (
    Trials,
    bucket_bound,
    conclude_trials,
    embedding_bound,
    embedding_rows,
    for_each_trials,
    rows_stored,
    trial_head,
)
from proofs_checks.runs.lp import FOR_EACH, exponents, sampled
from proofs_checks.runs.run import Run
from proofs_checks.runs.spectral import oversampling


@claim(
    section=LARGE_SECTION,
    theorem='the "for each" upper bound',
    statement="Pr[‖Ax‖_p ≤ Q(x) ≤ 12·64^(1/q)·(1.1r)^((1−q/p)/2)·‖Ax‖_p] ≥ 2/3 for each x",
    latex=r"\forall x:\ \Pr[\|Ax\|_p \le Q(x) \le"
    r" 12\cdot 64^{1/q}(1.1r)^{(1-q/p)/2}\|Ax\|_p] \ge 2/3",
)
def decide(run: Run) -> Finding:
    (p, q), part, other = (
        exponents(run, closed=True),
        trial_head(run, FOR_EACH),
        oversampling(run, 1),
    )

    def trials_at(constant: mpq) -> Trials:
        sketch = partial(sampled, part, "lp_for_each_sketch", p, q, constant=constant)
        return for_each_trials(part, p, sketch)

    bound = embedding_bound(part, p, q) * 4 * Real.of(64) ** (1 / q) * (1 + mpq(1, 2**17))
    thinner = None if other == 1 else (other, trials_at(other))
    most = bucket_bound(embedding_rows(part, q), q)
    trials = trials_at(mpq(1))
    return conclude_trials(run, part, trials, bound, thinner, sizes=rows_stored(trials, most))
