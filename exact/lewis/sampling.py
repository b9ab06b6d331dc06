"""Sampling by Lewis weights, and the embedding of ℓp in a short ℓq.

Woodruff and Yasuda, "Subspace Embeddings via Lewis Weights" and "Subspace Embeddings from ℓp to
ℓq". The paper draws rows with replacement; here each row has one draw of its own.
"""

from dataclasses import dataclass
from typing import Any

from gmpy2 import mpq

from exact.core import rounding
from exact.core.kept import checked_eps, checked_oversampling, checked_seed, in_range
from exact.core.lewis.logarithms import power_above
from exact.core.result import Result
from exact.core.rows import MatrixLike
from exact.lewis import _draws, _ranges
from exact.lewis.weights import LewisWeights, lewis_weights

# The embedding's irrational weights are rounded up, by less than this factor.
_ROUNDING = 1 + mpq(1, 2**32)


@dataclass(frozen=True, repr=False)
class LewisSample(Result):
    """Σⱼ weights[j]·|a·x|^p over the rows a at `indices` is an unbiased estimate of ‖Ax‖ₚᵖ."""

    indices: list[int]
    weights: list[mpq]


@dataclass(frozen=True, repr=False)
class LewisEmbedding(Result):
    """Aims at ‖Ax‖ₚ ≤ (Σⱼ weights[j]·|a·x|^q)^(1/q) ≤ distortion·‖Ax‖ₚ, a being row indices[j]."""

    indices: list[int]
    weights: list[mpq]
    distortion: mpq


def lewis_sample(
    A: MatrixLike, p: Any, eps: Any = 0.5, *, oversampling: Any = 1, seed: int = 0
) -> LewisSample:
    """About oversampling · r^max(1, p/2) · log₂(4r)/ε² rows, aiming at ‖Ax‖ₚ within 1 ± ε."""
    p, eps = _ranges.positive("p", p), checked_eps(eps)
    oversampling, seed = checked_oversampling(oversampling), checked_seed(seed)
    lewis = _weights(A, p)
    rate = _draws.rate_for(lewis.rank, p, eps, oversampling)
    return LewisSample(*_draws.drawn(lewis.weights, rate, seed))


def lewis_embedding(
    A: MatrixLike, p: Any, q: Any = 2, eps: Any = 0.5, *, oversampling: Any = 1, seed: int = 0
) -> LewisEmbedding:
    """About oversampling · r^(q/2) · log₂(4r)/ε² rows, at a distortion of order r^((1−q/p)/2).

    The ℓp weights of A are also the ℓq weights of W^(1/q−1/p)A, so they serve both steps.
    """
    p = in_range("p", p, "a finite number from 2 up", lambda value: value >= 2)
    q = in_range("q", q, f"from 2 to p = {p}", lambda value: 2 <= value <= p)
    eps, seed = checked_eps(eps), checked_seed(seed)
    oversampling = checked_oversampling(oversampling)
    lewis = _weights(A, p)
    if lewis.rank == 0:
        return LewisEmbedding([], [], mpq(1))
    rate = _draws.rate_for(lewis.rank, q, eps, oversampling)
    indices, inverses = _draws.drawn(lewis.weights, rate, seed)
    total, gap = sum(lewis.weights), 1 - q / p
    scale = power_above(total, (q / 2 - 1) * gap) * power_above(1 - eps, -q)
    weights = [
        rounding.round_up(scale * inverse * power_above(lewis.weights[index], gap), 40)
        for index, inverse in zip(indices, inverses, strict=True)
    ]
    distortion = power_above(total, gap / 2) * _ROUNDING * (1 + eps) / (1 - eps)
    return LewisEmbedding(indices, weights, rounding.round_up(distortion, 40))


def _weights(A: MatrixLike, p: mpq) -> LewisWeights:
    """At p = 2 one round gives short weights that serve as well as the long exact ones."""
    return lewis_weights(A, p, rounds=1 if p == 2 else None)
