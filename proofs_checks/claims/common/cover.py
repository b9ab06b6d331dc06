"""Whether a quadratic form covers every row: ⟨aᵢ, x⟩² ≤ xᵀGx for all i and all x.

That holds just when each row lies in the span of G and scores at most 1 against it.
"""

from dataclasses import dataclass, field
from numbers import Integral
from typing import Any

import numpy as np
from gmpy2 import mpq

from exact.core.gram import Gram
from exact.core.products import congruence, product
from proofs_checks.claims.common.finding import Finding, Inequality, violated
from proofs_checks.claims.common.reals import Real
from proofs_checks.inputs.matrix import Matrix


@dataclass(frozen=True)
class Cover:
    """The highest score. If that is over 1, or a row is outside the span, `witness` shows it."""

    highest: Real | None
    witness: dict[str, Any] = field(default_factory=dict)

    @property
    def holds(self) -> bool:
        return not self.witness

    def inequality(self, label: str = "the highest score of a dropped row ≤ 1") -> Inequality:
        if self.highest is None:
            return Inequality("rows outside the kept span = 0", 1, "=", 0, witness=self.witness)
        return Inequality(label, self.highest, "≤", 1, self.holds, self.witness)


def cover(matrix: Matrix, gram: Gram, kept: list[int]) -> Cover:
    """Decides it for the rows not in `kept`. The caller vouches that G includes the kept ones."""
    least, most, skipped = 0.0, 0.0, np.array(kept, np.int64)
    for start, block in matrix.positioned():
        places = np.arange(start, start + len(block))
        if (inside := np.isin(places, skipped[(skipped >= start) & (skipped <= places[-1])])).any():
            block, places = block[~inside], places[~inside]
        if len(outside := np.flatnonzero(gram.span.outside(block))):
            row = block[outside[:1]]
            return Cover(None, _witness(gram, places[outside[0]], row, outside=True))
        lower, upper = gram.enclose(block)
        if len(doubtful := np.flatnonzero(upper > 1)):
            over = gram.first_reaching_one(block[doubtful], ties=False)
            if over is not None:
                row = block[doubtful[over : over + 1]]
                score = Real.of(gram.exact_scores(row)[0])
                return Cover(score, _witness(gram, places[doubtful[over]], row, outside=False))
        if not np.isfinite(upper).all():
            lower = upper = np.array([float(max(gram.exact_scores(block)))])
            lower, upper = np.nextafter(lower, 0), np.nextafter(upper, 2)
        least, most = max(least, lower.max(initial=0)), max(most, upper.max(initial=0))
    return Cover(Real.between(least, min(most, 1)))


def _witness(gram: Gram, index: int, row: Any, *, outside: bool) -> dict[str, Any]:
    direction = gram.span.separating_direction(row) if outside else gram.pinv_times(row.T)
    height: mpq = product(row, direction).entry(0, 0)
    return {
        "row": int(index),
        "direction": direction.T.fractions()[0],
        "row_height_squared": height**2,
        "kept_norm_squared": congruence(gram.matrix, direction).entry(0, 0),
    }


def bad_indices(indices: list[int], rows: int) -> Finding | None:
    """`violated` unless these are distinct indices of rows."""
    seen: set[int] = set()
    for index in indices:
        if not isinstance(index, Integral) or not 0 <= index < rows or index in seen:
            fault = "is repeated" if index in seen else f"is no integer from 0 to {rows - 1}"
            return violated(f"the index {index} {fault}", index=index)
        seen.add(index)
    return None
