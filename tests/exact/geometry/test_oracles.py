"""The exact twin against scipy, sympy and brute force."""

from fractions import Fraction
from itertools import combinations
from math import perm

import numpy as np
import pytest
import sympy
from gmpy2 import mpq
from hypothesis import given
from hypothesis import strategies as st
from scipy.optimize import linprog, minimize
from scipy.spatial import ConvexHull

from exact import geometry, linf_coreset

seeds = pytest.mark.parametrize("seed", range(4))


@st.composite
def matrices(draw):
    """Small entries, so that ties, repeats, zero rows and flat sets are common."""
    d = draw(st.integers(1, 4))
    row = st.lists(st.integers(-3, 3), min_size=d, max_size=d)
    return np.array(draw(st.lists(row, min_size=1, max_size=9)), object), np.array(
        draw(row), object
    )


def cloud(seed, n=200, d=3):
    return np.random.default_rng(seed).integers(-50, 51, (n, d))


def exactly(values):
    return np.array(values, object)


@given(matrices())
def test_width_and_height_are_enclosed_within_their_factors(case):
    A, x = case
    for found, truth, query in [
        (geometry.width_coreset(A), max(A @ x) - min(A @ x), "width"),
        (geometry.hull_coreset(A), max(abs(A @ x)), "height"),
    ]:
        bounds = getattr(found, query)(x)
        assert bounds.lower <= truth <= bounds.upper
        assert truth**2 <= found.factor_squared * bounds.lower**2
        assert found.rows == A[found.indices].tolist()


@given(matrices(), st.integers(0, 3))
def test_robust_width_against_sorting(case, k):
    A, x = case
    found, truth = geometry.robust_width_coreset(A, k), [*sorted(abs(A @ x))[::-1], *[0] * k][k]
    bounds = found.width(x)
    assert bounds.lower <= truth <= bounds.upper
    assert truth**2 <= found.factor_squared * bounds.lower**2


@seeds
def test_the_cascade_is_the_peeling_of_the_paper(seed):
    A, left, peeled = cloud(seed), list(range(200)), []
    for _ in range(4):
        peeled.append([left[i] for i in linf_coreset(A[left]).indices])
        left = [i for i in left if i not in peeled[-1]]
    assert geometry.robust_width_coreset(A, 3).levels == peeled


@seeds
def test_membership_against_qhull(seed):
    hull = geometry.hull_coreset(A := cloud(seed))
    facets = ConvexHull(np.vstack([A[hull.indices], -A[hull.indices]])).equations
    for point in 2 * cloud(seed + 10, 6):
        expected = (facets[:, :-1] @ point / -facets[:, -1]).max()
        assert float(hull.membership(point).gauge) == pytest.approx(expected)
    volumes = [ConvexHull(np.vstack([B, -B])).volume for B in (A[hull.indices], A)]
    assert volumes[0] <= volumes[1] <= hull.factor_squared**1.5 * volumes[0]


@given(matrices())
def test_membership_comes_with_both_certificates(case):
    A, point = case
    hull = geometry.hull_coreset(A)
    found = hull.membership(point)
    direction = exactly(found.direction)
    if found.gauge is None:
        assert point @ direction > 0
        assert not (A @ direction).any()
    else:
        assert (exactly(found.weights) @ A[found.indices] == point).all()
        assert sum(map(abs, found.weights)) == found.gauge == point @ direction
        assert (abs(A[hull.indices] @ direction) <= 1).all()


@seeds
def test_the_optimum_against_linprog(seed):
    A, c = cloud(seed, 500, 4), cloud(seed + 10, 1, 4)[0]
    expected = -linprog(-c, np.vstack([A, -A]), np.ones(1000), bounds=(None, None)).fun
    assert float(geometry.solve_linear_program(A, c).value) == pytest.approx(expected)


@given(matrices())
def test_linear_programs_give_feasible_points_or_rays(case):
    A, c = case
    quick, best = geometry.streaming_linear_program(A, c), geometry.solve_linear_program(A, c)
    bounded = sympy.Matrix([*A, c]).rank() == sympy.Matrix(A).rank()
    for found in (quick, best):
        assert found.bounded == bounded
        point = exactly(found.x if bounded else found.ray)
        assert max(abs(A @ point)) <= int(bounded)
        assert c @ point == found.value if bounded else c @ point > 0
    if bounded:
        assert quick.value <= best.value <= quick.upper
        assert (exactly(best.weights) @ A[best.indices] == c).all()
        assert sum(map(abs, best.weights)) == best.value


def test_a_constraint_broken_by_a_hair_is_found():
    half, hair = mpq(1, 2), mpq(1, 10**40)
    found = geometry.solve_linear_program([[1, 0], [0, 1], [half, half + hair]], [1, 1])
    assert found.value == 1 + half / (half + hair)


