"""What both spectral algorithms return."""

from dataclasses import dataclass
from typing import Any

from numeric.core.result import Result
from numeric.core.rows import Floats, vector


@dataclass(frozen=True, repr=False, eq=False)
class WeightedRows(Result):
    """Kept rows, unscaled. They stand for H = Σ wᵢaᵢaᵢᵀ: a weight multiplies a square."""

    indices: list[int]
    weights: Floats
    rows: Floats

    def query_squared(self, x: Any) -> float:
        """xᵀHx."""
        return float(self.weights @ (self.rows @ vector(x, self.rows.shape[1], "x")) ** 2)
