"""Inputs on which an iteration crawls, or float64 gives out."""

import numpy as np
import pytest

import exact
import numeric


@pytest.mark.parametrize("twin", [exact, numeric], ids=["exact", "float"])
def test_the_ellipsoid_of_points_that_nearly_all_touch_it(twin):
    angles, radius = np.arange(300) * np.pi / 300, 10**5
    circle = np.rint(radius * np.column_stack([np.cos(angles), np.sin(angles)]))
    found = twin.minimum_volume_ellipsoid(circle, "1e-6")
    assert 2 <= found.factor_squared <= 2.000002
    assert np.array(found.matrix, float) / radius**2 == pytest.approx(np.eye(2), abs=1e-4)


def test_a_direction_lost_to_rounding_stops_the_float_ellipsoid():
    A = [[-1.0, -1.0], [2.0, -1.0], [-1e24, 2e24]]
    assert exact.minimum_volume_ellipsoid(A).factor_squared <= 2.02
    try:
        found = numeric.minimum_volume_ellipsoid(A)
    except (FloatingPointError, OverflowError):
        return
    # Another BLAS may round the long row luckily.
    assert found.factor_squared <= 2.02


@pytest.mark.parametrize(
    "query",
    [
        lambda A, x: numeric.hull_coreset(A).height(x),
        lambda A, x: numeric.width_coreset(A).width(x),
        lambda A, x: numeric.robust_width_coreset(A, 1).width(x),
        lambda A, x: numeric.restricted_coreset(A).query_squared(x),
    ],
)
def test_a_float_answer_past_the_range_is_an_error(query):
    with pytest.raises(OverflowError):
        query([[1e100, 1e100], [-1e100, 1e100]], [1e300, -1e300])
