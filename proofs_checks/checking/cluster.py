"""The leverage sum and the coreset on many machines, through Dask.

Each task carries its own rows, so the scheduler can give a lost worker's task to another. The
shards depend on the matrix alone, so the number of workers changes no result.
"""

import logging
import warnings
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from dataclasses import replace
from itertools import islice
from typing import Any

from gmpy2 import mpq

import exact
from exact.core.block import Block
from exact.core.gram import Gram
from exact.core.online.tally import Tally
from exact.core.products import gram_of
from exact.core.rows import blocks
from exact.leverage_sum import LeverageSum
from proofs_checks.base.errors import InputError
from proofs_checks.base.extras import require
from proofs_checks.inputs.matrix import Matrix
from proofs_checks.runs.coreset import CORESET
from proofs_checks.runs.leverage import LEVERAGE_SUM, sum_width
from proofs_checks.runs.run import Run

_FEWEST_SHARDS = 8
_SHARD_ENTRIES = 2**21
# Shards in flight for each worker, which bounds what this process and the scheduler hold.
_SHARDS_A_WORKER = 2
_CONNECT_SECONDS = 10


def distributed(run: Run, workers: int | None, scheduler: str | None) -> Run:
    """`run` with its sum and coreset computed on a cluster, if one is asked for."""
    if workers is None and scheduler is None:
        return run
    with connected(workers, scheduler) as client:
        return on_cluster(run, client, sum_width(run))


@contextmanager
def connected(workers: int | None, scheduler: str | None) -> Iterator[Any]:
    """A Dask client: of a new local cluster of processes, or of a running scheduler."""
    if workers is not None and scheduler is not None:
        raise InputError("--workers starts a cluster and --scheduler joins one: give only one")
    if workers is not None and workers < 1:
        raise InputError(f"--workers takes a whole number from 1 up, not {workers}")
    dask = require("distributed", "dask", "a cluster")
    with ExitStack() as stack:
        target = scheduler or stack.enter_context(
            dask.LocalCluster(
                n_workers=workers,
                threads_per_worker=1,
                host="127.0.0.1",
                dashboard_address="127.0.0.1:0",
                scheduler_kwargs={"dashboard": False},
                silence_logs=logging.CRITICAL,
            )
        )
        try:
            client = dask.Client(target, timeout=_CONNECT_SECONDS, set_as_default=False)
        except (OSError, ValueError) as error:
            raise InputError(f"--scheduler {scheduler}: cannot connect: {error}") from None
        with client:
            if not client.nthreads():
                raise InputError(f"--scheduler {scheduler}: the cluster has no workers")
            yield client


def on_cluster(run: Run, client: Any, relative_width: float) -> Run:
    """Shards' Gram matrices are prefix-summed, and their coresets merged."""
    n, d = run.matrix.rows, run.matrix.columns
    size = max(min(-(-n // _FEWEST_SHARDS), _SHARD_ENTRIES // d), 1)
    shards = _shards(run.matrix, size)
    coreset, before, sums = exact.LinfCoreset(d), Block.zeros(d, d), []
    while wave := list(islice(shards, _SHARDS_A_WORKER * max(len(client.nthreads()), 1))):
        tasks = []
        sketches = _gather(client, [(_sketch, shard) for shard in wave])
        for shard, (gram, sketch) in zip(wave, sketches, strict=True):
            tasks.append((_sum_after, before, coreset.rows_seen, shard, relative_width))
            before += gram
            coreset.merge(sketch)
        sums += _gather(client, tasks)
    sharded = replace(run, cuts=tuple(range(size, n, size)), made=[])
    sharded.adopt(CORESET, coreset.result())
    lower, upper = (sum((getattr(s, end) for s in sums), mpq(0)) for end in ("lower", "upper"))
    sharded.adopt(LEVERAGE_SUM, LeverageSum(lower, upper, sum(s.exact_rows for s in sums)))
    return sharded


def _shards(matrix: Matrix, size: int) -> Iterator[Block]:
    held: list[Block] = []
    room = size
    for block in matrix:
        while len(block) >= room:
            yield Block.stack([*held, block[:room].copy()], matrix.columns)
            held, block, room = [], block[room:], size
        held.append(block.copy())
        room -= len(block)
    if room < size:
        yield Block.stack(held, matrix.columns)


def _gather(client: Any, tasks: list[tuple[Any, ...]]) -> list[Any]:
    dask = require("distributed", "dask", "a cluster")
    with warnings.catch_warnings():
        # Dask advises scattering large arguments, but scattered data dies with its worker.
        warnings.filterwarnings("ignore", "Sending large graph")
        futures = [client.submit(*task, pure=False) for task in tasks]
    try:
        return list(client.gather(futures))
    except (dask.KilledWorker, dask.CancelledError, ImportError, OSError) as error:
        raise InputError(f"the cluster failed; its workers need twinbound too: {error}") from None


def _sketch(shard: Block) -> tuple[Block, exact.LinfCoreset]:
    return gram_of(shard), exact.LinfCoreset(shard.columns).update(shard)


def _sum_after(before: Block, rows_before: int, shard: Block, relative_width: float) -> LeverageSum:
    """The shard's share of the sequential sum, given the Gram matrix of all earlier rows."""
    tally = Tally(Gram.of_matrix(before), relative_width, rows=rows_before)
    for block in blocks(shard, shard.columns):
        tally.add(block)
    return LeverageSum(*tally.total(), tally.gram.exact_rows)
