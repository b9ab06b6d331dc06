"""The flags that judge a user's own code, and which flags they go with."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import typer

from proofs_checks.base.errors import InputError
from proofs_checks.base.parameters import flag_of


@dataclass(frozen=True, kw_only=True)
class CandidateFlags:
    """Each field is the flag of the same name, and None where it was not given."""

    candidate: str | None = None
    candidate_output: str | None = None
    max_size: int | None = None
    max_distortion: str | None = None
    accuracy: str | None = None
    factor: str | None = None
    counts_own_row: bool = False
    assume: str | None = None
    slack: str | None = None
    battery: str | None = None
    candidate_dtype: str | None = None
    candidate_timeout: float | None = None
    fail_fast: bool = False
    shrink_seconds: float | None = None
    witness: str | None = None

    @property
    def given(self) -> dict[str, Any]:
        return {name: x for name, x in vars(self).items() if x is not None and x is not False}

    @property
    def judges(self) -> bool:
        return any(name in self.given for name in _EITHER)

    @property
    def words(self) -> list[str]:
        """The flags that give the same report."""
        given = {name: x for name, x in self.given.items() if name not in ("witness", "slack")}
        return [flag_of(name) + ("" if x is True else f"={x}") for name, x in given.items()]


def _flags(**described: tuple[str | None, str]) -> dict[str, Any]:
    panel = "Judging your own code"
    return {
        name: typer.Option(
            flag_of(name), metavar=metavar, help=text, rich_help_panel=panel, show_default=False
        )
        for name, (metavar, text) in described.items()
    }


CANDIDATE_FLAGS = _flags(
    candidate=("MODULE:FUNCTION", "Judge this on INPUT, or else on a battery."),
    candidate_output=("FILE", "Judge a saved result."),
    max_size=("N", "Your own limit on the rows kept, in place of the paper's bounds."),
    max_distortion=("X", "Your own limit on the true distortion, in place of them too."),
    accuracy=("NUMBER", "The relative error allowed (default 1e-6)."),
    factor=("C", "Allow a factor C in each score or weight, a fit's residual, or an axis."),
    counts_own_row=(None, "The online scores count the row itself: ℓ/(1 + ℓ)."),
    assume=("LIST", "Try only such matrices: any of full-rank,no-zero-rows,tall."),
    slack=("NUMBER", "How far size and distortion may grow past --baseline (default 0.1)."),
    battery=("LEVEL", "realistic (advised for float code), moderate or full."),
    candidate_dtype=("TYPE", "float64 (the default), float32, int64 or fraction."),
    candidate_timeout=("SECONDS", "The time limit of one call (default 60)."),
    fail_fast=(None, "Stop the battery at the first failure."),
    shrink_seconds=("SECONDS", "The time for shrinking all failures (default 15)."),
    witness=("FILE", "Save the first failure, shrunk, as CSV."),
)

_EITHER = ("candidate", "candidate_output")
_CONTRACT = ("max_size", "max_distortion", "accuracy", "factor", "counts_own_row", "slack")
_CALLING = ("assume", "battery", "candidate_dtype", "candidate_timeout", "fail_fast")
# A flag, and those of which it needs one.
_NEEDS = [
    *((name, _EITHER) for name in _CONTRACT),
    *((name, ("candidate",)) for name in (*_CALLING, "shrink_seconds", "witness")),
    ("candidate_output", ("source",)),
    ("slack", ("baseline",)),
]
_EXCLUDES = {
    "candidate": ("candidate_output", "everything", "workers", "scheduler"),
    "candidate_output": ("everything", "workers", "scheduler"),
    "battery": ("source",),
    "fail_fast": ("source",),
    # A certificate is for the paper's bounds, which these two replace.
    "certificate": ("max_size", "max_distortion"),
}


def check_candidate_flags(given: dict[str, Any], spelled: Callable[[str], str]) -> None:
    """`given` has every argument of the command that was given, by the name of its field."""
    for name, needed in _NEEDS:
        if name in given and not given.keys() & needed:
            raise InputError(f"{spelled(name)} needs {' or '.join(map(spelled, needed))}")
    for name in given:
        for other in filter(given.__contains__, _EXCLUDES.get(name, ())):
            raise InputError(f"{spelled(name)} does not go with {spelled(other)}")
    if "certificate" in given and given.keys() & _EITHER:
        groups = {name.partition(".")[0] for name in given.get("claim", [])}
        if "source" not in given or groups - {"coreset"}:
            raise InputError("--certificate can certify a candidate's coreset of an INPUT only")
