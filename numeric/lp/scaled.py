"""What the sketches that keep rows return."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from numeric.core.result import Result
from numeric.core.rows import Floats, vector
from numeric.enclosure import Enclosure


@dataclass(frozen=True, repr=False, eq=False)
class ScaledRows(Result):
    """Kept rows, unscaled. Q(x) is the ℓq norm of the numbers scales[j]·⟨rows[j], x⟩.

    The aim is ‖Ax‖_p ≤ Q(x) ≤ distortion·‖Ax‖_p for all x.
    """

    indices: list[int]
    scales: Floats
    rows: Floats
    q: float
    distortion: float

    def query(self, x: Any) -> Enclosure:
        """Q(x), as both ends."""
        terms = np.abs(self.scales * (self.rows @ vector(x, self.rows.shape[1], "x")))
        peak = float(terms.max(initial=0))
        with np.errstate(under="ignore"):
            value = peak and peak * float(np.sum((terms / peak) ** self.q)) ** (1 / self.q)
        return Enclosure(value, value)
