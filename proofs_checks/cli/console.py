"""Results on standard output, and progress on standard error."""

from __future__ import annotations

import sys
import threading
from collections.abc import Iterator
from dataclasses import replace
from typing import TYPE_CHECKING, Any

from rich.console import Console
from rich.progress import BarColumn, Progress, SpinnerColumn, TextColumn, TimeElapsedColumn
from rich.text import Text

from proofs_checks.base.errors import ClosedPipe

if TYPE_CHECKING:
    from exact.core.block import Block
    from proofs_checks.inputs.matrix import Matrix

_QUIET_SECONDS = 0.7


def show(text: Text) -> None:
    console = Console(highlight=False)
    with console.capture() as captured:
        console.print(text, soft_wrap=True)
    # Written here, since rich would turn a closed pipe into the status of a violated claim.
    _write(captured.get())


def show_json(data: Any) -> None:
    from proofs_checks.report.plain import json_text

    _write(json_text(data))


def _write(text: str) -> None:
    try:
        sys.stdout.write(text)
        sys.stdout.flush()
    except BrokenPipeError:
        raise ClosedPipe from None


class Bar:
    """Shows the stage and its pass over the rows, on a terminal, once the work has taken long."""

    def __init__(self) -> None:
        console = Console(stderr=True)
        self._progress = Progress(
            SpinnerColumn(),
            TextColumn("{task.description}", markup=False),
            BarColumn(),
            TimeElapsedColumn(),
            console=console,
            transient=True,
            redirect_stdout=False,
            disable=not console.is_terminal,
        )
        self._task = self._progress.add_task("reading", total=None)
        self._timer = threading.Timer(_QUIET_SECONDS, self._progress.start)

    def __enter__(self) -> Bar:
        self._timer.start()
        return self

    def __exit__(self, *_: object) -> None:
        self._timer.cancel()
        self._timer.join()
        if self._progress.live.is_started:
            self._progress.stop()

    def announce(self, stage: str) -> None:
        self._progress.update(self._task, description=stage, completed=0)

    def advance_to(self, done: float, total: float) -> None:
        # Never quite finished, or rich would stop the clock between two passes.
        self._progress.update(self._task, completed=done, total=total * 1.001 + 1e-9)

    def watching(self, matrix: Matrix) -> Matrix:
        """The same matrix; each pass over it moves the bar."""

        def read() -> Iterator[Block]:
            for start, block in matrix.positioned():
                self.advance_to(start, matrix.rows)
                yield block

        return replace(matrix, read=read)
