"""Gaussian elimination modulo a small prime, in float64.

Rows that are independent modulo a prime are independent. The converse is never used.
"""

from __future__ import annotations

from dataclasses import dataclass
from functools import cache

import numpy as np

from exact.core.block import Array, Block, Floats

PRIME = 2**20 - 3
# A dot product of up to this many residues stays under 2⁵², and so is exact.
MAX_RANK = 2**13
_LEAST_EXPONENT = -1073


@dataclass(frozen=True, eq=False)
class Echelon:
    """Row k is 1 in column `leads[k]`, and 0 to the left of it and in the other leads."""

    rows: Floats
    leads: tuple[int, ...] = ()

    def residuals(self, residues: Floats) -> Floats:
        """What is left of each row once the span's part is taken out."""
        if not self.leads:
            return residues
        return centred(residues - residues[:, self.leads] @ self.rows, PRIME)

    def extended(self, residues: Floats) -> Echelon:
        """With the rows before the first one that does not raise the rank."""
        added = _of_leading(self.residuals(residues[: MAX_RANK - len(self.leads)]))
        if not self.leads:
            return added
        return Echelon(
            np.concatenate([added.residuals(self.rows), added.rows]), self.leads + added.leads
        )


def residues_of(block: Block) -> Floats:
    """The `values` modulo the prime, in which a float's power of 2 has an inverse."""
    values = block.dense().values
    if not block.holds_floats:
        return centred((values % PRIME).astype(np.float64), PRIME)
    mantissas, exponents = np.frexp(values)
    # Half of the mantissa at a time, since `centred` stops one bit short of a whole one.
    high = np.trunc(mantissas * 2**26)
    whole = centred(high, PRIME) * 2**27 + (mantissas * 2**53 - high * 2**27)
    return centred(centred(whole, PRIME) * _units()[exponents - _LEAST_EXPONENT], PRIME)


def centred(values: Floats, moduli: Array | int) -> Floats:
    """Congruent integers of size at most p/2 + 1. Exact for integers up to 2⁵²."""
    multiples = values / moduli
    np.rint(multiples, out=multiples)
    multiples *= moduli
    return np.subtract(values, multiples, out=multiples)


def _of_leading(residues: Floats) -> Echelon:
    """By halves, so that most of the work is in matrix products."""
    if len(residues) > 1:
        half = len(residues) // 2
        first = _of_leading(residues[:half])
        return first.extended(residues[half:]) if len(first.leads) == half else first
    if len(places := np.flatnonzero(residues)) == 0:
        return Echelon(residues[:0])
    lead = int(places[0])
    return Echelon(centred(residues * pow(int(residues[0, lead]), -1, PRIME), PRIME), (lead,))


@cache
def _units() -> Floats:
    """The last place of a float, for each exponent that `frexp` gives."""
    return np.array([pow(2, e - 53, PRIME) for e in range(_LEAST_EXPONENT, 1025)], np.float64)
