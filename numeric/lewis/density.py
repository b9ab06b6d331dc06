"""The change of density: row scales under which an ℓq norm follows ‖Ax‖ₚ.

Woodruff and Yasuda, Theorem 1.23, with the factors of Lemmas 5.3 to 5.6.
"""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any

import numpy as np

from numeric.core.kept import in_range
from numeric.core.result import Result
from numeric.core.rows import Floats
from numeric.lewis import _ranges


@dataclass(frozen=True, repr=False, eq=False)
class Density(Result):
    """With D the diagonal of `scales`, ‖Ax‖ₚ ≤ ‖DAx‖_q ≤ distortion·‖Ax‖ₚ for all x."""

    scales: Floats
    distortion: float


def change_of_density(weights: Iterable[Any], p: Any, q: Any) -> Density:
    """Row scales D under which the ℓq norm of DAx follows ‖Ax‖ₚ.

    If the weights are at least some one-sided ℓp Lewis weights of A, then ‖Ax‖ₚ ≤ ‖DAx‖_q ≤
    distortion·‖Ax‖ₚ for all x. They may be far too large: only their sum S counts.

    Args:
        weights: One number from 0 up for each row of A.
        p: The norm to follow, above 0.
        q: The norm that follows it, above 0.

    Returns:
        The `scales`, and the `distortion`. That is S^|1/q−1/p| if p or q is at most 2, and
        otherwise S^((1 − min(p, q)/max(p, q))/2).

    Example:
        >>> from numeric import change_of_density
        >>> round(float(change_of_density([1] * 16, 4, 2).distortion), 6)
        2.0
    """
    p, q = _ranges.positive("p", p), _ranges.positive("q", q)
    allowed = "a finite number from 0 up"
    given = np.array([in_range("a weight", w, allowed, lambda w: w >= 0) for w in weights])
    total, (low, high) = float(given.sum()) or 1.0, sorted((p, q))
    kappa, lam = 1 / low - 1 / high, max(1 / 2 - 1 / low, 0) * (1 - low / high)
    common, each = lam if q <= p else kappa, 1 / q - 1 / p
    with np.errstate(over="raise", under="ignore"):
        scales = total**common * (given + (given == 0)) ** each * (given > 0)
    return Density(scales, total ** (kappa + lam))
