"""The online condition number κ = ‖A‖₂ · maxᵢ ‖Aᵢ⁺‖₂, over the prefixes Aᵢ of A."""

import numpy as np
from gmpy2 import mpq

from exact.core import rounding
from exact.core.block import Block
from exact.core.eigenvalues import largest_eigenvalue
from exact.core.gram import Gram
from exact.core.products import gram_of
from exact.core.rows import MatrixLike, stream
from exact.core.whitener import float_whitener
from exact.enclosure import Enclosure


def online_condition_number(A: MatrixLike) -> Enclosure:
    """A proved enclosure of the online condition number κ = ‖A‖₂ · maxᵢ ‖Aᵢ⁺‖₂.

    Aᵢ is the first i rows of A. So κ is A's largest singular value, over the least nonzero singular
    value of any prefix. It is 1 for a zero matrix.

    Args:
        A: The matrix, such as nested lists, an array or an iterator of rows. It is read once.

    Returns:
        An `Enclosure`. κ lies between the fractions `lower` and `upper`, which differ by about one
        part in 10⁶.

    Example:
        >>> import exact
        >>> print(f"{float(exact.online_condition_number([[3, 0], [4, 0], [0, 1]]).upper):.3f}")
        5.000
    """
    columns, blocks = stream(A)
    gram = Gram(columns)
    inverse = (mpq(0), mpq(0))
    # A row in the span cannot lower the least nonzero eigenvalue, and a new row cannot raise
    # it. So only the last prefix of a stretch of new rows can be the worst.
    rank_rose = False
    for block in blocks:
        for _, run, new in gram.walk(block):
            if rank_rose and not new:
                inverse = _worse(inverse, gram.smaller())
            if not new:
                gram.add_spanned(run)
            rank_rose = new
    if gram.rank == 0:
        return Enclosure(mpq(1), mpq(1))
    gram = gram.smaller()
    if rank_rose:
        inverse = _worse(inverse, gram)
    norm = largest_eigenvalue(gram.matrix, Block.identity(gram.columns))
    lower = rounding.round_down(rounding.sqrt_down(norm[0] * inverse[0]))
    return Enclosure(max(lower, mpq(1)), rounding.round_up(rounding.sqrt_up(norm[1] * inverse[1])))


def _worse(known: tuple[mpq, mpq], gram: Gram) -> tuple[mpq, mpq]:
    """Bounds on the larger of `known` and ‖G⁺‖₂."""
    core = gram.core()
    if known[0]:
        # The core's least eigenvalue is at most G's least nonzero one, and is cheap to bound.
        floor = Block.identity(gram.rank).times(rounding.round_up(1 / known[0], 16))
        if float_whitener(core - floor) is not None:
            return known
    if np.count_nonzero(gram.matrix.values.diagonal()) == gram.rank:
        found = largest_eigenvalue(Block.identity(gram.rank), core)
    else:
        found = largest_eigenvalue(core, gram_of(gram.matrix[:, gram.span.pivots]))
    return max(known[0], found[0]), max(known[1], found[1])
