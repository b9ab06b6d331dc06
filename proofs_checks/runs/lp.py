"""The sketches of ‖Ax‖_p."""

from typing import Any

from gmpy2 import mpq

import exact
from exact.core.lewis.ranges import MAX_P
from exact.lp.large_distortion import LinearSketch
from exact.lp.quadratic import LpForm
from exact.lp.scaled import ScaledRows
from exact.lp.sensitivities import Sensitivities
from proofs_checks.base.errors import InputError
from proofs_checks.runs import partings
from proofs_checks.runs.arguments import eps_of, number, oversampling_of
from proofs_checks.runs.lewis import sampled
from proofs_checks.runs.run import Algorithm, Parting, Run

_SHARP_ROWS = 100


def exponent(run: Run, least: int = 2, *, closed: bool = False) -> mpq:
    """--p: above `least`, or from it if `closed`."""
    allowed = f"a number in {'[' if closed else '('}{least}, {MAX_P}]"
    return number(run, "p", 4, allowed, lambda p: least <= p <= MAX_P and (closed or p != least))


def exponents(run: Run, *, closed: bool) -> tuple[mpq, mpq]:
    """--p and --q, with q between 2 and p."""
    p = exponent(run, closed=closed)
    allowed = f"a number in [2, p] = [2, {p}]" if closed else f"a number in (2, p) = (2, {p})"
    return p, number(run, "q", 1 + p / 2, allowed, lambda q: 2 <= q <= p if closed else 2 < q < p)


def _sampler(run: Run, name: str, *arguments: Any) -> Any:
    return sampled(run, name, run.rows, *arguments)


def _median_of_moments(run: Run) -> Any:
    p, eps, seed = exponent(run, closed=True), eps_of(run), run.parameters.seed
    try:
        return run.twin.moment_sketch(
            run.rows, p, eps, seed=seed, oversampling=oversampling_of(run)
        )
    except ArithmeticError as error:
        if run.twin is not exact:
            raise
        raise InputError(f"{run.matrix.name}: {error}; give a larger --eps") from None


def _stream(run: Run, name: str, *arguments: Any) -> Any:
    settings = {"seed": run.parameters.seed, "oversampling": oversampling_of(run)}
    return getattr(run.twin, name)(run.matrix.columns, *arguments, **settings)


def _sensitivities(run: Run) -> Any:
    sharp = run.limits.exact_rows or _SHARP_ROWS
    return run.twin.online_lp_sensitivities(run.rows, exponent(run), sharp_rows=sharp)


def _first_other_weight(run: Run, ours: Any, theirs: Any) -> Parting | None:
    """The first row that the twins' sketches weigh differently, or a misjudged rank before it."""
    rank = partings.of_ranks(run, ours, theirs)
    mine, other = run.output(LP_WEIGHTS), run.float_twin().output(LP_WEIGHTS)
    row = next((i for i, weight in enumerate(mine) if weight != mpq(other[i])), None)
    if row is None or (rank is not None and (rank.row or 0) <= row):
        return rank
    detail = f"the ℓp sketch weighs it {mine[row]} exactly, and {mpq(other[row])} in float64"
    return Parting(row, "decision", detail)


