"""Sampling by Lewis weights, and the embedding of ℓp in a short ℓq.

Woodruff and Yasuda, Theorems 2.11 and 6.1. The paper draws rows with replacement; here each row
has one draw of its own.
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
    """Rows sampled by their ℓp Lewis weights.

    It keeps about oversampling·r^max(1, p/2)·log₂(4r)/ε² rows, with r the rank. At a large enough
    constant, most seeds keep every ‖Ax‖ₚ within a factor 1 ± ε.

    Args:
        A: The matrix, or its rows in batches.
        p: Any number above 0.
        eps: The accuracy ε, in (0, 1).
        oversampling: The constant in a sample's size, which the paper does not state.
        seed: Both twins make the same draws from it.

    Returns:
        The kept `indices`, and `weights` that are the inverses of their probabilities. Σ
        weight·|a·x|^p over the kept rows estimates ‖Ax‖ₚᵖ without bias.

    Example:
        >>> from exact import lewis_sample
        >>> len(lewis_sample([[1, k] for k in range(1000)], 3).indices) < 100
        True
    """
    p, eps = _ranges.positive("p", p), checked_eps(eps)
    oversampling, seed = checked_oversampling(oversampling), checked_seed(seed)
    lewis = _weights(A, p)
    rate = _draws.rate_for(lewis.rank, p, eps, oversampling)
    return LewisSample(*_draws.drawn(lewis.weights, rate, seed))


def lewis_embedding(
    A: MatrixLike, p: Any, q: Any = 2, eps: Any = 0.5, *, oversampling: Any = 1, seed: int = 0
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

    Returns:
        The kept `indices` and their `weights`, with Q(x) = (Σ weight·|a·x|^q)^(1/q). The
        `distortion` is r^((1−q/p)/2)·(1 + ε)/(1 − ε), with r the rank.

    Example:
        >>> from exact import lewis_embedding
        >>> found = lewis_embedding([[1, k] for k in range(1000)], 4)
        >>> len(found.indices) < 100, round(float(found.distortion), 2)
        (True, 3.57)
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
