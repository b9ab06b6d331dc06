"""About d^(q/2) rows give ‖Ax‖_p within O(d^((1−q/p)/2)), for all x at once.

Problem
For 2 ≤ q ≤ p, compress A offline to scaled rows whose ℓq norm is Q(x). The rank is r.

Guarantee
    Pr[‖Ax‖_p ≤ Q(x) ≤ 3·(1.1r)^((1−q/p)/2)·‖Ax‖_p for all x] ≥ 2/3
    rows ≤ 9·d^(q/2)·log₂(2d) + 64

Rounding the scales may add a factor 1 + 2⁻¹⁶. Seeds are judged as in lp.merge-and-reduce.

Proof
One-sided Lewis weights sum to at most 1.1r. The change of density by them embeds ℓp in ℓq with
distortion (1.1r)^((1−q/p)/2), and a sample within 1 ± 1/2 adds the factor 3. Rows are drawn
independently. The bound on their number is over 4/3 of its mean plus 60, which by Bernstein's
inequality is passed with a chance under 10⁻¹³.

Example
>>> from proofs_checks import check
>>> print(check([[1, 2], [3, 1]] * 20, "lp.for-all", trials=3).claims[0].verdict)
tested
"""

from functools import partial

from gmpy2 import mpq

from proofs_checks.claims.common.claim import claim
from proofs_checks.claims.common.finding import Finding
from proofs_checks.claims.lp import LARGE_SECTION
from proofs_checks.claims.lp._trials import (
    Trials,
    conclude_trials,
    embedding_bound,
    embedding_rows,
    for_all_trials,
    rows_stored,
    sample_size,
    thinner_trials,
    trial_head,
)
from proofs_checks.runs.lp import FOR_ALL, exponents, sampled
from proofs_checks.runs.run import Run


@claim(
    section=LARGE_SECTION,
    theorem='the "for all" upper bound',
    statement="Pr[‖Ax‖_p ≤ Q(x) ≤ 3·(1.1r)^((1−q/p)/2)·‖Ax‖_p for all x] ≥ 2/3",
    latex=r"\Pr[\forall x:\ \|Ax\|_p \le Q(x) \le 3(1.1r)^{(1-q/p)/2}\|Ax\|_p] \ge 2/3",
)
def decide(run: Run) -> Finding:
    (p, q), part = exponents(run, closed=True), trial_head(run, FOR_ALL)

    def trials_at(constant: mpq) -> Trials:
        sketch = partial(sampled, part, "lp_for_all_sketch", p, q, constant=constant)
        return for_all_trials(part, p, q, sketch)

    thinner = thinner_trials(part, sample_size(part, q, mpq(1, 2)), trials_at)
    bound, most = embedding_bound(part, p, q), embedding_rows(part, q)
    trials = trials_at(mpq(1))
    return conclude_trials(run, part, trials, bound, thinner, sizes=rows_stored(trials, most))
