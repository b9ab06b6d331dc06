"""Online leverage-score sampling.

Woodruff and Yasuda, Algorithm "Online Spectral Approximation". As in the exact twin, d is taken
as at least 3 in c = 8·ln(d)/ε², and a weight is rounded down to four significant bits.
"""

from __future__ import annotations

import math
from functools import partial
from typing import Any

import numpy as np

from numeric.core.factor import TOLERANCE, Factor
from numeric.core.kept import (
    Kept,
    check_mergeable,
    checked_eps,
    checked_oversampling,
    checked_seed,
    row_draws,
)
from numeric.core.rows import Floats, MatrixLike, blocks, checked_columns, stream
from numeric.core.window import Positions, reweigh
from numeric.spectral.weighted import WeightedRows

_MAX_WEIGHT = 2.0**40


class LeverageSampler:
    """The streaming form of `leverage_sample`, with its guarantee.

    It holds the kept rows and their weighted Gram matrix. `update(rows)` takes more rows, and
    `result()` gives what `leverage_sample` would give for all rows so far. `merge(other)` appends
    the sketch of the rows that follow.

    Args:
        d: The number of columns.
        eps: The accuracy ε, between 0 and 1.
        seed: The seed of the draws, which both twins share.
        oversampling: The constant in the sampling rate, for which the paper has 8.
        tolerance: The rank tolerance, as in `rank`.

    Example:
        >>> import numeric
        >>> numeric.LeverageSampler(2, eps=0.5).update([[1, 0]]).update([[0, 1]]).result().indices
        [0, 1]
    """

    def __init__(
        self,
        d: int,
        eps: Any,
        *,
        seed: int = 0,
        oversampling: Any = 8,
        tolerance: float = TOLERANCE,
    ) -> None:
        self.d, self.eps, self.seed = checked_columns(d), checked_eps(eps), checked_seed(seed)
        self.oversampling = checked_oversampling(oversampling)
        self._kept, self._factor = Kept(self.d), Factor(self.d, tolerance)
        sixteenths = math.ceil(16 * math.log(max(self.d, 3)))
        self._c = max(self.oversampling * sixteenths / 16 / self.eps / self.eps, 1)
        if not math.isfinite(2 * self._c):
            raise OverflowError("the sampling rate is past float64's range")

    def update(self, rows: MatrixLike) -> LeverageSampler:
        for block in blocks(rows, self.d):
            draws = row_draws(self.seed, self._kept.rows_seen, len(block))
            rule, weights = partial(_scales, self._c * (1 + self.eps), draws), np.zeros(len(block))
            for positions, scales, _ in reweigh(self._factor, block, rule):
                # Squaring a root can miss the weight, a whole number of eighths, by a rounding.
                weights[positions] = np.rint(8 * scales**2) / 8
            kept = np.flatnonzero(weights)
            self._kept.take(block, kept.tolist(), weights[kept].tolist())
        return self

    def merge(self, other: LeverageSampler) -> LeverageSampler:
        """Become the union with a sample of the rows that follow. The chances of failure add."""
        check_mergeable(self, other, "d", "eps", "oversampling")
        self._factor.merge(other._factor)
        self._kept.extend(other._kept)
        return self

    def result(self) -> WeightedRows:
        return WeightedRows(*self._kept.contents())

    def to_state(self) -> dict[str, Any]:
        settings = {name: getattr(self, name) for name in ("d", "eps", "seed", "oversampling")}
        return settings | {"kept": self._kept.to_state(), "factor": self._factor.to_state()}

    @classmethod
    def from_state(cls, state: dict[str, Any]) -> LeverageSampler:
        restored = cls(
            state["d"], state["eps"], seed=state["seed"], oversampling=state["oversampling"]
        )
        restored._kept = Kept.from_state(state["kept"], restored.d)
        restored._factor = Factor.from_state(state["factor"], restored.d)
        return restored


def leverage_sample(
    A: MatrixLike, eps: Any, *, seed: int = 0, oversampling: Any = 8, tolerance: float = TOLERANCE
) -> WeightedRows:
    """In one pass, rows sampled by their online leverage scores, with weights.

    At the paper's constant, H = Σ wᵢaᵢaᵢᵀ has (1−ε)AᵀA ⪯ H ⪯ (1+ε)AᵀA for at least 2/3 of the
    seeds, and O(d log d log n/ε²) rows are kept (Theorem 1.7). In float64 this holds unless
    rounding misleads it.

    Args:
        A: The matrix, or its rows one after another.
        eps: The accuracy ε, between 0 and 1.
        seed: The seed of the draws, which both twins share.
        oversampling: The constant in the sampling rate, for which the paper has 8.
        tolerance: The rank tolerance, as in `rank`.

    Returns:
        `WeightedRows`, with the kept `indices`, their `weights`, and the unscaled `rows`.

    Example:
        >>> import numeric
        >>> found = numeric.leverage_sample([[1]] * 2000, eps=0.5)
        >>> len(found.indices) < 400, bool(1000 <= found.query_squared([1]) <= 3000)
        (True, True)
    """
    columns, parts = stream(A)
    sampler = LeverageSampler(
        columns, eps, seed=seed, oversampling=oversampling, tolerance=tolerance
    )
    return sampler.update(parts).result()


def _scales(rate: float, draws: Floats, scores: Floats, positions: Positions) -> Floats:
    """The square root of each kept row's weight, and 0 for a dropped row."""
    with np.errstate(all="ignore"):
        fractions, exponents = np.frexp(np.clip(1 / (rate * scores), 1, _MAX_WEIGHT))
    weights = np.ldexp(np.floor(16 * fractions), exponents - 4)
    return np.where(draws[positions] * weights < 1, np.sqrt(weights), 0)
