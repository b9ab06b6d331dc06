"""Right answers from sympy and brute force. Nothing here uses the code under test."""

from fractions import Fraction
from itertools import combinations, product

import sympy
from hypothesis import strategies as st
from sympy.polys.matrices import DomainMatrix


def fraction(number):
    return Fraction(int(number.numerator), int(number.denominator))


def matrix(rows, columns=None):
    entries = [sympy.Rational(*Fraction(x).as_integer_ratio()) for row in rows for x in row]
    return sympy.Matrix(len(rows), columns or len(rows[0]), entries)


def rank(A):
    return DomainMatrix.from_Matrix(A).to_field().rank()


def pdet(rows):
    """The last nonzero coefficient of the characteristic polynomial."""
    A = matrix(rows)
    return fraction(abs([c for c in (A.T * A).charpoly().all_coeffs() if c][-1]))


def pinv_form(rows, a):
    A, column = matrix(rows, len(a)), matrix([a]).T
    return fraction((column.T * (A.T * A).pinv() * column)[0])


def score(rows, a):
    """aᵀG⁺a by elimination, or None if a is outside the span."""
    A, column = matrix(rows, len(a)), matrix([a]).T
    echelon, pivots = DomainMatrix.from_Matrix((A.T * A).row_join(column)).to_field().rref()
    if len(a) in pivots:
        return None
    solved = echelon.to_Matrix()
    return fraction(sum((column[j] * solved[k, -1] for k, j in enumerate(pivots)), sympy.S.Zero))


def online_scores(rows):
    uncapped = (score(rows[:i], row) for i, row in enumerate(rows))
    return [Fraction(1) if each is None else min(each, Fraction(1)) for each in uncapped]


def coreset(rows):
    kept = []
    for index, row in enumerate(rows):
        found = score([rows[i] for i in kept], row)
        if found is None or found >= 1:
            kept.append(index)
    return kept


def distortion(rows, indices):
    """The highest ‖Ax‖∞ over the vertices of {x : ‖A_S x‖∞ ≤ 1}; None if that is unbounded."""
    A = matrix(rows)
    A = A[:, list(DomainMatrix.from_Matrix(A).to_field().rref()[1])]
    kept, r = A[list(indices), :], A.cols
    if r == 0:
        return Fraction(1)
    if rank(kept) < r:
        return None
    best = 0
    for chosen in combinations(range(kept.rows), r):
        corner = kept[list(chosen), :]
        if rank(corner) == r:
            inverse = DomainMatrix.from_Matrix(corner).to_field().inv().to_Matrix()
            for signs in product([1, -1], repeat=r - 1):
                x = inverse * sympy.Matrix([1, *signs])
                if max(map(abs, kept * x)) <= 1:
                    best = max(best, *map(abs, A * x))
    return fraction(best)


def height(rows, x):
    dots = (sum(Fraction(a) * fraction(b) for a, b in zip(row, x, strict=True)) for row in rows)
    return max(map(abs, dots), default=0)


ENTRIES = [
    st.integers(-2, 2),
    st.integers(-100, 100),
    st.fractions(-3, 3, max_denominator=6),
    st.integers(-2, 2).map(lambda k: 10**18 + k),
    st.sampled_from([0, 1, -1, 2**63, -(2**63), 2**62, 3037000500, Fraction(1, 10**30)]),
    st.floats(-4, 4, width=32),
]


@st.composite
def small_matrices(draw, max_rows=7, max_columns=3):
    entries, columns = draw(st.sampled_from(ENTRIES)), draw(st.integers(1, max_columns))
    row = st.lists(entries, min_size=columns, max_size=columns)
    return draw(st.lists(row, min_size=1, max_size=max_rows))


EDGE_CASES = {
    "zero rows": [[0, 0], [1, 2], [0, 0], [3, 1], [0, 0]],
    "zero matrix": [[0, 0, 0], [0, 0, 0]],
    "one row": [[1, -2, 3]],
    "one entry": [[7]],
    "one column": [[1], [1], [-2], [2], [7]],
    "wide": [[1, 2, 3, 4, 5], [2, 0, 1, 0, 1]],
    "repeated rows": [[1, 1, 0], [1, 0, 1], [1, 1, 0], [1, 1, 0]],
    "ties": [[3, 4], [3, 4], [0, 0], [4, -3], [5, 0], [7, 1], [-1, 7], [6, 8]],
    "a tie in every bound": [[1], [1]],
    "just under a tie": [[10**30], [10**30 - 1]],
    "int64 overflow": [[0, 3037000500], [0, 1], [175702, 0], [173294, 2]],
    "huge": [[10**400, 1], [3, 10**400], [10**400, 10**400], [1, 1]],
    "tiny": [[Fraction(k, 10**400) for k in row] for row in ([1, 2], [3, 1], [2, 2], [1, 0])],
    "huge and tiny": [[10**400, Fraction(1, 10**400)], [10**400, 0], [1, 1], [2, 10**400]],
}
