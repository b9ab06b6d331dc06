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

The paper states no constant for a sample's size, and 1 drops no row of a short matrix. So the
verdict rests on the least c that works, as in lewis.sampling. A seed fails if a direction is proved
wrong, or if it ever holds over B rows. For the seed of --seed, every sample is audited from the
algorithm's ledger, and each final scale must be the product of the inverse probabilities' roots.

Proof
The δ add up to ε/4, so if every sample succeeds, the norm moves by a factor between 1 − ε/4 and
e^(ε/4). Times 1 + ε/2, both lie in [1, 1 + ε]. That a sample succeeds is Theorem 2.11.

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
from proofs_checks.claims.common.finding import (
    Finding,
    undecided,
)
from proofs_checks.claims.common.reals import Real
from proofs_checks.claims.common.sampled import RESTS_ON
from proofs_checks.claims.common.sampled.constants import (
    judge,
)
from proofs_checks.claims.common.sampled.tiers import Tiers
from proofs_checks.claims.common.survey import sample_of
from proofs_checks.claims.lp._trials import one_pass, trial_head
from proofs_checks.runs.arguments import eps_of
from proofs_checks.runs.lp import (
    MERGE_AND_REDUCE,
    exponent,
)
from proofs_checks.runs.run import Run

# The ℓp norm of n entries has about log₂(n)/p bits.
_LEAST_P = mpq(1, 1000)


@claim(
    section="One Pass Streaming Subspace Sketch: (1+ε) Distortion, d^(p/2+1) Space",
    theorem="Theorem 3.17 (distortion 1 + ε by merging and reducing)",
    statement="Pr[‖Ax‖_p ≤ Q(x) ≤ (1+ε)·‖Ax‖_p for all x] ≥ 2/3",
    latex=r"\Pr[\forall x:\ \|Ax\|_p \le Q(x) \le (1+\varepsilon)\|Ax\|_p] \ge 2/3",
    rests_on=RESTS_ON,
)
def decide(run: Run) -> Finding:
    p, eps = exponent(run, 0), eps_of(run)
    if p < _LEAST_P:
        return undecided(f"the norms are too long to write down; give a --p from {_LEAST_P} up")
    part = trial_head(run)
    call = partial(part.twin.merge_and_reduce, part.rows, p, eps)
    sampler = one_pass(part, p, Tiers(part.matrix.columns, p, eps), call, Real.of(1 + eps))
    return judge(part, sampler, part.output(MERGE_AND_REDUCE), sample=sample_of(part, run))
