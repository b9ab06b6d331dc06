"""One-sided ℓp weights of A are one-sided ℓq weights of the reweighted matrix.

Problem
w are one-sided ℓp weights of A, and B = W^(1/q−1/p)A.

Guarantee
    τᵢ(W^(1/2−1/q)B) ≤ wᵢ    for every row

Proof
The powers of W combine, so that W^(1/2−1/q)B is W^(1/2−1/p)A, and lewis.weights' check decides the
statement for every q at once. The claim also writes B down, with scales of 30 bits, and encloses
its scores anew. That rounding can raise a score by a factor of about 1 + 2⁻²⁷, and no more.

Example
>>> from proofs_checks import check
>>> found = check([[1, 0], [1, 2], [3, 1]], "lewis.one-sided-switching", p=5, q=1).claims[0]
>>> print(found.verdict, round(float(found.value), 6))
proved 1.0
"""

from exact.core.lewis import logarithms
from proofs_checks.claims.common.claim import claim
from proofs_checks.claims.common.finding import Finding, Inequality, conclude
from proofs_checks.claims.common.reals import Real
from proofs_checks.claims.lewis import BY_ENCLOSURES, DENSITY
from proofs_checks.claims.lewis._judged import Judged, of_weights
from proofs_checks.claims.lewis._one_sided import tie_note
from proofs_checks.claims.lewis._switched import switched


@claim(
    section=DENSITY,
    theorem="Lemma 5.2 (One-sided Lewis weight switching)",
    statement="τᵢ(W^(1/2−1/q)B) ≤ wᵢ for B = W^(1/q−1/p)A",
    latex=r"\tau_i(W^{1/2-1/q}B) \le w_i,\quad B = W^{1/q-1/p}A",
    rests_on=BY_ENCLOSURES,
)
@of_weights
def decide(judged: Judged) -> Finding:
    other = switched(judged)
    excess = other.problem.excess(judged.logs, other.q, other.blur / 16)
    lower = logarithms.below(excess.highest - 2 * excess.radius)
    value = Real.between(lower, logarithms.above(excess.highest))
    label = f"max τᵢ/wᵢ on B rounded, q = {other.q}"
    return conclude(
        judged.part,
        judged.certificate,
        Inequality(label, value, "≤", logarithms.above(other.blur)),
        sample=judged.sample,
        note=tie_note(judged.certificate),
    )
