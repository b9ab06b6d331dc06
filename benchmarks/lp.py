"""The exact ℓp sketches beside their float twins, on 10⁴×16 integer rows."""

from collections.abc import Iterator

from benchmarks.measuring import Row
from benchmarks.spectral import against_float_twin


def measure() -> Iterator[Row]:
    for name in ("lp_sketch", "lp_coreset", "online_lp_sensitivities", "exponential_sketch"):
        yield against_float_twin(name, 4)
    yield against_float_twin("moment_sketch", 4)
    yield against_float_twin("lp_for_all_sketch", 4, 3)
    yield against_float_twin("lp_for_each_sketch", 4, 3)
    yield against_float_twin("merge_and_reduce", 4, oversampling="1/2048")
    yield against_float_twin("lp_tradeoff_sketch", 4, 3, oversampling="1/512")
    # At the constant 1 these two drop no row of so short a matrix.
    yield against_float_twin("merge_and_reduce", 4)
    yield against_float_twin("lp_tradeoff_sketch", 4, 3)