LP_SKETCH: Algorithm[LpForm] = Algorithm(
    "lp-sketch",
    "a quadratic form whose root approximates ‖Ax‖_p (--p above 2, default 4)",
    lambda run: run.twin.lp_sketch(run.rows, exponent(run)),
    compared=("level_counts", "matrix", "distortion"),
    explain=_first_other_weight,
    sketch=lambda run: run.twin.LpSketch(run.matrix.columns, exponent(run)),
)
# Not compared: the sketch is, and its explanation names the first weight that differs.
LP_WEIGHTS: Algorithm[list[mpq]] = Algorithm(
    "lp-sketch-weights",
    "each row's weight in lp-sketch",
    lambda run: run.twin.lp_sketch_weights(run.rows, exponent(run)),
    compared=(),
)
LP_CORESET: Algorithm[ScaledRows] = Algorithm(
    "lp-coreset",
    "scaled rows whose ℓ2 norm approximates ‖Ax‖_p, deterministically (--p, --eps)",
    lambda run: run.twin.lp_coreset(run.rows, exponent(run), eps_of(run)),
    compared=("indices", "scales"),
    explain=_first_other_weight,
    sketch=lambda run: run.twin.LpCoreset(run.matrix.columns, exponent(run), eps_of(run)),
)
SENSITIVITIES: Algorithm[Sensitivities] = Algorithm(
    "lp-sensitivities",
    "bounds on each row's online ℓp sensitivity, sharp on the first --exact-rows (--p)",
    _sensitivities,
    compared=("lower",),
    explain=_first_other_weight,
)
MERGE_AND_REDUCE: Algorithm[ScaledRows] = Algorithm(
    "merge-and-reduce",
    "scaled rows within 1 + ε in ℓp, in one pass (--p, --eps, --oversampling, --seed)",
    lambda run: _sampler(run, "merge_and_reduce", exponent(run, 0), eps_of(run)),
    compared=("indices", "scales"),
    sketch=lambda run: _stream(run, "MergeAndReduce", exponent(run, 0), eps_of(run)),
)
TRADEOFF: Algorithm[ScaledRows] = Algorithm(
    "lp-tradeoff",
    "ℓp in ℓq, in one pass (--p, --q, --eps, --oversampling, --seed)",
    lambda run: _sampler(run, "lp_tradeoff_sketch", *exponents(run, closed=False), eps_of(run)),
    compared=("indices", "scales"),
    explain=_first_other_weight,
    sketch=lambda run: _stream(run, "LpTradeoffSketch", *exponents(run, closed=False), eps_of(run)),
)
EXPONENTIALS: Algorithm[ScaledRows] = Algorithm(
    "lp-exponentials",
    "ℓp from the ℓ∞ coreset, by exponential random variables (--p, --seed)",
    lambda run: run.twin.exponential_sketch(
        run.rows, exponent(run, 1, closed=True), seed=run.parameters.seed
    ),
    compared=("indices", "scales"),
    explain=partings.of_ranks,
    sketch=lambda run: run.twin.ExponentialSketch(
        run.matrix.columns, exponent(run, 1, closed=True), seed=run.parameters.seed
    ),
)
FOR_ALL: Algorithm[ScaledRows] = Algorithm(
    "lp-for-all",
    "ℓp in ℓq for all x at once, offline (--p, --q, --oversampling, --seed)",
    lambda run: _sampler(run, "lp_for_all_sketch", *exponents(run, closed=True)),
    compared=("indices", "scales"),
    explain=partings.of_ranks,
)
FOR_EACH: Algorithm[LinearSketch] = Algorithm(
    "lp-for-each",
    "the moment sketch of lp-for-all, for each x alone (--p, --q, --oversampling, --seed)",
    lambda run: _sampler(run, "lp_for_each_sketch", *exponents(run, closed=True)),
    compared=("matrix",),
    explain=partings.of_ranks,
)
MOMENTS: Algorithm[LinearSketch] = Algorithm(
    "moment-sketch",
    "n^(1−2/p)·log n signed sums of rows that estimate ‖Ax‖_p for each x (--p, --seed)",
    lambda run: run.twin.moment_sketch(
        run.rows, exponent(run, closed=True), seed=run.parameters.seed
    ),
    compared=("matrix",),
)
FINE_MOMENTS: Algorithm[LinearSketch] = Algorithm(
    "moment-median",
    "several moment sketches, whose median is within 1 + ε (--p, --eps, --oversampling, --seed)",
    _median_of_moments,
    compared=("tables", "matrix"),
)

ALGORITHMS: list[Algorithm[Any]] = [
    LP_SKETCH,
    LP_WEIGHTS,
    LP_CORESET,
    SENSITIVITIES,
    MERGE_AND_REDUCE,
    TRADEOFF,
    EXPONENTIALS,
    FOR_ALL,
    FOR_EACH,
    MOMENTS,
    FINE_MOMENTS,
]
