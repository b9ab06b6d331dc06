"""Each exact Lewis-weight algorithm beside its float twin, on 10⁴ × 16 rows."""

from collections.abc import Iterator
from functools import partial
from typing import Any

import numpy as np

import exact
import numeric
from benchmarks.measuring import Row, best_seconds

CALLS = [
    ("lewis_weights", 1),
    ("lewis_weights", 2),
    ("lewis_weights", 3),
    ("lewis_weights", 8),
    ("lewis_weights", 1000),
    ("lewis_sample", 2),
    ("lewis_sample", 3),
    ("lewis_embedding", 4),
    ("lewis_quadratic", 1),
    ("lewis_quadratic", 3),
    ("lewis_tensor_quadratic", 5),
    ("lewis_averaged_quadratics", 6),
]


def on_both_kinds(name: str, *arguments: Any, **settings: Any) -> Iterator[Row]:
    generator = np.random.default_rng(0)
    inputs = {
        "integers": generator.integers(-100, 101, (10_000, 16)),
        "doubles": generator.standard_normal((10_000, 16)),
    }
    shown = ", ".join([*map(str, arguments), *(f"{key}={x}" for key, x in settings.items())])
    for kind, A in inputs.items():
        jobs = (
            partial(getattr(twin, name), A, *arguments, **settings) for twin in (exact, numeric)
        )
        yield Row(f"{name}({kind}, {shown}): exact / float", *best_seconds(*jobs), 10)


def measure() -> Iterator[Row]:
    for name, p in CALLS:
        yield from on_both_kinds(name, p)
    yield from on_both_kinds("lewis_stream_sketch", 3, oversampling="1/512")
