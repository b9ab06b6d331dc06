import json
import shlex
from dataclasses import replace
from pathlib import Path

import pytest

import exact
from proofs_checks.claims.common.catalogue import select
from proofs_checks.cli.app import invoke


@pytest.fixture(autouse=True)
def elsewhere(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.syspath_prepend(tmp_path)


def hunted(capsys, line):
    status = invoke(["hunt", *shlex.split(line), "--json"])
    return status, json.loads(capsys.readouterr().out)["targets"]


def replayed(target):
    return invoke(shlex.split(target["replay"])[1:])


def test_a_conjecture_in_a_file_is_refuted_and_replayed(capsys):
    Path("my bound.py").write_text("def few(case):\n    print(1)\n    return case.rank < 2\n")
    status, [target] = hunted(capsys, "violation 'my bound.py:few' --tries 200 --seed 3")
    assert (status, target["kind"], len(target["rows"])) == (1, "violation", 2)
    assert replayed(target) == 1
    assert invoke(["hunt", "violation", "my bound.py:few", "--replay", "random:d=1"]) == 0


def test_a_divergence_is_replayed(capsys):
    status, [target] = hunted(capsys, "divergence --tries 300 --output deep/folder")
    assert (status, replayed(target)) == (1, 1)
    assert target["detail"][0] in capsys.readouterr().out
    assert invoke(["check", target["file"], "--strict"]) == 1


def test_a_violated_claim_is_replayed_by_check(capsys, monkeypatch):
    right = exact.linf_coreset
    monkeypatch.setattr(exact, "linf_coreset", lambda A: replace(right(A), indices=[]))
    status, [target] = hunted(capsys, "violation coreset.sandwich --tries 30")
    assert (status, target["rows"], replayed(target)) == (1, [["1"]], 1)


def test_a_tight_case_is_saved_with_its_parameters(capsys):
    status, [target] = hunted(capsys, "tight leverage.ridge --tries 30 --ridge 1/2")
    assert status == 0 and target["replay"].endswith("--ridge=1/2")
    invoke([*shlex.split(target["replay"])[1:], "--json"])
    assert json.loads(capsys.readouterr().out)["claims"][0]["verdict"] == "proved"


def test_a_group_gives_each_claim_a_turn_however_short_the_time(capsys):
    status, targets = hunted(capsys, "violation coreset --seconds 0.001")
    assert [each["target"] for each in targets] == [claim.id for claim in select(["coreset"])]
    assert all(sum(each["inputs"].values()) >= 1 for each in targets)
    assert status == 0 and not Path("twinbound-findings").exists()


@pytest.mark.parametrize(
    ("body", "message"),
    [
        ("case.nothing", "no attribute 'nothing' (faulty.py, line 2)"),
        ("case.distortion", "returns a comparison"),
        ("case.distortion <= 2 ** 0.5", "refused: 1.4142135623730951 is a rounded float"),
        ("__import__('math').sqrt(case.distortion) <= 2", "sqrt, ln and log2"),
    ],
)
def test_a_faulty_conjecture_is_no_counterexample(capsys, body, message):
    Path("faulty.py").write_text(f"def bound(case):\n    return {body}\n")
    assert invoke(["hunt", "violation", "faulty.py:bound", "--tries", "20"]) == 2
    assert message in "".join(capsys.readouterr())


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("violation", "needs a claim"),
        ("violation coreset.sise", "Did you mean 'coreset.size'"),
        ("violation missing.py:f", "no file"),
        ("violation missing.py", "FILE.py:FUNCTION"),
        ("divergence pdet", "not compared"),
        ("tight coreset.size --inequality -1", "from 0 up"),
        ("tight headline --inequality 1", "a conjecture has one"),
        ("divergence --seconds nan", "above 0"),
        ("divergence --tries 0", "from 1 up"),
        ("divergence --min-rows 5 --max-rows 4", "is above"),
        ("divergence --max-columns 1000", "from 1 to 64"),
        ("divergence --output taken", "is a file"),
    ],
)
def test_bad_usage(capsys, line, message):
    Path("taken").write_text("kept")
    assert invoke(["hunt", *line.split()]) == 2
    assert message in capsys.readouterr().err
