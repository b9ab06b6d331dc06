"""The files that `check` writes beside its report."""

import json
import shlex

import pytest

from proofs_checks.cli.app import invoke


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


def test_the_report_is_shown_though_a_file_cannot_be_written(capsys):
    assert invoke(["check", "ties", "--certificate", "absent/c.json"]) == 2
    printed = capsys.readouterr()
    assert "nothing violated" in printed.out
    assert "absent/c.json: cannot be written" in printed.err
