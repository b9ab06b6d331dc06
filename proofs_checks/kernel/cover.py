"""A form H covers a row a, so that ⟨a, x⟩² ≤ xᵀHx for all x, if a scores at most 1 against H."""

from dataclasses import dataclass

import numpy as np
from gmpy2 import mpq

from proofs_checks.kernel.floats import Ends, Refusal
from proofs_checks.kernel.frame import Frame, exact_scores
from proofs_checks.kernel.matrices import Exact
from proofs_checks.kernel.span import Span
from proofs_checks.kernel.survey import Stream


@dataclass(frozen=True)
class Form:
    """A positive semidefinite H: its span, its part on the span's pivots, and a frame for that."""

    span: Span
    core: Exact
    frame: Frame

    @staticmethod
    def of_matrix(matrix: Exact, pivots: list[int]) -> "Form":
        """`pivots` is a hint: as many rows as the rank, on whose own columns H is invertible."""
        span = Span(matrix[[pivot % len(matrix) for pivot in pivots]], pivots)
        symmetric = len(matrix) == matrix.width and not (matrix + -matrix.T).nonzero().any()
        if not symmetric or len(span.outside(matrix)):
            raise Refusal("the matrix is not symmetric, or its pivots do not span it")
        return Form(span, span.square, Frame(span.square))


def highest_score(form: Form, stream: Stream) -> Ends | int:
    """Bounds on the highest score; or else a row that is outside the span, or scores over 1."""
    least, most, seen = mpq(0), mpq(0), set[object]()
    for places, whole in stream:
        if len(outside := form.span.outside(whole)):
            return int(places[outside[0]])
        rows = whole.columns(form.span.pivots)
        lower, upper = form.frame.scores(*form.frame.whitened(rows))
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
                return int(places[position])
            least, most = max(least, score), max(most, score)
    return least, most
