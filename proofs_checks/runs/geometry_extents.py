"""Heights, widths, the hull and the shell."""

from collections.abc import Iterable
from itertools import zip_longest
from types import SimpleNamespace
from typing import Any

from exact.enclosure import Enclosure
from exact.geometry.hull import Hull, Membership
from exact.geometry.robust_width import RobustCoreset
from exact.geometry.shell import Shell
from exact.geometry.width import WidthCoreset
from proofs_checks.runs import partings
from proofs_checks.runs.geometry_inputs import direction, lifted, offsets, outliers, point
from proofs_checks.runs.run import Algorithm, Parting, Run


def of_indices(run: Run, ours: list[int], theirs: list[int]) -> Parting | None:
    """For a coreset that reads its rows in order, even where the run has shards."""
    coresets = SimpleNamespace(indices=ours), SimpleNamespace(indices=theirs)
    return partings.of_coresets(Run(run.matrix), *coresets)


def of_one_pass(run: Run, ours: Any, theirs: Any) -> Parting | None:
    return of_indices(run, ours.indices, theirs.indices)


def _of_levels(run: Run, ours: Any, theirs: Any) -> Parting | None:
    """The first level that differs has read the same rows in both twins."""
    pairs: Iterable[tuple[Any, Any]] = zip_longest(ours.levels, theirs.levels, fillvalue=[])
    return next((of_indices(run, mine, other) for mine, other in pairs if mine != other), None)


def because_of(algorithm: Algorithm[Any]) -> Any:
    """Explains a difference by one in the algorithm that it is computed from."""

    def explain(run: Run, _exact: Any, _float: Any) -> Parting | None:
        outputs = run.output(algorithm), run.float_twin().output(algorithm)
        return algorithm.explain(run, *outputs) if algorithm.explain else None

    return explain


HULL: Algorithm[Hull] = Algorithm(
    "hull",
    "rows whose symmetric hull is within √|S| of that of all rows",
    lambda run: run.twin.hull_coreset(run.rows),
    compared=("indices",),
    judged_by=("geometry.height",),
    explain=of_one_pass,
    sketch=lambda run: run.twin.HullSketch(run.matrix.columns),
)
HEIGHT: Algorithm[Enclosure] = Algorithm(
    "height",
    "bounds on the height along --point (default all ones), from the hull's rows",
    lambda run: run.output(HULL).height(direction(run)),
    compared=("lower", "upper"),
    explain=because_of(HULL),
)
MEMBERSHIP: Algorithm[Membership] = Algorithm(
    "hull-membership",
    "whether --point (default the last row) is in the kept hull or its √|S|-fold, and why",
    lambda run: run.output(HULL).membership(point(run)),
    compared=("in_hull", "in_fold", "gauge"),
    explain=because_of(HULL),
)
WIDTH_CORESET: Algorithm[WidthCoreset] = Algorithm(
    "width-coreset",
    "rows that give the width in every direction, within 2√|S|",
    lambda run: run.twin.width_coreset(run.rows),
    compared=("indices",),
    judged_by=("geometry.width",),
    explain=lambda run, ours, theirs: partings.of_coresets(offsets(run), ours, theirs),
    sketch=lambda run: run.twin.WidthSketch(run.matrix.columns),
)
WIDTH: Algorithm[Enclosure] = Algorithm(
    "width",
    "bounds on the width along --point (default all ones), from width-coreset",
    lambda run: run.output(WIDTH_CORESET).width(direction(run)),
    compared=("lower", "upper"),
    explain=because_of(WIDTH_CORESET),
)
ROBUST_CORESET: Algorithm[RobustCoreset] = Algorithm(
    "robust-width-coreset",
    "a cascade of coresets that gives the width without --k outliers (default 2)",
    lambda run: run.twin.robust_width_coreset(run.rows, outliers(run)),
    compared=("indices", "factor_squared"),
    judged_by=("geometry.robust-width",),
    explain=_of_levels,
    sketch=lambda run: run.twin.RobustWidthSketch(run.matrix.columns, outliers(run)),
)
ROBUST_WIDTH: Algorithm[Enclosure] = Algorithm(
    "robust-width",
    "bounds on that width along --point (default all ones)",
    lambda run: run.output(ROBUST_CORESET).width(direction(run)),
    compared=("lower", "upper"),
    explain=because_of(ROBUST_CORESET),
)
SHELL: Algorithm[Shell] = Algorithm(
    "shell",
    "a centre and two squared radii that enclose every point, and a width that none beats",
    lambda run: run.twin.spherical_shell(run.rows),
    compared=("indices", "least_width"),
    judged_by=("geometry.shell",),
    explain=lambda run, ours, theirs: partings.of_coresets(lifted(run), ours, theirs),
    sketch=lambda run: run.twin.ShellSketch(run.matrix.columns),
)

ALGORITHMS: list[Algorithm[Any]] = [
    *(HULL, HEIGHT, MEMBERSHIP),
    *(WIDTH_CORESET, WIDTH, ROBUST_CORESET, ROBUST_WIDTH),
    SHELL,
]
