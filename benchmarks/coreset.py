"""The coreset of 10⁶ rows, against the least work that any method must do."""

from collections.abc import Iterator
from functools import partial

import numpy as np

import exact
import numeric
from benchmarks.measuring import Row, best_seconds

ROWS = 10**6


def floor(A: np.ndarray, block: int) -> float:
    """One matrix product and the row norms, in blocks."""
    transform, highest = np.random.default_rng(0).standard_normal((A.shape[1],) * 2), 0.0
    for start in range(0, len(A), block):
        image = np.asarray(A[start : start + block], np.float64) @ transform
        highest = max(highest, np.einsum("ij,ij->i", image, image).max())
    return highest


def measure() -> Iterator[Row]:
    for d in (16, 64):
        generator = np.random.default_rng(d)
        integers = generator.integers(-100, 101, (ROWS, d))
        rank = 3 * d // 4
        mixing = generator.integers(-3, 4, (rank, d)).astype(float)
        deficient = (generator.integers(-5, 6, (ROWS, rank)) @ mixing).astype(np.int64)
        cases = [
            ("exact, int64", exact, integers, 1.5),
            (f"exact, int64 of rank {rank}", exact, deficient, 3),
            ("exact, Gaussian float64", exact, generator.standard_normal((ROWS, d)), 3),
            ("float twin, int64", numeric, integers, 1.5),
        ]
        for what, twin, A, target in cases:
            floors = [partial(floor, A, block) for block in (1024, 4096, 16384)]
            ours, *least = best_seconds(partial(twin.linf_coreset, A), *floors, repeats=5)
            yield Row(f"`linf_coreset`, {what}, d = {d}", ours, min(least), target)
