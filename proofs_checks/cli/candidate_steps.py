"""Carries out `twinbound check` for a candidate, or for its saved output."""

from collections.abc import Callable
from typing import Any

from proofs_checks.candidates.child import Child
from proofs_checks.candidates.outcome import Outcome, judge, judge_saved
from proofs_checks.candidates.settings import Settings
from proofs_checks.cli.check_request import Request
from proofs_checks.inputs.loading import load

_NOT_SETTINGS = ("candidate", "candidate_output", "witness")


def judge_candidate(request: Request, announce: Callable[[str], None]) -> Outcome:
    flags, asked = request.theirs, request.claim or []
    given = {
        name.removeprefix("candidate_"): value
        for name, value in flags.given.items()
        if name not in _NOT_SETTINGS
    }
    given["measures"] = request.baseline is not None
    settings = Settings(**given, parameters=request.parameters, limits=request.limits)
    matrix: Any = None if request.source is None else load(request.source, request.read)
    if (path := flags.candidate_output) is not None:
        return judge_saved(path, request.read, asked, matrix, settings)
    name = str(flags.candidate)
    with Child(name, settings.timeout) as child:
        return judge(name, child, asked, matrix, settings, announce)
