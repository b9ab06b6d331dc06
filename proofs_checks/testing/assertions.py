"""A failure gives the claim, its value, bound and witness, and the line that replays it."""

import os
import shlex
import tempfile
import warnings
from collections.abc import Callable, Iterable
from contextlib import ExitStack
from functools import partial
from pathlib import Path
from typing import Any

from proofs_checks.base.keywords import check_keywords
from proofs_checks.base.parameters import Limits, Parameters
from proofs_checks.base.user_code import name_of
from proofs_checks.candidates.calling import Caller, call
from proofs_checks.candidates.child import Child
from proofs_checks.candidates.outcome import judge
from proofs_checks.candidates.settings import Settings
from proofs_checks.checking.check import Names, check
from proofs_checks.inputs.loading import load
from proofs_checks.inputs.options import ReadOptions
from proofs_checks.report.model import Report
from proofs_checks.stored.replay import parameter_flags, piped
from proofs_checks.stored.row_hash import digest
from proofs_checks.stored.rows import write_csv

_PIPED_ENTRIES = 60


def assert_claims(A: Any, claims: Names = None, *, strict: bool = False, **options: Any) -> Report:
    """Fail a test where `twinbound check` would exit with 1.

    Every verdict is decided exactly. The error gives the report, and a command that replays it.

    Args:
        A: A matrix, a file, or the name of a built-in example.
        claims: Ids, groups, or conjectures of your own, as functions or as "FILE.py:FUNCTION".
            The default is the groups leverage and coreset.
        strict: Fail also if a claim is undecided, or if the twins decide differently.
        **options: Whatever else `proofs_checks.check` takes, such as `seed` or `eps`.

    Returns:
        The report, if nothing is violated.

    Example:
        >>> assert_claims([[2, 0], [0, 2], [1, 1]], "coreset.sandwich").claims
        [<coreset.sandwich: proved>]
    """
    __tracebackhide__ = True
    check_keywords(options, assert_claims, check, Parameters, limits=Limits, read=ReadOptions)
    given = _listed(claims)
    report = check(A, given, **options)
    if report.strictly_ok if strict else report.ok:
        return report
    run, names = report._run, [x if isinstance(x, str) else name_of(x) for x in given]
    flags = [word for name in names for word in ("--claim", name)] + ["--strict"] * strict
    flags += parameter_flags(run.parameters) + parameter_flags(run.limits)
    if isinstance(A, str | os.PathLike) and "read" not in options:
        replay = shlex.join(["twinbound", "check", os.fspath(A), *flags])
    else:
        rows = run.matrix.fractions()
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
    max_size: int | None = None,
    max_distortion: Any = None,
    factor: Any = None,
    counts_own_row: bool = False,
    assume: str | Iterable[str] | None = None,
    fail_fast: bool = False,
    shrink_seconds: float | None = None,
    **parameters: Any,
) -> None:
    """Fail a test where `twinbound check --candidate` would: on `A`, or else on a battery.

    The function's output is judged in exact arithmetic, on the very values that it was given. The
    error shows each kind of failure as first seen and then shrunk, with a command that replays
    it. It warns if a claim is undecided, or if a long stream was left out as too slow.

    Args:
        function: Your code. A function runs in this process, with no time limit. The text
            "MODULE:FUNCTION" runs in a child process.
        claims: What it computes, such as "coreset" (the default) or "geometry.ellipsoid".
        A: A matrix, a file, or the name of a built-in example.
        accuracy: The relative error allowed in a score, a weight, a fit or a containment.
        dtype: The array's type: "float64", "float32", "int64" or "fraction".
        battery: Without `A`: "realistic" (advised for float code), "moderate" or "full".
        timeout: The seconds that one call in a child process may take.
        max_size: Your own limit on the rows kept, in place of the paper's bounds.
        max_distortion: Your own limit on a coreset's true distortion, in place of them too.
        factor: The factor allowed in each score or weight, a fit's residual, or an average axis.
        counts_own_row: The online scores count the row itself, as ℓ/(1 + ℓ).
        assume: Any of "full-rank", "no-zero-rows" and "tall". Only such matrices are made.
        fail_fast: Stop the battery at the first failure.
        shrink_seconds: The time for shrinking all failures; 15 by default.
        **parameters: The algorithm's parameters: `seed`, `p`, `eps`, `ridge` or `response`.

    Returns:
        None. A failure raises `AssertionError`.

    Example:
        >>> square = [[1, 1], [0, 1], [1, -1], [1, 0]]
        >>> assert_candidate(lambda A: [0, 2], "coreset", square, max_size=2, max_distortion=1)
    """
    __tracebackhide__ = True
    check_keywords(parameters, assert_candidate, Parameters)
    settings = Settings(
        accuracy=accuracy,
        dtype=dtype,
        timeout=timeout,
        battery=battery,
        max_size=max_size,
        max_distortion=max_distortion,
        factor=factor,
        counts_own_row=counts_own_row,
        assume=assume if isinstance(assume, str | None) else list(assume),
        fail_fast=fail_fast,
        shrink_seconds=shrink_seconds,
        parameters=Parameters(**parameters),
    )
    with ExitStack() as stack:
        caller: Caller
        if isinstance(function, str):
            name, caller = function, stack.enter_context(Child(function, timeout))
        else:
            name, caller = name_of(function), partial(call, function)
        outcome = judge(name, caller, _listed(claims), None if A is None else load(A), settings)
    if not outcome.ok:
        raise AssertionError(outcome.text().plain)
    if not outcome.strictly_ok:
        warnings.warn(f"not everything was decided:\n{outcome.text().plain}", stacklevel=2)


def _listed(claims: Names) -> list[Any]:
    return [claims] if isinstance(claims, str) or callable(claims) else list(claims or ())
