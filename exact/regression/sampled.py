"""Sketch and solve: ℓp regression through a short ℓq problem.

Woodruff and Yasuda, section "ℓp Regression": embed [A b] by its Lewis weights, and solve there.
"""

from dataclasses import dataclass
from typing import Any

import numpy as np
from gmpy2 import mpq

from exact.core.online.window import scaled_rows
from exact.core.programs.fit_bounds import power_bounds
from exact.core.result import Result
from exact.core.rounding import round_up
from exact.core.rows import MatrixLike
from exact.core.scalars import rational
from exact.lewis import lewis_embedding
from exact.regression._problem import joined_rows
from exact.regression.optima import lp_fit

_SCALE_BITS = 32


@dataclass(frozen=True, repr=False)
class SampledFit(Result):
    """x is the ℓq fit of the rows at `indices`, each times its scale.

    If the sample is an embedding, as it probably is, ‖Ax − b‖_p ≤ factor · the optimum.
    """

    x: list[mpq]
    indices: list[int]
    scales: list[mpq]
    factor: mpq


def sketch_and_solve(
    A: MatrixLike,
    b: Any,
    p: Any,
    q: Any = 2,
    eps: Any = 0.5,
    *,
    oversampling: Any = 1,
    seed: int = 0,
) -> SampledFit:
    """An ℓp fit from a short ℓq problem, on about d^(q/2) rows sampled by Lewis weights.

    For most seeds, ‖Ax − b‖_p ≤ factor · the optimum, with a factor of order d^((1−q/p)/2) (Theorem
    6.3).

    Args:
        A: The matrix, or its rows one after another.
        b: One number for each row of A.
        p: The norm of the fit, finite and from 2 up.
        q: The norm in which the sample is solved, from 2 to p.
        eps: The sample's accuracy, between 0 and 1.
        oversampling: A factor on the number of rows drawn.
        seed: The seed of the draws, which both twins share.

    Returns:
        A `SampledFit`, with `x`, the sample's `indices` and `scales`, and `factor`.

    Example:
        >>> import exact
        >>> fit = exact.sketch_and_solve([[1]] * 400, [0, 2] * 200, p=4)
        >>> len(fit.indices) < 80, bool(abs(fit.x[0] - 1) < 0.5)
        (True, True)
    """
    rows = joined_rows(A, b)
    embedding = lewis_embedding(rows, p, q, eps, oversampling=oversampling, seed=seed)
    root = 1 / rational(q)
    scales = [round_up(power_bounds(w, root)[1], _SCALE_BITS) for w in embedding.weights]
    sample = scaled_rows(rows[np.array(embedding.indices, np.intp)], scales)
    fit = lp_fit(sample[:, :-1], sample[:, -1:], q)
    slack = (1 + mpq(8, 2**_SCALE_BITS)) * (fit.upper / fit.lower if fit.upper else 1)
    return SampledFit(fit.x, embedding.indices, scales, round_up(embedding.distortion * slack))
