"""Keeps a candidate in a process of its own, where it can hang, crash or print without harm."""

from __future__ import annotations

import json
import os
import pickle
import queue
import signal
import subprocess
import sys
import threading
import time
from contextlib import suppress
from dataclasses import replace
from typing import IO, Any

from proofs_checks.base.errors import InputError
from proofs_checks.base.user_code import load_function
from proofs_checks.candidates.calling import Question, Reply, call

# The child imports the same twinbound as its parent, whatever the current folder holds.
_START = f"import sys; sys.path[:] = sys.argv[2:]; from {__name__} import serve; serve(sys.argv[1])"
_IMPORT_SECONDS = 20
_PRINTED_BYTES = 1000


class Child:
    """A `Caller`. The process serves call after call, and is replaced when it dies."""

    def __init__(self, name: str, seconds: float) -> None:
        self._name, self._seconds = name, seconds
        self._process: subprocess.Popen[bytes] | None = None

    def __enter__(self) -> Child:
        return self

    def __exit__(self, *_: object) -> None:
        self._stop()

    def __call__(self, question: Question) -> Reply:
        process = self._process or self._start()
        self._printed.clear()
        requests: Any = process.stdin
        with suppress(OSError):  # a dead child shows in the answer
            pickle.dump(question, requests)
            requests.flush()
        reply = self._answer(process, min(self._seconds, question.seconds))
        return replace(reply, printed=self._printed.decode(errors="replace"))

    def _start(self) -> subprocess.Popen[bytes]:
        pipe, paths = subprocess.PIPE, [os.path.abspath(path) for path in sys.path]
        command = [sys.executable, "-u", "-P", "-c", _START, self._name, *paths]
        self._process = process = subprocess.Popen(
            command, stdin=pipe, stdout=pipe, stderr=pipe, start_new_session=True
        )
        self._lines: queue.SimpleQueue[bytes] = queue.SimpleQueue()
        self._printed = bytearray()
        self._listener = _in_background(_keep_tail, process.stderr, self._printed)
        _in_background(_pass_lines, process.stdout, self._lines)
        ready = self._answer(process, self._seconds + _IMPORT_SECONDS)
        if ready.fault:
            self._stop()
            cause = f"{self._name}: while it was imported, it {ready.message}"
            raise InputError(ready.message if ready.fault == "raised" else cause)
        return process

    def _answer(self, process: subprocess.Popen[bytes], seconds: float) -> Reply:
        try:
            return Reply(**json.loads(self._lines.get(timeout=min(seconds, 10**6))))
        except queue.Empty:
            self._stop()
            limit = f"ran past the time limit of {seconds:g} s; --candidate-timeout raises it"
            return Reply(None, "timed-out", limit)
        except (ValueError, TypeError):
            with suppress(subprocess.TimeoutExpired):
                process.wait(2)
            self._stop()
            return Reply(None, "crashed", f"ended the interpreter: {_cause(process.returncode)}")

    def _stop(self) -> None:
        """End the child, and whatever it started."""
        if (process := self._process) is None:
            return
        self._process = None
        with suppress(OSError, AttributeError):
            os.killpg(process.pid, signal.SIGKILL)
        process.kill()
        process.wait()
        self._listener.join(1)
        with suppress(OSError):
            process.stdin.close()  # type: ignore[union-attr]


def _cause(status: int) -> str:
    return f"exit status {status}" if status >= 0 else str(signal.strsignal(-status))


def _in_background(work: Any, *arguments: Any) -> threading.Thread:
    thread = threading.Thread(target=work, args=arguments, daemon=True)
    thread.start()
    return thread


def _pass_lines(stream: IO[bytes], lines: queue.SimpleQueue[bytes]) -> None:
    with stream:
        for line in stream:
            lines.put(line)
    lines.put(b"")


def _keep_tail(stream: IO[bytes], tail: bytearray) -> None:
    with stream:
        while chunk := os.read(stream.fileno(), 2**16):
            tail += chunk
            del tail[:-_PRINTED_BYTES]


def serve(name: str) -> None:
    """The child's side. The pipes leave the standard streams, which are the candidate's to use."""
    requests, replies = os.fdopen(os.dup(0), "rb"), os.fdopen(os.dup(1), "w")
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
    os.dup2(2, 1)
    del sys.argv[1:]
    _in_background(_follow_parent, os.getppid())

    def send(reply: Reply) -> None:
        print(json.dumps(vars(reply)), file=replies, flush=True)

    try:
        function = load_function(name)
    except InputError as error:
        return send(Reply(None, "raised", str(error)))
    send(Reply())
    while requests.peek(1):
        send(call(function, pickle.load(requests)))
    return None


def _follow_parent(parent: int) -> None:
    """A parent that was killed cannot stop a hanging candidate."""
    while os.getppid() == parent:
        time.sleep(0.5)
    os._exit(1)
