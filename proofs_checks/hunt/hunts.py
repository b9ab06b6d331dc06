"""The three hunts. Each is a judge, a set of admitted matrices, and a reading of the search."""

import math
from collections.abc import Callable
from dataclasses import dataclass, field, replace
from random import Random
from typing import Any

import exact
from exact.core.block import Block
from proofs_checks.base.errors import InputError
from proofs_checks.base.keywords import check_keywords
from proofs_checks.base.parameters import Parameters
from proofs_checks.claims.own.case import one_claim
from proofs_checks.claims.own.conjecture import Conjecture, conjecture_named, names_conjecture
from proofs_checks.hunt import judges
from proofs_checks.hunt.judges import Judge, Status, Trial
from proofs_checks.hunt.outcome import Outcome
from proofs_checks.hunt.search import Search
from proofs_checks.hunt.space import Space
from proofs_checks.inputs.matrix import Matrix
from proofs_checks.runs.catalogue import algorithm_named
from proofs_checks.runs.run import Run
from proofs_checks.stored.rows import Rows, fits_float64

SECONDS = 30
ANYWHERE = Space()


@dataclass(frozen=True)
class Quarry:
    """`kind` is what a failure is called; a tight hunt goes on to return its highest ratio."""

    name: str
    kind: str
    judge: Judge
    admits: Callable[[Rows], bool] = lambda _: True
    tight: bool = False


@dataclass(frozen=True)
class Plan:
    space: Space = ANYWHERE
    seconds: float | None = None
    tries: int | None = None
    parameters: Parameters = field(default_factory=Parameters)

    def __post_init__(self) -> None:
        if self.seconds is not None and not 0 < self.seconds < math.inf:
            raise InputError(f"--seconds takes a number above 0, not {self.seconds}")
        if self.tries is not None and self.tries < 1:
            raise InputError(f"--tries takes a whole number from 1 up, not {self.tries}")

    @property
    def time_limit(self) -> float:
        return self.seconds or (math.inf if self.tries else SECONDS)


def violation(
    target: str | Conjecture,
    *,
    space: Space = ANYWHERE,
    seconds: float | None = None,
    tries: int | None = None,
    **parameters: Any,
) -> Outcome:
    """Search small matrices for a counterexample to a claim or to a conjecture.

    Whatever it finds was decided exactly, and is then shrunk. To find nothing is evidence, and
    no proof.

    Args:
        target: A claim's id, "headline", "FILE.py:FUNCTION", or a function of a `Case`.
        space: Limits on the matrices that are tried.
        seconds: The time to search. It is 30 unless this or `tries` is given.
        tries: The number of matrices to try. With this alone, a seed repeats the hunt exactly.
        **parameters: The algorithms' parameters, as for `check`. `seed` also seeds the search.

    Returns:
        An outcome. `found` says whether `rows` is a counterexample or an input that raises an
        error, `kind` says which, and `detail` what happens on it. `ratio` is a proved lower bound
        on value over bound, and `inputs` counts the matrices tried by their results.

    Example:
        >>> outcome = violation(lambda case: case.coreset_size <= case.rank, tries=50)
        >>> outcome.found, len(outcome.rows)
        (True, 2)
    """
    check_keywords(parameters, violation, Parameters)
    return pursue(statement(target), Plan(space, seconds, tries, Parameters(**parameters)))


def tight(
    target: str | Conjecture,
    *,
    inequality: int = 0,
    space: Space = ANYWHERE,
    seconds: float | None = None,
    tries: int | None = None,
    **parameters: Any,
) -> Outcome:
    """Search for the matrix that brings a claim's value nearest to its bound.

    Only integer matrices of full rank without zero rows are tried. The ratio is a proved lower
    bound for the matrix found; another matrix may have a higher one.

    Args:
        target: A claim's id, "headline", "FILE.py:FUNCTION", or a function of a `Case`.
        inequality: Which of the claim's inequalities to push, counted from 0.
        space: Limits on the matrices that are tried.
        seconds: The time to search. It is 30 unless this or `tries` is given.
        tries: The number of matrices to try.
        **parameters: The algorithms' parameters, as for `check`.

    Returns:
        An outcome, as from `violation`. Its `kind` is "tight", `rows` is the best matrix, and
        `ratio` its value over bound. If a matrix breaks the bound, `found` is true instead.

    Example:
        >>> outcome = tight("coreset.distortion", tries=20)
        >>> outcome.kind, 0 < outcome.ratio <= 1
        ('tight', True)
    """
    check_keywords(parameters, tight, Parameters)
    plan = Plan(space, seconds, tries, Parameters(**parameters))
    return pursue(tight_case(target, inequality), plan)


