"""Regression of one column on the others, and column subset selection."""

import math
import re
from collections.abc import Iterator
from typing import Any

import numpy as np
from gmpy2 import mpq

import exact
from exact.core.block import Block
from exact.core.lewis.ranges import MAX_P
from exact.core.rows import whole
from exact.regression.columns import ColumnSubset
from exact.regression.optima import EnclosedFit, LeastSquaresFit, OptimalFit
from exact.regression.sampled import SampledFit
from exact.regression.streaming import StreamedFit
from proofs_checks.base.errors import InputError
from proofs_checks.inputs.job import listed, shown
from proofs_checks.inputs.matrix import Matrix, nearest_floats
from proofs_checks.runs.arguments import eps_of, number, oversampling_of, q_up_to
from proofs_checks.runs.run import Algorithm, Parting, Run, input_fact

_DEFAULT_P = 4


def response_column(run: Run) -> int:
    """The column that --response names; a name counts before an index."""
    given, width, names = run.parameters.response, run.matrix.columns, run.matrix.column_names
    if given is None:
        return width - 1
    if names.count(given) > 1:
        raise InputError(f"--response {shown(str(given))} names several columns; give an index")
    if isinstance(given, str) and given in names:
        return names.index(given)
    if re.fullmatch(r"-?[0-9]{1,18}", str(given)) and -width <= int(given) < width:
        return int(given) % width
    named = f", or one of {listed(names)}" if any(names) else ""
    allowed = f"a column of {run.matrix.name}: 0 to {width - 1}{named}"
    raise InputError(f"--response takes {allowed}, not {shown(str(given))}")


def arranged(run: Run) -> Matrix:
    """[A b]. A lone column is b, and is fitted by a constant."""
    response, matrix = response_column(run), run.matrix
    order = [*(column for column in range(matrix.columns) if column != response), response]

    def read() -> Iterator[Block]:
        for block in matrix:
            if matrix.columns == 1:
                yield Block(np.ones((len(block), 1), np.int64)).beside(block)
            else:
                yield block[:, order]

    return Matrix(matrix.rows, max(matrix.columns, 2), read, matrix.name)


@input_fact
def held(run: Run) -> Block:
    """All of [A b], for what is offline by nature."""
    return whole(arranged(run))


def is_infinite(run: Run) -> bool:
    return str(run.parameters.p).strip().lower() in ("inf", "infinity", "∞", "oo")


def any_p(run: Run) -> Any:
    if is_infinite(run):
        return math.inf
    return number(run, "p", _DEFAULT_P, "a number from 1 up, or inf", lambda p: p >= 1)


def streaming_p(run: Run) -> Any:
    if is_infinite(run):
        return math.inf
    allowed = f"a number above 2 and at most {MAX_P}, or inf"
    return number(run, "p", _DEFAULT_P, allowed, lambda p: 2 < p <= MAX_P)


def sampling_exponents(run: Run) -> tuple[mpq, mpq]:
    p = number(run, "p", _DEFAULT_P, f"a number from 2 to {MAX_P}", lambda p: 2 <= p <= MAX_P)
    return p, q_up_to(run, p)


def selection_arguments(run: Run) -> tuple[int, mpq, mpq]:
    """k, p and q."""
    number(run, "p", _DEFAULT_P, f"a number above 2 and at most {MAX_P}", lambda p: 2 < p <= MAX_P)
    k = number(run, "k", 1, "a whole number from 1 up", lambda k: k >= 1)
    return int(k), *sampling_exponents(run)


def _design_and_response(run: Run) -> tuple[Any, Any]:
    rows = held(run) if run.twin is exact else np.concatenate(list(arranged(run).floats()))
    return rows[:, :-1], rows[:, -1:]


def _streamed(run: Run, p: Any) -> Any:
    rows = arranged(run)
    sketch = run.twin.StreamingRegression(rows.columns - 1, p)
    return sketch.update(rows if run.twin is exact else map(nearest_floats, rows)).result()


def _empty_sketch(run: Run, p: Any) -> Any:
    """For a checkpoint, which passes the rows on as they are read."""
    if run.matrix.columns == 1 or response_column(run) != run.matrix.columns - 1:
        needs = "b as the last of two or more columns; --columns can reorder them"
        raise InputError(f"{run.matrix.name}: a saved regression needs {needs}")
    return run.twin.StreamingRegression(run.matrix.columns - 1, p)


def _sampled(run: Run) -> Any:
    return run.twin.sketch_and_solve(
        *_design_and_response(run),
        *sampling_exponents(run),
        eps_of(run),
        oversampling=oversampling_of(run),
        seed=run.parameters.seed,
    )


def _other_columns(_: Run, ours: ColumnSubset, theirs: Any) -> Parting | None:
    detail = f"exact selects the columns {ours.columns}, float64 {theirs.columns}"
    return None if ours.columns == theirs.columns else Parting(None, "decision", detail)


LEAST_SQUARES: Algorithm[LeastSquaresFit] = Algorithm(
    "least-squares",
    "the shortest least-squares fit of the --response column",
    lambda run: run.twin.least_squares(*_design_and_response(run)),
    compared=("x", "residual_squared"),
)
MINIMAX_FIT: Algorithm[OptimalFit] = Algorithm(
    "minimax-fit",
    "the best ℓ∞ fit of the --response column",
    lambda run: run.twin.minimax_fit(*_design_and_response(run)),
    # Several x may be best. The float twin measures its residual at its own x.
    compared=("residual",),
)
L1_FIT: Algorithm[OptimalFit] = Algorithm(
    "l1-fit",
    "the best ℓ1 fit of the --response column",
    lambda run: run.twin.l1_fit(*_design_and_response(run)),
    compared=("residual",),
)
LP_FIT: Algorithm[EnclosedFit] = Algorithm(
    "lp-fit",
    "the best ℓp fit of the --response column, between two bounds",
    lambda run: run.twin.lp_fit(*_design_and_response(run), any_p(run)),
    compared=("upper",),
)
LINF_REGRESSION: Algorithm[StreamedFit] = Algorithm(
    "linf-regression",
    "ℓ∞ regression in one pass, from the coreset",
    lambda run: _streamed(run, math.inf),
    compared=("x", "estimate_squared", "factor"),
    judged_by=("regression.linf",),
    sketch=lambda run: _empty_sketch(run, math.inf),
)
LP_REGRESSION: Algorithm[StreamedFit] = Algorithm(
    "lp-regression",
    "ℓp regression in one pass, from the ℓp sketch",
    lambda run: _streamed(run, streaming_p(run)),
    compared=("x", "estimate_squared", "factor"),
    judged_by=("regression.lp",),
    sketch=lambda run: _empty_sketch(run, streaming_p(run)),
)
SKETCH_AND_SOLVE: Algorithm[SampledFit] = Algorithm(
    "sketch-and-solve",
    "ℓp regression through a Lewis sample in ℓq",
    _sampled,
    compared=("indices", "x"),
)
COLUMN_SUBSET: Algorithm[ColumnSubset] = Algorithm(
    "column-subset",
    "columns that fit the matrix in ℓp nearly as well as rank --k can",
    lambda run: run.twin.select_columns(
        run.rows, *selection_arguments(run), seed=run.parameters.seed
    ),
    compared=("columns",),
    explain=_other_columns,
)

ALGORITHMS: list[Algorithm[Any]] = [
    LEAST_SQUARES,
    MINIMAX_FIT,
    L1_FIT,
    LP_FIT,
    LINF_REGRESSION,
    LP_REGRESSION,
    SKETCH_AND_SOLVE,
    COLUMN_SUBSET,
]
