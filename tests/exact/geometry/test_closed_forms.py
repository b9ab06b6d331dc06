"""The cube, the cross-polytope, the simplex and the sphere, in both twins."""

from itertools import product
from math import sqrt

import numpy as np
import pytest
from gmpy2 import mpq

from exact import geometry as exact
from numeric import geometry as numeric

twins = pytest.mark.parametrize("twin", [exact, numeric], ids=["exact", "float"])
dimensions = pytest.mark.parametrize("d", [1, 2, 3, 5])


def cube(d):
    return np.array(list(product([1, -1], repeat=d)))


def cross_polytope(d):
    return np.vstack([np.eye(d, dtype=int), -np.eye(d, dtype=int)])


def simplex(d):
    return np.vstack([np.zeros(d, int), np.eye(d, dtype=int)])


def floats(values):
    return np.array(values, float)


@twins
@dimensions
def test_widths_and_heights(twin, d):
    x = np.array([3, -1, 4, -1, 5][:d])
    for shape, width, height in [
        (cube(d), 2 * abs(x).sum(), abs(x).sum()),
        (cross_polytope(d), 2 * abs(x).max(), abs(x).max()),
        (simplex(d), max(x.max(), 0) - min(x.min(), 0), abs(x).max()),
    ]:
        found, hull = twin.width_coreset(shape).width(x), twin.hull_coreset(shape).height(x)
        assert found.lower <= int(width) <= found.upper
        assert hull.lower <= int(height) <= hull.upper
    assert found.lower == int(width)
    assert hull.lower == int(height)


@twins
@dimensions
def test_the_gauge_of_the_cross_polytope_is_the_l1_norm(twin, d):
    hull, point = twin.hull_coreset(cross_polytope(d)), [3, -1, 4, -1, 5][:d]
    assert float(hull.membership(point).gauge) == pytest.approx(sum(map(abs, point)))
    assert not hull.membership(point).in_fold
    assert hull.membership([mpq(1, d)] * d).in_hull


def test_membership_is_decided_on_the_boundary():
    hull, hair = exact.hull_coreset(np.eye(4, dtype=int)), mpq(1, 10**50)
    places = [hull.membership([t, 0, 0, 0]) for t in (1, 1 + hair, 2, 2 + hair)]
    assert [(p.in_hull, p.in_fold) for p in places] == [(1, 1), (0, 1), (0, 1), (0, 0)]


@twins
@dimensions
def test_the_least_ellipsoids_are_balls(twin, d):
    for shape, radius_squared in [(cube(d), d), (cross_polytope(d), 1)]:
        found = twin.minimum_volume_ellipsoid(shape, 1e-6)
        assert floats(found.matrix) == pytest.approx(radius_squared * np.eye(d), abs=1e-2)
        assert floats(found.polar()) == pytest.approx(np.eye(d) / radius_squared, abs=1e-2)
        assert float(found.factor_squared) == pytest.approx(d, rel=1e-6)


@twins
@dimensions
def test_linear_programs(twin, d):
    c = [3, -1, 4, -1, 5][:d]
    # The rows are the constraints, so the cube's vertices give the cross-polytope.
    for shape, best in [(cube(d), max(map(abs, c))), (cross_polytope(d), sum(map(abs, c)))]:
        assert float(twin.solve_linear_program(shape, c).value) == pytest.approx(best)
    found = twin.streaming_linear_program(np.eye(d), c)
    assert floats(found.x) == pytest.approx(floats(c) / np.linalg.norm(c))
    assert float(found.upper) == pytest.approx(best)


@twins
@dimensions
def test_shapes_on_a_sphere_have_a_shell_of_no_width(twin, d):
    for shape, centre, radius_squared in [
        (cube(d), 0, d),
        (cross_polytope(d), 0, 1),
        (simplex(d), 0.5, d / 4),
    ]:
        found = twin.spherical_shell(shape)
        assert floats(found.centre) == pytest.approx([centre] * d, abs=1e-12)
        radii = floats([found.inner_squared, found.outer_squared])
        assert radii == pytest.approx([radius_squared] * 2)
        assert (found.least_width, found.normal) == (0, None)
        assert found.width().upper <= (0 if twin is exact else 1e-12)


@twins
def test_a_circle_in_space_has_its_own_centre(twin):
    found = twin.spherical_shell([[3, 4, 7], [5, 0, 7], [-4, 3, 7], [0, -5, 7], [-3, -4, 7]])
    assert floats(found.centre) == pytest.approx([0, 0, 7], abs=1e-12)
    assert float(found.outer_squared) == pytest.approx(25)
    assert found.normal is None


@twins
def test_points_on_a_line_have_no_best_centre(twin):
    found = twin.spherical_shell([[0, 1], [1, 2], [2, 3]])
    (x, y), (u, v) = floats(found.centre), floats(found.normal)
    assert y - x == pytest.approx(1)
    assert u == pytest.approx(-v)
    assert u != 0
    # Within the line, the best centre lies halfway between two neighbours.
    assert 0 < found.least_width <= sqrt(2) <= found.width().upper


@twins
def test_volumes(twin):
    box = np.diag([2, 7, 3, 5])
    for k, best, ceiling in [(1, 7, 87), (2, 35, 2223), (4, 210, 210**2)]:
        found = twin.max_volume(box, k)
        assert float(found.volume_squared) == pytest.approx(best**2)
        assert float(found.ceiling_squared) == pytest.approx(ceiling)
    assert twin.max_volume(box, 2).indices == [1, 3]
    flat = twin.max_volume([[1, 1, 0], [2, 2, 0], [0, 1, 0]], 3)
    assert (flat.indices, flat.volume_squared, flat.ceiling_squared) == ([1, 2], 0, 0)


@twins
def test_the_restricted_factor_carries_the_ratio_of_the_norms(twin):
    found = twin.restricted_coreset([[1, 0], [0, 2], [0, 0], [600, 800]])
    assert found.indices == [0, 1]
    assert found.factor_squared == 3 * 1000**2
    assert found.query_squared([600, 800]) >= 1000**4


@twins
def test_the_strawmen_miss_the_growing_coordinate(twin):
    stream = twin.strawman_stream()
    assert twin.angle_strawman(stream).indices == [0]
    assert twin.direction_strawman(stream).indices == [0]
    assert twin.angle_strawman(stream, by_rank=True).indices == [0, 2]
    assert twin.direction_strawman(stream, by_rank=True).indices == [0, 2]
    assert 3 in twin.hull_coreset(stream).indices


@twins
@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda twin: twin.RobustWidthSketch(2, -1), "k must be a whole number from 0 up"),
        (lambda twin: twin.VolumeSketch(2, 3), "k must be a whole number from 1 to 2"),
        (lambda twin: twin.VolumeSketch(4, 3, 2), "dimension must be a whole number from 3 up"),
        (lambda twin: twin.VolumeIndexSketch(4, 3, None), "dimension must be a whole number"),
        (lambda twin: twin.minimum_volume_ellipsoid([[1]], 0), "eps must be from 1e-6 to 1"),
        (lambda twin: twin.LinearProgramSketch(2, [1]), "objective has 1 entries, and needs 2"),
        (lambda twin: twin.AngleStrawman(2, 2), "cosine must be over 0 and at most 1"),
        (lambda twin: twin.ShellSketch(2).result(), "at least one point"),
    ],
)
def test_bad_arguments_are_refused(twin, call, message):
    with pytest.raises(ValueError, match=message):
        call(twin)
