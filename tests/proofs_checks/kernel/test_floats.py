from pathlib import Path

import numpy as np
import pytest
from gmpy2 import mpq

from proofs_checks.kernel import floats
from proofs_checks.kernel.floats import Refusal, gamma, norm, row_norms, usable
from proofs_checks.kernel.matrices import Exact
from tests import float_modes
from tests.proofs_checks.kernel import truth
from tests.proofs_checks.kernel.making import close, coarse, coarse_gamma


def test_the_kernel_has_at_most_1000_lines():
    files = Path(floats.__file__).parent.rglob("*.py")
    assert sum(len(path.read_bytes().splitlines()) for path in files) <= 1000


def test_the_constants_are_the_manuals():
    assert (gamma(0), gamma(36), floats.TINY) == (2**-45, 100 * 2**-51, 2**-400)


def test_norms_follow_their_formulas():
    values = np.array([[3.0, 4, 0], [1, 2, 2]])
    with coarse():
        assert close(norm(values), 34**0.5 * (1 + coarse_gamma(6)))
        shares = [1 - coarse_gamma(3), 1 + coarse_gamma(3)]
        assert close(row_norms(values), np.outer(shares, [5, 3]))


@pytest.mark.parametrize("size", [0, 5e-324, 1e-200, 1e-161, 1, 1e150])
def test_norms_hold_through_underflow(size):
    values = np.random.default_rng(0).normal(size=(6, 5)) * size
    squares = (truth.rationals(values) ** 2).sum(axis=1)
    assert norm(values) > 0 and mpq(norm(values)) ** 2 >= sum(squares)
    for low, high, square in zip(*row_norms(values), squares, strict=True):
        assert mpq(max(low, 0)) ** 2 <= square <= mpq(high) * abs(mpq(high))


def test_an_overflow_gives_the_widest_bounds():
    assert norm(np.array([1e200])) == np.inf
    lower, upper = usable(np.array([-1, 2, np.inf, np.nan, 1]), np.array([1, 3, 4, 5, np.nan]))
    assert lower.tolist() == [0, 2, 0, 0, 0]
    assert upper.tolist() == [1, 3, np.inf, np.inf, np.inf]


@pytest.mark.parametrize("size", [0, 3, 131])
def test_the_guesses_are_good(size):
    lower = np.eye(size) + np.tril(np.random.default_rng(0).uniform(size=(size, size))) / 20
    assert np.allclose(floats.cholesky(lower @ lower.T), lower)
    assert np.allclose(floats.inverse(lower) @ lower, np.eye(size))


def test_a_guess_that_fails_is_nan():
    assert np.isnan(floats.cholesky(-np.eye(2))).all()
    assert np.isnan(floats.inverse(np.zeros((2, 2)))).all()


@pytest.mark.skipif(not float_modes.AVAILABLE, reason="sets the mode through glibc on x86-64")
@pytest.mark.parametrize("name", float_modes.MODES)
def test_another_mode_is_refused_by_name(name):
    named = "directed rounding" if "rounding" in name else name
    with float_modes.mode(name), pytest.raises(Refusal, match=named):
        Exact.of(np.eye(2))
    assert len(Exact.of(np.eye(2))) == 2


@pytest.mark.parametrize("size", [0, 1, 127, 128, 129, 256, 300])
def test_a_product_with_a_triangle_leaves_out_only_zeros(size):
    rng = np.random.default_rng(size)
    rows, upper = rng.integers(-9, 9, (3, size)), np.triu(rng.integers(1, 9, (size, size)))
    assert (floats.times_upper(rows * 1.0, upper * 1.0) == rows @ upper).all()
