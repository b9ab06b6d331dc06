import json
import os
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest

import exact
from exact.coreset import Coreset
from proofs_checks.cli.app import invoke

STORED = Path(__file__).parents[2] / "stored"
SAMPLE, INPUT = STORED / "baseline-1.json", str(STORED / "input.csv")


@pytest.fixture
def check(tmp_path, capsys):
    """Checks against a copy of the sample, which `edit` may change first."""

    def run(*flags, edit=lambda data: None, source=INPUT):
        edit(data := json.loads(SAMPLE.read_text()))
        (tmp_path / "b.json").write_text(json.dumps(data))
        status = invoke(["check", source, "--baseline", str(tmp_path / "b.json"), *flags])
        return status, "".join(capsys.readouterr())

    return run


def test_the_stored_sample_still_matches(check):
    status, printed = check("--json")
    assert (status, json.loads(printed)["baseline"]["failures"]) == (0, [])


@pytest.mark.parametrize(
    ("section", "key", "value", "message"),
    [
        ("numbers", "rank", "3", "rank: was 3, is 2"),
        ("numbers", "distortion", f"{410 * 10**40 + 1}/{277 * 10**40}", "a change of -3.61e-43"),
        ("numbers", "online_leverage_sum", ["5.7", "5.8"], "online_leverage_sum: was ≈5.7"),
        ("numbers", "coreset.size value", "4", "coreset.size value: was 4, is 5"),
        ("verdicts", "lp.sketch", "proved", "was proved, and is no longer decided"),
        ("coreset", 0, 2, "lost the rows [2], and gained [0]"),
    ],
)
def test_a_changed_value_or_a_lost_claim_fails(check, section, key, value, message):
    status, printed = check(edit=lambda data: data[section].__setitem__(key, value))
    assert status == 1
    assert message in printed


def test_a_worse_verdict_fails_and_a_better_one_does_not(check):
    status, printed = check("--exact-rows", "3")
    assert status == 1
    assert "leverage.supremum: was proved, is tested" in printed
    assert "(exact_rows was the default, and is 3)" in printed
    status, printed = check(edit=lambda data: data["verdicts"].update({"coreset.size": "tested"}))
    assert status == 0
    assert "(coreset.size: was tested, is proved)" in printed


def test_another_input_fails(check):
    status, printed = check("--rows", "0:7", "--json")
    assert (status, json.loads(printed)["ok"]) == (1, False)
    assert "the input's values have changed" in printed


def test_a_failed_check_does_not_replace_the_baseline(check, tmp_path, monkeypatch):
    monkeypatch.setattr(exact, "linf_coreset", lambda _: Coreset([0], [], 0))
    status, printed = check("--claim", "coreset.sandwich", "--update-baseline")
    assert status == 1
    assert "not written" in printed
    assert json.loads((tmp_path / "b.json").read_text()) == json.loads(SAMPLE.read_text())


def test_a_failed_check_is_not_offered_as_the_new_baseline(check, monkeypatch):
    monkeypatch.setattr(exact, "linf_coreset", lambda _: Coreset([0], [], 0))
    assert "The run differs from the baseline.\n" in check("--claim", "coreset.sandwich")[1]


def test_a_check_that_fails_only_by_strict_writes_no_baseline(tmp_path):
    (table := tmp_path / "a.csv").write_text(f"{2**60},{2**60}\n{2**60},{2**60 + 1}\n")
    line = ["check", str(table), "--claim", "coreset.size", "--strict", "--update-baseline"]
    assert invoke([*line, "--baseline", str(tmp_path / "b.json")]) == 1
    assert not (tmp_path / "b.json").exists()


def test_float_noise_changes_the_report_and_passes(tmp_path, monkeypatch, capsys):
    from scipy.linalg import lapack

    line = ["check", "random:n=300,d=6", "--json", "--baseline", str(tmp_path / "b.json")]
    assert invoke([*line, "--update-baseline"]) == 0
    before, factorise = json.loads(capsys.readouterr().out), lapack.dpotrf
    generator = np.random.default_rng(0)

    def noisy(*arguments, **keywords):
        factor, status = factorise(*arguments, **keywords)
        return factor * (1 + 2.0**-50 * generator.normal(size=factor.shape)), status

    monkeypatch.setattr(lapack, "dpotrf", noisy)
    monkeypatch.setattr(np.linalg, "cholesky", lambda matrix: noisy(matrix, lower=True)[0])
    assert invoke(line) == 0
    after = json.loads(capsys.readouterr().out)
    assert before["exact"]["online_leverage_sum"] != after["exact"]["online_leverage_sum"]


def test_other_blas_kernels_pass(tmp_path):
    line = ["check", "hilbert:n=60,d=7", "--baseline", str(tmp_path / "b.json")]
    assert invoke([*line, "--update-baseline"]) == 0
    environment = os.environ | {"OPENBLAS_CORETYPE": "Nehalem"}
    command = [sys.executable, "-m", "proofs_checks", *line]
    done = subprocess.run(command, env=environment, cwd=STORED.parents[1], capture_output=True)
    assert (done.returncode, b"matches the baseline" in done.stdout) == (0, True)


def test_a_candidate_is_held_to_its_verdicts(tmp_path):
    saved = tmp_path / "scores.json"
    line = ["check", "random:n=2,d=2", "--claim", "leverage", "--candidate-output", str(saved)]
    line += ["--baseline", str(tmp_path / "b.json")]
    for scores, flags in (([1, 1], ["--update-baseline"]), ([1, 1 - 2**-50], [])):
        saved.write_text(json.dumps(scores))
        assert invoke(line + flags) == 0


@pytest.mark.parametrize(
    ("edit", "message"),
    [
        (lambda data: data.update(version=3), "newer version 3"),
        (lambda data: data.update(format="twinbound-sketch"), "not a twinbound baseline"),
        (lambda data: data.pop("coreset"), "'coreset' is missing"),
        (lambda data: data["verdicts"].update(a=[]), "'verdicts' is missing or malformed"),
        (lambda data: data["numbers"].update(pdet="1e1000000000"), "--max-exponent"),
        (lambda data: data["numbers"].update(pdet=["2", "1"]), "empty range"),
        (lambda data: data["numbers"].update(pdet=1.5), "written as text"),
    ],
)
def test_a_damaged_baseline(check, edit, message):
    status, printed = check(edit=edit)
    assert status == 2
    assert message in printed


def test_a_missing_or_truncated_baseline(tmp_path, capsys):
    line = ["check", INPUT, "--baseline", str(tmp_path / "b.json")]
    assert invoke(line) == 2
    assert "--update-baseline writes it" in capsys.readouterr().err
    (tmp_path / "b.json").write_text(SAMPLE.read_text()[:300])
    assert invoke(line) == 2
    assert "cut short" in capsys.readouterr().err
