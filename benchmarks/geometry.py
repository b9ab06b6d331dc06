"""Each geometric algorithm beside its float twin, and its memory at ten times the rows."""

import tracemalloc
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import partial
from typing import Any

import numpy as np

from benchmarks.measuring import Row, best_seconds
from exact import geometry as exact
from numeric import geometry as numeric

ROWS, COLUMNS = 10**5, 16
_PIECE_ROWS = 10**4
_ONES = [1] * COLUMNS

JOBS: dict[str, Callable[[Any, Any], object]] = {
    "height and hull": lambda twin, A: twin.hull_coreset(A).membership(_ONES),
    "width": lambda twin, A: twin.width_coreset(A),
    "2-robust width": lambda twin, A: twin.robust_width_coreset(A, 2),
    "streaming ellipsoid": lambda twin, A: twin.streaming_ellipsoid(A),
    "greedy ellipsoid": lambda twin, A: twin.greedy_ellipsoid(A),
    "offline ellipsoid": lambda twin, A: twin.minimum_volume_ellipsoid(A),
    "volume": lambda twin, A: twin.max_volume(A, 4),
    "projected volume": lambda twin, A: twin.max_volume(A, 4, 9),
    "volume by indices": lambda twin, A: twin.max_volume_indices(A, 4, COLUMNS),
    "shell": lambda twin, A: twin.spherical_shell(A),
    "streaming linear program": lambda twin, A: twin.streaming_linear_program(A, _ONES),
    "optimum of the linear program": lambda twin, A: twin.solve_linear_program(A, _ONES),
    "restricted sketch": lambda twin, A: twin.restricted_coreset(A),
    "angle strawman": lambda twin, A: twin.angle_strawman(A, by_rank=True),
    "direction strawman": lambda twin, A: twin.direction_strawman(A, by_rank=True),
}


@dataclass(frozen=True)
class _Integers:
    """Rows that are made again for each pass, and so take no memory."""

    rows: int

    def __iter__(self) -> Iterator[Any]:
        chance = np.random.default_rng(0)
        for _ in range(self.rows // _PIECE_ROWS):
            yield chance.integers(-100, 101, (_PIECE_ROWS, COLUMNS))


def _peak_megabytes(job: Callable[[], object]) -> float:
    tracemalloc.start()
    job()
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak / 1e6


def measure() -> Iterator[Row]:
    G = np.random.default_rng(0).standard_normal((ROWS, COLUMNS))
    tables = {
        "integers in ±100": np.concatenate(list(_Integers(ROWS))),
        "Gaussian floats": G,
        "floats normalised to length 1": G / np.linalg.norm(G, axis=1, keepdims=True),
        "floats with four columns repeated": G[:, np.arange(COLUMNS) % (COLUMNS - 4)],
    }
    for kind, A in tables.items():
        for name, job in JOBS.items():
            ours, theirs = best_seconds(partial(job, exact, A), partial(job, numeric, A))
            yield Row(f"{name}, 10⁵×16 {kind}: exact against float", ours, theirs, 5)
    for name, job in JOBS.items():
        long, short = (_peak_megabytes(partial(job, exact, _Integers(n * ROWS))) for n in (10, 1))
        # The coreset may grow as log n, and log 10⁶ / log 10⁵ = 1.2.
        yield Row(f"{name}, exact, 10⁶ rows against 10⁵: memory", long, short, 1.2, "MB")
