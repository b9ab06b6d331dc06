"""A sampler's guarantee, low·‖Ax‖ₚ ≤ ‖SAx‖_q ≤ high·‖Ax‖ₚ, tried on many seeds."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from gmpy2 import mpq

from exact.core.online.window import weighted_gram
from exact.core.products import gram_of
from exact.core.scalars import rational
from exact.core.semidefinite import is_semidefinite
from proofs_checks.claims.common.budget import affordable_head
from proofs_checks.claims.common.cover import bad_indices
from proofs_checks.claims.common.directions import Norm, largest_ratio
from proofs_checks.claims.common.finding import (
    Finding,
    Inequality,
    Verdict,
    conclude,
    not_applicable,
    violated,
)
from proofs_checks.claims.common.reals import Real, log2
from proofs_checks.claims.common.success_rate import conclude_rate, describe_rate, seeds
from proofs_checks.claims.common.survey import sample_of
from proofs_checks.claims.lewis._judged import held, only_zeros, out_of_reach
from proofs_checks.runs.lewis import eps_of, oversampling_of
from proofs_checks.runs.run import Algorithm, Run

_ENTRIES = 350_000
_STARTS = 6
_THINNER_SEEDS = 10


@dataclass(frozen=True)
class Sampler:
    """`draw` takes a run, the constant and a seed. `factors` gives an output's low and high."""

    algorithm: Algorithm[Any]
    draw: Callable[[Run, mpq, int], Any]
    p: mpq
    q: mpq
    factors: Callable[[Any], tuple[mpq, mpq]]


@dataclass(frozen=True)
class _Trial:
    size: int
    failure: dict[str, Any] | None


def part_for(run: Run, algorithm: Algorithm[Any]) -> Run:
    return run if algorithm in run.replaced else affordable_head(run, _ENTRIES)


def judge(run: Run, sampler: Sampler, *others: Inequality) -> Finding:
    try:
        return _judge(run, sampler, *others)
    except ArithmeticError as error:
        return out_of_reach(error)


def _judge(run: Run, sampler: Sampler, *others: Inequality) -> Finding:
    part, constant = part_for(run, sampler.algorithm), oversampling_of(run)
    outputs = [part.output(sampler.algorithm)]
    rows, problem = held(part)
    if problem.rank == 0:
        return only_zeros(sample_of(part, run))
    # Our own seeds say nothing about another algorithm's sample.
    chosen = seeds(run)[:1] if sampler.algorithm in run.replaced else seeds(run)
    outputs += [sampler.draw(part, constant, seed) for seed in chosen[1:]]
    if malformed := next(filter(None, (_malformed(each, len(rows)) for each in outputs)), None):
        return malformed
    norm = Norm(rows, sampler.p)
    trials = [_tried(sampler, norm, each, seed) for each, seed in zip(outputs, chosen, strict=True)]
    failures = [trial.failure for trial in trials if trial.failure]
    successes, kept = len(trials) - len(failures), sum(trial.size for trial in trials)
    expected = constant * _size_per_constant(problem.rank, sampler.q, eps_of(run))
    # By Chernoff's bound, a right sampler passes this with a chance under 10⁻⁹.
    bound = 2 * expected + mpq(63, len(trials))
    size = Inequality("rows kept, on average", mpq(kept, len(trials)), "≤", bound)
    note = f"keeps {kept // len(trials):,} of {len(rows):,} rows"
    if 2 * kept > len(rows) * len(trials):
        note += _thinner(part, sampler, norm, problem.rank)
    rate, cut = describe_rate(successes, len(trials)), sample_of(part, run)
    witness = failures[0] if failures else None
    found = conclude_rate(
        run, successes, len(trials), size, *others, sample=cut, note=note, witness=witness
    )
    rest = conclude(run, size, *others, sample=cut)
    if constant < 1 and found.verdict != Verdict.TESTED and rest.verdict != Verdict.VIOLATED:
        # The paper promises only that some constant is enough.
        return not_applicable(f"{rate}: --oversampling {constant} is too small; {note}")
    if sampler.p == 2 and found.verdict == Verdict.TESTED and not trials[0].failure:
        note = f"seed {run.parameters.seed}'s sample holds for all x; {rate}; {note}"
        return conclude(run, size, *others, sample=cut, note=note)
    return found


def _size_per_constant(rank: int, q: mpq, eps: mpq) -> Real:
    growth = Real.of(rank) ** max(1, q / 2) * log2(4 * rank)
    return Real.of(growth * mpq(11, 10) / (eps * min(q, 1)) ** 2)


def _thinner(part: Run, sampler: Sampler, norm: Norm, rank: int) -> str:
    """A sample that keeps most rows shows little, so a smaller constant is reported too."""
    share = part.matrix.rows / (3 * _size_per_constant(rank, sampler.q, eps_of(part)).ends(64)[1])
    exponent = share.numerator.bit_length() - share.denominator.bit_length() - 1
    constant, chosen = mpq(2) ** exponent, seeds(part)[:_THINNER_SEEDS]
    if part.matrix.rows < 8 * rank or exponent < -60:
        return ""
    trials = [_tried(sampler, norm, sampler.draw(part, constant, seed), seed) for seed in chosen]
    kept, passed = sum(t.size for t in trials) // len(trials), sum(not t.failure for t in trials)
    return f"; --oversampling {constant} keeps {kept:,}, with {describe_rate(passed, len(trials))}"


def _malformed(output: Any, rows: int) -> Finding | None:
    indices = list(output.indices)
    if len(indices) != len(output.weights):
        return violated("there is not one weight an index", indices=indices)
    for index, weight in zip(indices, output.weights, strict=True):
        if not 0 < weight < float("inf"):
            return violated("a weight is out of range", row=index, weight=str(weight))
    return bad_indices(indices, rows)


def _tried(sampler: Sampler, norm: Norm, output: Any, seed: int) -> _Trial:
    """At p = 2 a semidefiniteness test decides. Otherwise only a failure is certain."""
    (low, high), rows = sampler.factors(output), norm.rows[list(output.indices)]
    weights = [rational(weight) for weight in output.weights]
    if sampler.p == 2:
        form, gram = weighted_gram(rows, weights), gram_of(norm.rows)
        gaps = form - gram.times(low**2), gram.times(high**2) - form
        fails = not all(map(is_semidefinite, gaps))
        return _Trial(len(rows), {"seed": seed, "indices": list(output.indices)} if fails else None)
    sample = Norm(rows, sampler.q, weights)
    for top, bottom, bound in (norm, sample, 1 / low), (sample, norm, high):
        found = largest_ratio(top, bottom, seed=seed, starts=_STARTS)
        if found.ratio is None or found.ratio > bound:
            return _Trial(len(rows), {"seed": seed, "direction": found.direction})
    return _Trial(len(rows), None)
