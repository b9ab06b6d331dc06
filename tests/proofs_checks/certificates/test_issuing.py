import json
from dataclasses import replace
from fractions import Fraction
from itertools import combinations

import numpy as np
import pytest
import sympy
from gmpy2 import mpq
from hypothesis import given, settings
from hypothesis import strategies as st

from exact.core.programs.hints import WeightHints
from proofs_checks.base.errors import InputError
from proofs_checks.base.parameters import Limits
from proofs_checks.certificates import issuing, verifier, weights
from proofs_checks.inputs.loading import load
from proofs_checks.inputs.matrix import Matrix
from proofs_checks.runs.coreset import DISTORTION
from proofs_checks.runs.run import Run

# Rows 0 and 1 are kept. The others need weights of sum 5/4 and 7/5.
TWO_PEAKS = [[20, 0], [0, 20], [13, 12], [14, -14]]


@pytest.fixture
def written(tmp_path):
    def write(rows, run=None):
        notices = issuing.write_certificate(tmp_path / "c.json", run or Run(Matrix.of(rows)))
        return json.loads((tmp_path / "c.json").read_text()), " ".join(notices)

    return write


def proves_exactly(certificate, rows):
    lines = verifier.verify(certificate, lambda: rows)
    exactly = any(line.startswith("  Δ* = distortion.lower") for line in lines)
    assert exactly != any(line.startswith("Not shown") for line in lines)
    return exactly


def distortion_by_all_bases(rows, indices):
    A = sympy.Matrix(rows)
    A = A[:, list(A.rref()[1])]
    bases = [A[list(some), :] for some in combinations(indices, A.cols)]
    inverses = [basis.inv() for basis in bases if basis.det()]
    return max(min(sum(map(abs, A[i, :] * B)) for B in inverses) for i in range(A.rows))


@settings(max_examples=12)
@given(st.integers(0, 10**6), st.integers(1, 3), st.sampled_from([1, 2, 30]))
def test_the_proved_distortion_is_that_of_brute_force(tmp_path_factory, seed, rank, peak):
    draw = np.random.default_rng(seed).integers
    rows = (draw(-peak, peak + 1, (14, rank)) @ (np.eye(rank, 3, dtype=int) + 1)).tolist()
    path = tmp_path_factory.mktemp("proof") / "c.json"
    assert issuing.write_certificate(path, Run(Matrix.of(rows))) == []
    certificate = json.loads(path.read_text())
    assert proves_exactly(certificate, rows)
    if indices := certificate["coreset"]["indices"]:
        assert certificate["distortion"]["lower"] == str(distortion_by_all_bases(rows, indices))


def test_the_hard_files_prove_their_distortion(data, written):
    for path in sorted(data.glob("hard/*.csv")):
        certificate, notices = written(None, Run(load(path)))
        assert notices == ""
        assert proves_exactly(certificate, list(verifier.read_csv(str(path), verifier.LIMITS)))


def test_the_least_int64_gets_a_true_certificate(written):
    found = written([[1, 0], [-(2**63), 0], [0, 1]])[0]["distortion"]
    assert (found["direction"], found["row"], found["lower"]) == (["-1", "0"], 1, "1")


@pytest.mark.parametrize("claimed", [{}, {"3": "1 0 0"}, {"3": "8 5 -5"}, {"3": "1000 1 1"}])
def test_no_weights_make_a_lesser_peak_pass_for_the_worst(claimed, written):
    certificate, _ = written(TWO_PEAKS)
    assert certificate["distortion"]["lower"] == "7/5"
    certificate["distortion"] |= {"direction": ["1", "1"], "row": 2, "lower": "5/4"}
    certificate["distortion"]["weights"] = None
    assert not proves_exactly(certificate, TWO_PEAKS)
    certificate["distortion"]["weights"] = claimed
    with pytest.raises(verifier.Invalid, match="row 3 is within"):
        verifier.verify(certificate, lambda: TWO_PEAKS)


@pytest.mark.parametrize(
    "claimed",
    [{"4": "1 0 0"}, {"03": "1 0 0"}, {"3": "0 0 0"}, {"3": "-1 0 0"}, {"3": "1 0"}, {"3": 1}, []],
)
def test_malformed_weights_are_refused(claimed, written):
    certificate, _ = written(TWO_PEAKS)
    certificate["distortion"]["weights"] = claimed
    with pytest.raises(verifier.Invalid, match=r"distortion\.weights"):
        verifier.verify(certificate, lambda: TWO_PEAKS)


def test_repeated_rows_need_their_weights_once(written):
    rows = load("random:n=40,d=3").take(range(40)).values.tolist()
    once = written(rows)[0]["distortion"]["weights"]
    needy = [rows[int(index)] for index in once]
    longer = rows + needy + [[-x for x in row] for row in needy]
    assert once
    assert written(longer)[0]["distortion"]["weights"].keys() == once.keys()


def test_it_says_when_the_weights_do_not_fit(written, monkeypatch):
    monkeypatch.setattr(issuing, "find_weights", lambda *given: weights.find_weights(*given[:3], 9))
    matrix = load("random:n=40,d=3")
    certificate, notices = written(None, Run(matrix))
    assert "size limit" in notices
    assert not proves_exactly(certificate, matrix.take(range(40)).values.tolist())


def test_it_says_when_the_check_did_not_find_the_distortion(written):
    certificate, notices = written(None, Run(load("random:n=60,d=4"), limits=Limits(lp_work=0)))
    assert "--lp-work" in notices
    assert certificate["distortion"]["weights"] is None


def test_useless_hints_cost_time_only(written, monkeypatch):
    def wild(self, rows, bound):
        return np.full((len(rows), len(self._kept)), 1e300)

    monkeypatch.setattr(WeightHints, "approximate", wild)
    matrix = load("random:n=40,d=3")
    assert proves_exactly(written(None, Run(matrix))[0], matrix.take(range(40)).values.tolist())


def test_a_search_that_missed_the_worst_row_proves_nothing_exactly(written):
    run = Run(Matrix.of(TWO_PEAKS))
    lesser = {"value": mpq(5, 4), "lower": mpq(5, 4), "row": 2, "direction": [mpq(1, 20)] * 2}
    run.adopt(DISTORTION, replace(run.output(DISTORTION), **lesser))
    with pytest.raises(InputError, match=r"not written.*row 3"):
        written(None, run)


@pytest.mark.parametrize(("step", "false"), [("_by_rule", False), ("_thousandths", 2001)])
def test_a_false_field_is_never_written(written, tmp_path, monkeypatch, step, false):
    monkeypatch.setattr(issuing, step, lambda *_: false)
    with pytest.raises(InputError, match=f"not written.*{step[1:]} is"):
        written(TWO_PEAKS)
    assert not (tmp_path / "c.json").exists()


def test_it_says_when_the_verifier_would_need_hours(written, monkeypatch):
    monkeypatch.setattr(verifier, "affordable", lambda *_: False)
    monkeypatch.setattr(issuing, "_INVERSE_WORK", 0)
    certificate, notices = written(TWO_PEAKS)
    assert "verifier was not run" in notices
    assert "does not prove it exactly" in notices
    assert certificate["coreset"]["by_rule"] is None
    assert not proves_exactly(certificate, TWO_PEAKS)


def test_a_certificate_past_a_default_limit_names_the_flag(written, monkeypatch):
    monkeypatch.setitem(verifier.LIMITS, "max_digits", 5)
    assert "--max-digits 9" in written([[Fraction(1, 10**7)]])[1]
