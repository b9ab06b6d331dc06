import json
import os
import subprocess
import sys
from fractions import Fraction
from pathlib import Path

import pytest

import exact
from exact.coreset import Coreset
from proofs_checks.cli.app import invoke
from proofs_checks.runs.catalogue import all_algorithms

ROOT = Path(__file__).parents[3]


@pytest.fixture
def run(capsys):
    def call(*arguments):
        status = invoke([str(argument) for argument in arguments])
        return status, *capsys.readouterr()

    return call


@pytest.fixture
def csv(tmp_path):
    def write(text):
        (tmp_path / "a.csv").write_text(text)
        return tmp_path / "a.csv"

    return write


def strict_json(text):
    return json.loads(text, parse_constant=pytest.fail)


def test_the_json_has_the_promised_keys(run, csv):
    status, out, _ = run("check", csv("2,0\n0,2\n1.5,1\n"), "--json")
    data = strict_json(out)
    assert (status, data["schema"], data["twins_agree"]) == (0, 1, True)
    assert {"rows": 3, "columns": 2, "rank": 2}.items() <= data["input"].items()
    expected = {"pdet": "29", "coreset": [0, 1], "distortion": "5/4"}
    assert expected.items() <= data["exact"].items()
    assert data["exact"]["online_leverage_sum"] == ["45/16", "45/16"]
    assert data["float"]["distortion"] == pytest.approx(1.25)
    for claim in data["claims"]:
        assert claim["verdict"] == "proved"
        assert min(Fraction(claim["value"]), Fraction(claim["bound"])) >= 0


def test_a_determinant_of_many_thousand_digits_is_printed(run, csv):
    status, out, _ = run("check", csv("1e3000,0\n0,1e-400\n"), "--json")
    assert (status, strict_json(out)["exact"]["pdet"]) == (0, "1" + "0" * 5200)


def test_exit_statuses(run, csv, monkeypatch):
    parted = csv("1,190000000000000\n1,190000000000001\n")
    assert run("check", parted, "--claim", "coreset")[0] == 0
    assert run("check", parted, "--claim", "coreset", "--strict")[0] == 1
    assert (
        "--strict fails the check since float64 differs" in run("check", "hilbert", "--strict")[2]
    )
    monkeypatch.setattr(exact, "linf_coreset", lambda _: Coreset([0], [], 0))
    status, out, _ = run("check", parted, "--claim", "coreset.sandwich")
    assert status == 1
    assert "witness for coreset.sandwich, the row is 1," in out


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("", ["a.csv"]),
        ("1,2\n3\n", ["a.csv", "line 2"]),
        ("1,2\n3,nan\n", ["a.csv", "line 2", "column"]),
        ("1,2\n3,inf\n", ["a.csv", "line 2", "column"]),
        ("1,2\n3,four\n5,6\n", ["a.csv", "line 2", "column", "four"]),
    ],
)
def test_a_bad_file_is_named_with_its_place(run, csv, text, expected):
    status, out, err = run("check", csv(text))
    assert (status, out) == (2, "")
    assert all(part in err for part in expected)


@pytest.mark.parametrize(
    ("arguments", "expected"),
    [
        (["check", "missing.csv"], "missing.csv"),
        (["check", "hilbrt"], "'hilbert'"),
        (["check", "random:n=0"], "between 1 and"),
        (["check", "random:rows=5"], "random:n=1000"),
        (["check", "--claim", "coreset.sise"], "'coreset.size'"),
        (["check", "--exact-rows", "0"], "from 1 up"),
        (["check", "ties", "--claim", "lewis.contraction", "--p", "5"], "0 < p < 4"),
        (["claims", "leverage.summ"], "'leverage.sum'"),
        (["run", "corset", "ties"], "'coreset'"),
        (["run", "coreset"], "needs an INPUT"),
        (["run", "ridge-leverage", "ties", "--ridge", "0", "--twin", "float"], "above 0"),
    ],
)
def test_bad_usage_says_what_would_work(run, arguments, expected):
    status, _, err = run(*arguments)
    assert status == 2
    assert expected in err


@pytest.mark.parametrize("name", all_algorithms())
def test_every_algorithm_runs_in_both_twins_with_the_same_fields(run, name):
    outputs = [
        run("run", name, "random:n=30,d=3", "--twin", t, "--json") for t in ("exact", "float")
    ]
    assert [status for status, _, _ in outputs] == [0, 0]
    ours, theirs = (strict_json(out)["result"] for _, out, _ in outputs)
    assert ours.keys() == theirs.keys()


def test_run_prints_its_result(run, csv):
    assert "[0, 1]" in run("run", "coreset", csv("2,0\n0,2\n1,1\n"))[1]


def test_claims_are_listed_and_explained(run):
    listed = strict_json(run("claims", "--json")[1])
    assert {"leverage.sum", "coreset.distortion"} <= {c["id"] for c in listed if c["section"]}
    assert all(word in run("claims", "leverage.sum")[1] for word in ("Woodruff", "Proof", "log₂"))


def command(*arguments, **options):
    environment = os.environ | {"PYTHONPATH": str(ROOT), "PYTHONIOENCODING": "ascii"}
    return subprocess.run([sys.executable, *arguments], env=environment, check=False, **options)


def test_help_loads_nothing_heavy():
    log = command("-X", "importtime", "-m", "proofs_checks", "--help", capture_output=True).stderr
    loaded = {line.split()[-1].split(b".")[0] for line in log.splitlines()}
    assert b"typer" in loaded
    assert not loaded & {b"numpy", b"scipy", b"sympy", b"flint", b"matplotlib", b"pyarrow"}


@pytest.mark.parametrize("name", ["", "check", "run", "hunt", "hunt tight", "reproduce"])
def test_help_shows_no_python_types(run, name):
    status, out, _ = run(*name.split(), "--help")
    assert status == 0
    assert not any(kind in out for kind in ("<bool>", "<int>", "<float>", "<str>", "[["))


def test_the_common_flags_come_first(run):
    out = run("check", "--help")[1]
    flags = ["--claim", "--html", "--columns", "--candidate", "--eps", "--max-digits"]
    assert sorted(flags, key=out.index) == flags


def test_a_closed_pipe_ends_quietly():
    reader, writer = os.pipe()
    os.close(reader)
    done = command(
        "-m", "proofs_checks", "claims", "leverage", stdout=writer, stderr=subprocess.PIPE
    )
    os.close(writer)
    assert (done.returncode, done.stderr) == (141, b"")


def test_ctrl_c_during_the_start_ends_quietly(tmp_path):
    (tmp_path / "typer.py").write_text("raise KeyboardInterrupt")
    done = command("-m", "proofs_checks", "--help", capture_output=True, cwd=tmp_path)
    assert (done.returncode, done.stderr) == (130, b"")


def test_ctrl_c_ends_quietly(run, monkeypatch):
    def interrupted(*_):
        raise KeyboardInterrupt

    monkeypatch.setattr(exact, "linf_coreset", interrupted)
    status, out, err = run("check", "ties", "--claim", "coreset")
    assert (status, err) == (130, "")
    assert "interrupted by Ctrl-C" in out
