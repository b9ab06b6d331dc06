"""The kernel's answer to whether a quadratic form covers every row, as a claim's inequality."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from numbers import Integral
from typing import Any

from gmpy2 import mpq

from exact.core.gram import Gram
from exact.core.result import scientific
from proofs_checks.claims.common.finding import Finding, Inequality, violated, wrong_output
from proofs_checks.claims.common.reals import Ends, Real
from proofs_checks.claims.common.streams import as_exact, rows_at, stream
from proofs_checks.claims.common.witnesses import lifted, separating
from proofs_checks.inputs.matrix import Matrix
from proofs_checks.kernel.cover import Form, highest_score
from proofs_checks.kernel.floats import Refusal
from proofs_checks.kernel.frame import Frame
from proofs_checks.kernel.matrices import Exact
from proofs_checks.kernel.survey import Span, without
from proofs_checks.runs.run import Part, Run


@dataclass(frozen=True)
class Cover:
    """The highest score. If that is over 1, or a row is outside the span, `witness` shows it."""

    highest: Real | None
    witness: dict[str, Any] = field(default_factory=dict)

    @property
    def holds(self) -> bool:
        return not self.witness

    def inequality(self, label: str = "the highest score of a dropped row ≤ 1") -> Inequality:
        if self.holds:
            return Inequality(label, self.highest, "≤", 1, holds=True)
        row = f"Row {self.witness['row']}"
        if self.highest is None:
            cause = f"{row} lies outside the kept span, so the distortion is infinite."
            sides = ("rows outside the kept span = 0", 1, "=", 0)
        else:
            score = self.witness["kept_norm_squared"]
            size = scientific(score, 3) if 100 * score > 101 else f"1 + {scientific(score - 1, 3)}"
            cause = f"{row} was dropped with a score of {size}, and the highest score allowed is 1."
            sides = (label, score, "≤", 1)
        return Inequality(*sides, holds=False, witness=self.witness, cause=wrong_output(cause))


def cover(matrix: Matrix, gram: Gram, kept: list[int]) -> Cover:
    """Decides it for the rows not in `kept`. The caller vouches that G includes the kept ones."""
    form = form_of(as_exact(gram.matrix), list(gram.span.pivots))
    return covered_by(Run(matrix), form, kept, 0, matrix.rows)


def form_of(matrix: Exact, pivots: list[int]) -> Form:
    """`pivots` is a hint: as many rows as the rank, on whose own columns H is invertible."""
    span = Span(matrix[[pivot % len(matrix) for pivot in pivots]], pivots)
    symmetric = len(matrix) == matrix.width and not (matrix + -matrix.T).nonzero().any()
    if not symmetric or len(span.outside(matrix)):
        raise Refusal("the matrix is not symmetric, or its pivots do not span it")
    return Form(span, span.square, Frame(span.square))


def covered_by(run: Run, form: Form, kept: Sequence[int], start: int, stop: int) -> Cover:
    """For rows `start` to `stop - 1`, but for those in `kept`."""
    ends = []
    for found in run.each_part(_highest, form, kept, start, stop):
        if isinstance(found, int):
            return _refuted(form, found, rows_at(run, [found]))
        ends.append(found)
    return Cover(Real.between(*map(max, zip(*ends, strict=True))))


def _highest(part: Part, form: Form, kept: Sequence[int], start: int, stop: int) -> Ends | int:
    return highest_score(form, without(stream(part, start, stop), kept))


def _refuted(form: Form, index: int, row: Exact) -> Cover:
    """With a direction x along which ⟨a, x⟩² is more than xᵀHx."""
    if outside := len(form.span.outside(row)):
        direction = separating(form.span, row)
    else:
        direction = lifted(form.span, form.core.solve(row.columns(form.span.pivots).T))
    height = (row @ direction).largest()
    witness = {
        "row": index,
        "direction": direction.T.fractions()[0],
        "row_height_squared": height**2,
        "kept_norm_squared": mpq(0) if outside else height,
    }
    return Cover(None if outside else Real.of(height), witness)


def bad_indices(indices: list[int], rows: int) -> Finding | None:
    """`violated` unless these are distinct indices of rows."""
    seen: set[int] = set()
    for index in indices:
        if not isinstance(index, Integral) or not 0 <= index < rows or index in seen:
            fault = "is repeated" if index in seen else f"is no integer from 0 to {rows - 1}"
            return violated(f"the index {index} {fault}", index=index)
        seen.add(index)
    return None
