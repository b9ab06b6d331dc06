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
seeds. A seed fails if a search finds a direction at which the enclosed norms break the bound. At
p = 2, two semidefiniteness tests decide each seed, and `proved` speaks of the sample of --seed, not
of the probability. Where most rows are kept, the note also gives a smaller constant that drops
most. A constant under 1 that fails refutes nothing, and is not-applicable.

Example
>>> from proofs_checks import check
>>> found = check("random:n=600,d=2", "lewis.sampling", p=2, trials=3).claims[0]
>>> print(found.verdict, found.value < 40)
proved True
"""

from proofs_checks.claims.common.claim import claim
from proofs_checks.claims.common.finding import Finding
from proofs_checks.claims.lewis import WEIGHTS
from proofs_checks.claims.lewis._trials import Sampler, judge
from proofs_checks.runs.lewis import LEWIS_SAMPLE, eps_of, p_of, sample_with
from proofs_checks.runs.run import Run


@claim(
    section=WEIGHTS,
    theorem='Theorem "Subspace Embeddings via Lewis Weights"',
    statement="‖SAx‖ₚ is within 1 ± ε of ‖Ax‖ₚ for all x, with probability ≥ 2/3"
    " (at p = 2: for the sample of --seed)",
    latex=r"\Pr[\forall x: \|SAx\|_p = (1\pm\varepsilon)\|Ax\|_p] \ge 2/3",
)
def decide(run: Run) -> Finding:
    p, eps = p_of(run), eps_of(run)
    return judge(run, Sampler(LEWIS_SAMPLE, sample_with, p, p, lambda _: (1 - eps, 1 + eps)))
