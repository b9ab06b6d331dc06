"""A candidate from end to end: on an input or on a battery, with each kind of failure shrunk."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np
from gmpy2 import mpq

from exact.core.block import Block, Floats
from exact.core.span import Span
from proofs_checks.candidates.assumptions import conforming
from proofs_checks.candidates.battery import Case, cases_of
from proofs_checks.candidates.calling import Caller
from proofs_checks.candidates.kinds import Kind
from proofs_checks.candidates.rules.contract import size_of
from proofs_checks.candidates.settings import Settings
from proofs_checks.candidates.shrinking import all_shrunk
from proofs_checks.candidates.trial import DoesNotFit, Signature, Trial, try_on
from proofs_checks.claims.common.finding import Verdict
from proofs_checks.claims.common.reals import Ends
from proofs_checks.claims.coreset._worst import worst_case
from proofs_checks.inputs.matrix import Matrix
from proofs_checks.report.model import ClaimResult
from proofs_checks.runs.coreset import CORESET

_LONG_ROWS = 2000
# Rounding the entries of Q moves yᵀQy by about 2⁻⁵³ times the square of this condition number.
_ELLIPSOID_CONDITION = 1e4


@dataclass(frozen=True)
class Failure:
    """One kind of failure. `name` is the fault or the claim's id."""

    name: str
    first: Trial
    shrunk: Trial | None
    # The battery's matrices on which it occurs.
    cases: list[Case]


@dataclass(frozen=True)
class Judgement:
    """`trial` is the first that failed, or else the last. `claims` speak for all that passed."""

    trial: Trial
    claims: list[ClaimResult]
    failures: list[Failure]
    # What a baseline holds, by names such as "size" or "distortion on heavy tails, 24 rows".
    measures: dict[str, Ends] = field(default_factory=dict)
    # For a battery: which one, how many matrices passed and ran, and those that were too slow.
    battery: str | None = None
    passed: int = 0
    tried: int = 0
    skipped: tuple[str, ...] = ()
    stopped: bool = False


def of_trial(trial: Trial, kind: Kind, caller: Caller | None, settings: Settings) -> Judgement:
    """Without a `caller`, as for a saved output, nothing can be shrunk."""
    seen = {signature: (trial, list[Case]()) for signature in trial.signatures}
    failures = _failures(seen, kind, caller, settings)
    return Judgement(trial, trial.claims, failures, _measures(trial, kind, settings))


def on_battery(
    kind: Kind, caller: Caller, settings: Settings, announce: Callable[[str], None] = lambda _: None
) -> Judgement:
    level = settings.battery or kind.battery
    if "coreset.sandwich" in (claim.id for claim in kind.claims):
        # The bound on Δ* follows from the sandwich, and its value costs linear programs.
        kind = replace(kind, claims=[c for c in kind.claims if c.id != "coreset.distortion"])
    # At rank 0 the bounds on the size are 0, and to keep one zero row is no fault.
    unsized = replace(kind, claims=[c for c in kind.claims if not c.id.endswith(".size")])
    closest: dict[str, tuple[ClaimResult, str]] = {}
    seen: dict[Signature, tuple[Trial, list[Case]]] = {}
    measures: dict[str, Ends] = {}
    passed, tried, skipped, seconds_a_row, stopped = 0, 0, [], 0.0, False
    for case in _cases(level, kind, settings):
        announce(case.name)
        if len(case.rows) > _LONG_ROWS and 4 * seconds_a_row * len(case.rows) > settings.timeout:
            skipped.append(case.name)
            continue
        run = settings.run_on(replace(Matrix.of(case.rows, case.name), numbers="from the battery"))
        try:
            asked = kind if case.rows.any() else unsized
            trial = try_on(run, asked, caller, settings.dtype, settings.assumed)
        except DoesNotFit:
            continue
        passed, tried = passed + (not trial.failure), tried + 1
        seconds_a_row = trial.reply.seconds / len(case.rows) or seconds_a_row
        for signature in trial.signatures:
            seen.setdefault(signature, (trial, []))[1].append(case)
        # After a hang, each further matrix could cost the whole time limit.
        if stopped := trial.failure == "timed-out" or bool(seen and settings.fail_fast):
            break
        measures |= {f"{k} on {case.name}": x for k, x in _measures(trial, kind, settings).items()}
        for result in trial.claims:
            named = result, case.name
            closest[result.id] = max(closest.get(result.id, named), named, key=_closeness)
    announce("shrinking")
    if failures := _failures(seen, kind, caller, settings):
        trial, claims = failures[0].first, failures[0].first.claims
    else:
        claims = [_over_battery(result, name) for result, name in closest.values()]
    counts = passed, tried, tuple(skipped), stopped
    return Judgement(trial, claims, failures, measures, level, *counts)


def _cases(level: str, kind: Kind, settings: Settings) -> Iterator[Case]:
    for case in cases_of(level, settings.parameters.seed):
        rows = conforming(Block(case.rows), settings.assumed, kind.reading)
        if rows is None:
            continue
        rounded = kind.form == "ellipsoid" and settings.dtype != "fraction" and not case.hard
        if not (rounded and _condition(rows.values) > _ELLIPSOID_CONDITION):
            yield replace(case, rows=rows.values)


def _condition(rows: Floats) -> float:
    """Of the independent columns, each scaled to a largest entry of 1."""
    span = Span(rows.shape[1])
    span.extend(Block(rows))
    columns = rows[:, span.pivots]
    return float(np.linalg.cond(columns / np.abs(columns).max(axis=0))) if span.rank else 1.0


def _failures(
    seen: dict[Signature, tuple[Trial, list[Case]]],
    kind: Kind,
    caller: Caller | None,
    settings: Settings,
) -> list[Failure]:
    firsts = [(signature, trial) for signature, (trial, _) in seen.items()]
    shrunk = all_shrunk(firsts, kind, caller, settings) if caller else iter(())
    return [Failure(key[0], trial, next(shrunk, None), seen[key][1]) for key, trial in firsts]


def _measures(trial: Trial, kind: Kind, settings: Settings) -> dict[str, Ends]:
    if not settings.measures or "slack" not in kind.terms or trial.failure:
        return {}
    size = mpq(size_of(trial.run.output(kind.algorithm)))
    distortion = worst_case(trial.run).ends if kind.algorithm is CORESET else None
    return {"size": (size, size)} | ({"distortion": distortion} if distortion else {})


def _closeness(named: tuple[ClaimResult, str]) -> tuple[bool, Any]:
    result = named[0]
    return result.verdict == Verdict.UNDECIDED, (result.bound and result.ratio) or 0


def _over_battery(result: ClaimResult, name: str) -> ClaimResult:
    """Proved on each matrix is only tested as a statement about the function."""
    finding = replace(result.finding, verdict=Verdict.TESTED, note=f"nearest its bound on: {name}")
    if result.verdict == Verdict.UNDECIDED:
        finding = replace(result.finding, note=f"{name}: {result.note}")
    return ClaimResult(result.claim, finding)
