"""Each exact regression algorithm against its float twin, on 10⁴×16 integers."""

from collections.abc import Iterator
from functools import partial

import numpy as np

import exact
import numeric
from benchmarks.measuring import Row, best_seconds


def measure() -> Iterator[Row]:
    rows = np.random.default_rng(0).integers(-100, 101, (10_000, 16))
    A, b = rows[:, :-1], rows[:, -1]
    cases = {
        "least squares": ("least_squares", A, b),
        "minimax fit": ("minimax_fit", A, b),
        "ℓ1 fit": ("l1_fit", A, b),
        "ℓ3 fit": ("lp_fit", A, b, 3),
        "streaming, p = ∞": ("streaming_regression", A, b),
        "streaming, p = 4": ("streaming_regression", A, b, 4),
        "sketch and solve, p = 4, q = 3": ("sketch_and_solve", A, b, 4, 3),
        "column selection, k = 2, p = 4": ("select_columns", rows, 2, 4),
    }
    for what, (name, *arguments) in cases.items():
        jobs = [partial(getattr(twin, name), *arguments) for twin in (exact, numeric)]
        yield Row(f"{what}: exact against float64", *best_seconds(*jobs), target=10)
