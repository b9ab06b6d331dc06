"""What the streaming objects of this package share: reading, saving and merging."""

import numbers
from abc import ABC, abstractmethod
from typing import Any, ClassVar, Self

import numpy as np

from exact.core.block import Block
from exact.core.kept import check_mergeable
from exact.core.rows import MatrixLike, blocks, checked_columns
from exact.core.state import State
from exact.geometry._kept import Kept


class Sketch(ABC):
    # The constructor's arguments after d. Each is an attribute, and a key of the state.
    _SETTINGS: ClassVar[tuple[str, ...]] = ()

    def __init__(self, d: int) -> None:
        self.d = checked_columns(d)
        self.rows_seen = 0

    def update(self, rows: MatrixLike) -> Self:
        for block in blocks(rows, self.d):
            if len(block):
                self._take(block)
                self.rows_seen += len(block)
        return self

    def to_state(self) -> State:
        return self._settings() | {"rows_seen": self.rows_seen} | self._held()

    @classmethod
    def from_state(cls, state: State) -> Self:
        restored = cls(state["d"], **{name: state[name] for name in cls._SETTINGS})
        restored.rows_seen = state["rows_seen"]
        restored._restore(state)
        return restored

    def _settings(self) -> State:
        return {name: getattr(self, name) for name in ("d", *self._SETTINGS)}

    @abstractmethod
    def _take(self, block: Block) -> None: ...

    @abstractmethod
    def _held(self) -> State: ...

    @abstractmethod
    def _restore(self, state: State) -> None: ...


class CoresetSketch(Sketch):
    """Holds one ℓ∞ coreset."""

    def __init__(self, d: int) -> None:
        super().__init__(d)
        self._kept = Kept(self.d)

    def merge(self, other: Self) -> Self:
        """Become the union with the sketch of the rows that follow this one's."""
        check_mergeable(self, other, *self._settings())
        self._join(other)
        self.rows_seen += other.rows_seen
        return self

    def _join(self, other: Self) -> None:
        self._kept.join(other._kept, self.rows_seen)

    def _take(self, block: Block) -> None:
        self._kept.offer(block, self.rows_seen + np.arange(len(block)))

    def _held(self) -> State:
        return {"kept": self._kept.to_state()}

    def _restore(self, state: State) -> None:
        self._kept = Kept.from_state(state["kept"], self._kept.gram.columns)


def whole_number(name: str, value: Any, least: int, most: int | None = None) -> int:
    if isinstance(value, numbers.Integral) and least <= int(value) <= (most or int(value)):
        return int(value)
    allowed = f"from {least} up" if most is None else f"from {least} to {most}"
    raise ValueError(f"{name} must be a whole number {allowed}, not {value!r}")
