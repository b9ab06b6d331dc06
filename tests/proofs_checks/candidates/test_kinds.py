"""For each kind of output, valid code passes and faulty code is caught."""

import json
from contextlib import nullcontext
from functools import partial
from pathlib import Path
from runpy import run_path

import numpy as np
import pytest

from proofs_checks.base.parameters import flag_of
from proofs_checks.candidates.calling import call
from proofs_checks.cli import candidate_steps
from proofs_checks.cli.app import invoke
from proofs_checks.testing import assert_candidate

FILE = Path(__file__).with_name("other_kinds.py")
THEIRS = run_path(str(FILE))
MIX = np.array([[1, 0, 2], [0, 1, -1], [0, 0, 1]])
A = (np.random.default_rng(5).standard_t(3, (60, 3)) + np.array([2, 0, 0])) @ MIX

# Each kind: its claim and terms, its valid candidates, and how each faulty one fails.
KINDS = [
    (
        "coreset",
        {"max_size": 30, "max_distortion": 2},
        "hull_vertices paper_coreset",
        "every_row=max-size shortest_rows=max-distortion nothing=max-distortion",
    ),
    (
        "leverage.offline-sum",
        {"factor": 2},
        "qr_scores sketched_scores",
        "zero_scores=offline-factor uniform_scores=offline-factor root_scores=offline-factor",
    ),
    (
        "leverage",
        {"counts_own_row": True},
        "own_row_scores own_row_by_pinv",
        "earlier_rows_scores=accuracy own_row_after_capping=accuracy qr_scores=accuracy",
    ),
    (
        "leverage.offline-ridge",
        {"ridge": 4},
        "ridge_hat ridge_by_qr",
        "qr_scores=ridge-accuracy ridge_squared=ridge-accuracy ridge_times_rows=ridge-accuracy",
    ),
    (
        "leverage.ridge",
        {"ridge": 4},
        "online_ridge online_ridge_by_solving",
        "ridge_by_qr=ridge-accuracy earlier_rows_scores=ridge-accuracy zero_scores=ridge-accuracy",
    ),
    (
        "spectral.embedding",
        {},
        "count_sketch random_projection sketching_matrix triangle weighted_rows",
        "unscaled_projection=embedding unweighted_sample=embedding truncated_svd=embedding "
        "root_weights=embedding",
    ),
    (
        "geometry.ellipsoid",
        {},
        "khachiyan our_ellipsoid",
        "khachiyan_unstretched=ellipsoid forgets_the_centre=ellipsoid "
        "covariance_ellipsoid=volume cylinder=volume",
    ),
    (
        "regression.least-squares",
        {},
        "scipy_lstsq linear_regression",
        "ridge_fit=squares drops_the_last_rows=squares our_l1=squares",
    ),
    (
        "regression.l1",
        {},
        "median_regression our_l1",
        "penalised_median_regression=l1 scipy_lstsq=l1 chebyshev=l1",
    ),
    (
        "regression.minimax",
        {"response": 0},
        "chebyshev our_minimax",
        "one_sided_chebyshev=minimax scipy_lstsq=minimax our_l1=minimax",
    ),
]
CASES = [
    pytest.param(claim, terms, *entry.partition("=")[::2], id=f"{claim}-{entry}")
    for claim, terms, *entries in KINDS
    for entry in " ".join(entries).split()
]
pytestmark = pytest.mark.filterwarnings("ignore:The number of components")


@pytest.fixture(scope="module")
def saved(tmp_path_factory):
    np.save(path := tmp_path_factory.mktemp("kinds") / "a.npy", A)
    return str(path)


def command(capsys, claim, terms, name, *more):
    flags = [flag_of(key) + f"={x}" * (x is not True) for key, x in terms.items()]
    status = invoke(["check", "--claim", claim, "--candidate", f"{FILE}:{name}", *flags, *more])
    return status, capsys.readouterr().out


@pytest.mark.parametrize(("claim", "terms", "name", "failure"), CASES)
def test_through_the_command_and_the_assertion(
    claim, terms, name, failure, saved, capsys, monkeypatch
):
    # A child for each of these would spend most of the time on importing scikit-learn.
    monkeypatch.setattr(
        candidate_steps, "Child", lambda *_: nullcontext(partial(call, THEIRS[name]))
    )
    terms = terms | {"shrink_seconds": 0}
    status, printed = command(capsys, claim, terms, name, saved, "--json", "--strict")
    found = json.loads(printed)["candidate"]
    assert (status, found["message"]) == (int(bool(failure)), "")
    assert (found["failure"] or "").endswith(failure)
    with pytest.raises(AssertionError, match="violated") if failure else nullcontext():
        assert_candidate(THEIRS[name], claim, A, **terms)


def test_a_fit_in_a_child_is_shrunk_with_its_response_last(saved, capsys):
    terms = {"response": 0}
    status, printed = command(capsys, "regression.least-squares", terms, "ridge_fit", saved)
    assert status == 1
    assert "Shrunk to 1 × 1" in printed
    assert "--response" not in printed
