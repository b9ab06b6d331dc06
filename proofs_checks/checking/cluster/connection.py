"""A Dask client that refuses a cluster with other code, and never waits for a dead one."""

import logging
import threading
import time
from collections.abc import Callable, Iterator
from concurrent.futures import Future, wait
from contextlib import ExitStack, contextmanager, suppress
from typing import Any, TypeVar

from proofs_checks.base.errors import InputError, WorkLost
from proofs_checks.base.extras import require
from proofs_checks.base.versions import release

T = TypeVar("T")

# docs/guides/cluster.md states these: to connect, to answer, and for a worker to come back.
_CONNECT_SECONDS = 10
_ANSWER_SECONDS = 30
_IDLE_SECONDS = 10
_POLL_SECONDS = 1.0
_LOGGERS = ("distributed", "distributed.client")
_LOCAL_SETTINGS = {
    # By Dask's default, malloc returns each block's memory to the system, which halves the speed.
    "distributed.nanny.pre-spawn-environ.MALLOC_TRIM_THRESHOLD_": 2**27,
    "distributed.nanny.pre-spawn-environ.MALLOC_MMAP_THRESHOLD_": 2**25,
    # Nobody sees a dashboard, and its samplers keep taking the interpreter from the work.
    "distributed.worker.profile.enabled": False,
    "distributed.admin.system-monitor.gil.enabled": False,
    "distributed.admin.tick.interval": "500ms",
    # A worker in a long FLINT call sends no heartbeat. A local one that dies is noticed anyway.
    "distributed.scheduler.worker-ttl": None,
}


class ClusterFailure(Exception):
    """No ValueError, which the checker would take for a bad hint or a breakdown of float64."""


class Cluster:
    def __init__(self, client: Any) -> None:
        self.client = client
        self._checked: set[str] = set()
        self._seen = time.monotonic()
        self.threads = 0

    def admit(self) -> None:
        """Check the scheduler and the workers, before any work is sent."""
        try:
            answer = _answered("the scheduler", lambda: self.client.run_on_scheduler(release))
        except (ImportError, AttributeError) as error:
            answer = error
        require_release("the scheduler", answer)
        self._inspect()
        if not self.threads:
            raise ClusterFailure("it has no workers")

    def waiting_for(self, call: Callable[[], T]) -> T:
        """The result of a call that blocks, for as long as the cluster is able to give one."""
        outcome, self._seen = _in_background(call), time.monotonic()
        while not wait([outcome], _POLL_SECONDS).done:
            self._inspect()
        return outcome.result()

    def on_every_worker(self, function: Callable[..., Any], *arguments: Any) -> dict[str, Any]:
        """Each worker's result, or its error."""
        run = self.client.run
        return dict(_answered("a worker", lambda: run(function, *arguments, on_error="return")))

    def _inspect(self) -> None:
        workers = _answered("the scheduler", self.client.nthreads)
        self.threads = sum(workers.values())
        if workers:
            self._seen = time.monotonic()
        elif time.monotonic() - self._seen > _IDLE_SECONDS:
            raise ClusterFailure(f"its last worker was lost, and none came in {_IDLE_SECONDS} s")
        if new := sorted(workers.keys() - self._checked):
            run = self.client.run
            answers = _answered("a worker", lambda: run(release, workers=new, on_error="return"))
            for address, answer in answers.items():
                if not isinstance(answer, OSError):  # it has left in the meantime
                    require_release(f"the worker {address}", answer)
                    self._checked.add(address)


def require_release(who: str, theirs: Any, ours: tuple[str, str] | None = None) -> None:
    """`theirs` is what `release()` gave there, or its error."""
    version, code = ours or release()
    if isinstance(theirs, Exception):
        # Dask passes a worker's error on as text.
        if "'proofs_checks'" in str(theirs):
            raise ClusterFailure(f"{who} does not have twinbound; install {version} there")
        raise ClusterFailure(f"{who} has another version of twinbound than {version}: {theirs}")
    # A checkout that is only on the path has no version, and is judged by its code.
    named = all(each[0].isdigit() for each in (version, theirs[0]))
    if code != theirs[1] or (named and version != theirs[0]):
        there, here = f"{theirs[0]} (code {theirs[1]})", f"{version} (code {code})"
        raise ClusterFailure(f"{who} has another version of twinbound: {there}, not {here}")


@contextmanager
def connected(workers: int | None, scheduler: str | None) -> Iterator[Cluster]:
    """A new local cluster of processes, or a running one."""
    dask = require("distributed", "dask", "a cluster")
    flag = f"--workers {workers}" if scheduler is None else f"--scheduler {scheduler}"
    with ExitStack() as stack:
        stack.enter_context(_quiet())
        try:
            target = scheduler or stack.enter_context(_local(dask, workers))
            client = dask.Client(target, timeout=_CONNECT_SECONDS, set_as_default=False)
        except (OSError, ValueError, RuntimeError) as error:
            raise InputError(f"{flag}: cannot connect: {error}") from None
        stack.callback(_close, client)
        cluster, kind = Cluster(client), InputError
        try:
            cluster.admit()
            kind = WorkLost
            yield cluster
        except ClusterFailure as failure:
            raise kind(f"{flag}: the cluster cannot do the work: {failure}") from None


@contextmanager
def _local(dask: Any, workers: int | None) -> Iterator[Any]:
    from dask import config

    with (
        config.set(_LOCAL_SETTINGS),
        dask.LocalCluster(
            n_workers=workers,
            threads_per_worker=1,
            host="127.0.0.1",
            dashboard_address="127.0.0.1:0",
            scheduler_kwargs={"dashboard": False},
            silence_logs=logging.CRITICAL,
        ) as cluster,
    ):
        yield cluster


@contextmanager
def _quiet() -> Iterator[None]:
    """Dask logs a traceback for each failure that is reported here in a sentence."""
    levels = {logger: logger.level for logger in map(logging.getLogger, _LOGGERS)}
    for logger in levels:
        logger.setLevel(logging.CRITICAL)
    try:
        yield
    finally:
        for logger, level in levels.items():
            logger.setLevel(level)


def _close(client: Any) -> None:
    with suppress(Exception):
        _in_background(client.close).result(_CONNECT_SECONDS / 2)


def _answered(who: str, call: Callable[[], T]) -> T:
    outcome = _in_background(call)
    if not wait([outcome], _ANSWER_SECONDS).done:
        raise ClusterFailure(f"{who} gave no answer in {_ANSWER_SECONDS} s")
    try:
        return outcome.result()
    except (ImportError, AttributeError):
        raise
    except Exception as error:
        raise ClusterFailure(f"the connection to {who} was lost: {error}") from None


def _in_background(call: Callable[[], T]) -> Future[T]:
    """In a thread that nobody need wait for, not even the interpreter as it exits."""
    outcome: Future[T] = Future()

    def work() -> None:
        try:
            outcome.set_result(call())
        except BaseException as error:
            outcome.set_exception(error)

    threading.Thread(target=work, daemon=True).start()
    return outcome
