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
    """max |⟨aᵢ, x⟩|^p/‖A_(<i) x‖_p^p for each row, capped at 1; and 1 outside the earlier span.

    The first `sharp_rows` rows get a convex solve each, which costs time in proportion to i.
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
