import pickle
from fractions import Fraction

import numpy as np
import pytest
import sympy
from gmpy2 import mpq

import exact
from exact.core.programs import hints as module
from exact.core.programs.hints import WeightHints, hints_of
from exact.core.rows import whole
from tests import oracles


def low_rank(seed, rows, rank):
    draw = np.random.default_rng(seed)
    return draw.integers(-4, 5, (rows, rank)) @ draw.integers(-3, 4, (rank, rank + 2))


@pytest.mark.parametrize("reused", [True, False])
def test_the_weights_give_every_row_within_the_distortion(reused):
    A = low_rank(0, 600, 12)
    A[-1] = 0
    S = exact.linf_coreset(A).indices
    found = exact.distortion(A, S)
    weights = hints_of(found if reused else None, whole(A[S])).approximate(whole(A), found.value)
    assert weights @ A[S] == pytest.approx(A, abs=1e-9)
    sums = np.abs(weights).sum(axis=1)
    assert sums[found.row] == pytest.approx(float(found.value), 1e-9)
    assert np.delete(sums, found.row).max() < float(found.value)


@pytest.mark.parametrize("seed", range(4))
def test_the_basis_is_optimal(seed):
    A = low_rank(seed, 7, 3)
    # Ten times the row is worse than any kept row.
    rows = [*A[:6].tolist(), (10 * A[6]).tolist()]
    basis = WeightHints(whole(A[:6])).basis(whole(rows[6:]))
    weights, _ = sympy.Matrix(A[basis]).T.gauss_jordan_solve(sympy.Matrix(rows[6]))
    assert Fraction(str(sum(map(abs, weights)))) == oracles.distortion(rows, range(6))


def test_the_search_is_not_paid_twice_and_is_not_sent(monkeypatch):
    A = low_rank(1, 100, 4)
    found = exact.distortion(A, range(10))
    assert pickle.loads(pickle.dumps(found)) == found
    assert hints_of(found, whole(A[1:11])) is not hints_of(found, whole(A[:10]))
    monkeypatch.setattr(module, "best_corner", None)
    assert len(hints_of(found, whole(A[:10] * 1.0)).basis(whole(A[[found.row]]))) == 4


@pytest.mark.parametrize(("kept", "row"), [([[0, 0]], [0, 0]), ([[1, 0]], [10**400, 0])])
def test_hopeless_rows_get_finite_weights(kept, row):
    assert WeightHints(whole(kept)).approximate(whole([row]), mpq(1)).tolist() == [[0]]
