"""The arguments of `twinbound check`, and which of them go together."""

import os
import shlex
from dataclasses import dataclass

from proofs_checks.base.errors import InputError
from proofs_checks.base.parameters import Limits, Parameters, flag_of
from proofs_checks.inputs.options import ReadOptions
from proofs_checks.stored.replay import parameter_flags

DEFAULT_INPUT = "random"
_CANDIDATES = ("candidate", "candidate_output")
# A flag, and those of which it needs one.
_NEEDS = {
    "update_baseline": ("baseline",),
    "accuracy": _CANDIDATES,
    "candidate_output": ("source",),
    **dict.fromkeys(("candidate_dtype", "candidate_timeout", "battery", "witness"), ("candidate",)),
}
_EXCLUDES = {
    "candidate": ("candidate_output", "everything", "workers", "scheduler"),
    "candidate_output": ("everything", "workers", "scheduler"),
    "battery": ("source",),
}
_JUDGING = (*_CANDIDATES, "accuracy", "candidate_dtype", "candidate_timeout", "battery")
_WRITTEN = ("html", "latex", "certificate", "baseline", "witness")


@dataclass(frozen=True)
class Request:
    """The arguments of the command."""

    source: str | None
    claim: list[str] | None
    everything: bool
    as_json: bool
    strict: bool
    html: str | None
    latex: str | None
    certificate: str | None
    baseline: str | None
    update_baseline: bool
    candidate: str | None
    candidate_output: str | None
    accuracy: str | None
    candidate_dtype: str | None
    candidate_timeout: float | None
    battery: str | None
    witness: str | None
    workers: int | None
    scheduler: str | None
    parameters: Parameters
    limits: Limits
    read: ReadOptions

    def has(self, name: str) -> bool:
        return getattr(self, name) is not None and getattr(self, name) is not False

    @property
    def has_candidate(self) -> bool:
        return any(map(self.has, _CANDIDATES))


def check_flags(request: Request) -> None:
    def spelled(name: str) -> str:
        return {"source": "an INPUT", "everything": "--all"}.get(name) or flag_of(name)

    for name in filter(request.has, _NEEDS):
        if not any(map(request.has, _NEEDS[name])):
            raise InputError(f"{spelled(name)} needs {' or '.join(map(spelled, _NEEDS[name]))}")
    for name in filter(request.has, _EXCLUDES):
        for other in filter(request.has, _EXCLUDES[name]):
            raise InputError(f"{spelled(name)} does not go with {spelled(other)}")
    if request.has("certificate") and request.has_candidate:
        groups = {name.partition(".")[0] for name in request.claim or []}
        if request.source is None or groups - {"coreset"}:
            raise InputError("--certificate can certify a candidate's coreset of an INPUT only")
    used: dict[str, str] = {}
    for name in filter(request.has, ("source", "candidate_output", *_WRITTEN)):
        path = getattr(request, name)
        if (other := used.setdefault(os.path.realpath(path), name)) != name and name in _WRITTEN:
            raise InputError(f"{path}: given both as {spelled(other)} and as {spelled(name)}")


def command_line(request: Request) -> str:
    """The line that gives the same report, without the flags that only write files."""
    source = request.source or (None if request.has_candidate else DEFAULT_INPUT)
    words = [source] if source else []
    words += [f"{flag_of(name)}={getattr(request, name)}" for name in filter(request.has, _JUDGING)]
    words += ["--all"] * request.everything + [f"--claim={name}" for name in request.claim or []]
    # The shards depend on the matrix alone, so any cluster gives the same.
    words += ["--workers=1"] * (request.has("workers") or request.has("scheduler"))
    for settings in (request.read, request.parameters, request.limits):
        words += parameter_flags(settings)
    return shlex.join(["twinbound", "check", *words])
