import numpy as np
import pytest
from flint import fmpq, fmpq_mat
from gmpy2 import mpq

from exact.core.gram import Gram
from exact.core.online.window import Window
from exact.core.rows import whole


def true_scores(start, rows, coefficients):
    """One exact solve a row, for as long as the matrix stays positive definite."""
    form = fmpq_mat(start).transpose() * fmpq_mat(start)
    for row, coefficient in zip(rows, coefficients, strict=True):
        column = fmpq_mat([row]).transpose()
        found = (column.transpose() * form.solve(column))[0, 0]
        score = mpq(int(found.p), int(found.q))
        yield score
        if 1 + mpq(coefficient) * score <= 0:
            return
        form += column * column.transpose() * fmpq(*coefficient.as_integer_ratio())


@pytest.mark.parametrize("sign", [1, -1])
@pytest.mark.parametrize("skew", [0, 10**3, 10**7, 10**30])
@pytest.mark.parametrize("spread", [0, 8, 400])
def test_the_bounds_hold_at_any_conditioning_and_scale(sign, skew, spread):
    chance = np.random.default_rng([spread, skew % 97, sign + 1])
    mix = np.eye(4, dtype=object) + skew * np.triu(np.ones((4, 4), object), 1)
    for _ in range(4):
        start = (chance.integers(-99, 100, (40, 4)).astype(object) @ mix) << spread
        shifts = chance.integers(0, spread + 3, (24, 1)).astype(object)
        rows = (chance.integers(-50, 51, (24, 4)).astype(object) @ mix) << shifts
        coefficients = sign * chance.random(24) * (chance.random(24) < 0.9 if sign > 0 else 1)
        lower, upper = Window(Gram.of([whole(start)], 4), whole(rows)).bounds(coefficients)
        truths = list(true_scores(start.tolist(), rows.tolist(), coefficients.tolist()))
        assert 1 <= len(lower) <= len(truths)
        assert all(lower[i] <= truths[i] <= upper[i] for i in range(len(lower)))
        if spread == 0:
            assert (upper <= lower * (1 + 1e-3)).all()


def test_no_bound_is_given_past_a_singular_matrix():
    window = Window(Gram.of([whole([[2]])], 1), whole([[1]] * 8))
    lower, upper = window.bounds(np.full(8, -1.0))
    truths = [mpq(1, 4), mpq(1, 3), mpq(1, 2), 1]
    assert all(low <= truth <= high for low, truth, high in zip(lower, truths, upper, strict=True))
