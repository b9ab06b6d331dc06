"""The greedy ellipsoid against its rule, written out in sympy."""

import numpy as np
import pytest
import sympy
from hypothesis import given, settings
from hypothesis import strategies as st

import exact
import numeric
from proofs_checks import load_sketch, save_sketch

A = np.random.default_rng(0).integers(-50, 51, (600, 4))


def rational(x):
    return sympy.Rational(int(x.numerator), int(x.denominator))


def by_the_rule(rows):
    Q, weights = sympy.zeros(len(rows[0])), {}
    for index, a in enumerate(map(sympy.Matrix, rows)):
        if Q.row_join(a).rank() > Q.rank():
            weights[index] = 1
        elif (u := (a.T * Q.pinv() * a)[0]) > 1:
            powers = (sympy.Rational(1, 2**k) for k in range(17))
            weights[index] = min(w for w in powers if w >= 1 - 1 / u)
        Q += weights.get(index, 0) * a * a.T
    return Q, weights


@settings(max_examples=20)
@given(st.lists(st.lists(st.integers(-4, 4), min_size=3, max_size=3), min_size=1, max_size=9))
def test_both_twins_follow_the_rule(rows):
    (Q, weights), found = by_the_rule(rows), exact.greedy_ellipsoid(rows)
    assert dict(zip(found.indices, map(rational, found.weights), strict=True)) == weights
    assert [list(map(rational, row)) for row in found.matrix] == Q.tolist()
    floats = numeric.greedy_ellipsoid(rows)
    assert (floats.indices, floats.rank) == (found.indices, found.rank)
    assert floats.matrix == pytest.approx(np.array(Q, float), abs=1e-9)


@pytest.mark.parametrize(
    ("rows", "weights"),
    [
        ([[1], [1]], [1]),
        ([[10**30], [10**30 + 1]], [1, 2**-16]),
        # The score is exactly 2, and then a hair more.
        ([[1, 0], [0, 1], [1, 1]], [1, 1, 0.5]),
        ([[10**30, 0], [0, 1], [10**30 + 1, 1]], [1, 1, 1]),
    ],
)
def test_ties_and_the_least_weight(rows, weights):
    assert exact.greedy_ellipsoid(rows).weights == weights


@pytest.mark.parametrize("twin", [exact, numeric])
def test_batches_a_saved_sketch_and_a_merge(twin, tmp_path):
    whole, first = twin.greedy_ellipsoid(A), twin.GreedyEllipsoidSketch(4).update(A[:7])
    save_sketch(first.update(A[7:250]), tmp_path / "saved")
    resumed = load_sketch(tmp_path / "saved").update(A[250:]).result()
    assert (resumed.indices, list(resumed.weights)) == (whole.indices, list(whole.weights))

    merged = first.merge(twin.GreedyEllipsoidSketch(4).update(A[250:])).result()
    Q, used = np.array(merged.matrix, float), A[merged.indices]
    assert pytest.approx(used.T @ (used * np.array(merged.weights, float)[:, None])) == Q
    assert np.einsum("ij,ji->i", A, np.linalg.solve(Q, A.T)).max() <= 1 + 1e-9


def test_the_sums_that_a_separate_float_program_found(data):
    for name, total, rows in (("letter", 41.1, 88), ("shuttle", 31.1, 45)):
        found = exact.greedy_ellipsoid(np.loadtxt(data / f"real/{name}.csv", int, delimiter=","))
        assert (round(float(found.factor_squared), 1), len(found.indices)) == (total, rows)
