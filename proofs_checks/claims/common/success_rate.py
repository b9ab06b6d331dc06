"""A randomised guarantee, judged by its successes over independent seeds."""

import math
from bisect import bisect_left
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

from gmpy2 import comb, mpq, mpz

from proofs_checks.claims.common.finding import Finding, Inequality, Verdict, conclude, decide
from proofs_checks.claims.common.reals import Real
from proofs_checks.runs.run import Run

TWO_THIRDS = mpq(2, 3)
# The fewest seeds on which failing every time refutes a rate of 2/3.
DEFAULT_TRIALS = 20
_GRID = 10**4
_EACH_TAIL = mpq(1, 40)
# A true guarantee is called violated at most this often.
_FALSE_ALARM = mpq(1, 10**9)


@dataclass(frozen=True)
class Trial:
    """One seed: what was measured, such as a distortion, and the most that it may be.

    Both are exact scalars or `Real`s, and a `value` of None is infinite. `failure` is an exact
    witness if the seed is refuted. `proved` says that it holds for all x. Otherwise it is open.
    """

    seed: int
    value: Any
    bound: Any
    failure: Mapping[str, Any] | None = None
    proved: bool = False


def seeds(run: Run, default: int = DEFAULT_TRIALS) -> range:
    """--trials seeds, from --seed up."""
    return range(run.parameters.seed, run.parameters.seed + (run.parameters.trials or default))


def at_most(successes: int, trials: int, rate: mpq) -> mpq:
    """The exact chance of that many successes or fewer."""
    hit, miss = rate.numerator, rate.denominator - rate.numerator
    terms = (comb(trials, k) * hit**k * miss ** (trials - k) for k in range(successes + 1))
    return mpq(sum(terms, mpz(0)), rate.denominator**trials)


def clopper_pearson(successes: int, trials: int) -> tuple[mpq, mpq]:
    """The two-sided 95% interval, rounded outwards to four decimals."""
    if not 0 <= successes <= trials:
        raise ValueError(f"{successes} successes in {trials} trials is impossible")
    return 1 - _upper_end(trials - successes, trials), _upper_end(successes, trials)


def describe_rate(successes: int, trials: int) -> str:
    lower, upper = clopper_pearson(successes, trials)
    return f"{successes}/{trials} seeds (95%: {float(lower):.2f}–{float(upper):.2f})"


def conclude_seeds(
    run: Run,
    label: str,
    trials: Sequence[Trial],
    *others: Inequality,
    sample: str = "",
    note: str = "",
) -> Finding:
    """The verdict of `conclude_rate`, shown as the value that two thirds of the seeds meet.

    The note counts the seeds proved, refuted and open. Call this only where the guarantee's
    constants are stated or derived, since failing seeds can make it `violated`.
    """
    failed = [trial for trial in trials if trial.failure is not None]
    proved = sum(trial.proved for trial in trials)
    left_open = len(trials) - proved - len(failed)
    counts = f"{proved} proved, {len(failed)} refuted, {left_open} open"
    found = conclude_rate(
        run,
        len(trials) - len(failed),
        len(trials),
        *others,
        sample="; ".join(filter(None, [counts, sample])),
        note=note,
        witness={"seed": failed[0].seed, **(failed[0].failure or {})} if failed else None,
    )
    typical = sorted(trials, key=_badness)[math.ceil(TWO_THIRDS * len(trials)) - 1]
    if typical.value is None or found.verdict == Verdict.VIOLATED:
        return found
    measured = decide(
        Inequality(f"{label}, for 2/3 of the seeds", typical.value, "≤", typical.bound), 64
    )
    # Too few seeds may hold by chance alone, which refutes nothing.
    holds = True if typical.failure is None else None
    return replace(found, comparisons=(replace(measured, holds=holds), *found.comparisons))


def conclude_rate(
    run: Run,
    successes: int,
    trials: int,
    *others: Inequality,
    sample: str = "",
    note: str = "",
    witness: Mapping[str, Any] | None = None,
) -> Finding:
    """`tested` while a seed succeeds and the interval reaches 2/3, and never `proved`.

    Below that it is `undecided`, until so few successes have a chance under 10⁻⁹ at that
    rate: then `violated`. `witness` should show one seed's failure exactly. `others` are
    inequalities that must hold as well.
    """
    lower, upper = clopper_pearson(successes, trials)
    chance = at_most(successes, trials, TWO_THIRDS)
    evidence = {"successes": successes, "trials": trials, "chance": chance, **(witness or {})}
    holds = chance >= _FALSE_ALARM
    rate = Inequality("success rate", Real.between(lower, upper), "≥", TWO_THIRDS, holds, evidence)
    covered = "; ".join(filter(None, [describe_rate(successes, trials), sample]))
    finding = conclude(run, rate, *others, sample=covered, note=note)
    if finding.verdict == Verdict.TESTED and (upper < TWO_THIRDS or successes == 0):
        first, *rest = finding.comparisons
        doubt = f"{covered}; too few for 2/3, yet no refutation: raise --trials"
        return Finding(Verdict.UNDECIDED, (replace(first, holds=None), *rest), doubt, evidence)
    return finding


def _badness(trial: Trial) -> tuple[bool, Any]:
    if trial.value is None:
        return True, math.inf
    value, bound = (Real.of(side).ends(64)[1] for side in (trial.value, trial.bound))
    return trial.failure is not None, value / bound if bound else value


def _upper_end(successes: int, trials: int) -> mpq:
    def too_high(step: int) -> bool:
        return bool(at_most(successes, trials, mpq(step, _GRID)) <= _EACH_TAIL)

    return mpq(bisect_left(range(_GRID), True, key=too_high), _GRID)
