"""Hundreds of columns, against the floor: one product with a d × d matrix, and the row norms."""

import json
import tempfile
from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path

import numpy as np
from gmpy2 import mpq

import exact
import numeric
from benchmarks import matrices
from benchmarks.coreset import floor
from benchmarks.measuring import Row, best_seconds, run_python

WIDE_SECONDS = 0.3


def against_floor(name: str, A: np.ndarray, targets: dict[Callable, float]) -> Iterator[Row]:
    jobs = [partial(function, A) for function in targets]
    floors = [partial(floor, A, block) for block in (1024, 4096)]
    *seconds, small, large = best_seconds(*jobs, *floors, repeats=2)
    for (function, target), ours in zip(targets.items(), seconds, strict=True):
        twin = function.__module__.partition(".")[0]
        yield Row(f"`{twin}.{function.__name__}`, {name}", ours, min(small, large), target)


def long_input() -> Iterator[Row]:
    embeddings, pixels = np.load(matrices.minilm()), np.load(matrices.mnist())
    # A separate program found these.
    kept = exact.linf_coreset(embeddings).indices
    assert (len(kept), sum(kept), exact.rank(pixels)) == (1971, 3_294_980, 712)
    coresets = exact.linf_coreset, exact.linf_quadratic_form, exact.batched_linf_coreset
    targets = dict.fromkeys(coresets, 10) | {exact.online_leverage_sum: 12, exact.rank: 3}
    yield from against_floor("MiniLM", embeddings, targets | {numeric.linf_coreset: 4})
    yield from against_floor("MNIST", pixels, dict.fromkeys(targets, 8) | {exact.rank: 3})
    gaussian = np.random.default_rng(0).standard_normal((20_000, 256))
    yield from against_floor("20,000 × 256 Gaussian doubles", gaussian, {exact.linf_coreset: 12})


def _wide_matrices() -> dict[str, np.ndarray]:
    generator = np.random.default_rng(0)
    return {
        "100 × 100 doubles": generator.standard_normal((100, 100)),
        "40 × 500 doubles": generator.standard_normal((40, 500)),
        "30 × 2,000 integers": generator.integers(-100, 101, (30, 2000)),
    }


def wide_input() -> Iterator[Row]:
    for name, A in _wide_matrices().items():
        jobs = {function: partial(function, A) for function in _HEADLINE}
        jobs |= {f: partial(f, A[:-1], A[-1]) for f in (exact.in_span, exact.pinv_form)}
        seconds = dict(zip(jobs, best_seconds(*jobs.values(), repeats=2), strict=True))
        slowest = max(seconds, key=seconds.get)
        what = f"{name}: the slowest headline function, `exact.{slowest.__name__}`"
        yield Row(what, seconds[slowest], WIDE_SECONDS, 1)


_HEADLINE = [
    exact.gram,
    exact.rank,
    exact.gram_pdet,
    exact.offline_leverage,
    exact.online_leverage,
    exact.online_ridge_leverage,
    exact.online_leverage_sum,
    exact.online_condition_number,
    exact.linf_coreset,
    exact.batched_linf_coreset,
    exact.linf_quadratic_form,
]


def _check(*arguments: object) -> tuple[dict, float, float]:
    output, *costs = run_python("-m", "proofs_checks", "check", *map(str, arguments), "--json")
    return json.loads(output), *costs


def long_checks() -> Iterator[Row]:
    # A separate float program found each Δ*.
    for name, path, target, distortion in [
        ("MiniLM", matrices.minilm(), 250, 21.909617909),
        ("MNIST", matrices.mnist(), 60, 24.16247),
    ]:
        report, seconds, megabytes = _check(path)
        assert report["ok"]
        assert abs(mpq(report["exact"]["distortion"]) - mpq(distortion)) < 3e-5
        floors = best_seconds(*(partial(floor, np.load(path), block) for block in (1024, 4096)))
        yield Row(f"the default check, {name}", seconds, min(floors), target)
        yield Row("its memory, against 1.5 GB", megabytes, 1500, 1, "MB")


def wide_checks() -> Iterator[Row]:
    with tempfile.TemporaryDirectory() as scratch:
        for name, A in _wide_matrices().items():
            np.save(path := Path(scratch, "wide.npy"), A)
            ours, plain = (min(_check(*given)[1] for _ in range(2)) for given in ([path], []))
            yield Row(f"the default check, {name}, against that of no input", ours, plain, 3)


def measure() -> Iterator[Row]:
    yield from long_input()
    yield from wide_input()
    yield from long_checks()
    yield from wide_checks()
