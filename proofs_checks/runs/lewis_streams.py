"""The multi-pass Lewis-weight algorithms, each run on a stream that counts its passes."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Any

from gmpy2 import mpq

from exact.core.block import Block
from exact.core.lewis.monomials import monomials
from proofs_checks.base.errors import InputError
from proofs_checks.runs.arguments import number
from proofs_checks.runs.lewis import within_reach
from proofs_checks.runs.run import Algorithm, Run


@dataclass
class CountedStream:
    rows: Any
    passes: int = 0

    def __iter__(self) -> Iterator[Any]:
        self.passes += 1
        yield from self.rows


@dataclass(frozen=True)
class Streamed:
    """The passes counted, the forms held after them, and the weights that one more pass gives."""

    passes: int
    weights: Any
    matrices: Any
    # The twin's own result, whose other fields the claims check.
    stated: Any = field(repr=False)


def quadratic_p(run: Run) -> mpq:
    return number(run, "p", 3, "a number above 0 and below 4", lambda p: 0 < p < 4)


def tensor_p(run: Run) -> mpq:
    return number(run, "p", 5, "a finite number from 4 up", lambda p: p >= 4)


def averaged_p(run: Run) -> mpq:
    return number(run, "p", 6, "a finite number from 2 up", lambda p: p >= 2)


def _streamed(run: Run, name: str, p: mpq) -> Streamed:
    stream = CountedStream(run.rows)
    found = within_reach(run, lambda: getattr(run.twin, name)(stream, p))
    matrices = found.matrices if hasattr(found, "matrices") else [found.matrix]
    return Streamed(stream.passes, found.weights(run.rows), matrices, found)


def tensor_degree(run: Run, p: mpq) -> int:
    """k = ⌊p/4⌋ + 1, if the monomials of that degree can be written down."""
    try:
        monomials(Block.zeros(0, run.matrix.columns), int(p // 4) + 1)
    except ValueError as error:
        raise InputError(f"{run.matrix.name}: {error}; try lewis-averaged") from None
    return int(p // 4) + 1


def _tensor(run: Run) -> Streamed:
    tensor_degree(run, tensor_p(run))
    return _streamed(run, "lewis_tensor_quadratic", tensor_p(run))


QUADRATIC: Algorithm[Streamed] = Algorithm(
    "lewis-quadratic",
    "Lewis weights in O(log log n) passes (--p below 4, default 3)",
    lambda run: _streamed(run, "lewis_quadratic", quadratic_p(run)),
    compared=("passes", "weights"),
    judged_by=("lewis.stream-quadratic",),
)
TENSOR: Algorithm[Streamed] = Algorithm(
    "lewis-tensor",
    "the same on tensor powers of the rows (--p from 4, default 5)",
    _tensor,
    compared=("passes", "weights"),
    judged_by=("lewis.stream-tensor",),
)
AVERAGED: Algorithm[Streamed] = Algorithm(
    "lewis-averaged",
    "Lewis weights in O(log n) passes (--p from 2, default 6)",
    lambda run: _streamed(run, "lewis_averaged_quadratics", averaged_p(run)),
    compared=("passes", "weights"),
    judged_by=("lewis.stream-averaged",),
)

ALGORITHMS: list[Algorithm[Any]] = [QUADRATIC, TENSOR, AVERAGED]
