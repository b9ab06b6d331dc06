import math
from fractions import Fraction
from functools import cache

import numpy as np
import pytest
from gmpy2 import mpq

from proofs_checks.kernel import floats
from proofs_checks.kernel.floats import Refusal
from proofs_checks.kernel.frame import Frame, exact_scores
from tests.proofs_checks.kernel import truth
from tests.proofs_checks.kernel.making import (
    GRAM,
    close,
    coarse,
    encloses,
    exact,
    integers,
)
from tests.proofs_checks.kernel.making import coarse_gamma as γ
from tests.proofs_checks.kernel.making import coarse_norm as norm

ROWS = integers(0, 5, 3) / 8


def error(H, W, E):
    hidden = abs(W).T @ (E + γ(6) * abs(H)) @ abs(W)
    return norm(W.T @ H @ W - np.eye(3)) + hidden.sum(axis=1).max()


def test_the_bounds_are_the_manuals_and_true():
    with coarse() as guesses:
        frame = Frame(exact(GRAM))
        W, E = guesses["inverse"][-1].T, γ(0) * abs(GRAM)
        assert frame.change is None and close(δ := frame.error, error(GRAM, W, E))
        whitened, e = frame.whitened(exact(ROWS))
        assert close(whitened, ROWS @ W)
        assert close(e, [γ(3) * norm(x) * norm(W) for x in ROWS])
        y, ends = np.linalg.norm(whitened, axis=1), frame.scores(whitened, e)
        assert close(ends[0], (y * (1 - γ(3)) - e) ** 2 / (1 + δ))
        assert close(ends[1], (y * (1 + γ(3)) + e) ** 2 / (1 - δ))
        G = truth.rationals(GRAM)
        assert encloses(ends, [truth.score(G, x) for x in truth.rationals(ROWS)])
        assert close(frame.pivots(), np.outer(W.diagonal() ** -2, [1 - δ, 1 + δ]))
        assert encloses(zip(*frame.pivots(), strict=True), truth.pivots(G))
        assert close(frame.determinant(), np.prod(np.array(frame.pivots(), float), axis=0))
        assert frame.scores(whitened, 2 * y)[0].tolist() == [0] * 5

        frame.add(ROWS)
        H = GRAM + ROWS.T @ ROWS
        c = np.linalg.norm(ROWS, axis=0) * (1 + γ(5))
        E += γ(5) * np.outer(c, c) + γ(0) * abs(H)
        assert close(frame.error, error(H, guesses["inverse"][-1].T, E))


@pytest.mark.parametrize("factor", [1.15, np.nan, 0])
def test_a_frame_that_has_lost_its_proof_gives_no_finite_bound(monkeypatch, factor):
    frame = Frame(exact(GRAM))
    monkeypatch.setattr(floats, "inverse", lambda lower: np.linalg.inv(lower) * factor)
    frame.add(ROWS)
    lower, upper = frame.scores(*frame.whitened(exact(ROWS)))
    assert (lower == 0).all() and (upper == np.inf).all()


def test_a_guess_that_is_not_triangular_is_not_believed(monkeypatch):
    """A rotated whitener whitens as well, but its diagonal says nothing of the pivots."""
    turn = np.array([[1, -1e-4], [1e-4, 1]]) / math.hypot(1, 1e-4)
    monkeypatch.setattr(floats, "inverse", lambda lower: turn @ np.linalg.inv(lower))
    low, high = Frame(exact(np.eye(2)), 0.1).determinant()
    assert low <= 1 <= high


BASES = {
    "plain": integers(1, 6, 4).tolist(),
    "one entry": [[Fraction(3, 7)]],
    "odd units": (integers(2, 5, 3) * [1e-300, 1, 1e300]).tolist(),
    "subnormal": [[5e-324, 0], [1e-310, 1]],
    "nearly singular": [[10**6, 10**6 + 1], [10**6 - 1, 10**6]],
    "very nearly": [[10**40, 1 + 10**40, 3], [10**40, 10**40, 3], [1, 1, Fraction(1, 10**50)]],
    "Hilbert": [[Fraction(1, i + j + 1) for j in range(9)] for i in range(9)],
}


@cache
def case(name):
    A = truth.rationals(BASES[name])
    rows = np.vstack([truth.rationals(integers(3, 4, len(A))) @ A, 0 * A[:1], A[:1] + A[0, 0]])
    return A.T @ A, rows, [truth.score(A.T @ A, row) for row in rows], truth.pivots(A.T @ A)


@pytest.mark.parametrize("name", BASES)
def test_scores_and_pivots_are_enclosed_narrowly(name):
    G, rows, scores, pivots = case(name)
    frame = Frame(exact(G))
    lower, upper = frame.scores(*frame.whitened(exact(rows)))
    assert frame.error <= 1e-8 and encloses((lower, upper), scores)
    assert (upper[:4] <= lower[:4] * (1 + 1e-7) + 1e-200).all()
    assert encloses(zip(*frame.pivots(), strict=True), pivots)
    low, high = frame.determinant()
    assert low <= math.prod(pivots) <= high <= low * mpq(1 + 1e-6)
    assert exact_scores(exact(G), exact(rows)) == scores


def test_rows_past_the_range_of_floats_are_enclosed():
    frame = Frame(exact([[1, 0], [0, 1]]))
    rows = truth.rationals([[10**400, 0], [10**160, 1], [Fraction(1, 10**400), 0], [1e-170, 0]])
    assert encloses(frame.scores(*frame.whitened(exact(rows))), (rows**2).sum(axis=1))


@pytest.mark.parametrize(
    "G",
    [
        [[0, 1], [1, 1]],
        [[-1]],
        [[0]],
        [[1, 2], [2, 1]],
        [[1, 10**400], [10**400, 1]],
        [[10**60, 10**60 + 1], [10**60 + 1, 10**60 + 2]],
        [[2, 1, 1], [1, 2, -1], [1, -1, 2 - Fraction(1, 10**30)]],
    ],
)
def test_an_indefinite_matrix_is_refused(G):
    with pytest.raises(Refusal, match="not positive definite"):
        Frame(exact(G))


def test_a_large_matrix_that_is_nearly_singular_gets_a_frame():
    """J + εI has the determinant εⁿ⁻¹·(n + ε)."""
    ε = mpq(1, 10**20)
    low, high = Frame(exact(1 + np.eye(40, dtype=object) * ε)).determinant()
    assert low <= ε**39 * (40 + ε) <= high <= low * mpq(1.00001)


def test_an_accuracy_that_floats_cannot_reach_is_not_sought():
    G = np.diag([0.51, 3.99] * 20)
    frame = Frame(exact(G), 0)
    assert frame.change is None and frame.error < 1e-9


def test_an_entry_that_underflows_is_still_in_doubt():
    tiny = mpq(1, 2**1100)
    assert (Frame(exact([[1, tiny], [tiny, 1]]))._doubt > tiny).all()
