"""A candidate's failure, on the simplest matrix that can be found."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace

from gmpy2 import mpq

from exact.core.block import Block
from proofs_checks.candidates.calling import Caller
from proofs_checks.candidates.kinds import Kind
from proofs_checks.candidates.trial import DoesNotFit, Trial, try_on
from proofs_checks.hunt.shrink import shrink
from proofs_checks.inputs.matrix import Matrix
from proofs_checks.runs.run import Run
from proofs_checks.stored.rows import Rows

_SECONDS = 15
_MOST_ENTRIES = 1_000_000
# The work allowed, in entries judged. A call costs about as much as `_CALL` entries.
_WORK, _CALL = 500_000, 500


class _Spent(Exception):
    """The work allowed is done."""


def shrunk(failed: Trial, kind: Kind, caller: Caller, dtype: str) -> Trial | None:
    """None if it did not fail, is huge, or hung: each try would then take the whole time limit."""
    run, best, work = failed.run, failed, 0
    if failed.failure in ("", "timed-out") or run.matrix.rows * run.matrix.columns > _MOST_ENTRIES:
        return None
    kind = replace(kind, claims=[claim for claim in kind.claims if claim.id == failed.failure])
    rows = [row for block in run.matrix for row in block.fractions()]

    def still_fails(rows: Rows) -> bool:
        nonlocal best, work
        if work > _WORK:
            raise _Spent
        # On a zero matrix nearly any size fails, which would hide the real fault.
        if not any(map(any, rows)):
            return False
        block = Block.of_fractions(rows, len(rows[0]))
        matrix = Matrix.holding(block, "the shrunk witness")
        try:
            trial = try_on(Run(matrix, run.parameters, run.limits), kind, caller, dtype)
        except DoesNotFit:
            return False
        work += _CALL + block.values.size + (trial.failure == "crashed") * _WORK // 8
        if same := _signature(trial) == _signature(failed):
            best = trial
        return same

    blamed = next((c.witness["row"] for c in failed.claims if "row" in c.witness), None)
    with suppress(_Spent):
        if blamed is not None and len(rows) > 100:
            rows = next(filter(still_fails, _isolating(rows, blamed)), rows)
        # A size fails only on many rows, and one column needs the fewest.
        if failed.failure.endswith(".size") and still_fails(narrow := [row[:1] for row in rows]):
            rows = narrow
        shrink(rows, still_fails, seconds=_SECONDS)
    return best


def _isolating(rows: Rows, blamed: int) -> Iterator[Rows]:
    """A fault at some row number survives no deletion above it, so those rows become zeros."""
    for row in ([mpq(1)], rows[blamed]):
        zero = [mpq(0)] * len(row)
        yield [*[zero] * blamed, row]
        yield [*[zero] * blamed, row, *[zero] * (len(rows) - blamed - 1)]
    yield rows[: blamed + 1]


def _signature(trial: Trial) -> list[str]:
    """The failure and its first words, so that shrinking does not slip to another fault."""
    return [trial.failure, *(x for x in trial.reply.message.split()[:2] if not x[0].isdigit())]
