"""What both spectral algorithms return."""

from dataclasses import dataclass
from typing import Any

from gmpy2 import mpq

from exact.core.result import Result
from exact.core.rows import vector


@dataclass(frozen=True, repr=False)
class WeightedRows(Result):
    """What both spectral algorithms return: rows that stand for H = Σ wᵢaᵢaᵢᵀ.

    A weight multiplies a square. `query_squared(x)` gives xᵀHx, which is near ‖Ax‖₂².

    Args:
        indices: The kept rows' places in the input.
        weights: One weight for each.
        rows: The kept rows, unscaled.

    Example:
        >>> import exact
        >>> float(exact.spectral_coreset([[1, 0], [0, 2]], eps=0.5).query_squared([1, 1]))
        5.0
    """

    indices: list[int]
    weights: list[mpq]
    rows: list[list[mpq]]

    def query_squared(self, x: Any) -> mpq:
        """xᵀHx."""
        [point] = vector(x, len(self.rows[0]) if self.rows else len(x), "x").fractions()
        heights = (sum(a * b for a, b in zip(row, point, strict=True)) for row in self.rows)
        return sum((w * height**2 for w, height in zip(self.weights, heights, strict=True)), mpq())
