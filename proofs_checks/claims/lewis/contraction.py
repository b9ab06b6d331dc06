"""For p < 4, each round of the fixed-point iteration contracts the error by |p/2 − 1|.

Problem
Start at w = 1 and repeat wᵢ ← max(γ, (aᵢᵀ(AᵀW^(1−2/p)A)⁺aᵢ)^(p/2)), once with the threshold γ = 0
and once with γ = r/n. Let c = |p/2 − 1|, let w* be the fixed point, and let Dₜ be the largest
|log₂ wᵢ/wᵢ*| after t rounds.

Guarantee
    D₁ ≤ c·log₂ n,    Dₜ₊₁ ≤ c·Dₜ,    r ≤ Σwᵢ* ≤ r + γn

All can be equalities, and the iterates are rounded, so each bound is given 2⁻²⁰ more. --trials
sets the number of rounds.

Proof
If two sets of weights are within a factor α, their forms are within α^|1−2/p|, and so are the
scores against them. The power p/2 makes that α^c, and the threshold brings no two numbers further
apart. At the start, the power means of w* put AᵀA within n^|1−2/p| of the true form. The fixed
point has wᵢ* = max(γ, τᵢ), and the τᵢ sum to r. The claim encloses it from a point of its own: one
that a round moves by at most ρ is within ρ/(1 − c).

Example
>>> from proofs_checks import check
>>> found = check([[1]] * 16, "lewis.contraction", p=3).claims[0]
>>> print(found.verdict, round(float(found.value), 4), round(float(found.bound), 4))
tested 2.0 2.0
"""

import numpy as np
from gmpy2 import mpq

from exact.core.block import Floats
from exact.core.lewis import logarithms
from exact.core.lewis.reweighted import Logs, Reweighted
from proofs_checks.claims.common.claim import claim
from proofs_checks.claims.common.finding import Finding, Inequality, conclude, out_of_range
from proofs_checks.claims.common.reals import Real, log2
from proofs_checks.claims.common.sampled.draws import (
    true_logs,
)
from proofs_checks.claims.lewis import BY_ENCLOSURES, STREAMING
from proofs_checks.claims.lewis._judged import Judged, distance, of_weights
from proofs_checks.runs.lewis import p_of
from proofs_checks.runs.run import Run

_ROUNDS = 4
_ALLOWANCE = mpq(1, 2**20)
_RADIUS = 2.0**-26
_MOST_SEARCH_ROUNDS = 5000


@claim(
    section=STREAMING,
    theorem="Lemmas 8.8 to 8.10 (the thresholded map, its fixed point and its start)",
    statement="D₁ ≤ |p/2−1|·log₂ n and Dₜ₊₁ ≤ |p/2−1|·Dₜ, with Dₜ the error after t rounds",
    latex=r"D_1 \le |p/2-1|\log_2 n,\quad D_{t+1} \le |p/2-1|\,D_t",
    rests_on=BY_ENCLOSURES,
)
def decide(run: Run) -> Finding:
    return _contracts(run) if p_of(run) < 4 else out_of_range("the iteration needs 0 < p < 4")


@of_weights
def _contracts(judged: Judged) -> Finding:
    part, p, rank = judged.part, judged.p, judged.problem.rank
    rounds, floor = min(part.parameters.trials or _ROUNDS, 30), mpq(rank, len(judged.rows))
    plain = true_logs(judged.problem, p, _RADIUS)
    steps = _errors(judged, mpq(0), plain, rounds)
    covered = [f"rounds 1 to {rounds}", judged.sample]
    if (fixed := _fixed_point(judged.problem, p, floor, plain.middle)).radius > 4 * _RADIUS:
        covered.append("with no threshold, whose fixed point is out of reach at this --p")
    else:
        log, slip = logarithms.log2_sum(fixed.middle)
        radius = fixed.radius + slip
        total = Real.between(
            logarithms.below(float(log) - radius), logarithms.above(float(log) + radius)
        )
        steps += _errors(judged, floor, fixed, rounds)
        steps.append(
            Inequality("Σwᵢ* ≤ r + γn", total, "≤", 2 * rank * (1 + _ALLOWANCE), shown=True)
        )
        steps.append(Inequality("Σwᵢ* ≥ r", total, "≥", rank * (1 - _ALLOWANCE)))
    return conclude(part, *steps, sample="; ".join(filter(None, covered)))


def _errors(judged: Judged, floor: mpq, fixed: Logs, rounds: int) -> list[Inequality]:
    before, steps, p = log2(len(judged.rows)), [], judged.p
    for done in range(1, rounds + 1):
        weights = judged.part.twin.lewis_weights(judged.rows, p, rounds=done, floor=floor).weights
        now = Real.between(*distance(logarithms.log2_of(weights), fixed)[:2])
        label, bound = (
            f"the error after round {done}, γ = {floor}",
            abs(p / 2 - 1) * before + _ALLOWANCE,
        )
        steps.append(Inequality(label, now, "≤", bound, shown=floor > 0 and done == 1))
        before = now
    return steps


def _fixed_point(problem: Reweighted, p: mpq, floor: mpq, logs: Floats) -> Logs:
    """Above p = 2 a step shorter than the map's has the same fixed point and is faster."""
    least, half, gain = logarithms.log2_of([floor])[0], float(p / 2), float(1 - abs(p / 2 - 1))
    for rounds in range(_MOST_SEARCH_ROUNDS + 1):
        excess = problem.excess(logs, p, _RADIUS * gain / 64)
        moved = float(np.abs(np.maximum(logs + half * excess.middle, least) - logs).max())
        noise = half * excess.radius + 2 * logarithms.slack(logs)
        if moved <= max(_RADIUS * gain, noise) or rounds == _MOST_SEARCH_ROUNDS:
            break
        logs = np.maximum(logs + min(half, 1) * excess.middle, least)
    return Logs(logs, (moved + noise) / gain * (1 + 2.0**-20))
