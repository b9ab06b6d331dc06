"""Directions that let anyone recheck what the kernel has found."""

import numpy as np

from proofs_checks.kernel.matrices import Exact
from proofs_checks.kernel.survey import Span


def lifted(span: Span, column: Exact) -> Exact:
    """A column on the span's pivots, with zeros put in at the other coordinates."""
    whole, unit = column.integers()
    values = np.zeros((1, span.rows.width, 1), object)
    values[0, span.pivots] = whole
    return Exact(values, unit)


def separating(span: Span, row: Exact) -> Exact:
    """A column that the span kills and `row`, which lies outside it, does not."""
    column = int(np.flatnonzero(span.fit(row)[1].nonzero())[0])
    unit = Exact.of(np.eye(1, row.width, column, np.int64)).T
    return unit + -lifted(span, span.square.solve(span.rows.columns([column])))
