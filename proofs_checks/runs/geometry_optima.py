"""Ellipsoids, volumes and linear programs."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from exact.geometry.ellipsoid import Ellipsoid
from exact.geometry.linear_program import FeasiblePoint, OptimalPoint
from exact.geometry.volume import Volume, VolumeIndices
from proofs_checks.runs import geometry_inputs as given
from proofs_checks.runs import partings
from proofs_checks.runs.geometry_extents import because_of, of_indices, of_one_pass
from proofs_checks.runs.run import Algorithm, Parting, Run
from proofs_checks.runs.spectral import first_other_weight


@dataclass(frozen=True)
class HullEllipsoid:
    """The y in the span with yᵀ·matrix·y ≤ 1 enclose conv(±A), within √factor_squared."""

    factor_squared: Any
    matrix: Any


def _hull_ellipsoid(run: Run) -> HullEllipsoid:
    found = run.output(ELLIPSOID)
    return HullEllipsoid(found.factor_squared, found.polar())


def _price(run: Run) -> dict[str, Any]:
    streaming, offline = run.output(ELLIPSOID), run.output(OFFLINE_ELLIPSOID)
    ratio = streaming.factor_squared / offline.factor_squared if offline.rank else 1
    return {
        "rank": offline.rank,
        "streaming_factor_squared": streaming.factor_squared,
        "offline_factor_squared": offline.factor_squared,
        "offline_eps": offline.factor_squared / offline.rank - 1 if offline.rank else 0,
        "price_of_streaming": round(math.sqrt(ratio), 3),
    }


def _of_projections(dimension: Callable[[Run], int]) -> Callable[[Run, Any, Any], Parting | None]:
    return lambda run, ours, theirs: of_indices(
        given.projection(run, dimension(run)), ours.coreset, theirs.coreset
    )


def _for_rows(run: Run) -> tuple[int, int, int]:
    return given.picks(run), given.rows_dimension(run), run.parameters.seed


def _for_indices(run: Run) -> tuple[int, int, int]:
    return given.picks(run), given.indices_dimension(run), run.parameters.seed


ELLIPSOID: Algorithm[Ellipsoid] = Algorithm(
    "ellipsoid",
    "in one pass, an ellipsoid inside the polytope ‖Ax‖∞ ≤ 1, within √|S|",
    lambda run: run.twin.streaming_ellipsoid(run.rows),
    compared=("indices", "matrix"),
    explain=of_one_pass,
    sketch=lambda run: run.twin.EllipsoidSketch(run.matrix.columns),
)
GREEDY_ELLIPSOID: Algorithm[Ellipsoid] = Algorithm(
    "greedy-ellipsoid",
    "the same by the least growth that takes in each row, after Makarychev, Manoj and Ovsiankin",
    lambda run: run.twin.greedy_ellipsoid(run.rows),
    compared=("indices", "weights", "matrix"),
    explain=first_other_weight,
    sketch=lambda run: run.twin.GreedyEllipsoidSketch(run.matrix.columns),
)
HULL_ELLIPSOID: Algorithm[HullEllipsoid] = Algorithm(
    "hull-ellipsoid",
    "the polar of `ellipsoid`: an ellipsoid around conv(±A), within √|S|",
    _hull_ellipsoid,
    compared=("matrix",),
    explain=because_of(ELLIPSOID),
)
OFFLINE_ELLIPSOID: Algorithm[Ellipsoid] = Algorithm(
    "offline-ellipsoid",
    "in several passes, the same within √((1 + --eps)·rank); the default is 1/100",
    lambda run: run.twin.minimum_volume_ellipsoid(run.rows, given.ellipsoid_eps(run)),
    # Its weights are only near the best, so the twins' need not be alike.
    compared=("rank",),
    explain=partings.of_ranks,
)
ELLIPSOID_PRICE: Algorithm[dict[str, Any]] = Algorithm(
    "ellipsoid-price", "the factors of the streaming and the offline ellipsoid", _price, compared=()
)
VOLUME: Algorithm[Volume] = Algorithm(
    "volume",
    "--k rows (default 2) of large volume, and a volume that no k rows exceed",
    lambda run: run.twin.max_volume(run.rows, given.picks(run)),
    compared=("coreset", "volume_squared", "ceiling_squared"),
    judged_by=("geometry.volume",),
    explain=lambda run, ours, theirs: of_indices(run, ours.coreset, theirs.coreset),
    sketch=lambda run: run.twin.VolumeSketch(run.matrix.columns, given.picks(run)),
)
PROJECTED_VOLUME: Algorithm[Volume] = Algorithm(
    "volume-projected",
    "--k rows of large volume, found through a Gaussian projection from --seed",
    lambda run: run.twin.max_volume(run.rows, *_for_rows(run)),
    compared=("coreset", "volume_squared"),
    explain=_of_projections(given.rows_dimension),
    sketch=lambda run: run.twin.VolumeSketch(run.matrix.columns, *_for_rows(run)),
)
VOLUME_INDICES: Algorithm[VolumeIndices] = Algorithm(
    "volume-indices",
    "their indices alone, without holding any row of the input",
    lambda run: run.twin.max_volume_indices(run.rows, *_for_indices(run)),
    compared=("coreset", "projected_volume_squared"),
    explain=_of_projections(given.indices_dimension),
    sketch=lambda run: run.twin.VolumeIndexSketch(run.matrix.columns, *_for_indices(run)),
)
LINEAR_PROGRAM: Algorithm[FeasiblePoint] = Algorithm(
    "linear-program",
    "in one pass, a point of ‖Ax‖∞ ≤ 1 within √|S| of the best for --objective, or a ray",
    lambda run: run.twin.streaming_linear_program(run.rows, given.objective(run)),
    compared=("bounded", "indices", "value"),
    judged_by=("geometry.linear-program",),
    explain=of_one_pass,
    sketch=lambda run: run.twin.LinearProgramSketch(run.matrix.columns, given.objective(run)),
)
OPTIMUM: Algorithm[OptimalPoint] = Algorithm(
    "linear-program-optimum",
    "in several passes, the best point and its dual certificate",
    lambda run: run.twin.solve_linear_program(run.rows, given.objective(run)),
    compared=("bounded", "value"),
    explain=partings.of_ranks,
)

ALGORITHMS: list[Algorithm[Any]] = [
    *(ELLIPSOID, GREEDY_ELLIPSOID, HULL_ELLIPSOID, OFFLINE_ELLIPSOID, ELLIPSOID_PRICE),
    *(VOLUME, PROJECTED_VOLUME, VOLUME_INDICES),
    *(LINEAR_PROGRAM, OPTIMUM),
]
