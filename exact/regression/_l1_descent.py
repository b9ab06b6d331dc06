"""The exact simplex method for min ‖Ax − b‖₁.

A vertex fits a basis of rows without error. Every other row has the sign of its residual as its
dual value, and Aᵀy = 0 then fixes the basis's. The vertex is optimal if those are in [−1, 1].
"""

import numpy as np
from gmpy2 import mpq

from exact.core.block import Array, Block, Floats
from exact.core.gram import solve
from exact.core.products import product
from exact.core.span import Span
from exact.regression import _guesses

# Floats cannot order residuals that are rounding errors, so a wrong guess is made again from the
# exact residuals, this many times. An exact step costs a pass, and moves one row.
_CLOSER_LOOKS = 2


def descend(rows: Block, whitened: Floats) -> tuple[Block, list[mpq]]:
    """The best (−x, 1) and its dual, for [A b] of full column rank. `whitened` only guides it."""
    design, closer_looks, stalled = rows[:, :-1], _CLOSER_LOOKS, False
    basis, signs = _guessed_vertex(design, whitened)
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
        if closer_looks:
            closer_looks -= 1
            basis, signs = _guessed_vertex(design, _guesses.magnified(whitened, misses))
            continue
        # Bland's rule rules out cycling: on a step of length 0 the lowest row enters, and after
        # one the lowest row leaves.
        place = min(loose, key=lambda k: basis[k] if stalled else -abs(inner[k]))
        side = 1 if inner[place] > 0 else -1
        edge = solve(design[basis], Block.identity(len(basis))[:, place : place + 1].times(side))
        entering = _entering(misses, product(design, edge), signs, abs(inner[place]) - 1)
        signs[basis[place]], basis[place], stalled = side, entering, misses[entering] == 0


def _guessed_vertex(design: Block, whitened: Floats) -> tuple[list[int], Array]:
    order, signs = _guesses.l1_rows(whitened)
    return [int(order[k]) for k in Span(design.columns).extend(design[order])], signs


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
