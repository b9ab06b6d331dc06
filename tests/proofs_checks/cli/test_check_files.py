"""The files that `check` writes beside its report."""

import fcntl
import io
import json
import shlex
import sys

import pytest

from proofs_checks.base.files import write_atomically
from proofs_checks.cli.app import invoke
from proofs_checks.report.model import Report

QUICK = ["check", "ties", "--claim", "coreset.size"]


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "my data.csv").write_text("0,1,2\n5,4,0\n1,1,7\n")


def test_the_page_and_the_table_carry_a_line_that_gives_the_same_report(tmp_path, capsys):
    line = ["check", "my data.csv", "--no-header", "--transpose", "--claim", "coreset.size"]
    assert invoke([*line, "--json", "--html", "r.html", "--latex", "r.tex"]) == 0
    first = json.loads(capsys.readouterr().out)
    table = (tmp_path / "r.tex").read_text("utf-8")
    replay = table[table.index("twinbound check") :].partition("\n")[0]
    assert invoke([*shlex.split(replay)[1:], "--json"]) == 0
    assert json.loads(capsys.readouterr().out) == first
    assert "--no-header" in (tmp_path / "r.html").read_text("utf-8")


@pytest.mark.parametrize("path", ["absent/out.png", ".", "my data.csv/out.png", "x" * 300])
@pytest.mark.parametrize(
    "line",
    [
        *(f"check no-such-input --{flag}" for flag in ("html", "latex", "certificate")),
        "check no-such-input --update-baseline --baseline",
        "check no-such-input --candidate numeric:linf_coreset --witness",
        "run coreset no-such-input --checkpoint",
    ],
)
def test_a_bad_path_is_refused_before_the_input_is_read(line, path, capsys):
    assert invoke([*line.split(), path]) == 2
    assert f"{path}: cannot be written" in capsys.readouterr().err


@pytest.mark.parametrize(
    "line",
    [
        "reproduce --input no-such-input --output",
        "plot no-such-input --output",
        "verify no-such-certificate no-such-input --bundle",
        "hunt tight leverage.sum --replay no-such-input --output",
    ],
)
def test_so_is_a_bad_path_of_the_other_commands(line, capsys):
    assert invoke([*line.split(), "my data.csv/out.png"]) == 2
    assert "out.png: cannot be" in capsys.readouterr().err


def test_trying_the_paths_leaves_nothing_behind(tmp_path):
    (tmp_path / "old.html").write_text("old")
    assert invoke(["check", "no-such-input", "--html", "old.html", "--latex", "new.tex"]) == 2
    assert sorted(path.name for path in tmp_path.iterdir()) == ["my data.csv", "old.html"]
    assert (tmp_path / "old.html").read_text() == "old"


def test_a_disk_that_fills_up_costs_only_the_file_on_it(tmp_path, capsys):
    assert invoke([*QUICK, "--latex", "/dev/full", "--certificate", "c.json"]) == 2
    printed = capsys.readouterr()
    assert "nothing violated" in printed.out
    assert "/dev/full: cannot be written: No space" in printed.err
    assert invoke(["verify", "c.json", "ties"]) == 0


def test_a_failure_to_draw_the_page_costs_only_the_page(tmp_path, capsys, monkeypatch):
    monkeypatch.setattr(Report, "to_html", lambda *_, **__: 1 / 0)
    assert invoke([*QUICK, "--html", "r.html", "--certificate", "c.json"]) == 2
    assert "ZeroDivisionError" in capsys.readouterr().err
    assert (tmp_path / "c.json").exists()


def test_a_full_standard_output_costs_no_file(tmp_path, capsys, monkeypatch):
    with open("/dev/full", "wb", buffering=0) as full:
        monkeypatch.setattr(sys, "stdout", io.TextIOWrapper(full, "utf-8", write_through=True))
        assert invoke([*QUICK, "--certificate", "c.json"]) == 2
    assert "standard output cannot be written" in capsys.readouterr().err
    assert (tmp_path / "c.json").exists()


def test_the_draft_of_a_killed_run_is_removed_and_that_of_a_live_one_is_not(tmp_path):
    dead, live = (tmp_path / f".twinbound-{mark * 12}.part" for mark in "0a")
    others = [tmp_path / "notes.part", tmp_path / ".twinbound-mine.part"]
    for path in (dead, live, *others):
        path.write_text("half")
    with live.open() as held:
        fcntl.flock(held, fcntl.LOCK_EX)
        write_atomically(tmp_path / "out.txt", "whole")
    assert [path.exists() for path in (dead, live, *others)] == [False, True, True, True]
