"""Fresh matrices, of the kinds on which online algorithms and float64 have trouble."""

from collections.abc import Callable
from random import Random

from gmpy2 import mpq

from proofs_checks.hunt import moves
from proofs_checks.stored.rows import Rows

Kind = Callable[[Random, int, int], Rows]


def fresh(draw: Random, n: int, d: int, *, wild: bool) -> Rows:
    """Moderate integers; if `wild`, at times fractions and entries of any size."""
    rows = draw.choice(_KINDS)(draw, n, d)
    if draw.random() < 0.3:
        moves.aim(draw, rows, n - 1)
    return draw.choice(_WARPS)(draw, rows) if wild and draw.random() < 0.35 else rows


def _uniform(draw: Random, n: int, d: int) -> Rows:
    size = draw.choice((1, 2, 3, 9, 30, 100))
    return [[mpq(draw.randint(-size, size)) for _ in range(d)] for _ in range(n)]


def _sparse(draw: Random, n: int, d: int) -> Rows:
    return [[x * (draw.random() < 0.4) for x in row] for row in _uniform(draw, n, d)]


def _low_rank(draw: Random, n: int, d: int) -> Rows:
    basis = _uniform(draw, draw.randint(1, max(d - 1, 1)), d)
    weights = [[draw.randint(-2, 2) for _ in basis] for _ in range(n)]
    return [
        [sum(w * row[j] for w, row in zip(mix, basis, strict=True)) for j in range(d)]
        for mix in weights
    ]


def _repeated(draw: Random, n: int, d: int) -> Rows:
    """Repeats, and 3, 4, 5, give scores of exactly 1."""
    few, lengths = _uniform(draw, draw.randint(1, d + 1), d), draw.choice(((1, -1), (1, 3, 4, 5)))
    picks = [(draw.choice(few), draw.choice(lengths)) for _ in range(n)]
    return [[x * length for x in row] for row, length in picks]


def _growing(draw: Random, n: int, d: int) -> Rows:
    """Each column grows at its own rate, so that many rows are kept."""
    rates = [mpq(draw.choice((4, 4, 5, 6, 8)), 4) for _ in range(d)]
    base = draw.choice((_uniform, _repeated, _signs))(draw, n, d)
    return [
        [mpq(round(x * rate**i)) for x, rate in zip(row, rates, strict=True)]
        for i, row in enumerate(base)
    ]


def _signs(draw: Random, n: int, d: int) -> Rows:
    size = draw.choice((1, 10, 100))
    return [[mpq(draw.choice((-size, size))) for _ in range(d)] for _ in range(n)]


def _at_threshold(draw: Random, n: int, d: int) -> Rows:
    rows = _uniform(draw, n, d)
    for i in range(max(n - 24, 1), n):
        moves.to_threshold(draw, rows, i)
    return rows


def _scale(draw: Random) -> mpq:
    reach = draw.choice((8, 30, 60, 60, 600, 1400))
    return mpq(2) ** draw.randint(-reach, reach)


def _scaled_rows(draw: Random, rows: Rows) -> Rows:
    scales = [_scale(draw) if draw.random() < 0.3 else 1 for _ in rows]
    return [[x * scale for x in row] for row, scale in zip(rows, scales, strict=True)]


def _scaled_columns(draw: Random, rows: Rows) -> Rows:
    common = _scale(draw)
    scales = [draw.choice((common, common, 1)) for _ in rows[0]]
    return [[x * scale for x, scale in zip(row, scales, strict=True)] for row in rows]


def _far_away(draw: Random, rows: Rows) -> Rows:
    centre = [draw.randint(0, 4) * 2 ** draw.choice((20, 45, 50, 63)) for _ in rows[0]]
    return [[x + shift for x, shift in zip(row, centre, strict=True)] for row in rows]


def _fractions(draw: Random, rows: Rows) -> Rows:
    return [[x / draw.choice((1, 2, 3, 7, 10)) for x in row] for row in rows]


_KINDS: tuple[Kind, ...] = (_uniform, _sparse, _low_rank, _repeated, _growing, _at_threshold)
_WARPS = (_scaled_rows, _scaled_columns, _far_away, _fractions)
