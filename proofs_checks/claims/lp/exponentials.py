"""Exponential random variables turn the ℓ∞ coreset into an ℓp sketch.

Problem
For p ≥ 1, divide row i by Eᵢ^(1/p), with Eᵢ a standard exponential variable, and keep the ℓ∞
coreset S of the result. With r the rank, let U = 6^(1/p)·r^max(1/p, 1/2) and λ = 4r·ln(6rU).
Q(x) is 2λ^(1/p) times the ℓ2 norm over S.

Guarantee
    Pr[‖Ax‖_p ≤ Q(x) ≤ 2λ^(1/p)·U·√|S|·‖Ax‖_p for all x] ≥ 2/3
    |S| ≤ r + log₂(pdet(G_S)/V) ≤ r + r·log₂(|S|·d·M²/r) + 118r/p    for every seed

G_S and V are those of coreset.size for the scaled rows, and M is its M for A. The size is decided
for the seed that keeps the most rows.

The paper only mentions this reduction, as one that loses more than lp.sketch. The constants are
ours, and rounding may add a factor 1 + 2⁻¹⁶. A seed fails if a search finds a direction that is
proved wrong.

Proof
The ℓp sensitivities sum to at most r^max(1, p/2), so with probability 5/6 no scaled entry passes
U·‖Ax‖_p. For a fixed x the largest is under λ^(−1/p)·‖Ax‖_p with probability e^(−λ). That
covers a net of mesh λ^(−1/p)/(2U) with probability 5/6, and every x then keeps half as much.
coreset.sandwich adds the √|S|.

The first bound on |S| is coreset.size on the scaled rows; their common factor cancels. Draws have
53 bits, so each Eᵢ is in [2⁻⁵³, 38], and no two scales differ by more than 2^(59/p). Taking the
scales away thus divides pdet(G_S)/V by at most 2^(118r/p), and coreset.size bounds the rest.

Example
>>> from proofs_checks import check
>>> print(check([[1, 2], [3, 1]] * 20, "lp.exponentials", trials=3).claims[0].verdict)
tested
"""

from functools import partial

from gmpy2 import mpq

from proofs_checks.claims.common.claim import claim
from proofs_checks.claims.common.finding import Finding
from proofs_checks.claims.common.reals import Real, ln, sqrt
from proofs_checks.claims.common.survey import survey
from proofs_checks.claims.lp._sizes import exponential_sizes
from proofs_checks.claims.lp._trials import conclude_trials, for_all_trials, trial_head
from proofs_checks.runs.lp import EXPONENTIALS, exponent
from proofs_checks.runs.run import Run


@claim(
    section="Our Contributions",
    theorem="the remark on the reduction by exponential random variables",
    statement="Pr[‖Ax‖_p ≤ Q(x) ≤ 2λ^(1/p)·U·√|S|·‖Ax‖_p for all x] ≥ 2/3",
    latex=r"\Pr[\forall x:\ \|Ax\|_p \le Q(x) \le 2\lambda^{1/p}U\sqrt{|S|}\,\|Ax\|_p] \ge 2/3",
)
def decide(run: Run) -> Finding:
    p, part = exponent(run, 1, closed=True), trial_head(run, EXPONENTIALS)
    trials = for_all_trials(part, p, mpq(2), partial(part.twin.exponential_sketch, part.rows, p))
    rank = max(survey(part).rank, 1)
    stretch = Real.of(6) ** (1 / p) * Real.of(rank) ** max(1 / p, mpq(1, 2))
    shrink = 2 * (4 * rank * ln(6 * rank * stretch)) ** (1 / p)
    bound = shrink * stretch * sqrt(max(trials.rows, 1)) * (1 + mpq(1, 2**16))
    sizes = exponential_sizes(part, p, trials.longest)
    return conclude_trials(run, part, trials, bound, sizes=sizes)
