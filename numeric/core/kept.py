"""The weighted rows that a streaming algorithm has kept, and checks on its arguments."""

from __future__ import annotations

import numbers
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from numeric.core.rows import Floats, real


@dataclass
class Kept:
    columns: int
    rows_seen: int = 0
    indices: list[int] = field(default_factory=list)
    weights: list[float] = field(default_factory=list)
    parts: list[Floats] = field(default_factory=list)

    def take(self, block: Floats, positions: list[int], weights: Iterable[float]) -> None:
        """Go past `block`, keeping the rows at `positions`."""
        if positions:
            self.indices += [self.rows_seen + position for position in positions]
            self.weights += weights
            self.parts.append(block[positions])
        self.rows_seen += len(block)

    def extend(self, other: Kept) -> None:
        """Go past the rows that `other` has seen."""
        self.indices += [self.rows_seen + index for index in other.indices]
        self.weights, self.parts = self.weights + other.weights, self.parts + other.parts
        self.rows_seen += other.rows_seen

    def rows(self) -> Floats:
        return np.concatenate([np.empty((0, self.columns)), *self.parts])

    def contents(self) -> tuple[list[int], Floats, Floats]:
        return list(self.indices), np.array(self.weights, np.float64), self.rows()

    def to_state(self) -> dict[str, Any]:
        return {
            "rows_seen": self.rows_seen,
            "indices": list(self.indices),
            "weights": list(self.weights),
            "rows": self.rows().tolist(),
        }

    @staticmethod
    def from_state(state: dict[str, Any], columns: int) -> Kept:
        indices, weights = list(state["indices"]), list(state["weights"])
        rows = np.array(state["rows"], np.float64).reshape(len(indices), columns)
        return Kept(columns, state["rows_seen"], indices, weights, [rows])


def in_range(name: str, given: Any, allowed: str, fits: Callable[[float], bool]) -> float:
    try:
        value = real(given)
    except (ValueError, OverflowError):
        value = None
    if value is None or not fits(value):
        raise ValueError(f"{name} must be {allowed}, not {given}")
    return value


def checked_eps(eps: Any) -> float:
    return in_range("eps", eps, "in (0, 1)", lambda value: 0 < value < 1)


def checked_oversampling(oversampling: Any) -> float:
    return in_range("oversampling", oversampling, "above 0", lambda value: value > 0)


def checked_seed(seed: int) -> int:
    if not isinstance(seed, numbers.Integral) or seed < 0:
        raise ValueError(f"seed must be an integer from 0, not {seed!r}")
    return int(seed)


def row_draws(seed: int, first_row: int, count: int) -> Floats:
    """Uniform draws in [0, 1). Row i gets the i-th of its seed, however the rows are cut."""
    # Not `default_rng(seed)`: a user's random matrix may come from that very stream.
    source = np.random.PCG64([seed, 2022]).advance(first_row)
    return np.random.Generator(source).random(count)


def check_mergeable(sketch: Any, other: Any, *settings: str) -> None:
    same = type(other) is type(sketch)
    if not same or any(getattr(sketch, name) != getattr(other, name) for name in settings):
        wanted = ", ".join(f"{name} = {getattr(sketch, name)}" for name in settings)
        raise ValueError(f"only a float {type(sketch).__name__} with {wanted} can be merged")
