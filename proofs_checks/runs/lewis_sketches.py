"""The coreset for tensor powers, and the three sketches that take several passes."""

from functools import partial
from typing import Any

from gmpy2 import mpq

from exact.core.lewis.ranges import MAX_P
from exact.lp.multi_pass import StreamSketch
from exact.lp.scaled import ScaledRows
from proofs_checks.runs.arguments import eps_of, number, q_up_to
from proofs_checks.runs.lewis import sampled
from proofs_checks.runs.lewis_streams import tensor_degree
from proofs_checks.runs.run import Algorithm, Run

# For each method: the default p, the least p, and the one that it stays under.
RANGES = {"quadratic": (3, 2, 4), "tensor": (5, 4, MAX_P), "averaged": (6, 2, MAX_P)}


def sketch_norms(run: Run, method: str) -> tuple[mpq, mpq]:
    """--p and --q. The tensor method's distortion is the paper's from q = 2k up."""
    default, least, limit = RANGES[method]
    p = number(run, "p", default, f"a number in [{least}, {limit})", lambda p: least <= p < limit)
    usual = 2 * (p // 4 + 1) if method == "tensor" else 2
    return p, q_up_to(run, p, usual)


def _tensor_coreset(run: Run) -> Any:
    p = number(run, "p", 5, f"a number in (0, {MAX_P})", lambda p: 0 < p < MAX_P)
    return sampled(run, "tensor_coreset", run.rows, tensor_degree(run, p), eps_of(run))


def _stream_sketch(method: str, run: Run) -> Any:
    p, q = sketch_norms(run, method)
    if method == "tensor":
        tensor_degree(run, p)
    return sampled(run, "lewis_stream_sketch", run.rows, p, q, eps_of(run), method=method)


TENSOR_CORESET: Algorithm[ScaledRows] = Algorithm(
    "tensor-coreset",
    "rows whose tensor powers of degree ⌊p/4⌋ + 1 keep the form of all (--p, default 5; --eps)",
    _tensor_coreset,
    compared=("indices", "scales"),
)
STREAM_SKETCHES: dict[str, Algorithm[StreamSketch]] = {
    method: Algorithm(
        f"sketch-{method}",
        f"ℓp in ℓq, after the passes of lewis-{method} (--p, --q, --eps, --oversampling, --seed)",
        partial(_stream_sketch, method),
        compared=("indices", "passes"),
    )
    for method in RANGES
}

ALGORITHMS: list[Algorithm[Any]] = [TENSOR_CORESET, *STREAM_SKETCHES.values()]
