"""Makes a run's passes over the rows on a cluster.

The parts depend on the matrix alone, so the number of workers changes no result.
"""

import pickle
import warnings
from asyncio import CancelledError
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import replace
from functools import partial
from itertools import pairwise
from typing import Any

from proofs_checks.base.errors import InputError
from proofs_checks.base.versions import release
from proofs_checks.checking.cluster.connection import (
    Cluster,
    ClusterFailure,
    connected,
    require_release,
)
from proofs_checks.inputs.matrix import Matrix
from proofs_checks.runs.run import Part, Run

_FEWEST_PARTS = 8
_PART_ENTRIES = 2**21
# A matrix this short is one part under --sequential, and gives the very report of one process.
_LEAST_PART_ROWS = 4096
# A task costs Dask some milliseconds, so it takes several parts. This many tasks still end evenly.
_TASKS_A_THREAD = 8
# How often a pass starts again because rows that a worker held were lost with it.
_ATTEMPTS = 4

Advance = Callable[[float, float], None]


def check_cluster_flags(workers: int | None, scheduler: str | None, sequential: bool) -> None:
    if workers is not None and scheduler is not None:
        raise InputError("--workers starts a cluster and --scheduler joins one: give only one")
    if workers is not None and workers < 1:
        raise InputError(f"--workers takes a whole number from 1 up, not {workers}")
    if sequential and workers is None and scheduler is None:
        raise InputError("--sequential needs --workers or --scheduler")


@contextmanager
def distributed(
    run: Run,
    workers: int | None,
    scheduler: str | None,
    sequential: bool = False,
    advance: Advance = lambda *_: None,
) -> Iterator[Run]:
    """`run`, on a cluster if one is asked for. After the `with` it works in this process."""
    check_cluster_flags(workers, scheduler, sequential)
    if workers is None and scheduler is None:
        yield run
        return
    n = run.matrix.rows
    size = max(min(-(-n // _FEWEST_PARTS), _PART_ENTRIES // run.matrix.columns), 1)
    cuts = tuple(range(size, n, size))
    if sequential and size < _LEAST_PART_ROWS and n * run.matrix.columns <= _PART_ENTRIES:
        cuts = tuple(range(_LEAST_PART_ROWS, n, _LEAST_PART_ROWS))
    with connected(workers, scheduler) as cluster:
        executor = Executor(run.matrix, cuts, cluster, advance)
        try:
            shards = () if sequential else cuts
            yield replace(run, cuts=shards, made=[], executor=executor if cuts else None)
        finally:
            executor.cluster = None


class Executor:
    """Each worker reads its parts from the file, or else is sent them once and holds them."""

    def __init__(
        self, matrix: Matrix, cuts: tuple[int, ...], cluster: Cluster | None, advance: Advance
    ) -> None:
        self.cluster, self._advance = cluster, advance
        edges = list(pairwise((0, *cuts, matrix.rows)))
        self._here = [Part(k, i, matrix.between(i, j)) for k, (i, j) in enumerate(edges)]
        self._held: dict[int, Any] = {}
        self._portions: list[bytes] = []
        sample = matrix.portion(0, 1)
        if cluster and sample and _all_can_read(cluster, sample):
            portions = (matrix.portion(*ends) or sample for ends in edges)
            parts = (replace(a, matrix=b) for a, b in zip(self._here, portions, strict=True))
            self._portions = list(map(pickle.dumps, parts))

    def __call__(self, task: Callable[..., Any], arguments: tuple[Any, ...]) -> list[Any]:
        if self.cluster is None:
            return [task(part, *arguments) for part in self._here]
        job = pickle.dumps((task, arguments))
        for _ in range(1 if self._portions else _ATTEMPTS):
            try:
                answers = self._pass(self.cluster, job)
                break
            except (ClusterFailure, InputError):
                raise
            except (Exception, CancelledError) as error:
                lost = "scheduler-connection-lost" in str(error)
                cause = "the scheduler was lost" if lost else f"{type(error).__name__}: {error}"
        else:
            raise ClusterFailure(cause)
        results: list[Any] = [None] * len(self._here)
        for first, (found, failure) in enumerate(map(pickle.loads, answers)):
            if failure is not None:
                raise failure
            results[first :: len(answers)] = found
        return results

    def _pass(self, cluster: Cluster, job: bytes) -> list[bytes]:
        client, count = cluster.client, len(self._here)
        if self._portions:
            # The early parts cost the most, so they are dealt out in turn.
            tasks = min(_TASKS_A_THREAD * max(cluster.threads, 1), count)
            groups = [self._portions[first::tasks] for first in range(tasks)]
        else:
            groups = [[self._sent(cluster, part)] for part in self._here]
        with warnings.catch_warnings():
            # Dask advises scattering large arguments, but scattered data dies with its worker.
            warnings.filterwarnings("ignore", "Sending large graph")
            futures = client.map(partial(_work, release(), job), groups, pure=False)

        def gathered() -> list[bytes]:
            for done, future in enumerate(futures):
                if not future.done():
                    self._advance(self._rows * done // len(futures), self._rows)
                    future.exception()
            return list(client.gather(futures))

        return cluster.waiting_for(gathered)

    @property
    def _rows(self) -> int:
        return self._here[-1].start + self._here[-1].matrix.rows

    def _sent(self, cluster: Cluster, part: Part) -> Any:
        """A future of the part with its rows. It is sent again if its worker was lost."""
        if part.index not in self._held or self._held[part.index].status != "finished":
            blocks = [block.copy() for block in part.matrix]
            rows = Matrix(part.matrix.rows, part.matrix.columns, partial(iter, blocks))
            data = pickle.dumps(replace(part, matrix=rows))
            # With no worker to take it, `waiting_for` gives up long before Dask would.
            send = partial(cluster.client.scatter, [data], hash=False, timeout=3600)
            [self._held[part.index]] = cluster.waiting_for(send)
        return self._held[part.index]


def _all_can_read(cluster: Cluster, sample: Matrix) -> bool:
    answers = cluster.on_every_worker(_first_row, pickle.dumps(sample))
    return all(answer == _first_row(pickle.dumps(sample)) for answer in answers.values())


def _first_row(sample: bytes) -> str:
    return str(pickle.loads(sample).take([0]).fractions())


def _work(sender: tuple[str, str], job: bytes, parts: list[bytes]) -> bytes:
    """Runs on a worker. It takes and gives bytes, which Dask passes on without looking inside."""
    try:
        # A worker may have joined since the others were checked.
        require_release("a worker", release(), sender)
        task, arguments = pickle.loads(job)
        return pickle.dumps(([task(pickle.loads(part), *arguments) for part in parts], None))
    except Exception as error:
        return pickle.dumps((None, error))
