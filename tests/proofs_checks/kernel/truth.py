"""Right answers by plain elimination in fractions, for matrices too long for sympy's oracles."""

import numpy as np
from gmpy2 import mpq


def rationals(rows):
    """An array of mpq, on which numpy's sums and products are exact."""
    rows = rows.tolist() if isinstance(rows, np.ndarray) else rows
    return np.array([[mpq(x) for x in row] for row in rows], object)


def solved(G, a):
    """Some x with Gx = a for a positive semidefinite G, or None."""
    table, live = np.column_stack([G, a]), []
    for k in range(len(G)):
        if table[k, k]:
            row = table[k] / table[k, k]
            table = table - np.outer(table[:, k], row)
            table[k] = row
            live.append(k)
    return None if np.delete(table[:, -1], live).any() else table[:, -1]


def score(G, a):
    """aᵀG⁺a, or None if a is outside the span of G."""
    x = solved(G, a)
    return None if x is None else mpq(a @ x)


def scores(G, rows, joins=lambda index, score: True):
    """Each row's score against G and those earlier rows that joined it."""
    found = []
    for index, row in enumerate(rows):
        found.append(score(G, row))
        if joins(index, found[-1]):
            G = G + np.outer(row, row)
    return found


def online_scores(A):
    return scores(A[:0].T @ A[:0], A)


def capped_sum(found):
    return sum(1 if each is None else min(each, 1) for each in found)


def basis(A):
    return [index for index, each in enumerate(online_scores(A)) if each is None]


def kept(G, rows):
    found = scores(G, rows, lambda _, each: each is None or each >= 1)
    return [index for index, each in enumerate(found) if each is None or each >= 1]


def pivots(G):
    """The quotient of each leading minor of a positive definite G by the one before."""
    found = []
    while len(G):
        found.append(G[0, 0])
        G = G[1:, 1:] - np.outer(G[1:, 0], G[0, 1:]) / G[0, 0]
    return found
