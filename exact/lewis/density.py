"""The change of density: row scales under which an ℓq norm follows ‖Ax‖ₚ.

Woodruff and Yasuda, Theorem 1.23, with the factors of Lemmas 5.3 to 5.6.
"""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any

from gmpy2 import mpq

from exact.core.kept import in_range
from exact.core.lewis import logarithms
from exact.core.result import Result
from exact.lewis import _ranges


@dataclass(frozen=True, repr=False)
class Density(Result):
    """With D the diagonal of `scales`, ‖Ax‖ₚ ≤ ‖DAx‖_q ≤ distortion·‖Ax‖ₚ for all x."""

    scales: list[mpq]
    distortion: mpq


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
        >>> from exact import change_of_density
        >>> round(float(change_of_density([1] * 16, 4, 2).distortion), 6)
        2.0
    """
    p, q = _ranges.positive("p", p), _ranges.positive("q", q)
    given = [
        in_range("a weight", w, "a finite number from 0 up", lambda w: w >= 0) for w in weights
    ]
    total, (low, high) = sum(given) or mpq(1), sorted((p, q))
    kappa, lam = 1 / low - 1 / high, max(mpq(1, 2) - 1 / low, 0) * (1 - low / high)
    logs = logarithms.log2_of([total, *(weight or 1 for weight in given)])
    common, each = float(lam if q <= p else kappa), float(1 / q - 1 / p)
    # Every scale is rounded up, by under 2·error bits, which leaves room for a checker's own error.
    error = 2.0**8 * (1 + float(kappa + lam)) * logarithms.slack(logs)
    scales = logarithms.rationals(common * logs[0] + each * logs[1:] + error)
    distortion = logarithms.above(float(kappa + lam) * logs[0] + 3 * error)
    return Density([s if w else w for s, w in zip(scales, given, strict=True)], distortion)
