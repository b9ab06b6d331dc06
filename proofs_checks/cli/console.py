"""Results on standard output, and progress on standard error."""

from __future__ import annotations

import _thread
import signal
import sys
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager
from typing import TYPE_CHECKING, Any

import typer
from rich.console import Console
from rich.text import Text

from proofs_checks.base.errors import ClosedPipe, InputError, WorkLost
from proofs_checks.cli import supervisor
from proofs_checks.cli.watcher import TICK_SECONDS, IfStopped, TimeLimit, Watcher

if TYPE_CHECKING:
    from proofs_checks.inputs.matrix import Matrix


def show(text: Text) -> None:
    console = Console(highlight=False)
    with _writing(), console.capture() as captured:
        console.print(text, soft_wrap=True)
    # Written here, since rich would turn a closed pipe into the status of a violated claim.
    _write(captured.get())


def show_json(data: Any) -> None:
    from proofs_checks.report.plain import json_text

    _write(json_text(data))


def _write(text: str) -> None:
    if sys.stdout is None:
        raise InputError("standard output is closed")
    with _writing():
        sys.stdout.write(text)
        sys.stdout.flush()


@contextmanager
def _writing() -> Iterator[None]:
    try:
        yield
    except BrokenPipeError:
        raise ClosedPipe from None
    except OSError as error:
        raise InputError(f"standard output cannot be written: {error.strerror}") from None


class Bar:
    """The work's side of a `Watcher`, which runs in the supervising process, or else in a thread.

    If the `limit` or an accident ends the work inside the `with`, `if_stopped` is called.
    """

    def __init__(self, limit: TimeLimit | None = None, if_stopped: IfStopped | None = None) -> None:
        self._limit, self._if_stopped = limit, if_stopped
        self._here: Watcher | None = None
        self._thread = threading.Thread(target=self._keep_time, daemon=True)
        self._over, self._overdue = threading.Event(), False
        self._due, self._deaf = 0.0, False

    def __enter__(self) -> Bar:
        if supervisor.supervised():
            supervisor.tell("open", self._limit, self._if_stopped)
        else:
            self._here = Watcher(self._limit, self._if_stopped)
            # A job in the background ignores SIGINT, and would ignore the time limit's too.
            self._deaf = bool(self._limit) and signal.getsignal(signal.SIGINT) == signal.SIG_IGN
            if self._deaf:
                signal.signal(signal.SIGINT, self._stop_if_overdue)
            self._thread.start()
        return self

    def __exit__(self, _: object, error: BaseException | None, __: object) -> None:
        interrupted = isinstance(error, KeyboardInterrupt)
        if self._here is not None:
            self._over.set()
            self._thread.join()
            if self._deaf:
                signal.signal(signal.SIGINT, signal.SIG_IGN)
        elif interrupted:
            return  # the supervisor did that, and has the last word
        self._tell("close")
        refused = isinstance(error, InputError) and not isinstance(error, WorkLost)
        if self._if_stopped is None or error is None or refused:
            return
        if interrupted and self._overdue and self._limit:
            raise typer.Exit(self._if_stopped(self._limit.reason))
        lost = isinstance(error, WorkLost)
        accident = str(error) if lost else f"an error arose ({type(error).__name__})"
        self._if_stopped("it was interrupted by Ctrl-C" if interrupted else accident)

    def announce(self, stage: str) -> None:
        self._tell("announce", stage)

    def advance_to(self, done: float, total: float) -> None:
        if time.monotonic() >= self._due:
            self._due = time.monotonic() + TICK_SECONDS
            self._tell("advance_to", done, total)

    def remember(self, if_stopped: IfStopped) -> None:
        """From now on, call this one if the work is stopped."""
        self._if_stopped = if_stopped
        self._tell("remember", if_stopped)

    def watching(self, matrix: Matrix) -> Matrix:
        """The same matrix; each pass over it moves the bar."""
        return matrix.watched(lambda row: self.advance_to(row, matrix.rows))

    def _tell(self, method: str, *arguments: Any) -> None:
        if self._here is None:
            supervisor.tell(method, *arguments)
        else:
            getattr(self._here, method)(*arguments)

    def _stop_if_overdue(self, *_: object) -> None:
        if self._overdue:
            raise KeyboardInterrupt

    def _keep_time(self) -> None:
        while self._here and not self._overdue and not self._over.wait(TICK_SECONDS):
            if self._here.tick():
                self._overdue = True
                _thread.interrupt_main()
