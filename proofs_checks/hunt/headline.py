"""A family that breaks the literal headline, Δ* ≤ √(d·ln n), at every large n.

The paper states O(√(d log n)), which is true. docs/internals/headline.md has the proofs.
"""

from math import ceil, isqrt

from gmpy2 import mpq


def ladder(d: int, largest: int) -> list[list[int]]:
    """Rows with entries up to `largest`, all kept but the last, and Δ* close to √|S|.

    The kept rows have the same first entry. Each has one rung in another column, whose square is
    at least the sum of those before it, which gets the row kept. For d ≥ 2 and a `largest` of at
    least √|S|.
    """
    rungs, squares = [1], 1
    while (rung := isqrt(squares - 1) + 1) <= largest:
        rungs.append(-rung if len(rungs) % 2 else rung)
        squares += rung**2
    size = len(rungs) * (d - 1)
    height = largest // (isqrt(size - 1) + 1)
    kept = [
        [height, *(t * (j == axis) for j in range(1, d))] for t in rungs for axis in range(1, d)
    ]
    # The row (c, 0, …, 0) scores c²/room against them.
    room = height**2 * (size - (d - 1) * mpq(sum(rungs) ** 2, squares))
    return [*kept, [isqrt(ceil(room) - 1), *[0] * (d - 1)]]
