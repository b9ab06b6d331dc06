"""What approximate leverage scores and Lewis weights are held to, on every row."""

from dataclasses import dataclass, replace

from gmpy2 import mpq

from exact.core.block import Block
from exact.core.gram import Gram
from exact.core.lewis import logarithms
from exact.core.lewis.reweighted import Reweighted
from exact.core.online.determinants import running_scores
from exact.core.rows import whole
from proofs_checks.candidates.settings import Settings
from proofs_checks.claims.common.finding import Finding, Inequality, conclude, undecided, violated
from proofs_checks.claims.common.reals import Real, log2
from proofs_checks.claims.common.survey import survey
from proofs_checks.runs.leverage import ridge
from proofs_checks.runs.lewis import p_of
from proofs_checks.runs.run import Run, input_fact

_OWN_ROW = {
    False: "These scores count the row itself, as ℓ/(1 + ℓ); --counts-own-row judges them so.",
    True: "These scores do not count the row itself; leave out --counts-own-row.",
}


@dataclass(frozen=True)
class Truth:
    """Which scores: against the earlier rows or all rows, and with --ridge·I added or not."""

    online: bool
    ridged: bool


def each_row(truth: Truth, run: Run, scores: list[mpq], settings: Settings) -> Finding:
    """A failure that another convention explains says so."""

    def judged(truth: Truth, own_row: bool) -> Finding:
        compare = _within_accuracy if settings.factor is None else _within_factor
        return compare(run, scores, _true_scores(run, truth, own_row), settings)

    own_row = settings.counts_own_row
    found = judged(truth, own_row)
    if found.witness and truth.online:
        offline = "leverage.offline-" + ("ridge" if truth.ridged else "sum")
        if not judged(truth, not own_row).witness:
            return replace(found, note=_OWN_ROW[own_row])
        if not judged(replace(truth, online=False), own_row).witness:
            hint = f"These match the offline scores, which --claim {offline} judges."
            return replace(found, note=hint)
    return found


def _true_scores(run: Run, truth: Truth, own_row: bool) -> list[mpq]:
    if not truth.online:
        gram = _start(run, truth.ridged)
        gram.add_matrix(survey(run).gram.matrix)
        return [score for block in run.matrix for score in gram.exact_scores(block)]
    one, uncapped = mpq(1), _uncapped(run, truth.ridged)
    return [one if x is None else x / (1 + x) if own_row else min(x, one) for x in uncapped]


def _start(run: Run, ridged: bool) -> Gram:
    columns = run.matrix.columns
    return Gram.of_matrix(Block.identity(columns).times(ridge(run))) if ridged else Gram(columns)


@input_fact
def _uncapped(run: Run, ridged: bool) -> list[mpq | None]:
    """Each row's score ℓ against the rows before it, or None outside their span."""
    gram, scores = _start(run, ridged), list[mpq | None]()
    for block in run.matrix:
        for _, rows, new in gram.walk(block):
            if new:
                scores += [None] * len(rows)
            else:
                scores += running_scores(gram.core(), rows[:, gram.span.pivots])
                gram.add_spanned(rows)
    return scores


def _within_accuracy(run: Run, scores: list[mpq], true: list[mpq], settings: Settings) -> Finding:
    """A score under 1/n is held to the error allowed at 1/n: together they add at most that."""
    floor = mpq(1, len(scores))
    errors = [abs(given - t) / max(t, floor) for given, t in zip(scores, true, strict=True)]
    row = errors.index(max(errors))
    witness = {"row": row, "returned": scores[row], "true_score": true[row]}
    label, accuracy = "|score − τ|/max(τ, 1/n) ≤ --accuracy", settings.exact("accuracy")
    cause = f"The score of row {row} is further from the true one than --accuracy allows."
    return conclude(run, Inequality(label, errors[row], "≤", accuracy, None, witness, cause=cause))


def _within_factor(run: Run, scores: list[mpq], true: list[mpq], settings: Settings) -> Finding:
    """No factor covers the rounding error of a zero row's score, so the accuracy does."""
    floor, factors = settings.exact("accuracy") / len(scores), []
    for row, (given, t) in enumerate(zip(scores, true, strict=True)):
        if given <= 0 if t else abs(given) > floor:
            note = f"The score of row {row} is within no factor of the true one."
            return violated(note, row=row, returned=given, true_score=t)
        factors.append(max(given / t, t / given) if t else mpq(1))
    row = factors.index(max(factors))
    witness = {"row": row, "returned": scores[row], "true_score": true[row]}
    label, most = "max(score/τ, τ/score) ≤ --factor", settings.exact("factor")
    cause = f"The score of row {row} is further from the true one than --factor allows."
    return conclude(run, Inequality(label, factors[row], "≤", most, None, witness, cause=cause))


def online_sum(run: Run, scores: list[mpq], settings: Settings) -> Finding:
    accuracy = settings.exact("accuracy")
    facts = survey(run)
    bound = (facts.rank + log2(facts.pdet / facts.volume)) * (1 + accuracy) + accuracy
    label = "Σ scores ≤ r + log₂(pdet/V), within --accuracy"
    return conclude(run, Inequality(label, _sum(scores), "≤", bound))


def offline_sum(run: Run, scores: list[mpq], settings: Settings) -> Finding:
    accuracy = settings.exact("accuracy")
    rank, label = survey(run).rank, "Σ scores = r, within --accuracy"
    total, room = _sum(scores), (rank + 1) * accuracy
    sides = Inequality(label, total, "≤", rank + room), Inequality(label, total, "≥", rank - room)
    return conclude(run, *sides)


def lewis_sum(run: Run, weights: list[mpq], settings: Settings) -> Finding:
    accuracy = settings.exact("accuracy")
    bound = (1 + max(accuracy, mpq(1, 10))) * survey(run).rank
    return conclude(
        run, Inequality("Σw ≤ (1 + max(1/10, --accuracy))·r", _sum(weights), "≤", bound)
    )


def lewis_one_sided(run: Run, weights: list[mpq], settings: Settings) -> Finding:
    accuracy = settings.exact("accuracy")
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


LEWIS = {"lewis.one-sided": lewis_one_sided, "lewis.sum": lewis_sum}
