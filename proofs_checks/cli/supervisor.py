"""Splits the command into a process that works and one that watches it.

Inside a long call to FLINT or GMP, Python runs neither threads nor signal handlers. Only another
process can keep the time, answer Ctrl-C, or say that the system killed the work.
"""

from __future__ import annotations

import os
import signal
import sys
import time
from contextlib import suppress
from typing import TYPE_CHECKING, Any, NoReturn

from proofs_checks.cli.endings import INTERRUPTED, explained, flushed, notice

if TYPE_CHECKING:
    from multiprocessing.connection import Connection

    from proofs_checks.cli.watcher import Watcher

# How long stopped work may take to remove its files and end its own processes.
_GRACE_SECONDS = 1.0
_PR_SET_PDEATHSIG = 1

# When the command started, if the process is the command's own and so may be split.
_started: float | None = None
_line: Connection | None = None


def own_the_process() -> None:
    global _started
    _started = time.monotonic()


def start_time() -> float:
    return time.monotonic() if _started is None else _started


def supervised() -> bool:
    """Split the process, if it may be and is not yet. Only the half that works returns."""
    global _line
    if _line is None and _started is not None and hasattr(os, "fork"):
        from multiprocessing import Pipe

        flushed(0)
        (theirs, ours), parent = Pipe(), os.getpid()
        # Held back until each half has its own handlers.
        before = signal.pthread_sigmask(signal.SIG_BLOCK, [*_stopping(), signal.SIGUSR1])
        if worker := os.fork():
            ours.close()
            _Supervisor(worker, theirs, before).serve()
        theirs.close()
        _line = ours
        _obey(parent)
        signal.pthread_sigmask(signal.SIG_SETMASK, before)
    return _line is not None


def tell(method: str, *arguments: Any) -> None:
    """Call a method of the supervisor's watcher. `open` makes a new one, and `close` ends it."""
    if _line is not None:
        _line.send((method, arguments))
        if method == "close":
            # Once it answers, the screen is clear, and it will show no report of its own.
            _line.recv()


def leave(status: int) -> NoReturn:
    """End the process. The supervisor takes any other ending for a crash."""
    if _line is not None:
        signal.signal(signal.SIGUSR1, signal.SIG_IGN)
    with suppress(OSError):
        tell("leave", status)
    sys.exit(status)


def _stopping() -> list[signal.Signals]:
    wanted = [signal.SIGINT, signal.SIGTERM, signal.SIGHUP]
    return [each for each in wanted if signal.getsignal(each) != signal.SIG_IGN]


def _obey(parent: int) -> None:
    """Ctrl-C is the supervisor's to answer. The work stops when that says so, or dies."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    signal.signal(signal.SIGUSR1, signal.default_int_handler)
    # If the work is killed, multiprocessing frees its semaphores, and need not warn of that.
    sys.warnoptions.append("ignore:resource_tracker")
    if sys.platform == "linux":
        import ctypes

        ctypes.CDLL(None).prctl(_PR_SET_PDEATHSIG, signal.SIGKILL)
    if os.getppid() != parent:
        os._exit(INTERRUPTED)


class _Supervisor:
    def __init__(self, worker: int, line: Connection, mask: set[Any]) -> None:
        self._worker, self._line = worker, line
        self._watcher: Watcher | None = None
        self._signals: list[int] = []
        # The status that the work chose, and the one with which its process ended.
        self._chosen: int | None = None
        self._ended: int | None = None
        for each in _stopping():
            signal.signal(each, lambda number, _: self._signals.append(number))
        signal.pthread_sigmask(signal.SIG_SETMASK, mask)

    def serve(self) -> NoReturn:
        try:
            status = self._watch()
        except BaseException as error:
            status = explained(error)
        status, patience = flushed(status), time.monotonic() + _GRACE_SECONDS
        while self._alive() and time.monotonic() < patience:
            time.sleep(0.01)
        if self._alive():
            os.kill(self._worker, signal.SIGKILL)
            os.waitpid(self._worker, 0)
        # Whatever the callers would tidy up was the other half's.
        os._exit(status)

    def _watch(self) -> int:
        from proofs_checks.cli.watcher import TICK_SECONDS

        due = 0.0
        while True:
            alive = self._alive()
            heard = self._listen(TICK_SECONDS if alive else 0)
            if self._signals:
                number = self._signals[0]
                cause = "Ctrl-C" if number == signal.SIGINT else signal.Signals(number).name
                self._stop(f"it was interrupted by {cause}")
                return 128 + number
            if not (alive or heard):
                return self._crash() if self._chosen is None else self._chosen
            if self._watcher and time.monotonic() >= due:
                due = time.monotonic() + TICK_SECONDS / 2
                if self._watcher.tick() and self._watcher.limit:
                    return self._stop(self._watcher.limit.reason)

    def _alive(self) -> bool:
        if self._ended is None:
            found, status = os.waitpid(self._worker, os.WNOHANG)
            self._ended = os.waitstatus_to_exitcode(status) if found else None
        return self._ended is None

    def _listen(self, seconds: float) -> bool:
        """Act on one message, if one comes in time."""
        from proofs_checks.cli.watcher import Watcher

        try:
            if not self._line.poll(seconds):
                return False
            method, arguments = self._line.recv()
        except (EOFError, OSError):
            time.sleep(0.002)  # its process is about to end
            return False
        if method == "open":
            self._watcher = Watcher(*arguments)
        elif method == "leave":
            [self._chosen] = arguments
        elif self._watcher:
            getattr(self._watcher, method)(*arguments)
        if method == "close":
            self._watcher = None
            with suppress(OSError):
                self._line.send(None)
        return True

    def _stop(self, reason: str) -> int:
        if self._alive():
            os.kill(self._worker, signal.SIGUSR1)
        return self._watcher.stopped(reason) if self._watcher else 2

    def _crash(self) -> int:
        code = self._ended or 0
        cause = f"by {signal.Signals(-code).name}" if code < 0 else f"itself with status {code}"
        if -code in (signal.SIGKILL, signal.SIGABRT):
            cause += ", which usually means that the memory ran out"
        reason = f"its process {'was ended' if code < 0 else 'ended'} {cause}"
        self._stop(reason)
        notice(f"the work was cut short: {reason}")
        return 2
