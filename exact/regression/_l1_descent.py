"""The exact simplex method for min ‖Ax − b‖₁.

A vertex fits a basis of rows without error. Every other row has the sign of its residual as its
dual value, and Aᵀy = 0 then fixes the basis's. The vertex is optimal if those are in [−1, 1].
"""

import numpy as np
from gmpy2 import mpq

from exact.core.block import Array, Block
from exact.core.gram import solve
from exact.core.products import product
from exact.core.span import Span


def descend(rows: Block, order: Array, likely_signs: Array) -> tuple[Block, list[mpq]]:
    """The best (−x, 1) and its dual, for [A b] of full column rank and any starting guess."""
    design, signs = rows[:, :-1], likely_signs.copy()
    basis = [int(order[k]) for k in Span(design.columns).extend(design[order])]
    while True:
        x = solve(design[basis], rows[basis][:, -1:])
        direction = Block.stack([x.times(-1), Block.identity(1)], 1)
        misses = product(rows, direction).values[:, 0]
        signs = np.where(misses > 0, 1, np.where(misses < 0, -1, signs))
        signs[basis] = 0
        pull = product(Block(signs[None]), design).times(-1)
        inner = solve(design[basis].T, pull.T).T.fractions()[0]
        if not (loose := [k for k, value in enumerate(inner) if abs(value) > 1]):
            known = {1: mpq(1), -1: mpq(-1), 0: mpq(0)}
            dual = [known[sign] for sign in signs.tolist()]
            for row, value in zip(basis, inner, strict=True):
                dual[row] = value
            return direction, dual
        # Bland's rule: the lowest row leaves, and on a step of length 0 the lowest row enters.
        place = min(loose, key=basis.__getitem__)
        side = 1 if inner[place] > 0 else -1
        edge = solve(design[basis], Block.identity(len(basis))[:, place : place + 1].times(side))
        entering = _entering(misses, product(design, edge), signs, abs(inner[place]) - 1)
        signs[basis[place]], basis[place] = side, entering


def _entering(misses: Array, rates: Block, signs: Array, descent: mpq) -> int:
    """The row at which the objective stops falling, as residuals change at these `rates`."""
    closing = -signs * rates.values[:, 0].astype(object)
    crossings = sorted(
        (mpq(abs(int(misses[row])), closing[row]), row)
        for row in np.flatnonzero(closing > 0).tolist()
    )
    for length, row in crossings:
        descent -= mpq(2 * closing[row], rates.denominator)
        if descent <= 0:
            return int(row if length else crossings[0][1])
    raise ArithmeticError("an ℓ1 norm cannot fall without end")
