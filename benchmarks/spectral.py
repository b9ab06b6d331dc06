"""The exact spectral algorithms beside their float twins, on 10⁴×16 integer rows."""

from collections.abc import Iterator
from functools import partial
from typing import Any

import numpy as np

import exact
import numeric
from benchmarks.measuring import Row, best_seconds


def against_float_twin(name: str, *arguments: Any, **settings: Any) -> Row:
    A = np.random.default_rng(0).integers(-100, 101, (10**4, 16))
    jobs = (partial(getattr(twin, name), A, *arguments, **settings) for twin in (exact, numeric))
    shown = [*map(str, arguments), *(f"{key}={value}" for key, value in settings.items())]
    return Row(f"{name}(10⁴×16, {', '.join(shown)}), exact against float", *best_seconds(*jobs), 10)


def measure() -> Iterator[Row]:
    yield against_float_twin("spectral_coreset", "1/2")
    yield against_float_twin("spectral_coreset", "1/4")
    yield against_float_twin("leverage_sample", "1/2")
    yield against_float_twin("leverage_sample", "1/2", oversampling=1)
