"""What one input does to a claim, to a conjecture, or to the twins."""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace
from enum import StrEnum
from typing import Any

from gmpy2 import mpq

from proofs_checks.base.errors import InputError
from proofs_checks.base.parameters import Parameters
from proofs_checks.base.user_code import describe_error
from proofs_checks.claims.common.claim import Claim
from proofs_checks.claims.common.finding import Comparison, Verdict
from proofs_checks.claims.own.case import DoesNotApply
from proofs_checks.claims.own.conjecture import ON_TRUST, Conjecture, advice_on, ask, refusal
from proofs_checks.claims.own.quantity import RoundedFloat, Statement, Undecided
from proofs_checks.comparison.agreement import compare
from proofs_checks.report.digits import sides
from proofs_checks.runs.run import Algorithm, Run


class Status(StrEnum):
    HOLDS = "holds"
    FAILS = "fails"
    CRASHES = "crashes"
    UNDECIDED = "undecided"
    SKIPPED = "skipped"


@dataclass(frozen=True)
class Trial:
    """`ratio` is a proved lower bound on the smaller side over the larger: what a search climbs."""

    status: Status
    lines: tuple[str, ...] = ()
    ratio: mpq | None = None
    error: BaseException | None = None

    @property
    def score(self) -> float:
        return -math.inf if self.ratio is None else float(min(self.ratio, mpq(10**300)))


Judge = Callable[[Run], Trial]


def of_claim(claim: Claim, inequality: int = 0) -> Judge:
    def judge(run: Run) -> Trial:
        finding = claim.decide(run)
        lines = [f"{k}. {_line(each)}" for k, each in enumerate(finding.comparisons)]
        status = {
            Verdict.VIOLATED: Status.FAILS,
            Verdict.UNDECIDED: Status.UNDECIDED,
            Verdict.NOT_APPLICABLE: Status.SKIPPED,
        }.get(finding.verdict, Status.HOLDS)
        ratios = [_ratio(each, each.relation) for each in finding.comparisons[inequality:][:1]]
        return Trial(status, (*filter(None, [finding.note]), *lines), next(iter(ratios), None))

    return _guarded(judge)


def of_conjecture(conjecture: Conjecture) -> Judge:
    def judge(run: Run) -> Trial:
        try:
            return _reading(ask(conjecture, run))
        except Undecided as error:
            return Trial(Status.UNDECIDED, (str(error),))
        except DoesNotApply as error:
            return Trial(Status.SKIPPED, (str(error),))
        except RoundedFloat as error:
            raise refusal(error) from error
        except (Exception, SystemExit) as error:
            found = _crash(error)
            return replace(found, lines=(*found.lines, *advice_on(error)))

    return judge


def _reading(said: Statement | bool | None) -> Trial:
    if said is None:
        return Trial(Status.SKIPPED, ("the conjecture returns None",))
    if isinstance(said, bool):
        return Trial(Status.HOLDS if said else Status.FAILS, (f"it returns {said}", ON_TRUST))
    status = {True: Status.HOLDS, False: Status.FAILS, None: Status.UNDECIDED}[said.holds]
    return Trial(status, (repr(said),), _ratio(said.comparison, said.relation))


def of_twins(algorithm: Algorithm[Any]) -> Judge:
    def judge(run: Run) -> Trial:
        # Whether the float output meets the theorem is a question for `check`, on the finding.
        found = compare(run, replace(algorithm, judged_by=()))
        if found.agree:
            return Trial(Status.HOLDS, ("the twins agree",))
        place = "" if found.first_row is None else f" at row {found.first_row}"
        lines = (f"the twins part{place} ({found.reason}): {found.detail}",)
        lost_digits = found.reason == "rounding" and found.first_row is None
        no_decision = lost_digits or found.reason in ("overflow", "breakdown")
        return Trial(Status.SKIPPED if no_decision else Status.FAILS, lines)

    return _guarded(judge)


def _guarded(judge: Judge) -> Judge:
    def guarded(run: Run) -> Trial:
        try:
            return judge(run)
        except Exception as error:
            # A parameter such as --k may not fit this shape; a default must fit every shape.
            chosen = run.parameters != Parameters(seed=run.parameters.seed)
            if isinstance(error, InputError) and chosen:
                return Trial(Status.SKIPPED, (str(error),), error=error)
            return _crash(error)

    return guarded


def _crash(error: BaseException) -> Trial:
    return Trial(Status.CRASHES, (describe_error(error),), error=error)


def _ratio(comparison: Comparison, relation: str) -> mpq | None:
    small, large = comparison.value_enclosure, comparison.bound_enclosure
    if relation in ("≥", ">"):
        small, large = large, small
    if relation in ("=", "≠") or small is None or large is None or small[0] < 0 or large[0] <= 0:
        return None
    return small[0] / large[1]


def _line(comparison: Comparison) -> str:
    return f"{comparison.label}: {' '.join(sides(comparison))}"
