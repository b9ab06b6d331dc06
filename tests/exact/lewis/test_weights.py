"""Both twins' Lewis weights, against closed forms and against mpmath."""

from fractions import Fraction

import mpmath
import numpy as np
import pytest
import sympy
from gmpy2 import mpq
from hypothesis import given, settings
from hypothesis import strategies as st

import exact
import numeric

both = pytest.mark.parametrize("twin", [exact, numeric])
RANDOM = np.random.default_rng(0).integers(-9, 10, (14, 3)).tolist()


def excess(A, weights, p):
    """Each τᵢ/wᵢ to 60 digits, for a matrix of full column rank without zero rows."""
    with mpmath.workdps(60):
        p, rows = mpmath.mpf(p.numerator) / p.denominator, mpmath.matrix(A)
        w = [mpmath.mpf(int(x.numerator)) / int(x.denominator) for x in weights]
        inverse = (rows.T * mpmath.diag([x ** (1 - 2 / p) for x in w]) * rows) ** -1
        return [(rows[i, :] * inverse * rows[i, :].T)[0] / x ** (2 / p) for i, x in enumerate(w)]


def test_at_two_they_are_exactly_the_leverage_scores():
    A = sympy.Matrix([[1, 2, 3], [0, 0, 0], [2, 4, 6], [1, 0, 1], [5, 1, 6]])
    found = exact.lewis_weights(A, 2)
    assert found.weights == [mpq(x.p, x.q) for x in (A * A.pinv()).diagonal()]
    assert (found.error, found.rank) == (0, 2)


@both
@pytest.mark.parametrize("p", ["1/2", 1, 2, 2.5, 3, "399/100", 4, 10])
def test_multiples_of_orthogonal_rows_share_by_their_pth_powers(twin, p):
    groups = {(1, 1, 0, 2): [1, 1, 1], (1, -1, 0, 0): [1, -2, 5, 0], (0, 0, 3, 0): [7]}
    A = [[c * x for x in row] for row, multiples in groups.items() for c in multiples]
    power = float(Fraction(p))
    truth = [
        abs(c) ** power / sum(abs(m) ** power for m in ms) for ms in groups.values() for c in ms
    ]
    found = twin.lewis_weights(A, p)
    assert found.rank == 3
    assert np.array(found.weights, float) == pytest.approx(truth, rel=1e-8, abs=0)
    assert found.error <= 1e-8
    assert max(found.weights) <= 1 + 1e-15 * (twin is numeric)


@settings(max_examples=20)
@given(st.integers(0, 2**32), st.fractions("1/4", 12, max_denominator=7).filter(lambda p: p != 2))
def test_they_are_one_sided_and_short(seed, p):
    generator = np.random.default_rng(seed)
    A = [[1, 0, 0], [1, 1, 0], [1, 1, 1], *(generator.integers(1, 9, (5, 3)) ** 5).tolist()]
    weights = exact.lewis_weights(A, p).weights
    assert all(1 - 1e-6 < ratio <= 1 + mpmath.mpf(10) ** -15 for ratio in excess(A, weights, p))
    assert all(r < 1 for r, w in zip(excess(A, weights, p), weights, strict=True) if w < 1)
    assert 3 <= sum(weights) < 3 + 1e-7
    assert max(w.numerator.bit_length() for w in weights) <= 53


def test_weights_beyond_the_range_of_floats():
    found = exact.lewis_weights([[10**400], [1], [Fraction(1, 10**400)]], 3)
    truth = [1, mpq(1, 10**1200), mpq(1, 10**2400)]
    assert all(
        abs(w / t - 1) <= found.error < 1e-7 for w, t in zip(found.weights, truth, strict=True)
    )


@pytest.mark.parametrize("p", ["1/50", 200, 1000])
def test_an_extreme_p(p):
    found = exact.lewis_weights([[1, 1]] * 100 + [[3, -3]], p)
    assert np.array(found.weights, float) == pytest.approx([0.01] * 100 + [1], rel=1e-7)


def test_a_lone_row_does_not_hold_back_the_momentum_at_a_small_p():
    # Without momentum, the lone row's weight takes 3/p rounds to come within a factor 2.
    assert exact.lewis_weights([[1, 1]] * 100 + [[3, -3]], "1/100").rounds < 450


@both
@pytest.mark.parametrize("p", [1, 2, 5])
def test_a_zero_matrix(twin, p):
    assert list(twin.lewis_weights([[0, 0]] * 3, p).weights) == [0, 0, 0]


@both
def test_rounds_give_the_plain_iteration(twin):
    # On n equal rows, w ← (1/(n·w^(1−2/p)))^(p/2) goes 1, n^(−3/2), n^(−3/4) at p = 3.
    for rounds, power in enumerate([0, -1.5, -0.75]):
        found = twin.lewis_weights([[2]] * 16, 3, rounds=rounds)
        assert float(found.weights[0]) == pytest.approx(16**power)
        assert found.error >= 16 ** abs(power + 1) - 1


@pytest.mark.parametrize("p", [1, 3, 7])
@pytest.mark.parametrize("options", [{"rounds": 3}, {"accuracy": 0.1}, {"accuracy": 1e-4}])
def test_the_stated_error_covers_the_true_one(p, options):
    truth, found = exact.lewis_weights(RANDOM, p), exact.lewis_weights(RANDOM, p, **options)
    ratios = [w / t for w, t in zip(found.weights, truth.weights, strict=True)]
    assert 1 + 1e-7 < max(*ratios, 1 / min(ratios)) <= 1 + found.error


@both
@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"p": 0}, "above 0"),
        ({"p": float("inf")}, "finite"),
        ({"p": "three"}, "above 0"),
        ({"p": 3, "accuracy": 1}, r"\(0, 0.1\]"),
        ({"p": 3, "rounds": -1}, "from 0 up"),
    ],
)
def test_bad_arguments_give_the_range(twin, options, message):
    with pytest.raises(ValueError, match=message):
        twin.lewis_weights(RANDOM, **options)
