"""Hypothesis strategies for float64 arrays on which linear algebra goes wrong.

`realistic_matrices` is for float code, and the others are for code that claims to be exact. In
those, every entry is an integer under 2⁵³ times a power of 2, so nothing was rounded.
"""

from typing import Any

import numpy as np
from hypothesis import strategies as st
from hypothesis.extra.numpy import arrays

from exact.core.block import Floats
from proofs_checks.candidates.realistic import TABLES, table

__all__ = ["hard_matrices", "low_rank", "near_parallel", "realistic_matrices", "scaled", "tied"]


def _small(shape: Any, bound: int = 9) -> st.SearchStrategy[Floats]:
    entries = st.integers(-bound, bound)
    return arrays(np.int64, shape, elements=entries, fill=st.nothing()).map(
        lambda whole: whole.astype(np.float64)
    )


def _shapes(max_rows: int, max_columns: int) -> st.SearchStrategy[tuple[int, int]]:
    return st.tuples(st.integers(1, max_rows), st.integers(1, max_columns))


@st.composite
def low_rank(draw: st.DrawFn, max_rows: int = 12, max_columns: int = 4) -> Floats:
    """Small integers of any rank, with zero rows and repeated rows among them.

    Args:
        max_rows: The most rows.
        max_columns: The most columns.

    Returns:
        A strategy for float64 arrays. No entry was rounded in making them.

    Example:
        >>> from hypothesis import find
        >>> find(low_rank(), lambda A: True).shape
        (1, 1)
    """
    n, d = draw(_shapes(max_rows, max_columns))
    rank = draw(st.integers(1, d))
    return draw(_small((n, rank), 3)) @ draw(_small((rank, d)))


@st.composite
def near_parallel(draw: st.DrawFn, max_rows: int = 12, max_columns: int = 4) -> Floats:
    """One row of up to 2⁵², plus small integers.

    Args:
        max_rows: The most rows.
        max_columns: The most columns.

    Returns:
        A strategy for float64 arrays. No entry was rounded in making them.

    Example:
        >>> from hypothesis import find
        >>> find(near_parallel(), lambda A: True).shape
        (1, 1)
    """
    n, d = draw(_shapes(max_rows, max_columns))
    return np.ldexp(draw(_small((1, d))), draw(st.integers(0, 48))) + draw(_small((n, d), 3))


@st.composite
def scaled(draw: st.DrawFn, max_rows: int = 12, max_columns: int = 4) -> Floats:
    """Each row and each column times its own power of 2, up to 2^±60.

    Args:
        max_rows: The most rows.
        max_columns: The most columns.

    Returns:
        A strategy for float64 arrays. No entry was rounded in making them.

    Example:
        >>> from hypothesis import find
        >>> find(scaled(), lambda A: True).shape
        (1, 1)
    """
    rows = draw(low_rank(max_rows, max_columns))
    n, d = rows.shape
    return rows * 2.0 ** draw(_small((n, 1), 60)) * 2.0 ** draw(_small((1, d), 60))


@st.composite
def tied(draw: st.DrawFn, max_rows: int = 12, max_columns: int = 4) -> Floats:
    """Multiples of a few directions, whose scores are often exactly 1.

    Args:
        max_rows: The most rows.
        max_columns: The most columns.

    Returns:
        A strategy for float64 arrays. No entry was rounded in making them.

    Example:
        >>> from hypothesis import find
        >>> find(tied(), lambda A: True).shape
        (1, 1)
    """
    n, d = draw(_shapes(max_rows, max_columns))
    directions = np.triu(draw(_small((d, d), 3)), 1) + np.eye(d)
    # 3² + 4² = 5², and 5² + 12² = 13².
    steps = st.tuples(st.integers(0, d - 1), st.sampled_from([3, 4, 5, 12, 13, -3, -5]))
    chosen = draw(st.lists(steps, min_size=n, max_size=n))
    return np.array([directions[which] * length for which, length in chosen])


def realistic_matrices(min_rows: int = 12, max_rows: int = 60) -> st.SearchStrategy[Floats]:
    """Tables of the kinds in the realistic battery, which careful float64 code gets right.

    Hypothesis chooses the kind, the length and a seed, and never an entry. It therefore cannot
    steer towards a near tie, on which all float code fails.

    Args:
        min_rows: The fewest rows, from 1 up. No table has more than 8 columns.
        max_rows: The most rows.

    Returns:
        A strategy for float64 arrays.

    Example:
        >>> from hypothesis import find
        >>> find(realistic_matrices(), lambda A: True).shape
        (12, 5)
    """
    seeds = st.integers(0, 2**32 - 1)
    return st.builds(table, st.sampled_from(list(TABLES)), st.integers(min_rows, max_rows), seeds)


def hard_matrices(max_rows: int = 12, max_columns: int = 4) -> st.SearchStrategy[Floats]:
    """Any of `low_rank`, `tied`, `near_parallel` and `scaled`. Only exact code passes them all.

    Args:
        max_rows: The most rows.
        max_columns: The most columns.

    Returns:
        A strategy for float64 arrays. No entry was rounded in making them.

    Example:
        >>> from hypothesis import find
        >>> find(hard_matrices(), lambda A: True).shape
        (1, 1)
    """
    kinds = (low_rank, tied, near_parallel, scaled)
    return st.one_of([kind(max_rows, max_columns) for kind in kinds])
