"""`check --candidate` and `--candidate-output`, with a real child process."""

import json
import subprocess
import sys
from pathlib import Path

import pytest

from proofs_checks.candidates import shrinking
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
    assert invoke(["check", "--candidate", "theirs:first", "--json", "--witness", "w.csv"]) == 1
    replay = json.loads(capsys.readouterr().out)["candidate"]["replay"]
    # As the installed command starts: without the current folder on the path.
    start = f"import sys; sys.path.insert(0, '{ROOT}'); from proofs_checks.cli.app import main"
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
