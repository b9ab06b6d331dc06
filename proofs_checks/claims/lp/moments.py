"""A linear sketch of n^(1−2/p)·log n rows gives each ‖Ax‖_p within a constant factor.

Problem
For p ≥ 2, estimate the ℓp norm of a fixed vector y = Ax from signed sums of its entries.

Algorithm
Divide row i by Eᵢ^(1/p), with Eᵢ a standard exponential variable. Add it, with a random sign, to
one of about n^(1−2/p)·log₂(2n) buckets. Q(x) is 2·4^(1/p) times the largest bucket.

Guarantee
    Pr[‖Ax‖_p ≤ Q(x) ≤ 4·64^(1/p)·‖Ax‖_p] ≥ 2/3    for each x
    rows ≤ n^(1−2/p)·(log₂ n + 2) + 1

The paper cites a sketch with accuracy 1 + ε and no stated constant, and uses it only at a constant
ε. Queries are judged as in lp.for-each.

Proof
The largest scaled entry is distributed as ‖y‖_p/E^(1/p), and E is in [1/16, 4] with probability
0.92. The other entries have squares that sum to about n^(1−2/p)·‖y‖_p², so each bucket's noise is
of the order ‖y‖_p/√(log n). A factor 2 each way is left for it: that constant is tested, not
derived.

Example
>>> from proofs_checks import check
>>> print(check([[1, 2], [3, 1]] * 20, "lp.moments", trials=5).claims[0].verdict)
tested
"""

from functools import partial

from gmpy2 import mpq

from proofs_checks.claims.common.claim import claim
from proofs_checks.claims.common.finding import Finding
from proofs_checks.claims.common.reals import Real
from proofs_checks.claims.lp._trials import (
    bucket_bound,
    conclude_trials,
    for_each_trials,
    rows_stored,
    trial_head,
)
from proofs_checks.runs.lp import MOMENTS, exponent
from proofs_checks.runs.run import Run


@claim(
    section="Frequency Moment Sketches",
    theorem='Theorem "Frequency Moment Sketches"',
    statement="Pr[‖Ax‖_p ≤ Q(x) ≤ 4·64^(1/p)·‖Ax‖_p] ≥ 2/3 for each x, from n^(1−2/p)·log n rows",
    latex=r"\forall x:\ \Pr[\|Ax\|_p \le Q(x) \le 4\cdot 64^{1/p}\|Ax\|_p] \ge 2/3",
)
def decide(run: Run) -> Finding:
    p, part = exponent(run, closed=True), trial_head(run, MOMENTS)
    trials = for_each_trials(part, p, partial(part.twin.moment_sketch, part.rows, p))
    bound = 4 * Real.of(64) ** (1 / p) * (1 + mpq(1, 2**32))
    most = bucket_bound(max(part.matrix.rows, 1), p)
    return conclude_trials(run, part, trials, bound, sizes=rows_stored(trials, most))
