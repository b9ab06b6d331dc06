"""What the kernel establishes about the whole matrix, and how much exact work a claim may spend."""

from functools import cached_property

from gmpy2 import mpq

from exact.core.block import Block
from exact.core.gram import Gram
from proofs_checks.claims.common import hints
from proofs_checks.claims.common.reals import Ends, Real, log2
from proofs_checks.claims.common.streams import as_block, rows_at, stream
from proofs_checks.kernel import survey as kernel
from proofs_checks.kernel.cover import Form
from proofs_checks.kernel.logarithm import Enclosed
from proofs_checks.kernel.survey import Span
from proofs_checks.runs.run import Part, Run, input_fact

# Above this rank, exact solves for each row of a basis cost more than the headline claims.
COSTLY_RANK = 128
# A determinant of order r with entries of b bits is cheap while r⁴·b is under this.
_CHEAP_DETERMINANT = 2**28


class Survey(kernel.Survey):
    """The kernel's figures, and the forms in which other claims want them."""

    def __init__(self, run: Run, basis_indices: list[int], span: Span) -> None:
        super().__init__(run.matrix.rows, span, run.each_part(_tally, span, basis_indices))
        # B: the rows outside the span of the rows before them.
        self.basis_indices, self._matrix = basis_indices, run.matrix

    @cached_property
    def basis(self) -> Block:
        return as_block(self.span.rows)

    @cached_property
    def gram(self) -> Gram:
        """AᵀA as the exact twin holds it. No headline verdict uses it."""
        return Gram.of(self._matrix, self._matrix.columns)

    @property
    def pdet(self) -> mpq:
        return self.volume * self.growth

    @property
    def form(self) -> Form:
        return Form(self.span, self.grams[-1], self.frame)

    def growth_ends(self, bits: int) -> Ends:
        """Bounds on pdet/V. At a high rank the determinants wait until a tie needs them."""
        cheap = self.rank**4 * max(self.largest.bit_length(), 8) <= _CHEAP_DETERMINANT
        exactly = cheap or bits > 64 or self.rows == self.rank
        return (self.growth, self.growth) if exactly else self.growth_enclosure

    def integer_ratio(self, rows: int, *, sharp: bool = False) -> mpq:
        """rows·d·M²/r, or rows·M² if `sharp`. Its r-th power bounds pdet/V for that many rows."""
        columns = self.rank if sharp else self._matrix.columns
        return mpq(rows * columns * self.largest**2, self.rank) if self.rank and rows else mpq(1)

    def integer_bound(self, rows: int, *, sharp: bool = False) -> Real:
        """r + r·log₂(rows·d·M²/r), the explicit form of O(d log n); or r + r·log₂(rows·M²)."""
        return self.rank * (1 + log2(self.integer_ratio(rows, sharp=sharp)))

    def integer_power(self, rows: int, *, sharp: bool = False) -> Enclosed:
        """2 to the power of `integer_bound`."""
        return exactly((2 * self.integer_ratio(rows, sharp=sharp)) ** self.rank)


def exactly(number: mpq | int) -> Enclosed:
    return lambda _: (mpq(number), mpq(number))


@input_fact
def survey(run: Run) -> Survey:
    try:
        return _surveyed(run, hints.quick_basis)
    except (ValueError, ArithmeticError, LookupError):
        # The quick hint comes from the twin that is being judged, and may be as wrong as it is.
        return _surveyed(run, hints.plain_basis)


def _surveyed(run: Run, find: hints.Finder) -> Survey:
    indices, pivots = _basis(run, find)
    return Survey(run, indices, Span(rows_at(run, indices), pivots))


def _basis(run: Run, find: hints.Finder) -> hints.Basis:
    """A row that raises the rank of the whole also raises that of its own part."""
    first, *later = run.each_part(hints.basis_of_part, find)
    if not later or len(first[0]) == run.matrix.columns:
        return first
    listed = [index for found, _ in (first, *later) for index in found]
    chosen, pivots = find([as_block(rows_at(run, listed))], run.matrix.columns)
    return [listed[position] for position in chosen], pivots


def _tally(part: Part, span: Span, basis: list[int]) -> kernel.Tally:
    return kernel.tally(stream(part), span, basis)


def basis_is_costly(run: Run) -> bool:
    """Whether a solve for each row of B, about r⁴·bits in all, costs more than the other claims."""
    bits = survey(run).largest.bit_length()
    return survey(run).rank ** 4 * max(bits, 8) > COSTLY_RANK**4 * 8


def affordable_rows(run: Run) -> int:
    """On how many rows a claim may spend an exact solve each."""
    bits = survey(run).largest.bit_length()
    affordable = 250_000 / (run.matrix.columns * (1 + bits / 48)) ** 2
    # Some rows past the first basis, or no identity about rows in the span would be tried.
    least = 24 + (0 if basis_is_costly(run) else survey(run).rank)
    # All rows earn a `proved`. A part earns only a `tested`, and is not worth as much time.
    whole = run.matrix.rows <= min(affordable, 1000)
    rows = run.matrix.rows if whole else int(max(min(affordable, 1000) / 4, least))
    return run.limits.exact_rows or rows


def exact_head(run: Run) -> Run:
    return run.head(affordable_rows(run))


def cheap_whole(run: Run) -> Run:
    """All rows, unless the rank is so high that only the exact head is affordable."""
    return run if survey(run).rank <= COSTLY_RANK else exact_head(run)


def sample_of(part: Run, run: Run) -> str:
    """For `conclude`: which rows `part` covers, or nothing if it covers all."""
    if part is run:
        return ""
    if not part.places:
        which = f"rows 0–{part.matrix.rows - 1} of {run.matrix.rows}"
    else:
        which = f"{part.matrix.rows} rows drawn from all {run.matrix.rows}"
        if part.matrix.columns < run.matrix.columns:
            which += f", cut to {part.matrix.columns} of their columns"
    return f"exact on {which}; --exact-rows sets how many"
