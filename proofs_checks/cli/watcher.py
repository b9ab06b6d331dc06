"""Watches long work: shows that it is alive, and knows what to say if it is stopped."""

import time
from collections.abc import Callable

from rich.console import Console
from rich.progress import BarColumn, Progress, SpinnerColumn, TextColumn, TimeElapsedColumn

from proofs_checks.cli.endings import notice

# Given the reason, it shows what is known so far, and returns the exit status for a time limit.
IfStopped = Callable[[str], int]

TICK_SECONDS = 0.1
_QUIET_SECONDS = 0.7
# Outside a terminal, the time to the first line, and the longest time between two.
_FIRST_LINE_SECONDS, _LINE_SECONDS = 10, 30


class TimeLimit:
    """`--time-limit`, counted from the clock's reading `start`."""

    def __init__(self, seconds: float, start: float) -> None:
        self.end = start + seconds
        self.reason = f"the time limit of {seconds:g} s was reached; --time-limit raises it"


class Watcher:
    """One stretch of work. It draws a bar on a terminal, and elsewhere prints a line at times."""

    def __init__(self, limit: TimeLimit | None, if_stopped: IfStopped | None) -> None:
        self.limit, self.if_stopped = limit, if_stopped
        self._stage, self._part = "reading", ""
        self._start = time.monotonic()
        self._next_line: float = _FIRST_LINE_SECONDS
        columns = SpinnerColumn(), TextColumn("{task.description}", markup=False), BarColumn()
        self._progress = Progress(
            *columns,
            TimeElapsedColumn(),
            console=Console(stderr=True),
            transient=True,
            auto_refresh=False,
            redirect_stdout=False,
            redirect_stderr=False,
        )
        self._task = self._progress.add_task(self._stage, total=None)

    def announce(self, stage: str) -> None:
        self._stage, self._part = stage, ""
        self._progress.update(self._task, description=stage, completed=0)

    def advance_to(self, done: float, total: float) -> None:
        self._part = f", at {done:,.0f} of {total:,.0f}" if done else ""
        # Never quite finished, or rich would stop the clock between two passes.
        self._progress.update(self._task, completed=done, total=total * 1.001 + 1e-9)

    def remember(self, if_stopped: IfStopped) -> None:
        self.if_stopped = if_stopped

    def tick(self) -> bool:
        """Show progress if it is due, and return whether the time is up."""
        elapsed = time.monotonic() - self._start
        if self._progress.console.is_interactive:
            if elapsed >= _QUIET_SECONDS:
                self._progress.start()
                self._progress.refresh()
        elif elapsed >= self._next_line:
            notice(f"still working after {elapsed:.0f} s: {self._stage}{self._part}")
            self._next_line = elapsed + min(elapsed, _LINE_SECONDS)
        return self.limit is not None and time.monotonic() >= self.limit.end

    def close(self) -> None:
        if self._progress.live.is_started:
            self._progress.stop()

    def stopped(self, reason: str) -> int:
        self.close()
        return 2 if self.if_stopped is None else self.if_stopped(reason)
