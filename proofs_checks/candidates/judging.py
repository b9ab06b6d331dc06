"""A candidate from end to end: on an input or on the battery, with the first failure shrunk."""

from collections.abc import Callable
from dataclasses import dataclass, field, replace
from typing import Any

from gmpy2 import mpq

from exact.core.scalars import rational
from proofs_checks.base.errors import InputError
from proofs_checks.base.parameters import Limits, Parameters
from proofs_checks.candidates.battery import LEVELS, cases_of
from proofs_checks.candidates.calling import Caller
from proofs_checks.candidates.kinds import Kind
from proofs_checks.candidates.shrinking import shrunk
from proofs_checks.candidates.trial import DTYPES, DoesNotFit, Trial, try_on
from proofs_checks.claims.common.finding import Verdict
from proofs_checks.inputs.matrix import Matrix
from proofs_checks.report.model import ClaimResult
from proofs_checks.runs.run import Run

_LONG_ROWS = 2000


@dataclass(frozen=True, kw_only=True)
class Settings:
    """Each field is a flag: --accuracy, --candidate-dtype, --candidate-timeout and --battery."""

    accuracy: Any = "1e-6"
    dtype: str = "float64"
    timeout: float = 60.0
    battery: str | None = None
    parameters: Parameters = field(default_factory=Parameters)
    limits: Limits = field(default_factory=Limits)

    def __post_init__(self) -> None:
        if self.dtype not in DTYPES:
            raise InputError(f"--candidate-dtype takes {', '.join(DTYPES)}, not {self.dtype}")
        if self.battery not in (None, *LEVELS):
            raise InputError(f"--battery takes {', '.join(LEVELS)}, not {self.battery}")
        if not self.timeout > 0:
            raise InputError(f"--candidate-timeout takes seconds above 0, not {self.timeout}")

    @property
    def exact_accuracy(self) -> mpq:
        try:
            if (value := rational(self.accuracy)) >= 0:
                return value
        except ValueError:
            pass
        raise InputError(f"--accuracy takes a number from 0 up, not {self.accuracy}")

    def run_on(self, matrix: Matrix) -> Run:
        return Run(matrix, self.parameters, self.limits)


@dataclass(frozen=True)
class Judgement:
    """`trial` is the one that failed, or else the last. `claims` speak for all that were run."""

    trial: Trial
    claims: list[ClaimResult]
    shrunk: Trial | None = None
    # For the battery: which one, how many matrices passed, and those that were left out.
    battery: str | None = None
    passed: int = 0
    skipped: tuple[str, ...] = ()
    hard: bool = False


def on_input(matrix: Matrix, kind: Kind, caller: Caller, settings: Settings) -> Judgement:
    trial = try_on(settings.run_on(matrix), kind, caller, settings.dtype)
    return Judgement(trial, trial.claims, shrunk(trial, kind, caller, settings.dtype))


def on_battery(
    kind: Kind, caller: Caller, settings: Settings, announce: Callable[[str], None] = lambda _: None
) -> Judgement:
    level = settings.battery or ("moderate" if kind.approximate else "full")
    if "coreset.sandwich" in (claim.id for claim in kind.claims):
        # The bound on Δ* follows from the sandwich, and its value costs linear programs.
        kind = replace(kind, claims=[c for c in kind.claims if c.id != "coreset.distortion"])
    closest: dict[str, tuple[ClaimResult, str]] = {}
    passed, skipped, seconds_a_row = 0, [], 0.0
    for case in cases_of(level, settings.parameters.seed):
        announce(case.name)
        if len(case.rows) > _LONG_ROWS and 4 * seconds_a_row * len(case.rows) > settings.timeout:
            skipped.append(case.name)
            continue
        matrix = replace(Matrix.of(case.rows, case.name), numbers="from the battery")
        # At rank 0 the bounds on the size are 0, and to keep one zero row is no fault.
        unsized = replace(kind, claims=[c for c in kind.claims if not c.id.endswith(".size")])
        asked = kind if case.rows.any() else unsized
        try:
            trial = try_on(settings.run_on(matrix), asked, caller, settings.dtype)
        except DoesNotFit:
            continue
        if trial.failure:
            small = shrunk(trial, kind, caller, settings.dtype)
            return Judgement(trial, trial.claims, small, level, passed, tuple(skipped), case.hard)
        passed, seconds_a_row = passed + 1, trial.reply.seconds / len(case.rows)
        for result in trial.claims:
            named = result, case.name
            closest[result.id] = max(closest.get(result.id, named), named, key=_closeness)
    claims = [_over_battery(result, name) for result, name in closest.values()]
    return Judgement(trial, claims, None, level, passed, tuple(skipped))


def _closeness(named: tuple[ClaimResult, str]) -> tuple[bool, Any]:
    result = named[0]
    return result.verdict == Verdict.UNDECIDED, (result.bound and result.ratio) or 0


def _over_battery(result: ClaimResult, name: str) -> ClaimResult:
    """Proved on each matrix is only tested as a statement about the function."""
    finding = replace(result.finding, verdict=Verdict.TESTED, note=f"nearest its bound on: {name}")
    if result.verdict == Verdict.UNDECIDED:
        finding = replace(result.finding, note=f"{name}: {result.note}")
    return ClaimResult(result.claim, finding)
