"""Coarse overestimates of the Lewis weights serve for the change of density.

Problem
v are one-sided weights. Each wᵢ is vᵢ + r/n, times a factor of 1, 2, 4 or 8 that --seed draws. So w
is far from the Lewis weights, S = Σwᵢ is about 7.5·r, and for p < 2 it need not be one-sided.
D holds the scales that `change_of_density` gives. Without --q, one q on each side of p is taken.

Guarantee
With κ and λ as in lewis.change-of-density for this S, and c = λ for q ≤ p and κ otherwise:

    Dᵢ ≥ c·wᵢ^(1/q−1/p),    ‖Ax‖ₚ ≤ ‖DAx‖_q ≤ κλ·‖Ax‖ₚ    for all x

Rounding may add a factor 1 + 2⁻¹⁴. The value is the largest ‖DAx‖_q/‖Ax‖ₚ that a search finds.

Proof
Hölder's inequality gives the factor κ for any positive weights. The factor λ needs a bound on the
largest |aᵢᵀx|/wᵢ^(1/p), which only falls as the weights grow, so the bound for v serves. For q < p
that bound is by the ℓq norm reweighted with v, which is at most the one with w. So the verdict
rests on three finite checks: that v is one-sided, that w ≥ v, and that each scale is right.

Example
>>> from proofs_checks import check
>>> found = check("random:n=100,d=3", "lewis.overestimates", p=4, q=2).claims[0]
>>> print(found.verdict, 1 < found.value < found.bound)
proved True
"""

from dataclasses import replace

from gmpy2 import mpq

from exact.core.lewis import logarithms
from exact.core.online.window import scaled_rows
from proofs_checks.claims.common.claim import claim
from proofs_checks.claims.common.directions import Norm, largest_ratio
from proofs_checks.claims.common.finding import (
    Finding,
    Inequality,
    all_hold,
)
from proofs_checks.claims.common.reals import Real
from proofs_checks.claims.lewis import BY_ENCLOSURES, DENSITY
from proofs_checks.claims.lewis._judged import Judged, of_weights
from proofs_checks.claims.lewis._one_sided import read_weights
from proofs_checks.claims.lewis._switched import workable_q
from proofs_checks.runs.lewis import COARSE_DENSITY, Coarse, coarse_density


@claim(
    section=DENSITY,
    theorem="Theorem 1.23 (Change of density via approximate Lewis weights)",
    statement="‖Ax‖ₚ ≤ ‖DAx‖_q ≤ κλ·‖Ax‖ₚ for all x, from overestimates w with Σw = α·r",
    latex=r"\|Ax\|_p \le \|DAx\|_q \le \kappa\lambda\,\|Ax\|_p",
    rests_on=BY_ENCLOSURES,
)
@of_weights
def decide(judged: Judged) -> Finding:
    part, p = judged.part, judged.p
    low, high = (workable_q(part, default) for default in (3 * p / 4, 2 * p))
    outputs = {high: coarse_density(part, high)} if high != low else {}
    stated: list[Inequality] = []
    for q, output in {low: part.output(COARSE_DENSITY), **outputs}.items():
        if isinstance(found := _decide(judged, q, output), Finding):
            return found
        stated += [replace(each, shown=each.shown and bool(stated)) for each in found]
    alpha = float(sum(output.weights) / judged.problem.rank)
    finding = judged.lemma(*stated)
    note = "; ".join(filter(None, [finding.note, f"the weights sum to {alpha:.2f} times the rank"]))
    return replace(finding, note=note)


def _decide(judged: Judged, q: mpq, output: Coarse) -> list[Inequality] | Finding:
    p, live, count = judged.p, judged.problem.live.tolist(), len(judged.given)
    weights, scales = (
        read_weights(x, count, judged.problem) for x in (output.weights, output.scales)
    )
    if isinstance(weights, Finding):
        return weights
    if isinstance(scales, Finding):
        return scales
    under = [{"row": i, "weight": weights[i]} for i in live if weights[i] < judged.given[i]]
    small, large = sorted((p, q))
    kappa, lam = 1 / small - 1 / large, max(mpq(1, 2) - 1 / small, 0) * (1 - small / large)
    total, kept = sum(weights), [scales[i] for i in live]
    logs, given = logarithms.log2_of([total, *(weights[i] for i in live)]), logarithms.log2_of(kept)
    gaps = given - float(lam if q <= p else kappa) * logs[0] - float(1 / q - 1 / p) * logs[1:]
    error = (
        2 * float(kappa) * logarithms.slack(logs)
        + 2 * logarithms.slack(given)
        + logarithms.slack(logs)
    )
    least, most = (
        Real.between(logarithms.below(gap - error), logarithms.above(gap + error))
        for gap in (gaps.min(), gaps.max())
    )
    bound, plain = Real.of(total) ** (kappa + lam), Norm(judged.rows, p)
    scaled, seed = Norm(scaled_rows(judged.rows, kept), q), judged.part.parameters.seed
    return [
        largest_ratio(scaled, plain, seed=seed).at_most(
            f"‖DAx‖_q/‖Ax‖ₚ, q = {q}", output.distortion, shown=True
        ),
        largest_ratio(plain, scaled, seed=seed).at_most(f"‖Ax‖ₚ/‖DAx‖_q, q = {q}", 1),
        all_hold("rows with wᵢ ≥ vᵢ", len(live), under),
        Inequality(
            "min Dᵢ/(c·wᵢ^(1/q−1/p))", least, "≥", 1, witness={"row": live[int(gaps.argmin())]}
        ),
        Inequality("κλ times the scales' excess", most * bound, "≤", output.distortion),
        Inequality("the distortion stated", output.distortion, "≤", bound * (1 + mpq(1, 2**14))),
    ]
