"""What the sketches that keep rows return."""

from dataclasses import dataclass
from typing import Any

from flint import arb
from gmpy2 import mpq

from exact.core import balls, rounding
from exact.core.block import Block
from exact.core.products import product
from exact.core.result import Result
from exact.core.rows import vector
from exact.enclosure import Enclosure


@dataclass(frozen=True, repr=False)
class ScaledRows(Result):
    """Kept rows, unscaled. Q(x) is the ℓq norm of the numbers scales[j]·⟨rows[j], x⟩.

    The aim is ‖Ax‖_p ≤ Q(x) ≤ distortion·‖Ax‖_p for all x.
    """

    indices: list[int]
    scales: list[mpq]
    rows: list[list[mpq]]
    q: mpq
    distortion: mpq

    def query(self, x: Any) -> Enclosure:
        """Q(x)."""
        columns = len(self.rows[0]) if self.rows else len(x)
        image = product(Block.of_fractions(self.rows, columns), vector(x, columns, "x").T)
        pairs = zip(self.scales, image.fractions(), strict=True)
        if not (terms := [abs(scale * height) for scale, [height] in pairs if height]):
            return Enclosure(mpq(0), mpq(0))
        with balls.precision(128):
            total = sum((balls.ball(term) ** balls.ball(self.q) for term in terms), arb(0))
            lower, upper = balls.ends(total ** balls.ball(1 / self.q))
        return Enclosure(rounding.round_down(lower), rounding.round_up(upper))
