"""What both spectral algorithms return."""

from dataclasses import dataclass
from typing import Any

from numeric.core.result import Result
from numeric.core.rows import Floats, vector


@dataclass(frozen=True, repr=False, eq=False)
class WeightedRows(Result):
    """What both spectral algorithms return: rows that stand for H = Σ wᵢaᵢaᵢᵀ.

    A weight multiplies a square. `query_squared(x)` gives xᵀHx, which is near ‖Ax‖₂².

    Args:
        indices: The kept rows' places in the input.
        weights: One weight for each.
        rows: The kept rows, unscaled.

    Example:
        >>> import numeric
        >>> float(numeric.spectral_coreset([[1, 0], [0, 2]], eps=0.5).query_squared([1, 1]))
        5.0
    """

    indices: list[int]
    weights: Floats
    rows: Floats

    def query_squared(self, x: Any) -> float:
        """xᵀHx."""
        return float(self.weights @ (self.rows @ vector(x, self.rows.shape[1], "x")) ** 2)
