"""The ℓq Lewis weights of the reweighted matrix are the ℓp weights of A.

Problem
B = W^(1/q−1/p)A, with W the ℓp Lewis weights of A.

Guarantee
    w^q(B) = w^p(A)

B is written down from the computed weights, with scales of 30 bits, and its own ℓq weights are
enclosed from scratch. The value is the largest |log₂| of the two weights' ratio. The bound is all
that the stated error e and the rounding can explain: K·((1 + 2·|1−2/p|)·log₂(1 + e) + 2⁻²⁷), with
the K of lewis.accuracy for q.

Proof
W^(1/2−1/q)B is W^(1/2−1/p)A, so w solves B's equation, which has only one solution. An error e in
w moves each τᵢ/wᵢ by at most (1 + e)^(1 + 2·|1−2/p|), and K turns that residual into a distance.

Example
>>> from proofs_checks import check
>>> found = check([[1, 0], [1, 2], [3, 1]], "lewis.switching", p=1, q=5).claims[0]
>>> print(found.verdict, found.value < 1e-7)
proved True
"""

from exact.core.lewis.search import sensitivity_to_excess
from proofs_checks.claims.common.claim import claim
from proofs_checks.claims.common.finding import Finding, Inequality, conclude
from proofs_checks.claims.common.reals import Real, log2
from proofs_checks.claims.common.sampled.draws import true_logs
from proofs_checks.claims.lewis import BY_ENCLOSURES, DENSITY
from proofs_checks.claims.lewis._judged import Judged, distance, of_weights
from proofs_checks.claims.lewis._switched import switched


@claim(
    section=DENSITY,
    theorem="Lemma 5.1 (Lewis weight switching)",
    statement="w^q(W^(1/q−1/p)A) = w^p(A), within the stated error",
    latex=r"w^q(W^{1/q-1/p}A) = w^p(A)",
    rests_on=BY_ENCLOSURES,
)
@of_weights
def decide(judged: Judged) -> Finding:
    other = switched(judged)
    lower, upper, worst = distance(judged.logs, true_logs(other.problem, other.q, other.blur / 8))
    residual = (1 + 2 * abs(1 - 2 / judged.p)) * log2(1 + judged.error) + other.blur
    bound = residual * sensitivity_to_excess(other.q, judged.problem.rank)
    witness = {"row": int(judged.problem.live[worst]), "weight": judged.weights[worst]}
    label, value = f"|log₂ w^q(B)/w^p(A)|, q = {other.q}", Real.between(lower, upper)
    gap = Inequality(label, value, "≤", bound, witness=witness)
    return conclude(judged.part, gap, sample=judged.sample)
