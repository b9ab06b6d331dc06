"""Online leverage-score sampling.

Woodruff and Yasuda, Algorithm "Online Spectral Approximation". It leaves the text in two places:
- c = 8·ln(d)/ε² takes d as at least 3. It would be 0 at d = 1, and 1 − 1/d is under 2/3 at d = 2.
- A probability is raised until its reciprocal, the weight, has four significant bits. Exact
  reciprocals would multiply the length of the Gram matrix's entries at every kept row.
"""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

import numpy as np
from flint import arb
from gmpy2 import mpq

from exact.core import balls, rounding
from exact.core.block import Array, Floats
from exact.core.gram import Gram
from exact.core.kept import (
    Kept,
    check_mergeable,
    checked_eps,
    checked_oversampling,
    checked_seed,
    row_draws,
)
from exact.core.online.reweighting import reweigh
from exact.core.online.window import weighted_gram
from exact.core.rows import MatrixLike, blocks, checked_columns, stream
from exact.core.state import State
from exact.spectral.weighted import WeightedRows

_MAX_WEIGHT = 2**40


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

    Example:
        >>> import exact
        >>> exact.LeverageSampler(2, eps=0.5).update([[1, 0]]).update([[0, 1]]).result().indices
        [0, 1]
    """

    def __init__(self, d: int, eps: Any, *, seed: int = 0, oversampling: Any = 8) -> None:
        self.d, self.eps, self.seed = checked_columns(d), checked_eps(eps), checked_seed(seed)
        self.oversampling = checked_oversampling(oversampling)
        self._kept, self._gram = Kept(self.d), Gram(self.d)
        with balls.precision(128):
            sixteenths = int((16 * arb(max(self.d, 3)).log()).ceil().unique_fmpz())
        self._c = max(self.oversampling * mpq(sixteenths, 16) / self.eps**2, mpq(1))

    def update(self, rows: MatrixLike) -> LeverageSampler:
        for block in blocks(rows, self.d):
            draws = row_draws(self.seed, self._kept.rows_seen, len(block))
            rule = _Sampling(self._c * (1 + self.eps), np.ldexp(draws, 53).astype(np.int64))
            eighths = np.zeros(len(block), np.int64)
            for stretch in reweigh(self._gram, block, rule):
                eighths[stretch.positions] = stretch.codes
            kept = np.flatnonzero(eighths)
            self._kept.take(block, kept.tolist(), map(rule.coefficient, eighths[kept].tolist()))
        return self

    def merge(self, other: LeverageSampler) -> LeverageSampler:
        """Become the union with a sample of the rows that follow. The chances of failure add."""
        check_mergeable(self, other, "d", "eps", "oversampling")
        self._gram.add_matrix(other._gram.matrix)
        self._kept.extend(other._kept)
        return self

    def result(self) -> WeightedRows:
        return WeightedRows(*self._kept.contents())

    def to_state(self) -> State:
        settings = {name: getattr(self, name) for name in ("d", "eps", "seed", "oversampling")}
        return settings | {"kept": self._kept.to_state()}

    @classmethod
    def from_state(cls, state: State) -> LeverageSampler:
        restored = cls(
            state["d"], state["eps"], seed=state["seed"], oversampling=state["oversampling"]
        )
        restored._kept = kept = Kept.from_state(state["kept"], restored.d)
        restored._gram.add_matrix(weighted_gram(kept.rows(), kept.weights))
        return restored


def leverage_sample(
    A: MatrixLike, eps: Any, *, seed: int = 0, oversampling: Any = 8
) -> WeightedRows:
    """In one pass, rows sampled by their online leverage scores, with weights.

    At the paper's constant, H = Σ wᵢaᵢaᵢᵀ has (1−ε)AᵀA ⪯ H ⪯ (1+ε)AᵀA for at least 2/3 of the
    seeds, and O(d log d log n/ε²) rows are kept (Theorem 1.7).

    Args:
        A: The matrix, or its rows one after another.
        eps: The accuracy ε, between 0 and 1.
        seed: The seed of the draws, which both twins share.
        oversampling: The constant in the sampling rate, for which the paper has 8.

    Returns:
        `WeightedRows`, with the kept `indices`, their `weights`, and the unscaled `rows`.

    Example:
        >>> import exact
        >>> found = exact.leverage_sample([[1]] * 2000, eps=0.5)
        >>> len(found.indices) < 400, bool(1000 <= found.query_squared([1]) <= 3000)
        (True, True)
    """
    columns, parts = stream(A)
    return (
        LeverageSampler(columns, eps, seed=seed, oversampling=oversampling).update(parts).result()
    )


@dataclass
class _Sampling:
    """A code is the weight in eighths, or 0 for a dropped row. A draw is in units of 2⁻⁵³."""

    rate: mpq
    draws: Array
    one: int = 8

    def code(self, score: mpq, position: int) -> int:
        eighths = int(8 * min(max(1 / (self.rate * score), 1), _MAX_WEIGHT))
        excess = eighths.bit_length() - 4
        eighths = eighths >> excess << excess
        return eighths if int(self.draws[position]) * eighths < 2**56 else 0

    def codes(self, scores: Floats, positions: Array) -> Array:
        # A tiny ε puts the rate past float64. Any positive float times 2⁴⁰⁹⁶ is over 1.
        shift = rounding.magnitude(self.rate)
        with np.errstate(all="ignore"):
            chances = float(self.rate / 2**shift) * np.ldexp(scores, min(shift, 4096))
            weights = np.clip(1 / chances, 1, _MAX_WEIGHT)
        fractions, exponents = np.frexp(weights)
        leads, excess = (16 * fractions).astype(np.int64), exponents.astype(np.int64) - 1
        return np.where(self.draws[positions] * leads < 2**56 >> excess, leads << excess, 0)

    def coefficient(self, code: int) -> mpq:
        return mpq(code, 8)

    def floats(self, codes: Array) -> Floats:
        return np.asarray(codes / 8)
