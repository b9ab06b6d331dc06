"""The online condition number κ = ‖A‖₂ · maxᵢ ‖Aᵢ⁺‖₂, over the prefixes Aᵢ of A."""

import math

import numpy as np

from numeric.core.factor import TOLERANCE, Factor
from numeric.core.rows import MatrixLike, stream
from numeric.enclosure import Enclosure


def online_condition_number(A: MatrixLike, *, tolerance: float = TOLERANCE) -> Enclosure:
    """An estimate of the online condition number κ = ‖A‖₂ · maxᵢ ‖Aᵢ⁺‖₂, over the prefixes Aᵢ.

    It is 1 for a zero matrix. Unlike the scores, κ depends on the units of the columns.

    Args:
        A: The matrix, or its rows one after another.
        tolerance: The rank tolerance, as in `rank`.

    Returns:
        An `Enclosure`, whose `lower` and `upper` are both the estimate.

    Example:
        >>> import numeric
        >>> round(numeric.online_condition_number([[3, 0], [4, 0], [0, 12]]).upper, 9)
        4.0
    """
    columns, blocks = stream(A)
    factor = Factor(columns, tolerance)
    least = math.inf
    # A row in the span cannot lower the least nonzero singular value, and a new row cannot raise
    # it. So only the last prefix of a stretch of new rows can be the worst.
    rank_rose = False
    for block in blocks:
        for _, run, new in factor.walk(block):
            if rank_rose and not new:
                least = min(least, float(np.linalg.norm(factor.root(), -2)))
            if not new:
                factor.add_spanned(run)
            rank_rose = new
    if factor.rank == 0:
        return Enclosure(1.0, 1.0)
    values = np.linalg.svd(factor.root(), compute_uv=False)
    with np.errstate(all="ignore"):
        kappa = float(values[0] / min(least, values[-1]))
    return Enclosure(kappa, kappa)
