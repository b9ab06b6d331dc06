"""`check --candidate` and `--candidate-output`, with a real child process."""

import json
import shlex
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest

from proofs_checks.candidates import battery, judging, shrinking
from proofs_checks.cli.app import invoke

ROOT = Path(__file__).parents[3]
THEIRS = """
import os, sys, time

def noisy(A):
    print("{ not JSON")
    os.write(1, b"from C\\n")
    assert sys.stdin.read() == ""
    return [0, 2]

def first(A):
    return [0]

def hangs(A):
    time.sleep(600)

def leaves(A):
    sys.exit(0)

def dies(A):
    print("last words")
    os.kill(os.getpid(), 9)

def raises(A):
    return A[len(A)]
"""


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("theirs.py").write_text(THEIRS)
    # It must not be taken for the module of that name which the child needs.
    Path("queue.py").write_text("raise ImportError")
    Path("a.csv").write_text("2,0\n1,0\n0,1\n")


def test_prints_do_not_reach_the_json(capfd):
    flags = ["--json", "--certificate", "c.json"]
    assert invoke(["check", "a.csv", "--candidate", "theirs:noisy", *flags]) == 0
    printed = json.loads(capfd.readouterr().out)
    assert [claim["verdict"] for claim in printed["claims"]] == ["proved"] * 3
    assert json.loads(Path("c.json").read_text())["coreset"]["by_rule"] is True
    assert invoke(["verify", "c.json", "a.csv"]) == 0


def test_a_certificate_of_rounded_values_says_how_to_verify_it(capfd):
    Path("a.csv").write_text("0.2,0\n0.1,0\n0,1\n")
    assert invoke(["check", "a.csv", "--candidate", "theirs:noisy", "--certificate", "c.json"]) == 0
    assert "verify it with --numbers binary" in capfd.readouterr().err
    assert invoke(["verify", "c.json", "a.csv", "--numbers", "binary"]) == 0


@pytest.mark.parametrize(
    ("name", "message"),
    [
        ("hangs", "past the time limit of 1 s"),
        ("leaves", "called sys.exit(0)"),
        ("dies", "ended the interpreter: Killed"),
        ("raises", "raised IndexError: index 3 is out of bounds"),
    ],
)
def test_misbehaviour_is_reported(name, message, capsys, monkeypatch):
    monkeypatch.setattr(shrinking, "_WORK", -1)
    limit = ["--candidate-timeout", "1"] * (name == "hangs")
    assert invoke(["check", "a.csv", "--candidate", f"theirs.py:{name}", *limit]) == 1
    printed = capsys.readouterr().out
    assert message in printed
    assert ("last words" in printed) == (name == "dies")


def test_the_replay_line_and_the_witness_fail_again(capsys):
    flags = ["--fail-fast", "--json", "--witness", "w.csv"]
    assert invoke(["check", "--candidate", "theirs:first", *flags]) == 1
    replay = json.loads(capsys.readouterr().out)["candidate"]["replay"]
    # As the installed command starts: without the current folder on the path.
    start = f"import sys; sys.path.insert(0, '{ROOT}'); from proofs_checks.__main__ import main"
    line = replay.replace("twinbound", f'{sys.executable} -P -c "{start}; main()"', 1)
    done = subprocess.run(line, shell=True, capture_output=True, encoding="utf-8")
    assert (done.returncode, done.stderr) == (1, "")
    assert "witness for coreset.sandwich" in done.stdout
    Path("kept.txt").write_text("0\n")
    assert invoke(["check", "w.csv", "--candidate-output", "kept.txt"]) == 1


@pytest.mark.parametrize(
    ("claim", "name", "text", "status"),
    [
        ("coreset", "o.txt", "0\n2\n", 0),
        ("coreset", "o.txt", "0 2\n", 0),
        ("coreset", "o.csv", "index\n0\n1\n", 1),
        ("coreset", "o.txt", "1\n0\n1\n", 0),
        ("coreset", "o.csv", "keep\nTrue\nFalse\nTrue\n", 0),
        ("coreset", "o.txt", "1\n1\n0\n", 1),
        ("coreset", "o.txt", "", 1),
        ("coreset", "o.txt", "1\n3\n", 1),
        ("coreset", "o.json", "[0, 2]", 0),
        ("coreset", "o.json", "[0, 2", 2),
        ("leverage", "o.csv", "1\n0.25\n1\n", 0),
        ("leverage", "o.json", '[1, "1/5", 1]', 1),
        ("spectral", "o.csv", "index,weight\n0,1.25\n2,1\n", 0),
        ("spectral", "o.json", '{"indices": [0, 2], "weights": [1, 2]}', 1),
    ],
)
def test_a_saved_output(claim, name, text, status):
    Path(name).write_text(text)
    assert invoke(["check", "a.csv", "--claim", claim, "--candidate-output", name]) == status


