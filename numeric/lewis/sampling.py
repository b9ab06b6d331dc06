"""Sampling by Lewis weights, and the embedding of ℓp in a short ℓq.

Woodruff and Yasuda, "Subspace Embeddings via Lewis Weights" and "Subspace Embeddings from ℓp to
ℓq". The paper draws rows with replacement; here each row has one draw of its own.
"""

import math
from dataclasses import dataclass
from typing import Any

import numpy as np

from numeric.core.factor import TOLERANCE
from numeric.core.kept import checked_eps, checked_oversampling, checked_seed, in_range
from numeric.core.result import Result
from numeric.core.rows import Floats, MatrixLike
from numeric.lewis import _draws, _ranges
from numeric.lewis.weights import lewis_weights


@dataclass(frozen=True, repr=False, eq=False)
class LewisSample(Result):
    """Σⱼ weights[j]·|a·x|^p over the rows a at `indices` is an unbiased estimate of ‖Ax‖ₚᵖ."""

    indices: list[int]
    weights: Floats


@dataclass(frozen=True, repr=False, eq=False)
class LewisEmbedding(Result):
    """Aims at ‖Ax‖ₚ ≤ (Σⱼ weights[j]·|a·x|^q)^(1/q) ≤ distortion·‖Ax‖ₚ, a being row indices[j]."""

    indices: list[int]
    weights: Floats
    distortion: float


def lewis_sample(
    A: MatrixLike,
    p: Any,
    eps: Any = 0.5,
    *,
    oversampling: Any = 1,
    seed: int = 0,
    tolerance: float = TOLERANCE,
) -> LewisSample:
    """About oversampling · r^max(1, p/2) · log₂(4r)/ε² rows, aiming at ‖Ax‖ₚ within 1 ± ε."""
    p, eps = _ranges.positive("p", p), checked_eps(eps)
    oversampling, seed = checked_oversampling(oversampling), checked_seed(seed)
    lewis = lewis_weights(A, p, tolerance=tolerance)
    rate = _draws.rate_for(lewis.rank, p, eps, oversampling)
    return LewisSample(*_draws.drawn(lewis.weights, rate, seed))


def lewis_embedding(
    A: MatrixLike,
    p: Any,
    q: Any = 2,
    eps: Any = 0.5,
    *,
    oversampling: Any = 1,
    seed: int = 0,
    tolerance: float = TOLERANCE,
) -> LewisEmbedding:
    """About oversampling · r^(q/2) · log₂(4r)/ε² rows, at a distortion of order r^((1−q/p)/2).

    The ℓp weights of A are also the ℓq weights of W^(1/q−1/p)A, so they serve both steps.
    """
    p = in_range("p", p, "a finite number from 2 up", lambda value: value >= 2)
    q = in_range("q", q, f"from 2 to p = {p:g}", lambda value: 2 <= value <= p)
    eps, seed = checked_eps(eps), checked_seed(seed)
    oversampling = checked_oversampling(oversampling)
    lewis = lewis_weights(A, p, tolerance=tolerance)
    if lewis.rank == 0:
        return LewisEmbedding([], np.zeros(0), 1.0)
    rate = _draws.rate_for(lewis.rank, q, eps, oversampling)
    indices, inverses = _draws.drawn(lewis.weights, rate, seed)
    total, gap = float(lewis.weights.sum()), 1 - q / p
    scale = math.pow(total, (q / 2 - 1) * gap) * math.pow(1 - eps, -q)
    weights = scale * inverses * lewis.weights[indices] ** gap
    return LewisEmbedding(indices, weights, total ** (gap / 2) * (1 + eps) / (1 - eps))
