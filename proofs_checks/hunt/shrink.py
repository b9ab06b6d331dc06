"""From a failing matrix to a small one that fails too.

Each pass proposes simpler matrices, and the first that still fails is taken. The passes repeat
until none helps, so with enough budget no single row or column of the result can be dropped.
"""

import math
import time
from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from itertools import permutations, product

from gmpy2 import gcd, lcm, mpq, mpz

from exact.core.scalars import rational
from proofs_checks.stored.rows import Rows, complexity

Place = tuple[int, int]

# Passes that cost a call for each entry wait until the matrix is this small.
_FEW_ENTRIES, _FEW_COLUMNS = 600, 8
# What the largest of several entries is scaled down to.
_TOPS = (1, 2, 3, 4, 5, 7, 10, 16, 2**5, 2**8, 2**16, 2**32)


def shrink(
    rows: Iterable[Iterable[object]],
    still_fails: Callable[[Rows], bool],
    *,
    calls: int = 2000,
    seconds: float = math.inf,
) -> Rows:
    """A matrix, no less simple than `rows`, on which `still_fails` is true.

    `rows` is taken to fail. `still_fails` gets at least one row and one column, which it must
    not change, and is called at most `calls` times within `seconds`.
    """
    start = [[rational(x) for x in row] for row in rows]
    shrinker = _Shrinker(start, still_fails, calls, time.monotonic() + seconds)
    with suppress(_Spent):
        shrinker.run()
    return shrinker.best


class _Spent(Exception):
    """The budget ran out."""


class _Shrinker:
    def __init__(
        self, rows: Rows, still_fails: Callable[[Rows], bool], calls: int, deadline: float
    ) -> None:
        self.best = rows
        self._still_fails = still_fails
        self._calls = calls
        self._deadline = deadline
        self._refused: set[tuple[tuple[mpq, ...], ...]] = set()

    def run(self) -> None:
        before = None
        while before is not self.best:
            before = self.best
            self._drop_chunks(lambda: len(self.best), _without_rows)
            self._drop_chunks(lambda: len(self.best[0]), _without_columns)
            if before is not self.best:
                continue
            while any(map(self._simplifies, _coarser(self.best))):
                pass
            if self._is_small():
                self._simplify_entries()
            if before is self.best and self._is_small():
                any(map(self._takes, _minors(self.best)))

    def _is_small(self) -> bool:
        return len(self.best) * len(self.best[0]) <= _FEW_ENTRIES

    def _takes(self, rows: Rows) -> bool:
        key = tuple(map(tuple, rows)) if self._is_small() else None
        if key in self._refused:
            return False
        if self._calls <= 0 or time.monotonic() >= self._deadline:
            raise _Spent
        self._calls -= 1
        if self._still_fails(rows):
            self.best = rows
            return True
        if key is not None:
            self._refused.add(key)
        return False

    def _simplifies(self, rows: Rows) -> bool:
        return complexity(rows) < complexity(self.best) and self._takes(rows)

    def _drop_chunks(
        self, length: Callable[[], int], without: Callable[[Rows, int, int], Rows]
    ) -> None:
        """From the end, since what an online algorithm does later rarely matters."""
        size = length()
        while size > 1:
            size = (min(size, length()) + 1) // 2
            for stop in range(length(), 0, -size):
                start = max(stop - size, 0)
                if stop - start < length():
                    self._takes(without(self.best, start, stop))

    def _simplify_entries(self) -> None:
        n, d = len(self.best), len(self.best[0])
        places = list(product(range(n), range(d)))
        lines = [[(i, j) for j in range(d)] for i in range(n)]
        lines += [[(i, j) for i in range(n)] for j in range(d)]
        any(map(self._simplifies, _ranked(self.best)))
        while d <= _FEW_COLUMNS and any(map(self._simplifies, _sheared(self.best))):
            pass
        for line in lines:
            while any(map(self._simplifies, _coarser(self.best, line))):
                pass
        # Equal entries move together first, since a tie or a repeated row needs them equal.
        for size in sorted({abs(x) for row in self.best for x in row}, reverse=True):
            self._lower([(i, j) for i, j in places if abs(self.best[i][j]) == size])
        for i, j in places:
            self._lower([(i, j)])
            self._simplifies(_changed(self.best, [(i, j)], abs))

    def _lower(self, places: list[Place]) -> None:
        """Lower the size that the entries at `places` share, keeping each one's sign."""
        while places:
            i, j = places[0]
            if not any(self._resizes(places, size) for size in _smaller(abs(self.best[i][j]))):
                return

    def _resizes(self, places: list[Place], size: mpq) -> bool:
        return self._simplifies(_changed(self.best, places, lambda x: -size if x < 0 else size))


