import numpy as np
import pytest
from gmpy2 import mpq

import exact


@pytest.mark.parametrize("sharp_rows", [0, 100])
@pytest.mark.parametrize("scale", [1, 10**400, mpq(1, 10**400)])
def test_one_column_has_a_closed_form(sharp_rows, scale):
    column = [3, 0, 1, -2, 7, 2, 5, 1, 1, 4, 30, 2]
    found = exact.online_lp_sensitivities([[x * scale] for x in column], 3, sharp_rows=sharp_rows)
    cubes = [abs(x) ** 3 for x in column]
    truths = [1] + [min(mpq(cubes[i], sum(cubes[:i])), 1) for i in range(1, len(cubes))]
    for lower, truth, upper in zip(found.lower, truths, found.upper, strict=True):
        assert lower <= truth <= upper
        assert not sharp_rows or upper - lower <= truth / 10**9


def test_against_the_axes_it_is_the_dual_norm():
    found = exact.online_lp_sensitivities([[100, 0], [0, 100], [8, 27]], 4)
    truth = mpq(8 * 2 + 27 * 3) ** 3 / 100**4
    assert found.lower[2] <= truth <= found.upper[2] <= truth * (1 + mpq(1, 10**6))


@pytest.mark.parametrize("p", [2.5, 4, 9])
def test_a_sweep_of_the_circle_lands_in_each_enclosure(p):
    A = np.random.default_rng(2).integers(-20, 21, (60, 2))
    angles = np.linspace(0, np.pi, 20_000)
    powers = np.abs(A @ [np.cos(angles), np.sin(angles)]) ** p
    swept = np.minimum((powers[2:] / np.cumsum(powers, axis=0)[1:-1]).max(axis=1), 1)
    found = exact.online_lp_sensitivities(A, p, sharp_rows=30)
    lower, upper = np.array([found.lower[2:], found.upper[2:]], float)
    assert (lower <= swept * 1.001).all()
    assert (swept <= upper * (1 + 1e-12)).all()
    assert (upper[:28] <= lower[:28] * 1.001).all()


def test_the_bounds_are_sharp_however_ill_conditioned_the_rows():
    # In another basis the rows are (1, 0), (0, 1), (1, 0), (0, 1), (1, 0).
    rows = [[10**30, 10**30], [10**30, 10**30 + 1]] * 3
    found = exact.online_lp_sensitivities(rows[:5], 4)
    assert 1 - 1e-9 < 2 * found.lower[4] <= 1 <= 2 * found.upper[4] < 1 + 1e-9
