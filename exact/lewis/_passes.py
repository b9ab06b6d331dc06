"""What the multi-pass algorithms share: the first pass and a reweighting pass."""

from collections.abc import Callable, Iterable, Iterator

from exact.core.block import Array, Block
from exact.core.gram import Gram
from exact.core.lewis.monomials import monomial_gram, monomials
from exact.core.lewis.reweighted import span_at_once
from exact.core.rows import MatrixLike, blocks, stream
from exact.core.span import Span
from exact.lewis._grid import Grid


def first_pass(A: MatrixLike, degree: int) -> tuple[int, int, Gram]:
    """The number of rows and of columns, and the monomial rows' Gram matrix."""
    columns, parts = stream(A)
    width = monomials(Block.zeros(0, columns), degree).columns
    rows, total = 0, Block.zeros(width, width)
    for part in parts:
        total += monomial_gram(part, degree)
        rows += len(part)
    return rows, columns, _form(total, span_at_once(total))


def spanned(A: MatrixLike, columns: int, degree: int, form: Gram) -> Iterator[Block]:
    """One more pass. A row that the form has never met has no score against it."""
    seen = 0
    for part in blocks(A, columns):
        if form.span.free and (outside := form.span.outside(monomials(part, degree))).any():
            raise ValueError(f"row {seen + outside.argmax()} is outside the span of the first pass")
        seen += len(part)
        yield part


def reweighted(
    parts: Iterable[Block],
    rows: int,
    degree: int,
    span: Span,
    grid: Grid,
    codes: Callable[[Block], Array],
) -> Gram:
    """Σ uᵢ·bᵢbᵢᵀ over the monomials of one pass's `rows` rows. `codes` gives each block's uᵢ."""
    total, seen = Block.zeros(1, 1), 0
    for part in parts:
        total += monomial_gram(part, degree, grid.parts(codes(part)))
        seen += len(part)
    if seen != rows:
        raise ValueError(f"the stream gave {rows} rows in its first pass, and then {seen}")
    return _form(total, span)


def _form(matrix: Block, span: Span) -> Gram:
    """Positive weights keep the span, so it is found only once."""
    form = Gram(matrix.columns)
    form.matrix, form.span = matrix.reduced(), span
    return form


def doublings(rows: int, rank: int) -> int:
    """⌈log₂(n/r)⌉."""
    return (-(-rows // rank) - 1).bit_length()
