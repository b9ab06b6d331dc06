"""The sketches of ‖Ax‖_p."""

from typing import Any

from gmpy2 import mpq

from exact.lp import LpForm
from exact.lp._levels import MAX_P
from proofs_checks.algorithms import arguments, partings
from proofs_checks.algorithms.run import Algorithm, Parting, Run


def exponent(run: Run) -> mpq:
    allowed = f"a number in (2, {MAX_P}] for the ℓp sketches"
    return arguments.number(run, "p", 4, allowed, lambda p: 2 < p <= MAX_P)


def _first_other_weight(run: Run, ours: Any, theirs: Any) -> Parting | None:
    mine, rank = run.output(LP_WEIGHTS), partings.of_ranks(run, ours, theirs)
    pairs = enumerate(zip(mine, run.float_twin().output(LP_WEIGHTS), strict=True))
    row, (weight, other) = next(
        ((i, pair) for i, pair in pairs if pair[0] != pair[1]), (None, (0, 0))
    )
    if row is None or (rank is not None and (rank.row or 0) <= row):
        return rank
    return Parting(row, "decision", f"its weight is {weight} exactly, and {mpq(other)} in float64")


LP_SKETCH: Algorithm[LpForm] = Algorithm(
    "lp-sketch",
    "a quadratic form whose root approximates ‖Ax‖_p, for --p above 2",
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

ALGORITHMS: list[Algorithm[Any]] = [LP_SKETCH, LP_WEIGHTS]
