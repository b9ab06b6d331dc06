"""The two online spectral approximations."""

from typing import Any

from gmpy2 import mpq

from exact.core.result import short
from exact.spectral import WeightedRows
from proofs_checks.runs import arguments, partings
from proofs_checks.runs.run import Algorithm, Parting, Run

PAPERS_OVERSAMPLING = 8


def accuracy(run: Run) -> mpq:
    return arguments.number(run, "eps", "1/2", "a number in (0, 1)", lambda value: 0 < value < 1)


def oversampling(run: Run, default: Any) -> mpq:
    return arguments.number(run, "oversampling", default, "a number above 0", lambda c: c > 0)


def first_other_weight(run: Run, ours: Any, theirs: Any) -> Parting | None:
    """The first row that the twins weigh differently, unless a misjudged rank comes before it."""
    mine = dict(zip(ours.indices, ours.weights, strict=True))
    other = dict(zip(theirs.indices, map(mpq, theirs.weights), strict=True))
    differing = (
        row
        for row in sorted(mine.keys() | other.keys())
        if abs(mine.get(row, 0) - other.get(row, 0)) * 2**16 > mine.get(row, 0)
    )
    row, rank = next(differing, None), partings.of_ranks(run, ours, theirs)
    if row is None or (rank is not None and (rank.row or 0) <= row):
        return rank
    weights = (short(mpq(side.get(row, 0))) for side in (mine, other))
    return Parting(row, "decision", "its weight is {} exactly, and {} in float64".format(*weights))


def _own_sampler(run: Run) -> Any:
    d, constant = run.matrix.columns, oversampling(run, PAPERS_OVERSAMPLING)
    return run.twin.LeverageSampler(
        d, accuracy(run), seed=run.parameters.seed, oversampling=constant
    )


def _sample(run: Run) -> Any:
    seed, constant = run.parameters.seed, oversampling(run, PAPERS_OVERSAMPLING)
    return run.twin.leverage_sample(run.rows, accuracy(run), seed=seed, oversampling=constant)


SPECTRAL_CORESET: Algorithm[WeightedRows] = Algorithm(
    "spectral-coreset",
    "weighted rows whose Gram matrix is within 1 ± --eps of AᵀA, deterministically",
    lambda run: run.twin.spectral_coreset(run.rows, accuracy(run)),
    compared=("indices", "weights"),
    judged_by=("spectral.sandwich", "spectral.size"),
    explain=first_other_weight,
    sketch=lambda run: run.twin.SpectralCoreset(run.matrix.columns, accuracy(run)),
)
LEVERAGE_SAMPLE: Algorithm[WeightedRows] = Algorithm(
    "leverage-sample",
    "the same by online leverage-score sampling; --oversampling replaces the paper's 8",
    _sample,
    compared=("indices", "weights"),
    explain=first_other_weight,
    sketch=_own_sampler,
)

ALGORITHMS: list[Algorithm[Any]] = [SPECTRAL_CORESET, LEVERAGE_SAMPLE]
