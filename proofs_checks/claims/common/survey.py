"""What one pass over the matrix tells every claim, and how much exact work each may spend."""

import math
from dataclasses import dataclass
from functools import cached_property

from gmpy2 import mpq

from exact.core.block import Block
from exact.core.gram import Gram, determinant
from exact.core.products import gram_of
from proofs_checks.claims.common.reals import Real, log2
from proofs_checks.runs.run import Run, input_fact

# Above this rank, a further pass of the coreset's rule costs more than the headline claims.
_COSTLY_RANK = 128


@dataclass(frozen=True)
class Survey:
    gram: Gram
    # B: the rows outside the span of the rows before them.
    basis_indices: list[int]
    basis: Block
    # The least integer that makes every entry whole, and M, the largest entry after that.
    scale: int
    largest: int

    @property
    def rank(self) -> int:
        return self.gram.rank

    @cached_property
    def pdet(self) -> mpq:
        return self.gram.pdet()

    @cached_property
    def volume(self) -> mpq:
        """V = det(A_B A_Bᵀ)."""
        return determinant(gram_of(self.basis.T))

    def integer_ratio(self, rows: int) -> mpq:
        """rows·d·M²/r. Its r-th power bounds pdet/V for that many rows of this matrix."""
        return mpq(rows * self.gram.columns * self.largest**2, self.rank) if self.rank else mpq(1)

    def integer_bound(self, rows: int) -> Real:
        """r + r·log₂(rows·d·M²/r), the explicit form of O(d log n)."""
        return self.rank * (1 + log2(self.integer_ratio(rows)))


@input_fact
def survey(run: Run) -> Survey:
    gram, indices, basis = Gram(run.matrix.columns), [], []
    scale, largest = 1, mpq(0)
    for start, block in run.matrix.positioned():
        new = gram.add(block)
        indices += [start + position for position in new]
        basis += [block[new]] if new else []
        scale = math.lcm(scale, block.least_denominator())
        largest = max(largest, block.largest_entry())
    return Survey(gram, indices, Block.stack(basis, gram.columns), scale, int(largest * scale))


def basis_is_costly(run: Run) -> bool:
    """Whether a solve for each row of B, about r⁴·bits in all, costs more than the other claims."""
    bits = survey(run).largest.bit_length()
    return survey(run).rank ** 4 * max(bits, 8) > _COSTLY_RANK**4 * 8


def exact_head(run: Run) -> Run:
    """The rows on which a claim may spend exact solves for each row."""
    bits = survey(run).largest.bit_length()
    affordable = 250_000 / (run.matrix.columns * (1 + bits / 48)) ** 2
    # Some rows past the first basis, or no identity about rows in the span would be tried.
    least = 24 + (0 if basis_is_costly(run) else survey(run).rank)
    # All rows earn a `proved`. A part earns only a `tested`, and is not worth as much time.
    whole = run.matrix.rows <= min(affordable, 1000)
    rows = run.matrix.rows if whole else int(max(min(affordable, 1000) / 4, least))
    return run.head(run.limits.exact_rows or rows)


def cheap_whole(run: Run) -> Run:
    """All rows, unless the rank is so high that only the exact head is affordable."""
    return run if survey(run).rank <= _COSTLY_RANK else exact_head(run)


def sample_of(part: Run, run: Run) -> str:
    """For `conclude`: which rows `part` covers, or nothing if it covers all."""
    if part is run:
        return ""
    return (
        f"exact on rows 0–{part.matrix.rows - 1} of {run.matrix.rows}; --exact-rows sets how many"
    )
