"""For p < 4, each round of the fixed-point iteration contracts the error by |p/2 − 1|.

Problem
Start at w = 1 and repeat wᵢ ← (aᵢᵀ(AᵀW^(1−2/p)A)⁺aᵢ)^(p/2). Let c = |p/2 − 1|, and let Dₜ be the
largest |log₂ wᵢ/wᵢ*| after t rounds.

Guarantee
    D₁ ≤ c·log₂ n,    Dₜ₊₁ ≤ c·Dₜ

Both can be equalities, and the iterates are rounded, so each bound is given 2⁻²⁰ more. --trials
sets the number of rounds.

Proof
If two sets of weights are within a factor α, their forms are within α^|1−2/p|, and so are the
scores against them. The power p/2 makes that α^c. At the start, the power means of the true
weights put AᵀA within n^|1−2/p| of the true form.

Example
>>> from proofs_checks import check
>>> found = check([[1]] * 16, "lewis.contraction", p=3).claims[0]
>>> print(found.verdict, round(float(found.value), 4), round(float(found.bound), 4))
tested 2.0 2.0
"""

from gmpy2 import mpq

from exact.core.lewis import logarithms
from proofs_checks.claims.common.claim import claim
from proofs_checks.claims.common.finding import Finding, Inequality, conclude, out_of_range
from proofs_checks.claims.common.reals import Real, log2
from proofs_checks.claims.lewis import STREAMING
from proofs_checks.claims.lewis._judged import Judged, distance, of_weights, true_logs
from proofs_checks.runs.lewis import p_of
from proofs_checks.runs.run import Run

_ROUNDS = 4
_ALLOWANCE = mpq(1, 2**20)


@claim(
    section=STREAMING,
    theorem="the lemmas on the contraction and on its starting point",
    statement="D₁ ≤ |p/2−1|·log₂ n and Dₜ₊₁ ≤ |p/2−1|·Dₜ, with Dₜ the error after t rounds",
    latex=r"D_1 \le |p/2-1|\log_2 n,\quad D_{t+1} \le |p/2-1|\,D_t",
)
def decide(run: Run) -> Finding:
    return _contracts(run) if p_of(run) < 4 else out_of_range("the iteration needs 0 < p < 4")


@of_weights
def _contracts(judged: Judged) -> Finding:
    part, p = judged.part, judged.p
    truth = true_logs(judged.problem, p, 2.0**-26)
    rounds = min(part.parameters.trials or _ROUNDS, 30)
    before, steps = log2(len(judged.rows)), []
    for done in range(1, rounds + 1):
        weights = part.twin.lewis_weights(judged.rows, p, rounds=done).weights
        lower, upper, _ = distance(logarithms.log2_of(weights), truth)
        now = Real.between(lower, upper)
        bound = abs(p / 2 - 1) * before + _ALLOWANCE
        steps.append(Inequality(f"the error after round {done}", now, "≤", bound))
        before = now
    covered = "; ".join(filter(None, [f"rounds 1 to {rounds}", judged.sample]))
    return conclude(part, *steps, sample=covered)
