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
    """`lower` and `upper` are the same estimate of Στᵢ, and `exact_rows` is 0."""

    lower: float
    upper: float
    exact_rows: int


class OnlineLeverageSum:
    """Holds a QR factor. `relative_width` matters to the exact twin alone."""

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
    """An estimate of Στᵢ."""
    columns, parts = stream(A)
    total = OnlineLeverageSum(columns, relative_width=relative_width, tolerance=tolerance)
    return total.update(parts).result()
