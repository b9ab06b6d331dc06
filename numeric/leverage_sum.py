"""The sum of the online leverage scores.

Woodruff and Yasuda, Theorem "Sum of Online Leverage Scores".
"""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

from numeric.core.factor import TOLERANCE, Factor
from numeric.core.online import capped_scores
from numeric.core.result import Result
from numeric.core.rows import MatrixLike, blocks, checked_columns, stream


@dataclass(frozen=True, repr=False, eq=False)
class LeverageSum(Result):
    """An estimate of the sum Στᵢ of the online leverage scores, in the exact twin's form.

    Attributes:
        lower: The estimate. It proves nothing.
        upper: The same number.
        exact_rows: Always 0.

    Example:
        >>> import numeric
        >>> found = numeric.online_leverage_sum([[2], [1]])
        >>> found.lower == found.upper
        True
    """

    lower: float
    upper: float
    exact_rows: int


class OnlineLeverageSum:
    """The sum of the online leverage scores of a stream, in memory for d × d numbers.

    `update(rows)` takes more rows, and `result()` gives a `LeverageSum` for the rows so far.

    Args:
        d: The number of columns.
        relative_width: Checked, and otherwise ignored. It matters to the exact twin alone.
        tolerance: The rank tolerance, as in `rank`.

    Example:
        >>> import numeric
        >>> total = numeric.OnlineLeverageSum(1).update([[2]]).update([[1]])
        >>> round(total.result().upper, 9)
        1.25
    """

    def __init__(
        self, d: int, *, relative_width: float = 1e-6, tolerance: float = TOLERANCE
    ) -> None:
        if not 0 <= relative_width < 1:
            raise ValueError(f"relative_width must be in [0, 1), not {relative_width}")
        self.d = checked_columns(d)
        self._factor = Factor(self.d, tolerance)
        self._total = 0.0

    def update(self, rows: MatrixLike) -> OnlineLeverageSum:
        for block in blocks(rows, self.d):
            self._total += sum(float(run.sum()) for run in capped_scores(self._factor, block))
        return self

    def result(self) -> LeverageSum:
        """The sum over the rows so far."""
        return LeverageSum(self._total, self._total, 0)

    def to_state(self) -> dict[str, Any]:
        return {"d": self.d, "factor": self._factor.to_state(), "total": self._total}

    @classmethod
    def from_state(cls, state: dict[str, Any]) -> OnlineLeverageSum:
        restored = cls(state["d"])
        restored._factor = Factor.from_state(state["factor"], restored.d)
        restored._total = state["total"]
        return restored


def online_leverage_sum(
    A: MatrixLike, *, relative_width: float = 1e-6, tolerance: float = TOLERANCE
) -> LeverageSum:
    """An estimate of Στᵢ, the sum of the online leverage scores, in one pass over A.

    For n rows of integers up to M in size, of rank r, the true sum is at most r + r·log₂(n·M²).

    Args:
        A: The matrix, or its rows one after another.
        relative_width: Checked, and otherwise ignored. It matters to the exact twin alone.
        tolerance: The rank tolerance, as in `rank`.

    Returns:
        A `LeverageSum`, whose `lower` and `upper` are both the estimate.

    Example:
        >>> import numeric
        >>> round(numeric.online_leverage_sum([[2], [1], [5]]).upper, 9)
        2.25
    """
    columns, parts = stream(A)
    total = OnlineLeverageSum(columns, relative_width=relative_width, tolerance=tolerance)
    return total.update(parts).result()
