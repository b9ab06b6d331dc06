"""Merging and reducing samples gives ‖Ax‖_p within 1 + ε, in one pass.

Problem
For any p > 0, keep scaled rows whose ℓp norm Q(x) is close to ‖Ax‖_p.

Algorithm
Rows gather in tiers. When tier k is full, it is sampled by Lewis weights to within
δ = 3ε/(4(k+3)(k+4)), and the sample joins the next tier. At the end all is scaled by 1 + ε/2.
With c for --oversampling, a sample aims at mₖ = c·d^max(1, p/2)·log₂(4d)/(δ·min(p, 1))² rows, and
the tier is full at Cₖ = 2·max(⌊mₖ⌋, d).

Guarantee
    Pr[‖Ax‖_p ≤ Q(x) ≤ (1+ε)·‖Ax‖_p for all x] ≥ 2/3
    Pr[rows stored ≤ B] ≥ 11/12,    B = the least over K of C₀ + … + C_(K−1) + N_K

Here N₀ = n and Nₖ₊₁ = min(Nₖ, μ + √(2μ(k+3)) + k + 3), with μ = (9/8)·mₖ·⌊Nₖ/Cₖ⌋. Unless the
samples are tiny, Nₖ nearly halves at each tier, and B is O(c·d^max(1, p/2)·log d·log⁵n/ε²).

A seed fails if a search finds a direction that is proved wrong. The paper states no constant for
a sample's size. The verdict takes 1, which drops no row of a short matrix. So the note also gives
the rate at --oversampling, by default small enough to drop most rows. The bound on the
rows holds at any constant, and is judged at both.

Proof
The δ add up to ε/4, so if every sample succeeds, the norm moves by a factor between 1 − ε/4 and
e^(ε/4). Times 1 + ε/2, both lie in [1, 1 + ε]. That a sample succeeds is the paper's Theorem
"Subspace Embeddings via Lewis Weights".

Suppose that at most Nₖ rows ever enter tier k. It is then sampled at most ⌊Nₖ/Cₖ⌋ times. The
weights sum to at most 1.1d, so with rounding, the chances of all those draws sum to at most μ. By
Freedman's inequality, over Nₖ₊₁ rows enter the next tier with probability at most e^(−k−3). These
add up to under 1/12. Each tier below K holds fewer than Cₖ rows, and all others came through K.

Example
>>> from proofs_checks import check
>>> print(check([[1, 2], [3, 1]] * 20, "lp.merge-and-reduce", trials=3).claims[0].verdict)
tested
"""

from functools import partial

from gmpy2 import mpq

from proofs_checks.claims.common.claim import claim
from proofs_checks.claims.common.finding import Finding, undecided
from proofs_checks.claims.lp._sizes import with_tier_sizes
from proofs_checks.claims.lp._trials import (
    Trials,
    conclude_trials,
    for_all_trials,
    sample_size,
    thinner_trials,
    trial_head,
)
from proofs_checks.runs.lp import MERGE_AND_REDUCE, exponent, sampled
from proofs_checks.runs.run import Run
from proofs_checks.runs.spectral import accuracy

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

    thinner = thinner_trials(part, 2 * sample_size(part, p, eps * min(p, 1) / 16), trials_at)
    trials = trials_at(mpq(1))
    finding = conclude_trials(run, part, trials, 1 + eps, thinner)
    return with_tier_sizes(part, finding, p, eps, trials, thinner)