def divergence(
    algorithm: str = "coreset",
    *,
    space: Space = ANYWHERE,
    seconds: float | None = None,
    tries: int | None = None,
    **parameters: Any,
) -> Outcome:
    """Search for a small matrix on which the exact and the float twin decide differently.

    float64 holds every matrix that is tried, so the arithmetic is to blame and not the rounding
    of the input. A kept row or a rank is a decision; lost digits are not.

    Args:
        algorithm: One of the names that `twinbound run` lists.
        space: Limits on the matrices that are tried.
        seconds: The time to search. It is 30 unless this or `tries` is given.
        tries: The number of matrices to try.
        **parameters: The algorithms' parameters, as for `check`.

    Returns:
        An outcome, as from `violation`. If `found`, `rows` is the shrunk matrix, and `detail`
        says at which row the twins part and why.

    Example:
        >>> divergence("rank", space=Space(max_entry=3), tries=20).found
        False
    """
    check_keywords(parameters, divergence, Parameters)
    return pursue(parting(algorithm), Plan(space, seconds, tries, Parameters(**parameters)))


def statement(target: str | Conjecture, inequality: int = 0) -> Quarry:
    if isinstance(target, str) and not names_conjecture(target):
        return Quarry(target, "violation", judges.of_claim(one_claim(target), inequality))
    if inequality:
        raise InputError("--inequality picks among a claim's inequalities; a conjecture has one")
    if isinstance(target, str):
        name, function = target, conjecture_named(target)
    else:
        name, function = getattr(target, "__name__", "conjecture"), target
    return Quarry(name, "violation", judges.of_conjecture(function), _is_not_zero)


def tight_case(target: str | Conjecture, inequality: int) -> Quarry:
    if inequality < 0:
        raise InputError(f"--inequality takes a whole number from 0 up, not {inequality}")
    return replace(statement(target, inequality), admits=_is_unpadded, tight=True)


def parting(name: str) -> Quarry:
    if not (algorithm := algorithm_named(name)).compared:
        raise InputError(f"the twins' outputs of {name} are not compared, so they cannot diverge")
    return Quarry(name, "divergence", judges.of_twins(algorithm), fits_float64)


def pursue(quarry: Quarry, plan: Plan) -> Outcome:
    def judge(rows: Rows) -> Trial:
        block = Block.of_fractions(rows, len(rows[0]))
        return quarry.judge(Run(Matrix.holding(block), plan.parameters))

    # On the very smallest matrices most bounds are attained, which says nothing about them.
    region = plan.space.region(6, 2) if quarry.tight else plan.space.region()
    draw = Random(f"{plan.parameters.seed}")
    budget = plan.time_limit, plan.tries or math.inf
    search = Search(judge, region, quarry.admits, draw, *budget, wild=not quarry.tight)
    search.explore(until_attained=quarry.tight)
    best = search.shrunk_highest() if quarry.tight and not search.failure else None
    inputs = {str(status): search.tally[status] for status in Status}
    if (found := search.failure or best) is not None:
        kind = _kind(quarry, found.trial) or "tight"
        return Outcome(quarry.name, kind, found.rows, found.trial.lines, found.trial.ratio, inputs)
    detail = _why_nothing(quarry, search)
    return Outcome(
        quarry.name, "none", None, detail, search.highest and search.highest.trial.ratio, inputs
    )


def replay(quarry: Quarry, run: Run) -> Outcome:
    """Judge one input, in place of a search."""
    trial = quarry.judge(run)
    if trial.status == Status.SKIPPED and trial.error:
        raise trial.error
    inputs = {str(status): int(status == trial.status) for status in Status}
    return Outcome(
        quarry.name, _kind(quarry, trial) or "none", None, trial.lines, trial.ratio, inputs
    )


def _kind(quarry: Quarry, trial: Trial) -> str | None:
    return {Status.FAILS: quarry.kind, Status.CRASHES: "crash"}.get(trial.status)


def _why_nothing(quarry: Quarry, search: Search) -> tuple[str, ...]:
    """Says so if the search had nothing to work on, since that is no evidence."""
    if search.last is None:
        return ("no matrix that was drawn fits the limits",)
    if search.tally[Status.HOLDS]:
        return ("it has no ratio to push: no such inequality, or an equation",) * quarry.tight
    if search.last.error:
        raise search.last.error
    return ("it was decided on no input; on the last one:", *search.last.lines)


def _is_not_zero(rows: Rows) -> bool:
    return any(map(any, rows))


def _is_unpadded(rows: Rows) -> bool:
    return all(map(any, rows)) and exact.rank(rows) == min(len(rows), len(rows[0]))
