"""Reweighted by its ℓp Lewis weights, the ℓq norm follows the ℓp norm.

Problem
w are one-sided weights, S = Σwᵢ, and B = W^(1/q−1/p)A. Without --q, one q on each side of p is
taken, so that all four inequalities are decided.

Guarantee
For all x, with m = min(p, q), κ = S^|1/q−1/p| and λ = S^(max(0, 1/2−1/m)·|p−q|/max(p, q)):

    q ≤ p:    ‖Ax‖ₚ ≤ λ·‖Bx‖_q    and    ‖Bx‖_q ≤ κ·‖Ax‖ₚ
    q ≥ p:    ‖Ax‖ₚ ≤ κ·‖Bx‖_q    and    ‖Bx‖_q ≤ λ·‖Ax‖ₚ

Each value is the largest ratio that a search finds. For q ≥ p, the paper's theorem prints the
inverses of κ and λ; its lemmas have the values above.

Proof
Under the measure w, these are the two norms of the one function yᵢ = aᵢᵀx/wᵢ^(1/p). Hölder's
inequality bounds the norm of lower exponent m by κ times the other. By lewis.sensitivity, for A or
for B, max|yᵢ| is at most S^max(0, 1/2−1/m) times the norm of exponent m, and interpolating between
the two gives λ. So the verdict rests on lewis.weights' check, and holds for all x.

Example
>>> from proofs_checks import check
>>> found = check([[1, 0], [0, 1]], "lewis.change-of-density", p=2, q=1).claims[0]
>>> print(found.verdict, round(float(found.value), 3), round(float(found.bound), 3))
proved 1.414 1.414
"""

from gmpy2 import mpq

from proofs_checks.claims.common.claim import claim
from proofs_checks.claims.common.directions import Norm, largest_ratio
from proofs_checks.claims.common.finding import Finding, Inequality
from proofs_checks.claims.common.reals import Real
from proofs_checks.claims.lewis import BY_ENCLOSURES, DENSITY
from proofs_checks.claims.lewis._judged import Judged, of_weights
from proofs_checks.claims.lewis._switched import workable_q


@claim(
    section=DENSITY,
    theorem="Theorem 1.23 (Change of density via approximate Lewis weights)",
    statement="‖Ax‖ₚ/λ ≤ ‖W^(1/q−1/p)Ax‖_q ≤ κ·‖Ax‖ₚ for q ≤ p; κ and λ swap for q ≥ p",
    latex=r"\|Ax\|_p/\lambda \le \|W^{1/q-1/p}Ax\|_q \le \kappa\,\|Ax\|_p \quad (q \le p)",
    rests_on=BY_ENCLOSURES,
)
@of_weights
def decide(judged: Judged) -> Finding:
    p, total, seed = judged.p, Real.of(judged.total), judged.part.parameters.seed
    plain = Norm(judged.rows, p)
    searched: list[Inequality] = []
    for q in sorted({workable_q(judged.part, default) for default in (3 * p / 4, 2 * p)}):
        low, high = sorted((p, q))
        kappa = total ** (1 / low - 1 / high)
        lam = total ** (max(0, mpq(1, 2) - 1 / low) * (1 - low / high))
        # Each rounding favours the inequality, so that a failure is real.
        under, over = (Norm(judged.rows, q, judged.powers(1 - q / p, side)) for side in (-1, 1))
        for label, top, bottom, bound in [
            (f"‖Bx‖_q/‖Ax‖ₚ, q = {q}", under, plain, kappa if q <= p else lam),
            (f"‖Ax‖ₚ/‖Bx‖_q, q = {q}", plain, over, lam if q <= p else kappa),
        ]:
            found = largest_ratio(top, bottom, seed=seed)
            searched.append(found.at_most(label, bound, shown=bool(searched)))
    return judged.lemma(*searched)
