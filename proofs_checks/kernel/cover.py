"""Whether a quadratic form H covers every row: ⟨a, x⟩² ≤ xᵀHx for all rows a and all x.

That holds just when each row lies in the span of H and scores at most 1 against it.
"""

from dataclasses import dataclass

import numpy as np
from gmpy2 import mpq

from proofs_checks.kernel.floats import Refusal
from proofs_checks.kernel.frame import Ends, Frame, exact_scores
from proofs_checks.kernel.matrices import Exact
from proofs_checks.kernel.span import Span
from proofs_checks.kernel.survey import Stream, Survey


@dataclass(frozen=True)
class Form:
    """A positive semidefinite H: its span, its part on the span's pivots, and a frame for that."""

    span: Span
    core: Exact
    frame: Frame

    @staticmethod
    def of_rows(survey: Survey) -> "Form":
        return Form(survey.span, survey.grams[-1], survey.frame)

    @staticmethod
    def of_matrix(matrix: Exact, pivots: list[int]) -> "Form":
        """`pivots` is a hint: as many rows as the rank, on whose own columns H is invertible."""
        span = Span(matrix[pivots], pivots)
        if (matrix + -matrix.T).nonzero().any() or len(span.outside(matrix)):
            raise Refusal("the matrix is not symmetric, or its pivots do not span it")
        return Form(span, span.square, Frame(span.square))


@dataclass(frozen=True)
class Uncovered:
    """Row `row` has that `height` along `direction`, and its square is more than `form`, xᵀHx."""

    row: int
    direction: list[mpq]
    height: mpq
    form: mpq


def highest_score(form: Form, stream: Stream) -> Ends | Uncovered:
    """Bounds on the highest score, if no row is outside the span and none scores over 1."""
    least, most, seen = mpq(0), mpq(0), set[object]()
    for places, whole in stream:
        if len(outside := form.span.outside(whole)):
            row = whole[outside[:1]]
            return _uncovered(places[outside[0]], row, form.span.separating(row), mpq(0))
        rows = whole.columns(form.span.pivots)
        lower, upper = form.frame.scores(*form.frame.whitened(form.frame.coordinates(rows)))
        sure = upper <= 1
        least = max(least, mpq(lower.max(initial=0, where=sure)))
        most = max(most, mpq(upper.max(initial=0, where=sure)))
        doubtful = np.flatnonzero(~sure)
        # Nothing after a row that is surely over 1 needs a solve.
        over = np.flatnonzero(lower > 1).min(initial=len(rows))
        doubtful = rows.unseen(doubtful[doubtful <= over], seen)
        scores = exact_scores(form.core, rows[doubtful]) if len(doubtful) else []
        for position, score in zip(doubtful.tolist(), scores, strict=True):
            if score > 1:
                direction = form.span.lifted(form.core.solve(rows[[position]].T))
                return _uncovered(places[position], whole[[position]], direction, score)
            least, most = max(least, score), max(most, score)
    return least, most


def _uncovered(index: int, row: Exact, direction: Exact, form: mpq) -> Uncovered:
    height = (row @ direction).fractions()[0][0]
    return Uncovered(int(index), direction.T.fractions()[0], height, form)