@given(matrices())
def test_ellipsoids_against_sympy(case):
    A = sympy.Matrix(case[0])
    offline = geometry.minimum_volume_ellipsoid(A, mpq(1, 1000))
    assert A.rank() <= offline.factor_squared <= mpq(1001, 1000) * A.rank()
    for found in (geometry.streaming_ellipsoid(A), offline):
        M, P = (sympy.Matrix(exactly(rows).astype(str)) for rows in (found.matrix, found.polar()))
        kept = A[found.indices, :]
        assert kept.T * sympy.diag(*map(sympy.Rational, map(str, found.weights))) * kept == M
        assert (M * P * M, P * M * P, M * P) == (M, P, P * M)
        assert A * P * M == A
        assert max((A * P * A.T).diagonal()) <= 1


@given(matrices(), st.integers(1, 4))
def test_volume_against_brute_force(case, k):
    A, k = case[0], min(k, case[0].shape[1])
    found = geometry.max_volume(A, k)
    volumes = {
        rows: round(np.linalg.det((A[list(rows)] @ A[list(rows)].T).astype(float)))
        for rows in combinations(range(len(A)), k)
    }
    assert found.volume_squared == volumes.get(tuple(found.indices), 0)
    assert found.ceiling_squared == sum(volumes[rows] for rows in combinations(found.coreset, k))
    assert max(volumes.values(), default=0) <= found.ceiling_squared
    assert found.ceiling_squared <= perm(len(found.coreset), k) * found.volume_squared


@seeds
def test_projected_volumes(seed):
    A = cloud(seed, 60, 6)
    draws = np.rint(np.random.default_rng(seed).standard_normal((6, 4)) * 2**16) / 2**16
    rows, indices = geometry.max_volume(A, 2, 4, seed), geometry.max_volume_indices(A, 2, 4, seed)
    assert rows.coreset == indices.coreset == linf_coreset(A @ draws).indices
    assert rows.rows == A[rows.indices].tolist()
    chosen = A[indices.indices] @ draws / 2
    assert float(indices.projected_volume_squared) == pytest.approx(
        np.linalg.det(chosen @ chosen.T)
    )


@given(matrices())
def test_the_shell_holds_every_point_and_is_near_its_lower_bound(case):
    found = geometry.spherical_shell(A := case[0])
    distances = ((A - exactly(found.centre)) ** 2).sum(axis=1)
    assert found.inner_squared <= min(distances) <= max(distances) <= found.outer_squared
    assert found.width().upper ** 2 <= 25 * (len(found.indices) - 1) * found.least_width**2


@seeds
@pytest.mark.parametrize("shape", ["ring", "blob", "slab"])
def test_no_centre_beats_the_least_width(seed, shape):
    A = np.random.default_rng(seed).standard_normal((40, 2))
    if shape == "ring":
        A = 0.01 * A[::-1] + A / np.linalg.norm(A, axis=1, keepdims=True)
    A = A * [1, 1e-3] if shape == "slab" else A
    found = geometry.spherical_shell(A)
    searches = [
        minimize(lambda c: np.ptp(np.linalg.norm(A - c, axis=1)), start, method="Nelder-Mead")
        for start in ([0, 0], [0, 1e4], np.array(found.centre, float))
    ]
    assert 0 < found.least_width <= min(search.fun for search in searches) <= found.width().upper


def test_a_symmetric_slab_whose_best_centre_is_at_infinity():
    found = geometry.spherical_shell([[0, 0], [100, 1], [-100, -1], [100, -1], [-100, 1]])
    assert abs(found.centre[1]) > 10**6
    assert found.width().upper ** 2 <= 25 * (len(found.indices) - 1) * found.least_width**2


def by_plain_angles(A, threshold):
    kept = []
    for i, a in enumerate(A):
        if a.any() and all((a @ b) ** 2 < threshold * (a @ a) * (b @ b) for b in A[kept]):
            kept.append(i)
    return kept


@given(matrices(), st.sampled_from([1, Fraction(1, 10**400), 10**400, 10**160]))
def test_the_restricted_rule_against_its_definition(case, scale):
    A = case[0] * scale
    found, d = geometry.restricted_coreset(A), A.shape[1]
    assert found.indices == by_plain_angles(A, Fraction(1, 2 * d - 1))
    assert len(found.indices) < 2 * d
    assert all(found.query_squared(a) >= max((A @ a) ** 2) for a in A)


@pytest.mark.parametrize(("nudge", "kept"), [(-1, [0]), (0, [0]), (1, [0, 1])])
def test_the_restricted_rule_at_its_threshold(nudge, kept):
    A = [[1, 0, 0], [10**30, 2 * 10**30 + nudge, 0]]
    assert geometry.restricted_coreset(A).indices == kept


@given(matrices(), st.sampled_from([0, 10**30]))
def test_the_direction_strawman_against_its_definition(case, offset):
    A = case[0] + offset
    draws = np.random.default_rng(3).standard_normal((A.shape[1], 5))
    heights = abs(A @ np.vectorize(Fraction)(draws))
    assert geometry.direction_strawman(A, 5, seed=3).indices == sorted(set(heights.argmax(axis=0)))
