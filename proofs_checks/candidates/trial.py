"""One candidate on one matrix: the array that it gets, and the verdicts on what it returns."""

import math
import re
from collections.abc import Collection
from dataclasses import dataclass, field, replace
from fractions import Fraction
from typing import Any

import numpy as np

from exact.core.block import Array
from exact.core.rows import whole
from proofs_checks.base.errors import InputError
from proofs_checks.candidates.assumptions import conforming
from proofs_checks.candidates.calling import BadShape, Caller, Question, Reply
from proofs_checks.candidates.kinds import Kind
from proofs_checks.claims.common.finding import Verdict
from proofs_checks.inputs.matrix import Matrix
from proofs_checks.report.model import ClaimResult
from proofs_checks.runs.regression import response_column
from proofs_checks.runs.run import Run

ROUNDED = "rounded to {} for the candidate, and judged as rounded"
# Claims whose failure adds nothing to that of another.
_FOLLOWS_FROM = {
    "coreset.distortion": {"coreset.sandwich", "coreset.size"},
    "leverage.sum": {"leverage.accuracy"},
    "leverage.offline-sum": {"leverage.offline-accuracy"},
}
# A kind of failure: the fault or the claim's id, and the words of its cause, without numbers.
Signature = tuple[str, str]


class DoesNotFit(InputError):
    """The candidate cannot take the matrix: its type cannot hold it, or it assumes otherwise."""


@dataclass(frozen=True)
class Trial:
    """`run` is on the values that the candidate got, with its output in place of ours."""

    run: Run
    reply: Reply
    claims: list[ClaimResult] = field(default_factory=list)

    @property
    def failure(self) -> str:
        """The candidate's fault, or the first violated claim's id, or nothing."""
        return next((name for name, _ in self.signatures), "")

    @property
    def signatures(self) -> list[Signature]:
        if self.reply.fault:
            return [(self.reply.fault, _cause(self.reply))]
        broken = {each.id: each.note for each in self.claims if each.verdict == Verdict.VIOLATED}
        own = (name for name in broken if not _FOLLOWS_FROM.get(name, set()) & broken.keys())
        return [(name, _words(broken[name])) for name in own]


def _cause(reply: Reply) -> str:
    """An exception's text changes with the input, and its type and its place do not."""
    if reply.fault != "raised":
        return _words(reply.message)
    return " ".join(re.findall(r"^raised \w+|\([^()]*, line \d+\)$", reply.message))


def _words(text: str) -> str:
    return " ".join(re.findall(r"\b[^\W\d]{2,}\b", text))


def try_on(
    run: Run,
    kind: Kind,
    caller: Caller,
    dtype: str,
    assumed: Collection[str] = (),
    seconds: float = math.inf,
) -> Trial:
    """`assumed` must hold of the matrix as the candidate gets it, which may be rounded."""
    array, matrix = _as_array(run.matrix, dtype)
    if assumed:
        allowed = conforming(whole(matrix), assumed, kind.reading)
        if allowed is None or allowed.values.shape != array.shape:
            raise DoesNotFit(f"{matrix.name} does not keep to --assume")
    run = Run(matrix, run.parameters, run.limits)
    arrays = _design_and_response(array, run) if kind.form == "fit" else (array,)
    offered = kind.parameters(run) | {"seed": run.parameters.seed}
    return judged(run, kind, caller(Question(arrays, offered, kind.form, seconds)))


def judged(run: Run, kind: Kind, reply: Reply) -> Trial:
    if reply.fault:
        return Trial(run, reply)
    try:
        run = run.replacing({kind.algorithm: kind.interpret(reply.value, run)})
    except BadShape as error:
        return Trial(run, replace(reply, fault="bad-shape", message=str(error)))
    return Trial(run, reply, [ClaimResult(claim, claim.decide(run)) for claim in kind.claims])


def _design_and_response(array: Array, run: Run) -> tuple[Array, Array]:
    """A lone column is b, and is fitted by a constant."""
    response = response_column(run)
    design = np.delete(array, response, axis=1) if array.shape[1] > 1 else array * 0 + 1
    return design, array[:, response]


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
