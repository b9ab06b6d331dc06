"""Merging and reducing samples gives ‖Ax‖_p within 1 + ε, in one pass.

Problem
For any p > 0, keep scaled rows whose ℓp norm Q(x) is close to ‖Ax‖_p.

Algorithm
Rows gather in tiers. When tier k is full, it is sampled by Lewis weights to within
δ = 3ε/(4(k+3)(k+4)), and the sample joins the next tier. At the end all is scaled by 1 + ε/2.

Guarantee
    Pr[‖Ax‖_p ≤ Q(x) ≤ (1+ε)·‖Ax‖_p for all x] ≥ 2/3

A seed fails if a search finds a direction that is proved wrong. The paper states no constant for
a sample's size. The verdict takes 1, which drops no row of a short matrix. So the note also gives
the rate at --oversampling, by default small enough to drop most rows.

Proof
The δ add up to ε/4, so if every sample succeeds, the norm moves by a factor between 1 − ε/4 and
e^(ε/4). Times 1 + ε/2, both lie in [1, 1 + ε]. That a sample succeeds is the paper's Theorem
"Subspace Embeddings via Lewis Weights".

Example
>>> from proofs_checks import check
>>> print(check([[1, 2], [3, 1]] * 20, "lp.merge-and-reduce", trials=3).claims[0].verdict)
tested
"""

from functools import partial

from gmpy2 import mpq

from proofs_checks.algorithms.lp import MERGE_AND_REDUCE, exponent, sampled
from proofs_checks.algorithms.run import Run
from proofs_checks.algorithms.spectral import accuracy
from proofs_checks.claims.claim import claim
from proofs_checks.claims.finding import Finding, undecided
from proofs_checks.claims.lp._trials import (
    Trials,
    conclude_trials,
    for_all_trials,
    sample_size,
    thinner_trials,
    trial_head,
)

# The ℓp norm of n entries has about log₂(n)/p bits.
_LEAST_P = mpq(1, 1000)


@claim(
    section="One Pass Streaming Subspace Sketch: (1+ε) Distortion, d^(p/2+1) Space",
    theorem="the theorem on merging and reducing",
    statement="Pr[‖Ax‖_p ≤ Q(x) ≤ (1+ε)·‖Ax‖_p for all x] ≥ 2/3",
    latex=r"\Pr[\forall x:\ \|Ax\|_p \le Q(x) \le (1+\varepsilon)\|Ax\|_p] \ge 2/3",
)
def decide(run: Run) -> Finding:
    p, eps = exponent(run, 0), accuracy(run)
    if p < _LEAST_P:
        return undecided(f"the norms are too long to write down; give a --p from {_LEAST_P} up")
    part = trial_head(run, MERGE_AND_REDUCE)

    def trials_at(constant: mpq) -> Trials:
        sketch = partial(sampled, part, "merge_and_reduce", p, eps, constant=constant)
        return for_all_trials(part, p, p, sketch)

    thinner = thinner_trials(part, 2 * sample_size(part, p, eps / 16), trials_at)
    return conclude_trials(run, part, trials_at(mpq(1)), 1 + eps, thinner)
