"""Seeded tables of the kinds that people have, for the realistic battery and for Hypothesis.

Careful float64 code can get each of them right. Once its columns have equal length, a table has a
condition number under about 10⁹ on its span. Columns that depend on each other do so exactly: none
is a rounded copy of another, whose rank no float code could tell.
"""

from collections.abc import Callable

import numpy as np
from numpy.random import Generator

from exact.core.block import Array, Floats

# Unix time in November 2023.
_NOW = 1_700_000_000


def _table(*columns: Array) -> Floats:
    return np.column_stack(columns).astype(np.float64)


def _seconds(draw: Generator, n: int) -> Array:
    """Readings about an hour apart."""
    return _NOW + np.cumsum(draw.integers(600, 6600, n))


def _one_hot(draw: Generator, n: int, groups: int) -> Array:
    """Each group is half as common as the one before."""
    return np.eye(groups).take(np.minimum(draw.geometric(0.5, n), groups) - 1, axis=0)


def _measurements(draw: Generator, n: int) -> Floats:
    height = draw.normal(170, 9, n)
    weight = 0.9 * height + draw.normal(-80, 8, n)
    return _table(np.ones(n), height, weight, draw.integers(18, 90, n), draw.normal(0, 1, n))


def _log_in_seconds(draw: Generator, n: int) -> Floats:
    return _table(np.ones(n), _seconds(draw, n), draw.integers(15, 30, n), draw.integers(0, 2, n))


def _log_in_milliseconds(draw: Generator, n: int) -> Floats:
    time = 1000 * _seconds(draw, n) + draw.integers(0, 1000, n)
    return _table(time, draw.normal(0.02, 0.005, n), draw.poisson(40, n), np.ones(n))


def _burst(draw: Generator, n: int) -> Floats:
    time = 1000 * _NOW + draw.integers(0, 1_800_000, n)
    return _table(np.ones(n), time, draw.normal(0, 1, n))


def _mixed_units(draw: Generator, n: int) -> Floats:
    """Bytes, farads, pascals, a share and metres."""
    return draw.lognormal(0, 0.7, (n, 5)) * [3e11, 5e-12, 1e5, 0.1, 6e-7]


def _small_units(draw: Generator, n: int) -> Floats:
    """The energies of particles, in joules."""
    return draw.normal(0, 1.6e-19, (n, 3))


def _groups(draw: Generator, n: int) -> Floats:
    """Each set of indicators sums to the intercept, so the rank is not full."""
    return _table(np.ones(n), _one_hot(draw, n, 4), _one_hot(draw, n, 2), draw.lognormal(10, 1, n))


def _groups_over_time(draw: Generator, n: int) -> Floats:
    return _table(_one_hot(draw, n, 3), _seconds(draw, n), draw.normal(50, 10, n))


def _counts(draw: Generator, n: int) -> Floats:
    return _table(draw.poisson([0.1, 0.3, 0.5, 1, 0.2], (n, 5)))


def _counts_and_total(draw: Generator, n: int) -> Floats:
    counts = draw.poisson([3, 40, 90_000], (n, 3))
    return _table(counts, counts.sum(axis=1))


def _repeats(draw: Generator, n: int) -> Floats:
    distinct = _measurements(draw, n // 4 + 1)[:, :4]
    return distinct[np.sort(draw.integers(0, len(distinct), n))]


def _heavy_tails(draw: Generator, n: int) -> Floats:
    return _table(draw.standard_t(1.5, (n, 2)), draw.lognormal(8, 2.5, n), draw.pareto(1.2, n))


def _late_column(draw: Generator, n: int) -> Floats:
    late = draw.normal(0, 1e-3, n) * (np.arange(n) >= n - 1 - n // 10)
    return _table(np.ones(n), _seconds(draw, n), draw.normal(20, 3, n), late)


def _late_difference(draw: Generator, n: int) -> Floats:
    """Prices of houses in cents. The one cent is lost in float32, and in a Gram matrix."""
    billed = 100 * draw.integers(170_000, 330_000, n)
    paid = billed - (np.arange(n) == n - 1)
    return _table(billed, paid, draw.integers(1, 9, n))


def _spikes(draw: Generator, n: int) -> Floats:
    rows = draw.normal(0, 1, (n, 3))
    rows[[0, n // 2, n - 1], [0, 1, 2]] = 500, -500, 500
    return rows


def _growth(draw: Generator, n: int) -> Floats:
    year = np.linspace(0, 30, n)
    return _table(np.ones(n), 1990 + np.floor(year), 1.4**year * draw.lognormal(0, 0.1, n))


# Each takes a generator and a number of rows. The plainest come first.
TABLES: dict[str, Callable[[Generator, int], Floats]] = {
    "measurements with an intercept": _measurements,
    "sparse counts": _counts,
    "spikes in the first, middle and last row": _spikes,
    "repeated rows": _repeats,
    "heavy tails": _heavy_tails,
    "one-hot groups with an intercept": _groups,
    "counts and their total": _counts_and_total,
    "growth over the years": _growth,
    "two columns that differ in the last row alone": _late_difference,
    "tiny units": _small_units,
    "mixed units": _mixed_units,
    "a sensor log in seconds": _log_in_seconds,
    "a sensor log in milliseconds": _log_in_milliseconds,
    "one-hot groups with timestamps": _groups_over_time,
    "a sensor that is switched on late": _late_column,
    "half an hour of events in milliseconds": _burst,
}
# The tables that also come as a long stream, past the usual batch sizes.
LONG = {"a sensor log in seconds": 1100, "spikes in the first, middle and last row": 5003}


def table(name: str, rows: int, seed: int) -> Floats:
    return TABLES[name](np.random.default_rng([seed, rows, *name.encode()]), rows)
