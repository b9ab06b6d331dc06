"""Δ* in both twins, against the floor: one product with a d × d matrix, and the row norms."""

from collections.abc import Iterator
from functools import partial

import numpy as np

import exact
import numeric
from benchmarks import matrices
from benchmarks.coreset import floor
from benchmarks.measuring import Row, best_seconds


def both_twins(name: str, A: np.ndarray, S: list[int], target: float, row: int | None) -> list[Row]:
    """`row` is the worst one, as a separate program found it; None where the work runs out."""

    def search(twin) -> None:
        found = twin.distortion(A, S)
        assert found.value is None if row is None else found.value and found.row == row

    floors = [partial(floor, A, block) for block in (1024, 4096)]
    jobs = partial(search, exact), partial(search, numeric)
    ours, theirs, *references = best_seconds(*jobs, *floors, repeats=1)
    return [
        Row(f"`{twin}.distortion`, {name}", seconds, min(references), target)
        for twin, seconds in (("exact", ours), ("numeric", theirs))
    ]


def measure() -> Iterator[Row]:
    for name, path, target, row in [
        ("MiniLM", matrices.minilm(), 50, 24_490),
        ("MNIST", matrices.mnist(), 10, 34_974),
    ]:
        A = np.load(path)
        yield from both_twins(name, A, exact.linf_coreset(A).indices, target, row)
    A, size = np.random.default_rng(0).integers(-100, 101, (2_000_000, 16)), 31_250
    shards = {start: A[start : start + size] for start in range(0, len(A), size)}
    union = [start + i for start, rows in shards.items() for i in exact.linf_coreset(rows).indices]
    yield from both_twins("2·10⁶ × 16, the union of 64 shards' coresets", A, union, 40, None)
