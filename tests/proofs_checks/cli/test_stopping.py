"""Work that ends early: by the time limit, a signal, a crash or an unexpected error."""

import json
import os
import signal
import subprocess
import sys
import time
from dataclasses import replace
from pathlib import Path

import pytest

from proofs_checks.claims.common.catalogue import select
from proofs_checks.claims.common.finding import violated
from proofs_checks.cli import check_steps, watcher
from proofs_checks.cli.app import invoke

ROOT = Path(__file__).parents[3]
CLAIMS = ["--claim", "leverage.sum", "--claim", "coreset.size"]
# The command, in which the second claim reports its process and then does something else.
SCRIPT = """
import os, sys, flint
from proofs_checks.__main__ import main
from proofs_checks.claims.common.catalogue import select
from proofs_checks.cli import watcher

def decide(run):
    print(os.getpid(), file=sys.stderr, flush=True)
    {}

watcher._FIRST_LINE_SECONDS = 0.5
object.__setattr__(select(["coreset.size"])[0], "decide", decide)
main()
"""
# Minutes inside one call, during which Python handles no signal.
IN_FLINT = "flint.fmpz(2**521 * 3**200 + 1).factor(); flint.fmpz(7**997 + 2).factor()"


def started(instead, *flags, **streams):
    line = [sys.executable, "-c", SCRIPT.format(instead), "check", *CLAIMS, "--json", *flags]
    streams = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE} | streams
    return subprocess.Popen(
        line,
        cwd=ROOT,
        text=True,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
        **streams,
    )


def worker_of(process):
    return int(next(line for line in process.stderr if line.strip().isdigit()))


def verdicts(printed):
    return [claim["verdict"] for claim in json.loads(printed)["claims"]]


def test_ctrl_c_inside_flint_prints_what_was_decided():
    with started(IN_FLINT, "ties") as process:
        worker = worker_of(process)
        assert "still working after" in next(line for line in process.stderr if "size" in line)
        process.send_signal(signal.SIGINT)
        out, _ = process.communicate(timeout=20)
    assert (process.returncode, verdicts(out)) == (130, ["proved", "undecided"])
    assert "Ctrl-C" in json.loads(out)["claims"][1]["note"]
    with pytest.raises(ProcessLookupError):
        os.kill(worker, 0)


def test_the_time_limit_holds_while_the_input_is_read():
    with started("", "-", "--time-limit", "0.5", stdin=subprocess.PIPE) as process:
        process.wait(timeout=60)
        out = process.stdout.read()
    assert (process.returncode, verdicts(out)) == (0, ["undecided"] * 2)
    found = json.loads(out)
    assert (found["input"]["rows"], found["twins_agree"]) == (None, None)
    assert "--time-limit" in found["stopped"]


@pytest.mark.parametrize(
    ("instead", "cause"), [("os.kill(os.getpid(), 9)", "SIGKILL"), ("os._exit(1)", "status 1")]
)
def test_a_crash_is_no_violation_and_loses_nothing(instead, cause):
    with started(instead, "ties") as process:
        out, err = process.communicate(timeout=60)
    assert (process.returncode, verdicts(out)) == (2, ["proved", "undecided"])
    assert cause in err


def test_the_work_does_not_outlive_a_killed_command():
    with started(IN_FLINT, "ties") as process:
        worker_of(process)
        process.kill()
        # The pipes stay open for as long as the worker lives.
        assert process.communicate(timeout=20)[0] == ""


def test_a_full_disk_on_both_streams_is_no_violation():
    with open("/dev/full", "w") as full:
        line = [sys.executable, "-m", "proofs_checks", "--version"]
        assert subprocess.run(line, cwd=ROOT, stdout=full, stderr=full).returncode == 2


@pytest.fixture
def check(monkeypatch, capsys):
    """Runs `check` in this process, with other functions in place of its two claims."""

    def run(first, second, *flags):
        pairs = zip(select(CLAIMS[1::2]), (first, second), strict=True)
        claims = [replace(claim, decide=other or claim.decide) for claim, other in pairs]
        monkeypatch.setattr(check_steps, "choose", lambda *_, **__: claims)
        return invoke(["check", "ties", *flags]), *capsys.readouterr()

    return run


@pytest.fixture
def endless(monkeypatch):
    """A claim during which the time runs out, however slow the machine is before it."""
    limit = watcher.TimeLimit(600, time.monotonic())
    monkeypatch.setattr(check_steps, "TimeLimit", lambda *_: limit)

    def decide(run):
        limit.end = 0
        for _ in range(3000):
            time.sleep(0.01)
        raise AssertionError("the time limit was ignored")

    return decide


@pytest.mark.parametrize(
    ("first", "flags", "status"),
    [
        (None, [], 0),
        (None, ["--strict"], 1),
        (lambda run: violated("wrong", row=3), [], 1),
        (None, ["--baseline", str(ROOT / "tests/stored/baseline-1.json")], 2),
        (None, ["--certificate", "/dev/null"], 2),
    ],
)
def test_the_status_at_the_time_limit(check, endless, first, flags, status):
    found, out, err = check(first, endless, "--time-limit", "600", *flags)
    assert found == status
    assert "time limit of 600 s" in out
    assert ("since the check stopped early" in err) == (status == 2)


def test_the_time_limit_holds_in_a_job_that_ignores_ctrl_c(check, endless):
    before = signal.signal(signal.SIGINT, signal.SIG_IGN)
    try:
        status, out, _ = check(None, endless, "--time-limit", "600")
        assert signal.getsignal(signal.SIGINT) == signal.SIG_IGN
    finally:
        signal.signal(signal.SIGINT, before)
    assert (status, "time limit of 600 s" in out) == (0, True)


@pytest.mark.parametrize("error", [KeyError(3), EOFError(), SystemExit(1), OSError(5, "I/O error")])
def test_an_unexpected_error_is_no_violation_and_loses_nothing(check, error):
    def failing(run):
        raise error

    status, out, err = check(None, failing, "--json")
    assert (status, verdicts(out)) == (2, ["proved", "undecided"])
    assert "twinbound: " in err
    assert "Traceback" not in err


def test_quick_work_is_silent_and_a_generous_limit_changes_nothing(check):
    assert check(None, None, "--time-limit", "600") == (*check(None, None)[:2], "")


def test_lines_of_progress_grow_rarer_but_never_stop(monkeypatch, capsys):
    clock = [0]
    monkeypatch.setattr(watcher.time, "monotonic", lambda: clock[0])
    watching = watcher.Watcher(None, None)
    for clock[0] in range(101):
        watching.tick()
    lines = capsys.readouterr().err.splitlines()
    assert [int(line.split()[4]) for line in lines] == [10, 20, 40, 70, 100]


@pytest.mark.parametrize("seconds", ["0", "-1", "nan"])
def test_a_time_limit_must_be_positive(seconds, capsys):
    assert invoke(["check", f"--time-limit={seconds}"]) == 2
    assert "above 0" in capsys.readouterr().err
