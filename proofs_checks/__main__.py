"""The process behind `twinbound` and `python -m twinbound`: its streams and its endings."""

import gc
import io
import sys

from proofs_checks.base.clashes import require_twins
from proofs_checks.cli import supervisor
from proofs_checks.cli.endings import explained, flushed


def main() -> None:
    supervisor.own_the_process()
    # The numerical libraries load so many objects that the collector would keep rescanning them.
    gc.set_threshold(100_000)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            # The reports are full of symbols that a narrow locale cannot encode.
            stream.reconfigure(encoding="utf-8", errors="backslashreplace")
    try:
        require_twins()
        # Loaded here, so that a Ctrl-C or a broken installation ends properly too.
        from proofs_checks.cli.app import invoke

        status = invoke(sys.argv[1:])
    except BaseException as error:
        status = explained(error)
    gc.freeze()  # spares a last scan of them all
    supervisor.leave(flushed(status))


if __name__ == "__main__":
    main()
