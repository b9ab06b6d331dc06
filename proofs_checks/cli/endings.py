"""From an error to a message and an exit status. That is never 1, which means a violation."""

import os
import sys
import traceback
from contextlib import suppress

from proofs_checks.base.errors import ClosedPipe, InputError
from proofs_checks.base.safe_text import printable

INTERRUPTED, PIPE_CLOSED = 130, 141
_REFUSALS = ("FloatingPointModeError", "Refusal")


def notice(text: str) -> None:
    """A message on standard error. If that cannot be written, the work is worth more."""
    if sys.stderr is not None:
        with suppress(OSError):
            lines = "\n".join(map(printable, text.split("\n")))
            print(f"twinbound: {lines}", file=sys.stderr, flush=True)


def explained(error: BaseException) -> int:
    """Tell the user what went wrong, and return the exit status."""
    if isinstance(error, KeyboardInterrupt):
        return INTERRUPTED
    if isinstance(error, BrokenPipeError | ClosedPipe):
        return PIPE_CLOSED
    # By name, since their modules are too heavy to load for `--help`.
    if isinstance(error, InputError) or type(error).__name__ in _REFUSALS:
        notice(str(error))
    elif isinstance(error, MemoryError):
        notice("out of memory; try fewer columns")
    elif isinstance(error, OSError) and error.strerror:
        notice(": ".join(map(str, filter(None, [error.filename, error.strerror]))))
    elif os.environ.get("TWINBOUND_TRACEBACK"):
        notice("".join(traceback.format_exception(error)))
    else:
        notice(
            f"an unexpected error stopped the work: {type(error).__name__}: {str(error)[:500]}\n"
            "It says nothing about the claims. Set TWINBOUND_TRACEBACK=1 to see where it arose."
        )
    return 2


def flushed(status: int) -> int:
    """Empty both streams now, since Python would answer a later failure with a traceback."""
    for stream in filter(None, (sys.stdout, sys.stderr)):
        try:
            stream.flush()
        except OSError as error:
            os.dup2(os.open(os.devnull, os.O_WRONLY), stream.fileno())
            if stream is sys.stdout and status in (0, 1):
                status = explained(error)
    return status
