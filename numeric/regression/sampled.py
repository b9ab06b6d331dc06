"""Sketch and solve: ℓp regression through a short ℓq problem.

Woodruff and Yasuda, section "ℓp Regression": embed [A b] by its Lewis weights, and solve there.
"""

from dataclasses import dataclass
from typing import Any

from numeric.core.factor import TOLERANCE
from numeric.core.result import Result
from numeric.core.rows import Floats, MatrixLike, real
from numeric.lewis import lewis_embedding
from numeric.regression._problem import joined_rows
from numeric.regression.optima import lp_fit


@dataclass(frozen=True, repr=False, eq=False)
class SampledFit(Result):
    """x is the ℓq fit of the rows at `indices`, each times its scale.

    If the sample is an embedding, as it probably is, ‖Ax − b‖_p ≤ factor · the optimum.
    """

    x: Floats
    indices: list[int]
    scales: Floats
    factor: float


def sketch_and_solve(
    A: MatrixLike,
    b: Any,
    p: Any,
    q: Any = 2,
    eps: Any = 0.5,
    *,
    oversampling: Any = 1,
    seed: int = 0,
    tolerance: float = TOLERANCE,
) -> SampledFit:
    """An ℓp fit from a short ℓq problem, on about d^(q/2) rows sampled by Lewis weights.

    For most seeds, ‖Ax − b‖_p ≤ factor · the optimum, with a factor of order d^((1−q/p)/2) (Theorem
    6.3). In float64 this holds unless rounding misleads it.

    Args:
        A: The matrix, or its rows one after another.
        b: One number for each row of A.
        p: The norm of the fit, finite and from 2 up.
        q: The norm in which the sample is solved, from 2 to p.
        eps: The sample's accuracy, between 0 and 1.
        oversampling: A factor on the number of rows drawn.
        seed: The seed of the draws, which both twins share.
        tolerance: The rank tolerance, as in `rank`.

    Returns:
        A `SampledFit`, with `x`, the sample's `indices` and `scales`, and `factor`.

    Example:
        >>> import numeric
        >>> fit = numeric.sketch_and_solve([[1]] * 400, [0, 2] * 200, p=4)
        >>> len(fit.indices) < 80, bool(abs(fit.x[0] - 1) < 0.5)
        (True, True)
    """
    rows = joined_rows(A, b)
    embedding = lewis_embedding(
        rows, p, q, eps, oversampling=oversampling, seed=seed, tolerance=tolerance
    )
    scales = embedding.weights ** (1 / real(q))
    sample = rows[embedding.indices] * scales[:, None]
    fit = lp_fit(sample[:, :-1], sample[:, -1:], q, tolerance=tolerance)
    return SampledFit(fit.x, embedding.indices, scales, embedding.distortion)
