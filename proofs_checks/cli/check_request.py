"""The arguments of `twinbound check`, and which of them go together."""

import os
import shlex
from dataclasses import dataclass
from typing import Any

from proofs_checks.base.errors import InputError
from proofs_checks.base.parameters import Limits, Parameters, flag_of
from proofs_checks.checking.cluster.executor import check_cluster_flags
from proofs_checks.cli.candidate_flags import CandidateFlags, check_candidate_flags
from proofs_checks.inputs.options import ReadOptions
from proofs_checks.stored.replay import parameter_flags

DEFAULT_INPUT = "random"
# In the order in which they are written: the certificate takes longest.
_WRITTEN = ("witness", "latex", "baseline", "html", "certificate")


@dataclass(frozen=True)
class Request:
    """The arguments of the command."""

    source: str | None
    claim: list[str] | None
    everything: bool
    verbose: bool
    as_json: bool
    strict: bool
    time_limit: float | None
    html: str | None
    latex: str | None
    certificate: str | None
    baseline: str | None
    update_baseline: bool
    theirs: CandidateFlags
    workers: int | None
    scheduler: str | None
    sequential: bool
    parameters: Parameters
    limits: Limits
    read: ReadOptions

    @property
    def given(self) -> dict[str, Any]:
        """The arguments that were given, with the candidate's flags among them."""
        own = {name: x for name, x in vars(self).items() if x is not None and x is not False}
        return own | self.theirs.given

    @property
    def outputs(self) -> dict[str, str]:
        """The paths to write, by the name of their flag."""
        written = [name for name in _WRITTEN if name != "baseline" or self.update_baseline]
        return {name: self.given[name] for name in written if self.has(name)}

    def has(self, name: str) -> bool:
        return name in self.given


def check_flags(request: Request) -> None:
    def spelled(name: str) -> str:
        return {"source": "an INPUT", "everything": "--all"}.get(name) or flag_of(name)

    if request.update_baseline and request.baseline is None:
        raise InputError("--update-baseline needs --baseline")
    if request.time_limit is not None and not request.time_limit > 0:
        raise InputError(f"--time-limit takes seconds above 0, not {request.time_limit:g}")
    check_cluster_flags(request.workers, request.scheduler, request.sequential)
    check_candidate_flags(request.given, spelled)
    used: dict[str, str] = {}
    for name in filter(request.has, ("source", "candidate_output", *_WRITTEN)):
        path = request.given[name]
        if (other := used.setdefault(os.path.realpath(path), name)) != name and name in _WRITTEN:
            raise InputError(f"{path}: given both as {spelled(other)} and as {spelled(name)}")


def command_line(request: Request) -> str:
    """The line that gives the same report, without the flags that only write files."""
    source = request.source or (None if request.theirs.judges else DEFAULT_INPUT)
    words = [source] if source else []
    words += request.theirs.words
    words += ["--all"] * request.everything + [f"--claim={name}" for name in request.claim or []]
    # The shards depend on the matrix alone, so any cluster gives the same.
    words += ["--workers=1"] * (request.has("workers") or request.has("scheduler"))
    words += ["--sequential"] * request.sequential
    for settings in (request.read, request.parameters, request.limits):
        words += parameter_flags(settings)
    return shlex.join(["twinbound", "check", *words])
