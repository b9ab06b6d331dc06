"""`import twinbound`, clashing names, and wrong keywords."""

import os
import pickle
import subprocess
import sys
import tomllib
from pathlib import Path

import pytest

import exact
import numeric
import proofs_checks
import twinbound

ROOT = Path(__file__).parent.parent


def python(folder, *words):
    environment = os.environ | {"PYTHONPATH": str(ROOT)}
    line = [sys.executable, *words]
    return subprocess.run(line, cwd=folder, env=environment, capture_output=True, text=True)


def test_it_has_the_public_names_and_the_twins():
    from twinbound.exact import linf_coreset
    from twinbound.hunt import Space
    from twinbound.testing import assert_claims

    assert all(getattr(twinbound, x) is getattr(proofs_checks, x) for x in proofs_checks.__all__)
    assert (twinbound.exact, twinbound.numeric) == (exact, numeric)
    assert (linf_coreset, Space) == (exact.linf_coreset, proofs_checks.hunt.Space)
    assert assert_claims is proofs_checks.testing.assert_claims
    project = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))["project"]
    assert twinbound.__version__ == project["version"]
    assert not hasattr(twinbound, "chekc")


def test_it_runs_as_a_module(tmp_path):
    done = python(tmp_path, "-m", "twinbound", "--help")
    assert (done.returncode, "check" in done.stdout) == (0, True)


@pytest.mark.parametrize("path", ["exact.py", "numeric.py", "exact/__init__.py"])
def test_a_clash_is_named_and_the_other_file_is_not_run(path, tmp_path):
    other = tmp_path / path
    other.parent.mkdir(exist_ok=True)
    other.write_text("print('it ran')")
    command = python(tmp_path, "-m", "twinbound", "check")
    assert (command.returncode, "Traceback" in command.stderr) == (2, False)
    imports = ["from twinbound import check", "import twinbound.exact", "import proofs_checks.hunt"]
    for done in [command, *(python(tmp_path, "-c", line) for line in imports)]:
        assert f"finds {other}." in done.stderr
        assert done.stdout == ""
    # pytest loads the plugin in every project, also in one that never uses it.
    assert python(tmp_path, "-c", "import proofs_checks.testing.plugin").returncode == 0


@pytest.mark.parametrize(
    ("call", "advice"),
    [
        (lambda: twinbound.check([[1]], claim="coreset"), "Did you mean 'claims'?"),
        (lambda: twinbound.check([[1]], epsilon=1), "Did you mean 'eps'?"),
        (lambda: twinbound.check([[1]], lp_work=1), "Did you mean limits=Limits(lp_work=...)?"),
        (lambda: twinbound.check([[1]], colums="0"), "read=ReadOptions(columns=...)"),
        (lambda: twinbound.check([[1]], zzz=1), "It takes A, claims, read"),
        (lambda: twinbound.Limits(precison=64), "Did you mean 'precision'?"),
        (lambda: twinbound.ReadOptions(delimeter=","), "Did you mean 'delimiter'?"),
        (lambda: twinbound.testing.assert_claims([[1]], strikt=True), "Did you mean 'strict'?"),
        (lambda: twinbound.testing.assert_candidate(len, maxsize=1), "Did you mean 'max_size'?"),
        (lambda: twinbound.hunt.tight("coreset.size", second=1), "Did you mean 'seconds'?"),
        (lambda: twinbound.hunt.Space(max_row=3), "Did you mean 'max_rows'?"),
        (lambda: twinbound.example("ties", rows=3), "It takes name, n, d, seed."),
        (lambda: exact.spectral_coreset([[1]], epsilon=0.5), "Did you mean 'eps'?"),
        (lambda: exact.linf_coreset([[1]], treshold=1), "'treshold'. It takes A."),
        (lambda: exact.LpSketch(d=1, P=4), "Did you mean 'p'?"),
        (lambda: numeric.rank([[1]], tol=0), "Did you mean 'tolerance'?"),
        (lambda: numeric.HullSketch(1, tolerence=0), "HullSketch() got an unexpected keyword"),
    ],
)
def test_a_wrong_keyword_suggests_the_right_one(call, advice):
    with pytest.raises(TypeError, match="unexpected keyword") as caught:
        call()
    assert advice in str(caught.value)


@pytest.mark.parametrize("twin", [exact, numeric])
def test_each_name_of_a_twin_pickles_as_itself(twin):
    named = [getattr(twin, name) for name in twin.__all__]
    assert pickle.loads(pickle.dumps(named)) == named
