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
    accuracy: str | None = None
    candidate_dtype: str | None = None
    candidate_timeout: float | None = None
    battery: str | None = None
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
        given = {name: value for name, value in self.given.items() if name != "witness"}
        return [flag_of(name) + ("" if x is True else f"={x}") for name, x in given.items()]


def _flags(**described: tuple[str, str]) -> dict[str, Any]:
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
    accuracy=("NUMBER", "Relative error of scores or weights (default 1e-6)."),
    candidate_dtype=("TYPE", "float64 (the default), float32, int64 or fraction."),
    candidate_timeout=("SECONDS", "The time limit of one call (default 60)."),
    battery=("LEVEL", "realistic (advised for float code), moderate or full."),
    witness=("FILE", "Save the shrunk failure as CSV."),
)

_EITHER = ("candidate", "candidate_output")
# A flag, and those of which it needs one.
_NEEDS = {
    "accuracy": _EITHER,
    "candidate_output": ("source",),
    **dict.fromkeys(("candidate_dtype", "candidate_timeout", "battery", "witness"), ("candidate",)),
}
_EXCLUDES = {
    "candidate": ("candidate_output", "everything", "workers", "scheduler"),
    "candidate_output": ("everything", "workers", "scheduler"),
    "battery": ("source",),
}


def check_candidate_flags(given: dict[str, Any], spelled: Callable[[str], str]) -> None:
    """`given` has every argument of the command that was given, by the name of its field."""
    for name in given:
        if name in _NEEDS and not given.keys() & _NEEDS[name]:
            raise InputError(f"{spelled(name)} needs {' or '.join(map(spelled, _NEEDS[name]))}")
    for name in given:
        for other in filter(given.__contains__, _EXCLUDES.get(name, ())):
            raise InputError(f"{spelled(name)} does not go with {spelled(other)}")
    if "certificate" in given and given.keys() & _EITHER:
        groups = {name.partition(".")[0] for name in given.get("claim", [])}
        if "source" not in given or groups - {"coreset"}:
            raise InputError("--certificate can certify a candidate's coreset of an INPUT only")
