"""The weighted rows that a streaming algorithm has kept, and checks on its arguments."""

from __future__ import annotations

import numbers
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from typing import Any

import numpy as np
from gmpy2 import mpq

from exact.core.block import Block, Floats
from exact.core.modes import FloatingPointModeError, require_default_mode
from exact.core.scalars import rational
from exact.core.state import State, block_from


@dataclass
class Kept:
    columns: int
    rows_seen: int = 0
    indices: list[int] = field(default_factory=list)
    weights: list[mpq] = field(default_factory=list)
    parts: list[Block] = field(default_factory=list)

    def take(self, block: Block, positions: list[int], weights: Iterable[mpq]) -> None:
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

    def rows(self) -> Block:
        return Block.stack(self.parts, self.columns)

    def contents(self) -> tuple[list[int], list[mpq], list[list[mpq]]]:
        return list(self.indices), list(self.weights), self.rows().fractions()

    def to_state(self) -> State:
        indices, weights, rows = self.contents()
        return {"rows_seen": self.rows_seen, "indices": indices, "weights": weights, "rows": rows}

    @staticmethod
    def from_state(state: State, columns: int) -> Kept:
        rows, weights = block_from(state["rows"], columns), list(map(rational, state["weights"]))
        if not len(rows) == len(weights) == len(state["indices"]) or min(weights, default=1) <= 0:
            raise ValueError("each stored row needs one index and one positive weight")
        return Kept(columns, state["rows_seen"], list(state["indices"]), weights, [rows])


def in_range(name: str, given: Any, allowed: str, fits: Callable[[mpq], bool]) -> mpq:
    try:
        value = rational(given)
    except FloatingPointModeError:
        raise
    except ValueError:
        value = None
    if value is None or not fits(value):
        raise ValueError(f"{name} must be {allowed}, not {given}")
    return value


def checked_eps(eps: Any) -> mpq:
    return in_range("eps", eps, "in (0, 1)", lambda value: 0 < value < 1)


def checked_oversampling(oversampling: Any) -> mpq:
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
    # Now, and not halfway through the merge.
    require_default_mode()
    same = type(other) is type(sketch)
    if not same or any(getattr(sketch, name) != getattr(other, name) for name in settings):
        wanted = ", ".join(f"{name} = {getattr(sketch, name)}" for name in settings)
        raise ValueError(f"only an exact {type(sketch).__name__} with {wanted} can be merged")
