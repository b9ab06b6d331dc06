"""What the geometric algorithms are given: their parameters, and the input's images."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np
from gmpy2 import mpq

from exact.core.block import Block
from exact.core.products import product
from exact.core.span import Span
from exact.core.vectors import entries, projected, squared_lengths
from proofs_checks.runs import arguments
from proofs_checks.runs.run import Run, input_fact


def direction(run: Run) -> list[mpq]:
    """--point, or all ones."""
    return arguments.numbers(run, "point", run.matrix.columns) or [mpq(1)] * run.matrix.columns


def point(run: Run) -> list[mpq]:
    """--point, or the last row."""
    given = arguments.numbers(run, "point", run.matrix.columns)
    return given or entries(run.matrix.take([run.matrix.rows - 1]))


@input_fact
def objective(run: Run) -> list[mpq]:
    """--objective, or the all-ones vector's part in the rows' span, which has an optimum."""
    if given := arguments.numbers(run, "objective", run.matrix.columns):
        return given
    span = Span(run.matrix.columns)
    for block in run.matrix:
        span.extend(block)
        if span.rank == span.columns:
            break
    return entries(projected(Block.of_fractions([[1]] * span.columns, 1), span))


def outliers(run: Run) -> int:
    if run.parameters.k is None:
        return 2
    most = run.matrix.rows - 1
    allowed = f"a whole number from 0 to {most} for the robust width of {most + 1} rows"
    return int(arguments.number(run, "k", None, allowed, lambda k: k <= most))


def picks(run: Run) -> int:
    d = run.matrix.columns
    allowed = f"a whole number from 1 to {d} for a volume in {d} columns"
    return int(arguments.number(run, "k", min(2, d), allowed, lambda k: 1 <= k <= d))


def log_rows(run: Run) -> int:
    """⌈log₂ n⌉, and at least 1."""
    return max((run.matrix.rows - 1).bit_length(), 1)


def rows_dimension(run: Run) -> int:
    """The paper's (log n)/C for C = 2, but over k, as its range of C demands."""
    return max((log_rows(run) + 1) // 2, picks(run) + 1)


def indices_dimension(run: Run) -> int:
    """The paper's k²·log n, but no more than d."""
    return min(picks(run) ** 2 * log_rows(run), run.matrix.columns)


def ellipsoid_eps(run: Run) -> mpq:
    allowed = "a number from 1e-6 to 1 for the offline ellipsoid"
    return arguments.number(run, "eps", "1/100", allowed, lambda eps: mpq(1e-6) <= eps <= 1)


def _image(run: Run, columns: int, transform: Callable[[Block], Block]) -> Run:
    """A run on the transformed rows."""
    matrix = replace(run.matrix, columns=columns, read=lambda: map(transform, run.matrix))
    return Run(matrix, run.parameters, run.limits)


@input_fact
def offsets(run: Run) -> Run:
    """The rows aᵢ − a₁."""
    first = run.matrix.take([0])
    return _image(run, run.matrix.columns, lambda block: block - first)


@input_fact
def lifted(run: Run) -> Run:
    """The rows (−2y, ‖y‖²) for the offsets y."""
    columns = run.matrix.columns + 1
    return _image(offsets(run), columns, lambda y: y.times(-2).beside(squared_lengths(y)))


@input_fact
def projection(run: Run, dimension: int) -> Run:
    """The rows times the volume sketches' draws: made again here, so that a wrong draw shows."""
    normal = np.random.default_rng(run.parameters.seed).normal(size=(run.matrix.columns, dimension))
    draws = Block(np.rint(normal * 2**16).astype(np.int64), 2**16)
    return _image(run, dimension, lambda block: product(block, draws))
