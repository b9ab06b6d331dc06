"""Sampling by Lewis weights, and the embedding of ℓp in a short ℓq.

Woodruff and Yasuda, Theorems 2.11 and 6.1. The paper draws rows with replacement; here each row
has one draw of its own.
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
    """Rows sampled by their ℓp Lewis weights.

    It keeps about oversampling·r^max(1, p/2)·log₂(4r)/ε² rows, with r the rank. At a large enough
    constant, most seeds keep every ‖Ax‖ₚ within a factor 1 ± ε.

    Args:
        A: The matrix, or its rows in batches.
        p: Any number above 0.
        eps: The accuracy ε, in (0, 1).
        oversampling: The constant in a sample's size, which the paper does not state.
        seed: Both twins make the same draws from it.
        tolerance: A row is taken to lie in the span if it is relatively nearer to it than this.

    Returns:
        The kept `indices`, and `weights` that are the inverses of their probabilities. Σ
        weight·|a·x|^p over the kept rows estimates ‖Ax‖ₚᵖ without bias.

    Example:
        >>> from numeric import lewis_sample
        >>> len(lewis_sample([[1, k] for k in range(1000)], 3).indices) < 100
        True
    """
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
    """An embedding of ℓp in an ℓq of about oversampling·r^(q/2)·log₂(4r)/ε² rows.

    At a large enough constant, most seeds have ‖Ax‖ₚ ≤ Q(x) ≤ distortion·‖Ax‖ₚ for all x. The ℓp
    weights of A are also the ℓq weights of W^(1/q−1/p)A, so they serve both for the change of
    density and for the sample.

    Args:
        A: The matrix, or its rows in batches.
        p: A number from 2 up.
        q: A number from 2 to p.
        eps: The accuracy ε, in (0, 1).
        oversampling: The constant in a sample's size, which the paper does not state.
        seed: Both twins make the same draws from it.
        tolerance: A row is taken to lie in the span if it is relatively nearer to it than this.

    Returns:
        The kept `indices` and their `weights`, with Q(x) = (Σ weight·|a·x|^q)^(1/q). The
        `distortion` is r^((1−q/p)/2)·(1 + ε)/(1 − ε), with r the rank.

    Example:
        >>> from numeric import lewis_embedding
        >>> found = lewis_embedding([[1, k] for k in range(1000)], 4)
        >>> len(found.indices) < 100, round(float(found.distortion), 2)
        (True, 3.57)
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
