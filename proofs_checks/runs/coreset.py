"""The ℓ∞ coreset, its variants, and its true distortion."""

from functools import partial, reduce
from itertools import pairwise
from typing import Any

from exact.coreset import Coreset, QuadraticForm
from exact.worst_direction import Distortion
from proofs_checks.runs import partings
from proofs_checks.runs.in_parts import coresets, distortion
from proofs_checks.runs.in_parts.twins import either
from proofs_checks.runs.run import Algorithm, Run


def shard_edges(run: Run) -> tuple[int, ...]:
    """The first row of each shard, and then the number of rows."""
    return (0, *run.cuts, run.matrix.rows)


def merge_edges(run: Run) -> tuple[int, ...]:
    """The shards of a cluster if there are any, and otherwise two halves."""
    return shard_edges(run) if run.cuts else (0, (run.matrix.rows + 1) // 2, run.matrix.rows)


def _union(run: Run, edges: tuple[int, ...]) -> Any:
    return either(partial(_merged, edges=edges), lambda run: coresets.union(run, edges))(run)


def _merged(run: Run, edges: tuple[int, ...]) -> Any:
    sketches = []
    for start, stop in pairwise(edges):
        shard = Run(run.matrix.between(start, stop), twin=run.twin)
        sketches.append(run.twin.LinfCoreset(run.matrix.columns).update(shard.rows))
    return reduce(lambda left, right: left.merge(right), sketches).result()


def _coreset(run: Run) -> Any:
    whole = run.executor is None and not run.cuts
    return run.twin.linf_coreset(run.rows) if whole else _union(run, shard_edges(run))


def _quadratic_form(run: Run) -> Any:
    return run.twin.linf_quadratic_form(run.rows)


def _batched(run: Run) -> Any:
    return run.twin.batched_linf_coreset(run.rows, run.parameters.batch_size or 4096)


def _distortion(run: Run) -> Any:
    indices = run.output(CORESET).indices
    return run.twin.distortion(run.rows, indices, lp_work=run.limits.lp_work)


CORESET: Algorithm[Coreset] = Algorithm(
    "coreset",
    "the online ℓ∞ coreset",
    _coreset,
    compared=("indices",),
    judged_by=("coreset.size", "coreset.sandwich"),
    explain=partings.of_coresets,
    sketch=lambda run: run.twin.LinfCoreset(run.matrix.columns),
)
QUADRATIC_FORM: Algorithm[QuadraticForm] = Algorithm(
    "quadratic-form",
    "the coreset's Gram matrix alone",
    either(_quadratic_form, coresets.on_survivors(_quadratic_form)),
    compared=("size",),
    explain=lambda run, *_: partings.of_coresets(
        run, run.output(CORESET), run.float_twin().output(CORESET)
    ),
    sketch=lambda run: run.twin.LinfQuadraticForm(run.matrix.columns),
)
BATCHED: Algorithm[Coreset] = Algorithm(
    "batched-coreset",
    "the coreset, screened in batches of --batch-size",
    either(_batched, coresets.on_survivors(_batched)),
    compared=("indices",),
    judged_by=("coreset.batched",),
    explain=partings.of_coresets,
)
MERGED: Algorithm[Coreset] = Algorithm(
    "merged-coreset",
    "the union of the coresets of the two halves",
    lambda run: run.output(CORESET) if run.cuts else _union(run, merge_edges(run)),
    compared=("indices",),
    judged_by=("coreset.merge",),
    explain=lambda run, ours, theirs: partings.of_coresets(
        Run(run.matrix, cuts=merge_edges(run)[1:-1]), ours, theirs
    ),
)
DISTORTION: Algorithm[Distortion] = Algorithm(
    "distortion",
    "the coreset's true distortion, and the direction that attains it",
    either(_distortion, lambda run: distortion.distortion(run, run.output(CORESET).indices)),
    compared=("spans", "value"),
)

ALGORITHMS: list[Algorithm[Any]] = [CORESET, QUADRATIC_FORM, BATCHED, MERGED, DISTORTION]
