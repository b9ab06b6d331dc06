"""The process behind `twinbound` and `python -m proofs_checks`: its streams and its endings."""

import gc
import io
import os
import signal
import sys

from proofs_checks.base.errors import ClosedPipe


def main() -> None:
    # The numerical libraries load so many objects that the collector would keep rescanning them.
    gc.set_threshold(100_000)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            # The reports are full of symbols that a narrow locale cannot encode.
            stream.reconfigure(encoding="utf-8", errors="backslashreplace")
    try:
        # Loaded here, so that a Ctrl-C during the start is quiet too.
        from proofs_checks.cli.app import invoke

        status = invoke(sys.argv[1:])
        sys.stdout.flush()
    except KeyboardInterrupt:
        status = 128 + signal.SIGINT
    except (BrokenPipeError, ClosedPipe):
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        status = 141
    gc.freeze()  # spares a last scan of them all
    sys.exit(status)


if __name__ == "__main__":
    main()
