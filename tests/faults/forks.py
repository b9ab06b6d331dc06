"""Runs a task in a fork, so that a mutant can neither hang the run nor leave anything behind."""

import os
import pickle
import resource
import signal
import sys
from contextlib import contextmanager

_MEMORY = 3 * 2**30


def forked(task, seconds):
    """What `task()` returns, or None if it raises, dies or uses more processor time than that."""
    reading, writing = os.pipe()
    sys.stdout.flush()
    if (child := os.fork()) == 0:
        try:
            for stream in (1, 2):
                os.dup2(os.open(os.devnull, os.O_WRONLY), stream)
            resource.setrlimit(resource.RLIMIT_AS, (_MEMORY, _MEMORY))
            resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
            signal.setitimer(signal.ITIMER_PROF, seconds)
            with open(writing, "wb") as pipe:
                pickle.dump(task(), pipe)
        finally:
            os._exit(0)
    os.close(writing)
    with open(reading, "rb") as pipe:
        answer = pipe.read()
    os.waitpid(child, 0)
    return pickle.loads(answer) if answer else None


@contextmanager
def executed_lines(folder):
    """Gathers the file and number of each line in that folder that runs."""
    lines, prefix = set(), f"{folder}{os.sep}"

    def on_line(frame, *_):
        lines.add((frame.f_code.co_filename, frame.f_lineno))
        return on_line

    sys.settrace(lambda frame, *_: on_line if frame.f_code.co_filename.startswith(prefix) else None)
    try:
        yield lines
    finally:
        sys.settrace(None)
