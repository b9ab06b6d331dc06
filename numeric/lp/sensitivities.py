"""Online ℓp sensitivities, for p > 2.

Woodruff and Yasuda, Definition "Online ℓp Sensitivities". With ℓ a row's score against the ℓp
sketch so far, and T that sketch's, the sensitivity is between ℓ^(p/2) and T^(p/2−1)·ℓ^(p/2).
"""

import numbers
from dataclasses import dataclass
from functools import partial
from typing import Any

import numpy as np

from numeric.core.factor import TOLERANCE, Factor
from numeric.core.result import Result
from numeric.core.rows import Floats, MatrixLike, stream
from numeric.core.window import reweigh
from numeric.lp._convex import sensitivity
from numeric.lp._levels import checked_p, weights_of


@dataclass(frozen=True, repr=False, eq=False)
class Sensitivities(Result):
    """Estimates of a lower and an upper bound on each row's sensitivity."""

    lower: Floats
    upper: Floats


def online_lp_sensitivities(
    A: MatrixLike, p: Any, *, sharp_rows: int = 100, tolerance: float = TOLERANCE
) -> Sensitivities:
    """Bounds on each row's online ℓp sensitivity, up to rounding.

    That is the most that |⟨aᵢ, x⟩|^p can be over the p-th power of the earlier rows' ℓp norm. It is
    capped at 1, and is 1 outside their span. The sensitivities sum to O(d log n)^(p/2).

    Args:
        A: The matrix, or its rows in batches.
        p: A number above 2, up to 1000.
        sharp_rows: How many leading rows get a convex solve, which makes their bounds nearly meet.
            Row i's takes time in proportion to i.
        tolerance: A row is taken to lie in the span if it is relatively nearer to it than this.

    Returns:
        `lower` and `upper`, each with a number for every row.

    Example:
        >>> from numeric import online_lp_sensitivities
        >>> found = online_lp_sensitivities([[2], [1], [1]], 4)
        >>> round(float(1 / found.upper[2]), 6)
        17.0
    """
    p = checked_p(p)
    if not isinstance(sharp_rows, numbers.Integral) or sharp_rows < 0:
        raise ValueError(f"sharp_rows must be an integer from 0, not {sharp_rows!r}")
    columns, parts = stream(A)
    factor, head, seen = Factor(columns, tolerance), [np.empty((0, columns))], 0
    found = [np.empty((2, 0))]
    for block in parts:
        head.append(block[: max(sharp_rows - seen, 0)].copy())
        found.append(np.zeros((2, len(block))))
        for positions, scales, scores in reweigh(factor, block, partial(weights_of, p, seen)):
            found[-1][:, positions] = scales, scores
        seen += len(block)
    weights, scores = np.hstack(found)
    with np.errstate(all="ignore"):
        masses = weights ** (2 * p / (p - 2))
        before = np.maximum(np.cumsum(masses) - masses, 1)
        lower = np.minimum(scores, 1) ** (p / 2)
        upper = np.minimum(before ** (1 - 2 / p) * scores, 1) ** (p / 2)
    _sharpen(np.concatenate(head), p, lower, upper, tolerance)
    return Sensitivities(lower, upper)


def _sharpen(head: Floats, p: float, lower: Floats, upper: Floats, tolerance: float) -> None:
    factor = Factor(head.shape[1], tolerance)
    for i in range(len(head)):
        row = head[i : i + 1]
        if lower[i] < upper[i] and (found := sensitivity(factor, head[:i], row, p)):
            lower[i], upper[i] = min(max(lower[i], found[0]), upper[i]), min(upper[i], found[1])
        factor.add(row)
