"""Numbers with a few significant bits, and powers of scores rounded up to them.

Each result is the one that exact arithmetic defines: the filter answers only where both ends of
its enclosure round alike. So nothing here depends on BLAS, or on how the rows are cut.
"""

import math
from dataclasses import dataclass

import numpy as np
from gmpy2 import iroot, mpq

from exact.core import balls, rounding
from exact.core.block import Array, Block, Floats
from exact.core.gram import Gram
from exact.core.lewis import logarithms
from exact.core.lewis.monomials import enclosed_scores, monomials

# The sharper filter may need long integers, so it sees only the rows that the first leaves open.
_ACCURACIES = (2.0**-11, 2.0**-36)


@dataclass(frozen=True)
class Grid:
    """The numbers (1 + k/2^bits)·2^e, each known by its code e·2^bits + k, which grows with it."""

    bits: int

    def value(self, code: int) -> mpq:
        exponent, step = divmod(code, 1 << self.bits)
        return ((1 << self.bits) + step) * mpq(2) ** (exponent - self.bits)

    def values(self, codes: Array) -> list[mpq]:
        known = {code: self.value(code) for code in np.unique(codes).tolist()}
        return [known[code] for code in codes.tolist()]

    def parts(self, codes: Array) -> tuple[Array, Array]:
        """Each number as a whole mantissa and a power of 2."""
        exponents, steps = np.divmod(codes, 1 << self.bits)
        return steps + (1 << self.bits), exponents - self.bits

    def above(self, base: mpq, exponent: mpq) -> int:
        """The code of base^exponent rounded up."""
        degree, size = int(exponent.denominator), (base.numerator * base.denominator).bit_length()
        if base == 1:
            return 0
        if degree <= size:
            (top, even), (bottom, also) = (iroot(x, degree) for x in base.as_integer_ratio())
            if even and also:
                return self._code(mpq(top, bottom) ** int(exponent.numerator))
        # The power is irrational, so some precision tells it from every point of the grid.
        precision = 64
        while True:
            with balls.precision(precision):
                lower, upper = balls.ends(balls.ball(base) ** balls.ball(exponent))
            if lower > 0 and self._code(lower) == self._code(upper):
                return self._code(upper)
            precision *= 2

    def between(self, lower: Floats, upper: Floats) -> tuple[Array, Array]:
        """Codes that bracket the rounded number, given proved bounds on its logarithm."""
        codes = []
        for logs, push in (lower, -2), (upper, 2):
            mantissas, exponents = logarithms.exp2(logs)
            halves, more = np.frexp(mantissas * (1 + push * logarithms.EXP2_ERROR))
            steps = np.ceil(np.ldexp(halves, self.bits + 1)).astype(np.int64)
            codes.append(((exponents + more - 2) << self.bits) + steps)
        return codes[0], codes[1]

    def _code(self, number: mpq) -> int:
        exponent = rounding.magnitude(number) - 1
        exponent -= number < mpq(2) ** exponent
        steps = math.ceil(number * mpq(2) ** (self.bits - exponent))
        return int(((exponent - 1) << self.bits) + steps)


class Scores:
    """The numbers uᵢ·bᵢᵀM⁺bᵢ, with bᵢ the monomials of row i, and uᵢ on the grid, or 1."""

    def __init__(
        self,
        form: Gram,
        rows: Block,
        grid: Grid,
        codes: Array | None = None,
        degree: int = 1,
        stage: int = 0,
    ) -> None:
        self._form, self._rows, self._grid = form, rows, grid
        self._degree, self._stage = degree, stage
        self._codes = np.zeros(len(rows), np.int64) if codes is None else codes
        lower, upper = enclosed_scores(form.whitener(_ACCURACIES[stage]), rows, degree)
        mantissas, exponents = grid.parts(self._codes)
        # Past these limits the filter has only 0 or ∞ to say.
        self._no_lower, self._no_upper = lower < 2.0**-500, upper > 2.0**500
        self._lower, self._upper = (
            logarithms.log2(np.clip(end, 2.0**-500, 2.0**500) * mantissas, exponents)
            for end in (lower, upper)
        )

    def powers(self, exponent: mpq, floor: int) -> Array:
        """The codes of max(γ, number)^exponent, rounded up. `floor` is that of γ^exponent."""
        if exponent == 0:
            return np.zeros(len(self._rows), np.int64)
        clamp = np.maximum if exponent > 0 else np.minimum
        error = 2 * max(logarithms.slack(self._lower), logarithms.slack(self._upper))
        ends = float(exponent) * (self._lower - error), float(exponent) * (self._upper + error)
        step = 1 if exponent > 0 else -1
        small, large = (clamp(codes, floor) for codes in self._grid.between(*ends[::step])[::step])
        small[self._no_lower] = floor
        if len(unsure := np.flatnonzero((small != large) | self._no_upper)):
            large[unsure] = clamp(self._settled(unsure, exponent, floor), floor)
        return np.asarray(large)

    def _settled(self, unsure: Array, exponent: mpq, floor: int) -> Array:
        rows, codes, stage = self._rows[unsure], self._codes[unsure], self._stage + 1
        if stage < len(_ACCURACIES):
            sharper = Scores(self._form, rows, self._grid, codes, self._degree, stage)
            return sharper.powers(exponent, floor)
        scores = self._form.exact_scores(monomials(rows, self._degree))
        pairs = zip(self._grid.values(codes), scores, strict=True)
        numbers = [factor * score for factor, score in pairs]
        known = {x: self._grid.above(x, exponent) if x else floor for x in set(numbers)}
        return np.array([known[x] for x in numbers])
