"""One candidate on one matrix: the array that it gets, and the verdicts on what it returns."""

from dataclasses import dataclass, field, replace
from fractions import Fraction
from typing import Any

import numpy as np

from exact.core.block import Array
from exact.core.rows import whole
from proofs_checks.base.errors import InputError
from proofs_checks.candidates.calling import BadShape, Caller, Reply
from proofs_checks.candidates.kinds import Kind
from proofs_checks.claims.common.finding import Verdict
from proofs_checks.inputs.matrix import Matrix
from proofs_checks.report.model import ClaimResult
from proofs_checks.runs.run import Run

DTYPES = ("float64", "float32", "int64", "fraction")
ROUNDED = "rounded to {} for the candidate, and judged as rounded"


class DoesNotFit(InputError):
    """The type that the candidate takes cannot hold the matrix."""


@dataclass(frozen=True)
class Trial:
    """`run` is on the values that the candidate got, with its output in place of ours."""

    run: Run
    reply: Reply
    claims: list[ClaimResult] = field(default_factory=list)

    @property
    def failure(self) -> str:
        """The candidate's fault, or the first violated claim's id, or nothing."""
        broken = (result.id for result in self.claims if result.verdict == Verdict.VIOLATED)
        return self.reply.fault or next(broken, "")


def try_on(run: Run, kind: Kind, caller: Caller, dtype: str) -> Trial:
    array, matrix = _as_array(run.matrix, dtype)
    run = Run(matrix, run.parameters, run.limits)
    return judged(run, kind, caller(array, kind.parameters(run) | {"seed": run.parameters.seed}))


def judged(run: Run, kind: Kind, reply: Reply) -> Trial:
    if reply.fault:
        return Trial(run, reply)
    try:
        run = run.replacing({kind.algorithm: kind.interpret(reply.value, run.matrix.rows)})
    except BadShape as error:
        return Trial(run, replace(reply, fault="bad-shape", message=str(error)))
    return Trial(run, reply, [ClaimResult(claim, claim.decide(run)) for claim in kind.claims])


def _as_array(matrix: Matrix, dtype: str) -> tuple[Array, Matrix]:
    """The array, and the matrix of exactly its values."""
    advice = "--candidate-dtype fraction passes any number exactly"
    rows: Any = whole(matrix)
    if dtype == "fraction":
        rows = rows.integral()
        exact = [[Fraction(x, rows.denominator) for x in row] for row in rows.values.tolist()]
        return np.array(exact, object), matrix
    if dtype == "int64":
        rows = rows.reduced()
        if rows.denominator != 1 or rows.holds_objects:
            raise DoesNotFit(f"{matrix.name}: not every entry fits int64; {advice}")
        return np.ascontiguousarray(rows.values), matrix
    with np.errstate(over="ignore", under="ignore"):
        array = np.ascontiguousarray(np.concatenate(list(matrix.floats())), dtype)
    if not np.isfinite(array).all():
        raise DoesNotFit(f"{matrix.name}: an entry is past the range of {dtype}; {advice}")
    given = whole(array.astype(np.float64))
    if (given - rows).nonzero_rows().any():
        notes = (*matrix.notes, ROUNDED.format(dtype))
        matrix = replace(matrix, read=lambda: [given], notes=notes)
    return array, matrix