@pytest.mark.parametrize(
    ("algorithm", "claim"),
    [
        ("coreset", "coreset"),
        ("online-leverage", "leverage"),
        ("lewis-weights", "lewis"),
        ("spectral-coreset", "spectral"),
    ],
)
def test_what_run_prints_can_be_judged(algorithm, claim, capsys):
    assert invoke(["run", algorithm, "ties", "--json", "--twin", "float"]) == 0
    Path("o.json").write_text(capsys.readouterr().out)
    assert invoke(["check", "ties", "--claim", claim, "--candidate-output", "o.json"]) == 0


@pytest.mark.parametrize(
    ("flags", "message"),
    [
        ("--candidate theirs:frist", "Did you mean 'first'"),
        ("--candidate-output o.txt", "needs an INPUT"),
        ("--accuracy 1e-3", "needs --candidate"),
        ("--candidate theirs:first --accuracy -1", "from 0 up"),
        ("--candidate theirs:first --candidate-dtype half", "takes float64"),
        ("--candidate theirs:first --all", "does not go with --all"),
        ("--candidate theirs:first --certificate c.json", "of an INPUT only"),
        ("a.csv --certificate ./a.csv", "given both"),
    ],
)
def test_bad_usage(flags, message, capsys):
    assert invoke(["check", *flags.split()]) == 2
    assert message in capsys.readouterr().err


def test_a_page_and_a_table_state_just_what_the_candidate_was_held_to(capsys):
    Path("o.txt").write_text("0\n2\n")
    line = ["check", "a.csv", "--candidate-output", "o.txt", "--json"]
    assert invoke([*line, "--html", "r.html", "--latex", "r.tex"]) == 0
    first, page, table = (
        capsys.readouterr().out,
        *(Path(f"r.{x}").read_text("utf-8") for x in ("html", "tex")),
    )
    assert "For the candidate on this 3 × 2 matrix, all 3 claims are proved." in page
    # The sharper bound on the size is one of our own rule, and the twins did not run.
    assert "pdet(G_S)" not in page and "pdet" not in table and "float64" not in page
    assert invoke([*shlex.split(table.splitlines()[0])[2:], "--json"]) == 0
    assert capsys.readouterr().out == first


def test_a_page_tells_of_a_candidate_that_raised(monkeypatch):
    monkeypatch.setattr(shrinking, "_WORK", -1)
    Path("theirs.py").write_text("def f(A):\n    print('<i>')\n    raise KeyError('<b>')\n")
    flags = ["--battery", "realistic", "--html", "r.html", "--latex", "r.tex"]
    assert invoke(["check", "--candidate", "theirs:f", *flags]) == 1
    page = Path("r.html").read_text("utf-8")
    assert '<header class="is-violated">' in page and "it raised KeyError" in page
    assert "<i>" not in page and "<b>" not in page


def test_a_failure_on_the_battery_is_no_change_of_input(monkeypatch, capsys):
    monkeypatch.setattr(shrinking, "_WORK", -1)
    line = ["check", "--candidate", "theirs:first", "--baseline", "b.json", "--json"]
    for rows, flags, status in (([[1.0]], ["--update-baseline"], 0), ([[1.0], [2]], [], 1)):
        capsys.readouterr()
        cases = [battery.Case("two", np.array(rows))]
        monkeypatch.setattr(judging, "cases_of", lambda *_, cases=cases: cases)
        assert invoke([*line, *flags, "--html", "r.html"]) == status
    failures = json.loads(capsys.readouterr().out)["baseline"]["failures"]
    assert failures == ["coreset.sandwich: was tested, is violated"]
