"""The two online spectral approximations."""

from typing import Any

from gmpy2 import mpq

from exact.core.result import short
from exact.spectral import WeightedRows
from proofs_checks.runs import partings
from proofs_checks.runs.arguments import eps_of, oversampling_of
from proofs_checks.runs.run import Algorithm, Parting, Run

PAPERS_OVERSAMPLING = 8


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
    d, constant = run.matrix.columns, oversampling_of(run, PAPERS_OVERSAMPLING)
    return run.twin.LeverageSampler(d, eps_of(run), seed=run.parameters.seed, oversampling=constant)


def _sample(run: Run) -> Any:
    seed, constant = run.parameters.seed, oversampling_of(run, PAPERS_OVERSAMPLING)
    return run.twin.leverage_sample(run.rows, eps_of(run), seed=seed, oversampling=constant)


SPECTRAL_CORESET: Algorithm[WeightedRows] = Algorithm(
    "spectral-coreset",
    "weighted rows whose Gram matrix is within 1 ± --eps of AᵀA, deterministically",
    lambda run: run.twin.spectral_coreset(run.rows, eps_of(run)),
    compared=("indices", "weights"),
    judged_by=("spectral.sandwich", "spectral.size"),
    explain=first_other_weight,
    sketch=lambda run: run.twin.SpectralCoreset(run.matrix.columns, eps_of(run)),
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
