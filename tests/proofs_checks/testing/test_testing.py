"""The pytest plugin, the assertions and the strategies."""

import shlex
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest
import sympy
from hypothesis import Phase, find, given, settings

import exact
import numeric
from exact.coreset import Coreset
from proofs_checks.candidates import battery, judging
from proofs_checks.cli.app import invoke
from proofs_checks.testing import assert_candidate, assert_claims
from proofs_checks.testing.strategies import hard_matrices, realistic_matrices

ROOT = Path(__file__).parents[3]
THEIRS = """
import sys
import pytest

def first(A):
    return [0]

def test_silent():
    assert not {"numpy", "gmpy2", "rich", "exact"} & set(sys.modules)
"""
USING = """
from proofs_checks.testing import assert_candidate

def test_families(hard_matrix):
    assert hard_matrix.dtype == float

@pytest.mark.twinbound(battery="moderate", seed=3)
def test_battery(hard_matrix):
    assert hard_matrix.ndim == 2

def test_failing():
    assert_candidate(first, A=[[1], [2]])
"""


@pytest.fixture(autouse=True)
def no_other_plugins(monkeypatch):
    monkeypatch.setenv("PYTEST_DISABLE_PLUGIN_AUTOLOAD", "1")


def run_pytest(folder, text, *flags):
    (folder / "test_theirs.py").write_text(text)
    plugin = ["-p", "proofs_checks.testing.plugin"]
    start = f"import sys, pytest; sys.path.append({str(ROOT)!r}); sys.exit(pytest.main())"
    command = [sys.executable, "-c", start, "--strict-markers", *plugin, *flags]
    return subprocess.run(command, cwd=folder, capture_output=True, encoding="utf-8").stdout


def test_the_plugin_loads_nothing_unless_used(tmp_path):
    assert "1 passed" in run_pytest(tmp_path, THEIRS)


def test_the_fixture_the_marker_and_a_failure(tmp_path):
    printed = run_pytest(tmp_path, THEIRS + USING, "-v", "-k", "not silent")
    assert "test_families[near-parallel:n=30,d=3] PASSED" in printed
    assert "test_battery[70,001 rows] PASSED" in printed
    assert "1 failed" in printed
    assert "witness for coreset.sandwich" in printed
    assert "--candidate test_theirs.py:first" in printed


@pytest.mark.parametrize("A", ["random:n=30,d=2", np.arange(90).reshape(30, 3) / 7])
def test_a_failed_claim_comes_with_a_line_that_replays_it(A, monkeypatch, tmp_path, capsys):
    monkeypatch.setattr("tempfile.tempdir", str(tmp_path))
    assert assert_claims(A, "coreset.sandwich").ok
    monkeypatch.setattr(exact, "linf_coreset", lambda _: Coreset([0], [], 0))
    with pytest.raises(AssertionError, match=r"witness for coreset\.sandwich") as failure:
        assert_claims(A, "coreset.sandwich", seed=4, eps=0.25)
    lines = str(failure.value).splitlines()
    assert lines[-1].endswith("--claim coreset.sandwich --seed=4 --eps=1/4")
    assert invoke(shlex.split(lines[-1])[1:]) == 1
    witness = next(line for line in lines if "witness for" in line)
    assert witness in capsys.readouterr().out


def test_strict_fails_on_parted_twins():
    A = [[2**60, 2**60], [2**60, 2**60 + 1]]
    assert_claims(A, "coreset.size")
    with pytest.raises(AssertionError, match=r"(?s)twins part.*printf .* --strict"):
        assert_claims(A, "coreset.size", strict=True)


@given(hard_matrices())
def test_the_exact_coreset_meets_the_theorem_on_hard_matrices(A):
    assert_candidate(exact.linf_coreset, "coreset.sandwich", A)


@settings(max_examples=15)
@given(realistic_matrices())
def test_the_float_coreset_meets_the_theorem_on_realistic_tables(A):
    assert_candidate(numeric.linf_coreset, "coreset", A)


def test_the_strategies_find_a_matrix_that_float64_misjudges():
    limit = settings(max_examples=500, phases=[Phase.generate])
    A = find(hard_matrices(), lambda A: np.linalg.matrix_rank(A) < exact.rank(A), settings=limit)
    assert np.linalg.matrix_rank(A) < sympy.Matrix(A).applyfunc(sympy.Rational).rank()


def test_a_stream_that_is_left_out_is_not_passed_in_silence(monkeypatch):
    cases = [battery.Case("short", np.eye(1)), battery.Case("long", np.ones((3000, 1)))]
    monkeypatch.setattr(judging, "cases_of", lambda *_: cases)
    with pytest.warns(UserWarning, match="too slow.*: long"):
        assert_candidate(exact.linf_coreset, timeout=1e-12)
