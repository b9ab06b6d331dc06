"""Volume maximisation by indices on two wide data sets, where the projection drops most columns."""

import time
from collections.abc import Iterator

from benchmarks import matrices
from benchmarks.measuring import Row
from proofs_checks.base.parameters import Parameters
from proofs_checks.claims.common.catalogue import select
from proofs_checks.inputs.loading import load
from proofs_checks.runs.geometry_inputs import indices_dimension
from proofs_checks.runs.geometry_optima import VOLUME_INDICES
from proofs_checks.runs.run import Run


def _seconds(run: Run) -> float:
    start = time.process_time()
    run.output(VOLUME_INDICES)
    return time.process_time() - start


def measure() -> Iterator[Row]:
    [claim] = select(["geometry.volume-indices"])
    for name, path in (("MiniLM", matrices.minilm()), ("MNIST", matrices.mnist())):
        run = Run(load(path), Parameters(k=2))
        n, d, m = run.matrix.rows, run.matrix.columns, indices_dimension(run)
        what = f"{name}, k = 2, {d} columns projected to {m}"
        yield Row(f"{what}: exact against float", _seconds(run), _seconds(run.float_twin()), 5)
        kept = len(run.output(VOLUME_INDICES).coreset)
        yield Row(f"{what}: {kept} projections against n·d", kept * (m + 1), n * d, 0.2, "numbers")
        found = claim.decide(run)
        ratio = found.comparisons[0]
        what += f": MaxVol/Vol against the paper's factor, {found.verdict}"
        yield Row(what, float(ratio.value), float(ratio.bound), 1, "×")
