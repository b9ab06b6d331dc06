"""Small changes to a matrix. Floats only propose here; a judge decides exactly."""

import math
from collections.abc import Callable
from random import Random

import numpy as np
from gmpy2 import mpq

import numeric
from proofs_checks.stored.rows import Rows

Move = Callable[[Random, Rows, int], None]

# Beyond this, the squares that a proposal forms would leave float64's range.
_FLOAT_SIZE = 10**100


def moved(draw: Random, rows: Rows) -> Rows:
    """A copy of the same shape, after a change or two."""
    changed = [list(row) for row in rows]
    for _ in range(draw.choice((1, 1, 2))):
        draw.choice(_MOVES)(draw, changed, draw.randrange(len(rows)))
    # What was tuned to the rows before it must follow them.
    if draw.random() < 0.4:
        draw.choice((aim, to_threshold))(draw, changed, len(rows) - 1)
    return changed


def to_threshold(draw: Random, rows: Rows, i: int) -> None:
    """Scale row i until its score against the kept rows before it is near 1, on either side."""
    kept = _kept_before(rows, i)
    if not kept or not _is_moderate([rows[i]]):
        return
    solution = np.linalg.lstsq(np.array(kept, float).T, np.array(rows[i], float))[0]
    length = math.hypot(*solution)
    if 1 / _FLOAT_SIZE < length < _FLOAT_SIZE:
        side = draw.choice((-1, -1, 1))
        factor = mpq((1 + side * 10 ** draw.uniform(-4, -1)) / length)
        whole = draw.choice((round, math.trunc if side < 0 else _away_from_zero))
        rows[i] = [mpq(whole(x * factor)) for x in rows[i]]


def aim(draw: Random, rows: Rows, i: int) -> None:
    """Make row i a signed sum of the kept rows before it, at the threshold.

    Such a row needs all of them at once, so it is what they stand in for worst.
    """
    if kept := _kept_before(rows, i):
        direction = [draw.randint(-9, 9) for _ in rows[i]]
        heights = [sum(x * y for x, y in zip(row, direction, strict=True)) for row in kept]
        signed = [[x if h > 0 else -x for x in row] for row, h in zip(kept, heights, strict=True)]
        rows[i] = [sum(column) for column in zip(*signed, strict=True)]
        to_threshold(draw, rows, i)


def _kept_before(rows: Rows, i: int) -> Rows:
    if i == 0 or not _is_moderate(rows[:i]):
        return []
    try:
        return [rows[k] for k in numeric.linf_coreset(np.array(rows[:i], float)).indices]
    except ArithmeticError:  # a proposal may come to nothing
        return []


def _is_moderate(rows: Rows) -> bool:
    return all(max(abs(x.numerator), x.denominator) < _FLOAT_SIZE for row in rows for x in row)


def _away_from_zero(x: mpq) -> int:
    return int(math.ceil(x) if x > 0 else math.floor(x))


def _step(draw: Random, rows: Rows, i: int) -> None:
    rows[i][draw.randrange(len(rows[i]))] += draw.choice((-2, -1, -1, 1, 1, 2))


def _nudge(draw: Random, rows: Rows, i: int) -> None:
    reach = max(map(abs, rows[i])) * mpq(10 ** draw.uniform(-2.5, 0))
    rows[i] = [x + round(reach * mpq(draw.gauss(0, 1))) for x in rows[i]]


def _stretch(draw: Random, rows: Rows, i: int) -> None:
    factor = mpq(2 ** (draw.gauss(0, 1) * draw.choice((0.05, 0.3, 1))))
    rows[i] = [mpq(round(x * factor)) for x in rows[i]]


def _replace_entry(draw: Random, rows: Rows, i: int) -> None:
    j = draw.randrange(len(rows[i]))
    rows[i][j] = draw.choice((mpq(0), -rows[i][j], draw.choice(rows)[j], 2 * rows[i][j]))


def _combine(draw: Random, rows: Rows, i: int) -> None:
    first, second = draw.choice(rows), draw.choice(rows)
    a, b = draw.choice((1, 1, 2, -1)), draw.choice((0, 0, 1, -1))
    rows[i] = [a * x + b * y for x, y in zip(first, second, strict=True)]


def _reorder(draw: Random, rows: Rows, i: int) -> None:
    rows.insert(draw.randrange(len(rows)), rows.pop(i))


def _rescale(draw: Random, rows: Rows, _: int) -> None:
    """Larger integers make finer steps possible, and smaller ones lower M."""
    factor = draw.choice((mpq(3), mpq(2), mpq(1, 2), mpq(3, 4)))
    rows[:] = [[mpq(round(x * factor)) for x in row] for row in rows]


_MOVES: tuple[Move, ...] = (
    *(_step, _nudge, _stretch) * 2,
    *(_replace_entry, _combine, _reorder, _rescale, to_threshold, aim),
)
