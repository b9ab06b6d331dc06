"""The exact ℓp sketches beside their float twins, on 10⁴×16 integers and doubles."""

from collections.abc import Iterator

from benchmarks.lewis import on_both_kinds
from benchmarks.measuring import Row


def measure() -> Iterator[Row]:
    for name in ("lp_sketch", "lp_coreset", "online_lp_sensitivities", "exponential_sketch"):
        yield from on_both_kinds(name, 4)
    yield from on_both_kinds("moment_sketch", 4)
    yield from on_both_kinds("lp_for_all_sketch", 4, 3)
    yield from on_both_kinds("lp_for_each_sketch", 4, 3)
    yield from on_both_kinds("merge_and_reduce", 4, oversampling="1/2048")
    yield from on_both_kinds("lp_tradeoff_sketch", 4, 3, oversampling="1/512")
    # At the constant 1 these two drop no row of so short a matrix.
    yield from on_both_kinds("merge_and_reduce", 4)
    yield from on_both_kinds("lp_tradeoff_sketch", 4, 3)
