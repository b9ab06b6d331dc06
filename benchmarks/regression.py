"""Each exact regression algorithm against its float twin, on 10⁴×16 integers."""

import math
import sys
from collections.abc import Iterator
from functools import partial
from pathlib import Path

import numpy as np
from gmpy2 import mpq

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


def nist_digits(folder: Path) -> Iterator[str]:
    """For each NIST set, the fewest digits on which a float coefficient and the exact one agree."""
    for design in sorted(folder.glob("nist/*-design.csv")):
        response = design.with_name(design.name.replace("design", "response"))
        A, b = ([row.split(",") for row in path.read_text().split()] for path in (design, response))
        pairs = zip(exact.least_squares(A, b).x, numeric.least_squares(A, b).x, strict=True)
        error = max(abs(1 - mpq(theirs) / ours) for ours, theirs in pairs)
        yield f"{design.name.partition('-')[0]}: {-math.log10(max(error, 1e-15)):.1f}"


if __name__ == "__main__":
    print(*nist_digits(Path(sys.argv[1])), sep="\n")
