"""A candidate's failure, on the simplest matrix that can be found."""

import time
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace

from gmpy2 import mpq

from exact.core.block import Block
from proofs_checks.candidates.calling import Caller
from proofs_checks.candidates.kinds import Kind
from proofs_checks.candidates.settings import Settings
from proofs_checks.candidates.trial import DoesNotFit, Signature, Trial, try_on
from proofs_checks.hunt.shrink import shrink
from proofs_checks.inputs.matrix import Matrix
from proofs_checks.runs.regression import arranged
from proofs_checks.runs.run import Run
from proofs_checks.stored.rows import Rows

_SECONDS = 15
_MOST_ENTRIES = 1_000_000
# The work allowed, in entries judged. A call costs about as much as `_CALL` entries.
_WORK, _CALL = 500_000, 500


class _Spent(Exception):
    """The work or the time allowed is used up."""


def all_shrunk(
    failures: list[tuple[Signature, Trial]], kind: Kind, caller: Caller, settings: Settings
) -> Iterator[Trial | None]:
    """Each failure gets an equal share of the time that is left."""
    seconds = _SECONDS if settings.shrink_seconds is None else settings.shrink_seconds
    end = time.monotonic() + seconds
    for done, (signature, trial) in enumerate(failures):
        share = (end - time.monotonic()) / (len(failures) - done)
        yield _shrunk(signature, trial, kind, caller, settings, share) if share > 0 else None


def _shrunk(
    signature: Signature,
    failed: Trial,
    kind: Kind,
    caller: Caller,
    settings: Settings,
    seconds: float,
) -> Trial | None:
    """None if it is huge, or hung: each try would then take the whole time limit."""
    run, best, work, end = failed.run, failed, 0, time.monotonic() + seconds
    name, parameters = signature[0], replace(run.parameters, response=None)
    if name == "timed-out" or run.matrix.rows * run.matrix.columns > _MOST_ENTRIES:
        return None
    kind = replace(kind, claims=[claim for claim in kind.claims if claim.id == name])
    # With b last, no column that is dropped changes what --response means.
    start = arranged(run) if kind.form == "fit" else run.matrix
    rows = start.fractions()

    def still_fails(rows: Rows) -> bool:
        nonlocal best, work
        if work > _WORK or (left := end - time.monotonic()) <= 0:
            raise _Spent
        # On a zero matrix nearly any size fails, which would hide the real fault.
        if not any(map(any, rows)):
            return False
        block = Block.of_fractions(rows, len(rows[0]))
        smaller = Run(Matrix.holding(block, "the shrunk witness"), parameters, run.limits)
        try:
            trial = try_on(smaller, kind, caller, settings.dtype, settings.assumed, left)
        except DoesNotFit:
            return False
        work += _CALL + block.values.size + (trial.failure == "crashed") * _WORK // 8
        if same := signature in trial.signatures:
            best = trial
        return same

    witnesses = (each.witness for each in failed.claims if each.id == name)
    blamed = next(witnesses, {}).get("row")
    with suppress(_Spent):
        if blamed is not None and len(rows) > 100:
            rows = next(filter(still_fails, _isolating(rows, blamed)), rows)
        # A size fails only on many rows, and one column needs the fewest.
        if name.endswith(".size") and still_fails(narrow := [row[:1] for row in rows]):
            rows = narrow
        shrink(rows, still_fails, seconds=end - time.monotonic())
    return best


def _isolating(rows: Rows, blamed: int) -> Iterator[Rows]:
    """A fault at some row number survives no deletion above it, so those rows become zeros."""
    one, two, nothing = [mpq(1)], [mpq(2)], [mpq(0)] * len(rows[0])
    # The blamed row outside the span, then inside it with a high score, then as it is.
    for after in (0, len(rows) - blamed - 1):
        for first, row in (([mpq(0)], one), (one, two), (nothing, rows[blamed])):
            zero = [mpq(0)] * len(row)
            yield [*[first, *[zero] * blamed][:blamed], row, *[zero] * after]
    yield rows[: blamed + 1]