def _without_rows(rows: Rows, start: int, stop: int) -> Rows:
    return rows[:start] + rows[stop:]


def _without_columns(rows: Rows, start: int, stop: int) -> Rows:
    return [row[:start] + row[stop:] for row in rows]


def _minors(rows: Rows) -> Iterator[Rows]:
    """A row and a column dropped together, which leaves the other rows' dependences alone."""
    if min(len(rows), len(rows[0])) > 1:
        for i, j in product(range(len(rows)), range(len(rows[0]))):
            yield _without_columns(_without_rows(rows, i, i + 1), j, j + 1)


def _ranked(rows: Rows) -> Iterator[Rows]:
    """Consecutive integers in the order of the sizes: it keeps gaps that rounding closes."""
    sizes = sorted({abs(x) for row in rows for x in row if x})
    for least in (1, 2, 3, 4, 8, 16):
        ranks = {sign * x: mpq(sign * k) for k, x in enumerate(sizes, least) for sign in (1, -1)}
        yield [[ranks.get(x, x) for x in row] for row in rows]


def _sheared(rows: Rows) -> Iterator[Rows]:
    """One column less a multiple of another, which changes no score."""
    for j, k in permutations(range(len(rows[0])), 2):
        length = sum(row[k] ** 2 for row in rows)
        if length and (times := round(sum(row[j] * row[k] for row in rows) / length)):
            yield [[*row[:j], row[j] - times * row[k], *row[j + 1 :]] for row in rows]


def _changed(rows: Rows, places: list[Place] | None, change: Callable[[mpq], mpq]) -> Rows:
    if places is None:
        return [[change(x) for x in row] for row in rows]
    changed = [list(row) for row in rows]
    for i, j in places:
        changed[i][j] = change(rows[i][j])
    return changed


def _coarser(rows: Rows, places: list[Place] | None = None) -> Iterator[Rows]:
    """The entries at `places`, or all, scaled together to small integers, or negated."""
    entries = (
        [x for row in rows for x in row] if places is None else [rows[i][j] for i, j in places]
    )
    if not (largest := max(map(abs, entries))):
        return
    unit = mpq(gcd(*(x.numerator for x in entries)), lcm(*(x.denominator for x in entries)))
    tops = [top for top in _TOPS if top * unit < largest]
    for step in (*(largest / top for top in tops), unit, mpq(1), mpq(2), mpq(-1)):
        yield _changed(rows, places, _in_units_of(step))


def _in_units_of(step: mpq) -> Callable[[mpq], mpq]:
    return lambda x: mpq(round(x / step))


def _smaller(size: mpq) -> Iterator[mpq]:
    """Simpler sizes, the boldest first."""
    yield from (mpq(0), mpq(1), mpq(2))
    whole = mpz(size.numerator // size.denominator)
    if size.denominator > 1:
        yield from (mpq(whole), mpq(whole + 1))
        bits = size.denominator.bit_length()
        for fewer in (1, bits // 2, bits * 3 // 4, bits * 7 // 8, bits - 2):
            yield mpq(round(size * 2**fewer), 2**fewer)
            yield size * 2 ** (bits - 1 - fewer)
        return
    bits = whole.bit_length()
    for fewer in (bits // 2, bits * 3 // 4, bits * 7 // 8, bits - 1):
        yield mpq(2) ** max(fewer - 1, 0)
        yield mpq(whole >> (bits - fewer))
    for kept in (1, 2, 3, 4):
        yield mpq(whole >> max(bits - kept, 0) << max(bits - kept, 0))
    # Only small integers count down, since a long one would take a call for each unit.
    if bits <= 6:
        yield from map(mpq, range(3, whole))
