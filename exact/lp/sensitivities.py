"""Online ℓp sensitivities, for p > 2.

Woodruff and Yasuda, Definition "Online ℓp Sensitivities". With ℓ a row's score against the ℓp
sketch so far, and T that sketch's, the sensitivity is between ℓ^(p/2) and T^(p/2−1)·ℓ^(p/2).
"""

import numbers
from dataclasses import dataclass
from typing import Any

import numpy as np
from gmpy2 import mpq

from exact.core import rounding
from exact.core.block import Array, Block, Floats
from exact.core.gram import Gram
from exact.core.lewis import logarithms
from exact.core.online.reweighting import reweigh
from exact.core.result import Result
from exact.core.rows import MatrixLike, stream
from exact.lp._convex import sensitivity
from exact.lp._levels import Levels, checked_p


@dataclass(frozen=True, repr=False)
class Sensitivities(Result):
    """It is proved that lower[i] ≤ row i's sensitivity ≤ upper[i]."""

    lower: list[mpq]
    upper: list[mpq]


def online_lp_sensitivities(A: MatrixLike, p: Any, *, sharp_rows: int = 100) -> Sensitivities:
    """Bounds on each row's online ℓp sensitivity, with a proof.

    That is the most that |⟨aᵢ, x⟩|^p can be over the p-th power of the earlier rows' ℓp norm. It is
    capped at 1, and is 1 outside their span. The sensitivities sum to O(d log n)^(p/2).

    Args:
        A: The matrix, or its rows in batches.
        p: A number above 2, up to 1000.
        sharp_rows: How many leading rows get a convex solve, which makes their bounds nearly meet.
            Row i's takes time in proportion to i.

    Returns:
        `lower` and `upper`, each with a number for every row.

    Example:
        >>> from exact import online_lp_sensitivities
        >>> found = online_lp_sensitivities([[2], [1], [1]], 4)
        >>> round(float(1 / found.upper[2]), 6)
        17.0
    """
    p = checked_p(p)
    if not isinstance(sharp_rows, numbers.Integral) or sharp_rows < 0:
        raise ValueError(f"sharp_rows must be an integer from 0, not {sharp_rows!r}")
    columns, parts = stream(A)
    gram, head, mass = Gram(columns), [], 0.0
    lower: list[mpq] = []
    upper: list[mpq] = []
    for block in parts:
        head.append(block[: max(sharp_rows - len(lower), 0)].copy())
        least, most, masses = np.zeros((3, len(block)))
        for stretch in reweigh(gram, block, Levels(p, len(lower))):
            least[stretch.positions], most[stretch.positions] = stretch.lower, stretch.upper
            masses[stretch.positions] = _masses(stretch.codes, p)
        running = np.cumsum(np.concatenate([[mass], masses]))
        mass = running[-1]
        before = np.maximum(running[:-1], 1) * (1 + rounding.gamma(len(lower) + len(block) + 2**16))
        upper += _capped_powers(most, before, p, 1)
        lower += _capped_powers(least, np.ones(len(block)), p, -1)
    _sharpen(Block.stack(head, columns), p, lower, upper)
    return Sensitivities(lower, upper)


def _masses(levels: Array, p: mpq) -> Floats:
    """Each row's part of T, or more, to within 2⁻³⁸."""
    logs = levels * float(max(2 * p / (2 - p), -200))
    mantissas, exponents = logarithms.exp2(np.maximum(logs, -200))
    return np.asarray(np.ldexp(mantissas, exponents.astype(np.int32)))


def _capped_powers(scores: Floats, masses: Floats, p: mpq, outwards: int) -> list[mpq]:
    """min(T^(p/2−1)·ℓ^(p/2), 1), rounded up or down. A score of 0 gives 0."""
    logs, half = logarithms.log2(np.clip(scores, 2.0**-1000, 2)), float(p / 2)
    logs = half * logs + (half - 1) * logarithms.log2(masses) + outwards * half * 2.0**-36
    pairs = zip(
        logarithms.rationals(np.minimum(logs, 0)), (scores > 2.0**-1000).tolist(), strict=True
    )
    return [power if positive else mpq(0) for power, positive in pairs]


def _sharpen(head: Block, p: mpq, lower: list[mpq], upper: list[mpq]) -> None:
    gram = Gram(head.columns)
    for i in range(len(head)):
        row = head[i : i + 1]
        if lower[i] < upper[i] and (found := sensitivity(gram, head[:i], row, p)):
            lower[i], upper[i] = min(max(lower[i], found[0]), upper[i]), min(upper[i], found[1])
        gram.add(row)
