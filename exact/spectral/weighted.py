"""What both spectral algorithms return."""

from dataclasses import dataclass
from typing import Any

from gmpy2 import mpq

from exact.core.result import Result
from exact.core.rows import vector


@dataclass(frozen=True, repr=False)
class WeightedRows(Result):
    """Kept rows, unscaled. They stand for H = Σ wᵢaᵢaᵢᵀ: a weight multiplies a square."""

    indices: list[int]
    weights: list[mpq]
    rows: list[list[mpq]]

    def query_squared(self, x: Any) -> mpq:
        """xᵀHx."""
        [point] = vector(x, len(self.rows[0]) if self.rows else len(x), "x").fractions()
        heights = (sum(a * b for a, b in zip(row, point, strict=True)) for row in self.rows)
        return sum((w * height**2 for w, height in zip(self.weights, heights, strict=True)), mpq())
