"""What the kernel establishes about Δ*, with the exact twin's answer as a hint."""

from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from gmpy2 import mpq

from exact.core.block import Block
from exact.core.programs.hints import hints_of
from exact.core.result import scientific
from exact.worst_direction import Distortion
from proofs_checks.claims.common.cover import bad_indices
from proofs_checks.claims.common.finding import Finding, violated, wrong_output
from proofs_checks.claims.common.hints import Weights
from proofs_checks.claims.common.reals import Ends
from proofs_checks.claims.common.streams import as_block, as_exact, rows_at, stream
from proofs_checks.claims.common.survey import survey
from proofs_checks.claims.common.witnesses import separating
from proofs_checks.claims.coreset._kept import kept_rows, kept_survey
from proofs_checks.kernel.cover import Ceiling, Form
from proofs_checks.kernel.matrices import Exact
from proofs_checks.kernel.survey import without
from proofs_checks.runs.coreset import CORESET, DISTORTION
from proofs_checks.runs.run import Part, Run, fact


@dataclass(frozen=True)
class Worst:
    """`ends` enclose a finite Δ*, and `witness` attains the lower. `fault` is an output's."""

    ends: Ends | None
    witness: dict[str, Any]
    fault: Finding | None = None

    @property
    def value(self) -> mpq | None:
        return self.ends[0] if self.ends and self.ends[0] == self.ends[1] else None


@fact
def worst_case(run: Run) -> Worst:
    indices, facts = tuple(run.output(CORESET).indices), survey(run)
    if fault := bad_indices(list(indices), run.matrix.rows):
        return Worst(None, {}, fault)
    if facts.rank == 0:
        return Worst((mpq(1), mpq(1)), {})
    kept, span = kept_rows(run, indices), kept_survey(run, indices).span
    if span.rank < facts.rank:
        position = int(span.outside(facts.span.rows)[0])
        row, direction = facts.span.rows[[position]], separating(span, facts.span.rows[[position]])
        witness = {"row": facts.basis_indices[position], "direction": direction.T.fractions()[0]}
        said = f"Row {witness['row']} lies outside the span of the kept rows, so Δ* is infinite."
        heights = dict(
            zip(("row_height", "kept_height"), attained(kept, row, direction), strict=True)
        )
        return Worst(None, witness, violated(wrong_output(said), **witness, **heights))

    reported = run.output(DISTORTION)
    found = _reported_side(run, kept, reported)
    lower = found.ends[0] if found.ends else mpq(1)
    target = lower if found.fault else mpq(reported.upper)
    programs = hints_of(reported, as_block(kept))
    hints = Weights(programs, kept, span.pivots, target, reported.value is not None)
    upper, suspect = mpq(1), None
    if len(indices) < run.matrix.rows:
        parts = run.each_part(
            _ceiling, kept_survey(run, indices).form, kept, indices, target, hints
        )
        upper, suspect = max(parts, key=lambda part: part[0])
    found = replace(found, ends=(lower, upper))
    if suspect is not None and (worse := _worse(run, kept, span.pivots, suspect)):
        share, witness = worse
        if share > target:
            given, real = scientific(target, 6), scientific(share, 6)
            said = f"Δ* was reported to be at most {given}, but row {suspect} attains {real}."
            fault = found.fault or violated(wrong_output(said), **witness, attained=share)
            return Worst((share, upper), witness, fault)
    return found


def _ceiling(
    part: Part, form: Form, kept: Exact, indices: tuple[int, ...], target: mpq, hints: Weights
) -> tuple[mpq, int | None]:
    ceiling = Ceiling(form, kept, target)
    ceiling.include(without(stream(part), indices), hints)
    return ceiling.bound, ceiling.row


def attained(kept: Exact, row: Exact, direction: Exact) -> tuple[mpq, mpq]:
    """The heights of a row and of the kept rows along a direction. Their ratio is at most Δ*."""
    return (row @ direction).largest(), (kept @ direction).largest()


def _reported_side(run: Run, kept: Exact, reported: Distortion) -> Worst:
    """The lower bound that the reported direction attains, if that is what was reported."""
    witness = {"row": reported.row, "direction": reported.direction}

    def wrong(said: str, **more: Any) -> Worst:
        return Worst(None, {}, violated(wrong_output(said), **witness, **more))

    if bad_indices([reported.row], run.matrix.rows) or len(reported.direction) != kept.width:
        return wrong("The worst row or its direction does not fit the matrix.")
    if not reported.spans or reported.lower is None or reported.upper is None:
        return wrong("Δ* was reported to be infinite, but the kept rows span the matrix.")
    direction = as_exact(Block.of_fractions([list(map(mpq, reported.direction))], kept.width))
    row, height = attained(kept, rows_at(run, [reported.row]), direction.T)
    if height == 0 or not 1 <= reported.lower == row / height <= reported.upper:
        said = "The reported direction does not attain the reported Δ*."
        return wrong(said, row_height=row, kept_height=height)
    if reported.value is not None and not reported.lower == reported.value == reported.upper:
        return wrong("The reported Δ* is not its own bounds.", value=reported.value)
    return Worst((row / height, row / height), witness)


def _worse(
    run: Run, kept: Exact, pivots: list[int], index: int
) -> tuple[mpq, dict[str, Any]] | None:
    """The share of that row along a direction that a float linear program suggests."""
    from scipy.optimize import linprog

    row = rows_at(run, [index])
    both = Exact.stack([row, kept]).columns(pivots).floats(np.zeros(len(pivots), np.int64))
    if not np.isfinite(both).all() or not (sizes := np.abs(both[1:]).max(axis=0)).all():
        return None
    sides = np.vstack([both[1:], -both[1:]]) / sizes
    solved = linprog(-both[0] / sizes, sides, np.ones(len(sides)), bounds=(None, None))
    guess = np.zeros((kept.width, 1))
    with np.errstate(all="ignore"):
        guess[pivots, 0] = np.nan_to_num(solved.x / sizes) if solved.success else 0
    direction = Exact.of(guess)
    top, height = attained(kept, row, direction)
    witness = {"row": index, "direction": direction.T.fractions()[0]}
    return (top / height, witness) if height else None
