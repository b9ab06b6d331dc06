"""Each weight is as near the true Lewis weight as it is said to be.

Problem
Weights w come with a stated error e. The true weights w* are known only by their equation.

Guarantee
    wᵢ*/(1 + e) ≤ wᵢ ≤ (1 + e)·wᵢ*    for every row

The value is the largest relative error.

Proof
At p = 2, w* are the exact leverage scores. Otherwise take any v with |ln τᵢ(v)/vᵢ| ≤ ρ for all i.
Then |ln vᵢ/wᵢ*| ≤ K·ρ, where K is 1 for p ≤ 2, and (p/2)·(1 + √((p/2−1)·r)/2) above; for p < 4,
p/(4−p) serves too. docs/internals/lewis-weights.md derives K. The claim finds a v of its own with a
tiny proved ρ, which encloses w*, and compares w with that enclosure.

Example
>>> from proofs_checks import check
>>> found = check([[1, 0], [2, 0], [0, 5]], "lewis.accuracy", p=6).claims[0]
>>> print(found.verdict, float(found.bound))
proved 1e-08
"""

from gmpy2 import mpq

from exact.core.gram import Gram
from exact.core.lewis import logarithms
from exact.core.lewis.at_two import many_scores
from proofs_checks.claims.common.claim import claim
from proofs_checks.claims.common.finding import Finding, Inequality, conclude, violated
from proofs_checks.claims.common.reals import Real
from proofs_checks.claims.common.sampled.draws import true_logs
from proofs_checks.claims.lewis import BY_ENCLOSURES, WEIGHTS
from proofs_checks.claims.lewis._judged import Judged, distance, of_weights


@claim(
    section=WEIGHTS,
    theorem="Definition 2.2 (ℓp Lewis weights and bases)",
    statement="wᵢ is within a factor 1 + error of the true Lewis weight",
    latex=r"w_i^*/(1+e) \le w_i \le (1+e)\,w_i^*",
    rests_on=BY_ENCLOSURES,
)
@of_weights
def decide(judged: Judged) -> Finding:
    live = set(judged.problem.live.tolist())
    for row, weight in enumerate(judged.given):
        if weight and row not in live:
            return violated("a zero row has a weight", row=row, weight=weight)
    lower, upper, worst, truth = _at_two(judged) if judged.p == 2 else _enclosed(judged)
    witness = {"row": int(judged.problem.live[worst]), "weight": judged.weights[worst]}
    value = Real.between(lower, upper)
    error = Inequality("relative error", value, "≤", judged.error, witness=witness | truth)
    open_ended = lower <= judged.error < upper
    note = "the stated error is finer than the true weights' enclosure" if open_ended else ""
    return conclude(judged.part, error, sample=judged.sample, note=note)


def _at_two(judged: Judged) -> tuple[mpq, mpq, int, dict[str, list[mpq]]]:
    rows = judged.problem.rows
    scores = many_scores(Gram.of([rows], rows.columns), rows)
    pairs = zip(judged.weights, scores, strict=True)
    errors = [mpq(0) if w == score else max(w / score, score / w) - 1 for w, score in pairs]
    worst = errors.index(max(errors))
    return errors[worst], errors[worst], worst, {"true_weight": [scores[worst]] * 2}


def _enclosed(judged: Judged) -> tuple[mpq, mpq, int, dict[str, list[mpq]]]:
    truth = true_logs(judged.problem, judged.p, float(min(judged.error / 64, 2.0**-30)))
    lower, upper, worst = distance(judged.logs, truth)
    middle = truth.middle[worst]
    ends = [logarithms.below(middle - truth.radius), logarithms.above(middle + truth.radius)]
    least = max(logarithms.below(lower) - 1, mpq(0))
    return least, logarithms.above(upper) - 1, worst, {"true_weight": ends}
