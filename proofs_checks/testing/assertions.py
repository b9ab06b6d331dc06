"""A failure gives the claim, its value, bound and witness, and the line that replays it."""

import inspect
import os
import shlex
import tempfile
import warnings
from collections.abc import Callable, Iterable
from contextlib import ExitStack
from functools import partial
from pathlib import Path
from typing import Any

from proofs_checks.base.parameters import Parameters
from proofs_checks.candidates.calling import Caller, call
from proofs_checks.candidates.child import Child
from proofs_checks.candidates.judging import Settings
from proofs_checks.candidates.outcome import judge
from proofs_checks.checking.check import check
from proofs_checks.inputs.loading import load
from proofs_checks.report.model import Report
from proofs_checks.stored.replay import parameter_flags, piped
from proofs_checks.stored.row_hash import digest
from proofs_checks.stored.rows import write_csv

_PIPED_ENTRIES = 60


def assert_claims(
    A: Any, claims: str | Iterable[str] | None = None, *, strict: bool = False, **options: Any
) -> Report:
    """Fails where `twinbound check` would exit with 1. Takes what `proofs_checks.check` takes."""
    __tracebackhide__ = True
    names = _listed(claims)
    report = check(A, names, **options)
    if report.strictly_ok if strict else report.ok:
        return report
    run = report._run
    flags = [word for name in names for word in ("--claim", name)] + ["--strict"] * strict
    flags += parameter_flags(run.parameters) + parameter_flags(run.limits)
    if isinstance(A, str | os.PathLike) and "read" not in options:
        replay = shlex.join(["twinbound", "check", os.fspath(A), *flags])
    else:
        rows = [row for block in run.matrix for row in block.fractions()]
        if run.matrix.rows * run.matrix.columns <= _PIPED_ENTRIES:
            replay = piped(rows, flags)
        else:
            path = Path(tempfile.gettempdir()) / f"twinbound-{digest(run.matrix)[:12]}.csv"
            write_csv(path, rows)
            replay = shlex.join(["twinbound", "check", str(path), *flags])
    raise AssertionError(f"{report!r}\nReplay it with:\n  {replay}")


def assert_candidate(
    function: Callable[..., Any] | str,
    claims: str | Iterable[str] | None = None,
    A: Any = None,
    *,
    accuracy: Any = Settings.accuracy,
    dtype: str = Settings.dtype,
    battery: str | None = None,
    timeout: float = Settings.timeout,
    **parameters: Any,
) -> None:
    """Fails where `twinbound check --candidate` would: on `A`, or else on the battery.

    A function runs in this process, with no time limit. "MODULE:FUNCTION" runs in a child.
    It warns if a claim is undecided, or a long stream was left out as too slow for `timeout`.
    """
    __tracebackhide__ = True
    settings = Settings(
        accuracy=accuracy,
        dtype=dtype,
        timeout=timeout,
        battery=battery,
        parameters=Parameters(**parameters),
    )
    with ExitStack() as stack:
        caller: Caller
        if isinstance(function, str):
            name, caller = function, stack.enter_context(Child(function, timeout))
        else:
            name, caller = _name_of(function), partial(call, function)
        outcome = judge(name, caller, _listed(claims), None if A is None else load(A), settings)
    if not outcome.ok:
        raise AssertionError(outcome.text().plain)
    if not outcome.strictly_ok:
        warnings.warn(f"not everything was decided:\n{outcome.text().plain}", stacklevel=2)


def _listed(claims: str | Iterable[str] | None) -> list[str]:
    return [claims] if isinstance(claims, str) else list(claims or ())


def _name_of(function: Callable[..., Any]) -> str:
    """How the command would find it. A lambda or a nested function has no such name."""
    name = getattr(function, "__qualname__", "<>")
    if "<" in name or not inspect.isfunction(function):
        return "MODULE:FUNCTION"
    module = inspect.getmodule(function)
    path = getattr(module, "__file__", None)
    in_package = path is None or Path(path).with_name("__init__.py").exists()
    return f"{function.__module__ if in_package else os.path.relpath(str(path))}:{name}"
