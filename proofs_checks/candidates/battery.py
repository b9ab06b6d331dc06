"""Seeded matrices that expose a fault wherever it sits. float64 holds every entry exactly.

Most rows of a matrix can be lost without harm, so each case puts a row that cannot be lost at
the place that it probes.
"""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from exact.core.block import Floats
from proofs_checks.candidates import realistic
from proofs_checks.inputs.examples import parse_example

LEVELS = ("realistic", "moderate", "full")
# Each stream's length, and the rows on both sides of the usual batch sizes and integer widths.
_STREAMS = {
    140: (0, 1, 31, 32, 63, 64, 99, 100, 127, 128),
    1100: (255, 256, 511, 512, 999, 1000, 1023, 1024),
    5003: (2047, 2048, 4095, 4096, 4999, 5000),
    20_011: (8191, 8192, 9999, 10_000, 16_384),
    70_001: (32_768, 65_535, 65_536),
}


@dataclass(frozen=True)
class Case:
    """`hard` cases are too ill-conditioned or too widely scaled for plain float64 methods."""

    name: str
    rows: Floats
    hard: bool = False


def cases_of(level: str, seed: int) -> Iterator[Case]:
    if level != "realistic":
        return battery(seed, hard=level == "full")
    sizes = [(name, rows) for rows in (24, 200) for name in realistic.TABLES]
    sizes += realistic.LONG.items()
    return (Case(f"{name}, {n:,} rows", realistic.table(name, n, seed)) for name, n in sizes)


def battery(seed: int, hard: bool = True) -> Iterator[Case]:
    """The small cases first, since they give the clearest witnesses."""
    generator = np.random.default_rng([seed, 7])

    def draw(rows: int, columns: int, bound: int = 9) -> Floats:
        return generator.integers(-bound, bound + 1, (rows, columns)).astype(np.float64)

    plain = [*families(seed), *_shapes(draw(12, 4)), *_needed_rows(draw(14, 4))]
    plain += [*_margins(draw(3, 3, 2)), *_scales(draw(24, 3, 99))]
    plain += [Case("400 small rows", draw(400, 2, 5))]
    plain += [Case("20 rows, each of them needed", np.tril(draw(20, 20, 1), -1) + 9 * np.eye(20))]
    plain += [Case("70 columns", np.eye(70)[[0, 33, 0, 64, 69]] * [[3], [4], [7], [5], [6]])]
    plain += _traps()
    streams = (_stream(draw(n, len(places) + 1), places) for n, places in _STREAMS.items())
    for cases in (plain, streams):
        yield from (case for case in cases if not case.hard)
    yield from (case for case in plain if case.hard and hard)


def families(seed: int) -> Iterator[Case]:
    gentle = ["random:n=30,d=3", "low-rank:n=30,d=5", "ties:n=32,d=4", "geometric:n=24,d=3"]
    gentle += ["vandermonde:n=12,d=3", "random:n=200,d=8", "low-rank:n=60,d=8"]
    harsh = ["geometric:n=120,d=3", "vandermonde:n=30,d=8", "near-parallel:n=30,d=3"]
    harsh += ["hilbert:n=16,d=8", "kahan:n=20,d=10"]
    for name in gentle + harsh:
        rows = np.concatenate(list(parse_example(f"{name},seed={seed}").floats()))
        yield Case(name, rows, name in harsh)


def _shapes(rows: Floats) -> Iterator[Case]:
    rows = rows + 20 * np.eye(*rows.shape)
    yield Case("one row", rows[:1])
    yield Case("one column", rows[::-1, :1] * 8)
    yield Case("fewer rows than columns", rows.T[:3])
    yield Case("a zero matrix", np.zeros((3, 2)))
    yield Case("zero rows first and last", np.pad(rows, ((2, 2), (0, 0))))
    yield Case("zero columns first and last", np.pad(rows, ((0, 0), (1, 1))))
    yield Case("repeated and negated rows", np.concatenate([rows[:2], -rows[:2]] * 12))
    yield Case("no positive entry", -np.abs(rows))
    yield Case("eighths", rows / 8)
    yield Case("each row longer than the last", np.outer(np.arange(1, 41), rows[0]))


def _needed_rows(rows: Floats) -> Iterator[Case]:
    """One row that alone has a direction, or towers over the rest in it."""
    n, d = rows.shape
    rows = rows + 20 * np.eye(n, d)
    for column in range(d):
        for row in (0, d, n // 2, n - 1):
            lone, tall = rows.copy(), rows.copy()
            lone[:, column] = 0
            lone[row, column], tall[row, column] = (-1) ** row, (-1) ** column * 200
            yield Case(f"only row {row} has column {column}", lone)
            yield Case(f"row {row} towers in column {column}", tall)


def _margins(noise: Floats) -> Iterator[Case]:
    """A last row that scores just over 1, or lies just outside the span."""
    basis = np.triu(noise, 1) + np.eye(3)
    lengths = np.array([[3], [4], [5]]) * (2**26 + 3) + [[0], [0], [1]]
    yield Case("a score over 1 that is under 1 in float32", lengths * basis[:1])
    for bits in (2, 6, 12, 20, 26, 34, 42, 50):
        over = np.vstack([basis * 2**bits, basis[bits % 3] * (2**bits + 1)])
        yield Case(f"the last row scores 1 + 2^{1 - bits}", over, bits > 26)
        near = np.array([[4, 4], [4, 4], [1, 1]]) * 2.0**bits + [[0, 0], [0, 0], [0, 1]]
        yield Case(f"the last row is 2^-{bits} off the span", near, bits > 6)


def _scales(rows: Floats) -> Iterator[Case]:
    rows[-1] *= 8
    for power in (10, 25, 40, 70, 140, 520, 1000):
        for sign in (1, -1):
            scaled = np.ldexp(rows, sign * power)
            yield Case(f"all entries times 2^{sign * power}", scaled, power > 140)
    yield Case("odd entries whose squares pass 2^63", rows * (2**25 + 1) + 1)
    for power in (6, -6, 30, -30, 200, -200):
        for column in range(rows.shape[1]):
            scaled = rows.copy()
            scaled[:, column] *= 2.0**power
            yield Case(f"column {column} times 2^{power}", scaled, abs(power) > 6)
    for row in (0, len(rows) - 1):
        scaled = rows.copy()
        scaled[row] *= 2.0**60
        yield Case(f"row {row} times 2^60", scaled, True)


def _traps() -> Iterator[Case]:
    """Needed rows that a shortcut takes for a repeat, for padding, or for one too many."""
    signs = [[-1, -1, -1, -1], [1, -1, 1, -1], [1, 1, -1, -1], [1, -1, -1, 1]]
    yield Case("rows that differ only in their signs", np.array(signs, np.float64))
    yield Case("a square matrix with a zero row inside", np.outer([1.0, 0, 5], [1, 0, 0]))
    yield Case("130 columns, each of them needed", np.diag(np.arange(130.0) % 3 + 1))
    yield Case("264 rows, each of them kept", np.kron(2.0 ** np.arange(12)[:, None], np.eye(22)))


def _stream(rows: Floats, places: tuple[int, ...]) -> Case:
    for column, row in enumerate([*places, len(rows) - 1]):
        rows[row, column] = 2000
    return Case(f"{len(rows):,} rows", rows)
