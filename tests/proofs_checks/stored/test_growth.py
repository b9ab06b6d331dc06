"""A baseline holds a candidate's size and distortion, with a slack."""

import json
from pathlib import Path

import numpy as np
import pytest
from gmpy2 import mpq

from proofs_checks.candidates import battery, judging
from proofs_checks.cli.app import invoke
from proofs_checks.stored.growth import growth


@pytest.fixture
def check(tmp_path, monkeypatch, capsys):
    """Row i of the input is (10 + i), so Δ* is 29 over the highest row kept."""
    monkeypatch.chdir(tmp_path)
    Path("a.csv").write_text("".join(f"{10 + i}\n" for i in range(20)))

    def run(kept, *flags):
        Path("o.json").write_text(json.dumps(list(kept)))
        line = ["a.csv", "--candidate-output", "o.json", "--max-size", "20", "--baseline", "b.json"]
        return invoke(["check", *line, *flags]), "".join(capsys.readouterr())

    return run


def test_growth_within_the_slack_passes_and_more_fails(check):
    assert check(range(10, 20), "--update-baseline")[0] == 0
    stored = json.loads(Path("b.json").read_text())
    assert (stored["slack"], stored["measures"]) == ("1/10", {"size": "10", "distortion": "1"})
    assert check(range(9, 20))[0] == check([17])[0] == 0
    status, printed = check(range(8, 20))
    assert status == 1 and "size: was 10, is 12, which is past the slack of 10%" in printed
    status, printed = check([16])
    assert status == 1 and "distortion: was 1, is 1.11538" in printed
    assert check(range(8, 20), "--slack", "0.2")[0] == 0


def test_the_stated_slack_is_stored(check):
    assert check([18], "--update-baseline", "--slack", "0")[0] == 0
    assert (check([18])[0], check([17])[0], check([17, 18])[0]) == (0, 1, 1)


@pytest.mark.parametrize(
    ("edit", "status", "message"),
    [
        (lambda x: [x.pop("measures"), x.pop("slack"), x.update(version=1)], 0, "holds no size"),
        (lambda x: x.update(measures={"size on another": "1"}), 1, "stored for other matrices"),
        (lambda x: x.update(measures=[]), 2, "damaged"),
        (lambda x: x.update(slack="wide"), 2, "slack"),
    ],
)
def test_an_old_or_a_damaged_baseline(edit, status, message, check):
    check([19], "--update-baseline")
    edit(data := json.loads(Path("b.json").read_text()))
    Path("b.json").write_text(json.dumps(data))
    found, printed = check(range(20))
    assert found == status and message in printed


def test_a_battery_is_held_matrix_by_matrix(check, monkeypatch, capsys):
    cases = [battery.Case("few", np.ones((2, 1))), battery.Case("many", np.ones((3, 1)))]
    monkeypatch.setattr(judging, "cases_of", lambda *_: cases)
    Path("t.py").write_text("lean = lambda A: [0, 1]\nfat = lambda A: range(len(A))\n")
    line = ["check", "--max-distortion", "2", "--baseline", "b.json", "--candidate"]
    assert invoke([*line, "t.py:lean", "--update-baseline"]) == 0
    assert invoke([*line, "t.py:fat"]) == 1
    assert "size on many: was 2, is 3" in capsys.readouterr().out


def test_an_enclosure_across_the_limit_is_told_and_does_not_fail():
    old, new = {"distortion": (mpq(2), mpq(2))}, {"distortion": (mpq(2), mpq(3))}
    failures, [note] = growth(old, new, mpq(1, 10))
    assert not failures and "only enclosed" in note
