"""Each exact Lewis-weight algorithm beside its float twin, on 10⁴ × 16 rows."""

from collections.abc import Iterator
from functools import partial

import numpy as np

import exact.lewis
import numeric.lewis
from benchmarks.measuring import Row, best_seconds

CALLS = [
    ("lewis_weights", 1),
    ("lewis_weights", 2),
    ("lewis_weights", 3),
    ("lewis_weights", 8),
    ("lewis_sample", 2),
    ("lewis_sample", 3),
    ("lewis_embedding", 4),
    ("lewis_quadratic", 1),
    ("lewis_quadratic", 3),
    ("lewis_tensor_quadratic", 5),
    ("lewis_averaged_quadratics", 6),
]


def measure() -> Iterator[Row]:
    generator = np.random.default_rng(0)
    inputs = {
        "integers": generator.integers(-100, 101, (10_000, 16)),
        "doubles": generator.standard_normal((10_000, 16)),
    }
    for kind, A in inputs.items():
        for name, p in CALLS:
            jobs = [partial(getattr(twin, name), A, p) for twin in (exact.lewis, numeric.lewis)]
            # The monomials of doubles are long integers, and one run takes most of a minute.
            repeats = 1 if (name, kind) == ("lewis_tensor_quadratic", "doubles") else 3
            seconds = best_seconds(*jobs, repeats=repeats)
            yield Row(f"{name}, p = {p}, {kind}: exact / float", *seconds, 10)
