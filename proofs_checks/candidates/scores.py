"""What approximate leverage scores and Lewis weights are held to, on every row."""

from typing import Any

from gmpy2 import mpq

from exact.core.lewis import logarithms
from exact.core.lewis.reweighted import Reweighted
from exact.core.rows import whole
from proofs_checks.claims.common.finding import Finding, Inequality, conclude, undecided, violated
from proofs_checks.claims.common.reals import Real, log2
from proofs_checks.claims.common.survey import survey
from proofs_checks.runs.leverage import OFFLINE_SCORES, ONLINE_SCORES
from proofs_checks.runs.lewis import p_of
from proofs_checks.runs.run import Algorithm, Run


def online_accuracy(run: Run, scores: list[mpq], accuracy: mpq) -> Finding:
    found = _accuracy(run, scores, accuracy, ONLINE_SCORES)
    if found.witness and not _accuracy(run, scores, accuracy, OFFLINE_SCORES).witness:
        hint = "these match the offline scores, which --claim leverage.offline-sum judges"
        return Finding(found.verdict, found.comparisons, hint, found.witness)
    return found


def offline_accuracy(run: Run, scores: list[mpq], accuracy: mpq) -> Finding:
    return _accuracy(run, scores, accuracy, OFFLINE_SCORES)


def _accuracy(run: Run, scores: list[mpq], accuracy: mpq, truth: Algorithm[Any]) -> Finding:
    """A score under 1/n is held to the error allowed at 1/n: together they add at most that."""
    floor, true = mpq(1, len(scores)), run.output(truth)
    errors = [abs(given - t) / max(t, floor) for given, t in zip(scores, true, strict=True)]
    row = errors.index(max(errors))
    witness = {"row": row, "returned": scores[row], "true_score": true[row]}
    label = "|score − τ|/max(τ, 1/n) ≤ --accuracy"
    return conclude(run, Inequality(label, errors[row], "≤", accuracy, witness=witness))


def online_sum(run: Run, scores: list[mpq], accuracy: mpq) -> Finding:
    facts = survey(run)
    bound = (facts.rank + log2(facts.pdet / facts.volume)) * (1 + accuracy) + accuracy
    label = "Σ scores ≤ r + log₂(pdet/V), within --accuracy"
    return conclude(run, Inequality(label, _sum(scores), "≤", bound))


def offline_sum(run: Run, scores: list[mpq], accuracy: mpq) -> Finding:
    rank, label = survey(run).rank, "Σ scores = r, within --accuracy"
    total, room = _sum(scores), (rank + 1) * accuracy
    sides = Inequality(label, total, "≤", rank + room), Inequality(label, total, "≥", rank - room)
    return conclude(run, *sides)


def lewis_sum(run: Run, weights: list[mpq], accuracy: mpq) -> Finding:
    bound = (1 + max(accuracy, mpq(1, 10))) * survey(run).rank
    return conclude(
        run, Inequality("Σw ≤ (1 + max(1/10, --accuracy))·r", _sum(weights), "≤", bound)
    )


def lewis_one_sided(run: Run, weights: list[mpq], accuracy: mpq) -> Finding:
    rows, label = whole(run.matrix), "τᵢ(W^(1/2−1/p)A)/wᵢ ≤ 1, within --accuracy"
    # Weights within a factor 1 + accuracy of the true ones move the ratio by at most this.
    bound = Real.of(1 + accuracy) ** (1 + 2 * abs(1 - 2 / p_of(run)))
    for row, (weight, nonzero) in enumerate(zip(weights, rows.nonzero_rows(), strict=True)):
        if weight < 0 or (nonzero and weight == 0):
            return violated("a row's weight is not positive", row=row, weight=weight)
    problem = Reweighted(rows)
    if problem.rank == 0:
        return conclude(run, Inequality(label, 0, "≤", bound))
    logs = logarithms.log2_of([weights[row] for row in problem.live.tolist()])
    try:
        excess = problem.excess(logs, p_of(run), float(min(accuracy, 2**-10)) / 64)
    except ArithmeticError as error:
        return undecided(str(error))
    top, row = mpq(excess.middle.max()), int(problem.live[excess.middle.argmax()])
    ratio = Real.of(2) ** Real.between(top - mpq(excess.radius), top + mpq(excess.radius))
    witness = {"row": row, "weight": weights[row], "p": p_of(run)}
    found = conclude(run, Inequality(label, ratio, "≤", bound, witness=witness))
    if found.comparisons[0].holds is None:
        return undecided("the largest τᵢ/wᵢ is too near its bound to tell; raise --accuracy")
    return found


def _sum(numbers: list[mpq]) -> Real:
    """Exact scores may add up to millions of digits, which only a tie needs."""

    def ends(bits: int) -> tuple[mpq, mpq]:
        if bits > 1024:
            return (sum(numbers, mpq(0)),) * 2
        units = [divmod(x.numerator << bits, x.denominator) for x in numbers]
        lower = sum(unit for unit, _ in units)
        return mpq(lower, 2**bits), mpq(lower + sum(rest > 0 for _, rest in units), 2**bits)

    return Real(ends)


# Each rule takes the run on the input, the candidate's numbers, and their stated accuracy.
ONLINE = {"leverage.accuracy": online_accuracy, "leverage.sum": online_sum}
OFFLINE = {"leverage.offline-accuracy": offline_accuracy, "leverage.offline-sum": offline_sum}
LEWIS = {"lewis.one-sided": lewis_one_sided, "lewis.sum": lewis_sum}
