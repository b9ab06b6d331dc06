"""An exact test for positive semidefiniteness."""

import numpy as np

from exact.core.block import Block
from exact.core.span import Span
from exact.core.whitener import float_whitener


def is_semidefinite(matrix: Block) -> bool:
    """Whether a square matrix is symmetric with no negative eigenvalue."""
    if not np.array_equal(matrix.values, matrix.values.T):
        return False
    span = Span(matrix.columns)
    span.extend(matrix)
    # A symmetric matrix is congruent to its part on the pivots, padded with zeros.
    core = matrix[np.ix_(span.pivots, span.pivots)]
    if span.rank == 0 or float_whitener(core) is not None:
        return True
    # All roots are real, so they are positive just when the coefficients alternate in sign.
    coefficients = core.numerators().charpoly().coeffs()
    return all((-1) ** (span.rank - k) * c > 0 for k, c in enumerate(coefficients))
