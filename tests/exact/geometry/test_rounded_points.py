"""Floats that lie on a sphere or a plane, exactly or but for their rounding."""

from fractions import Fraction
from functools import cache, partialmethod

import numpy as np
import pytest

import exact
from exact.core import pairs
from exact.core.block import Block
from exact.core.gram import Gram
from exact.geometry import _kept
from tests import oracles


def normalised(A):
    return A / np.linalg.norm(A, axis=1, keepdims=True)


def fractions(A):
    return np.array([[Fraction(x) for x in row] for row in A.tolist()], object)


def lifted(A):
    y = fractions(A) - fractions(A[:1])
    return np.column_stack([-2 * y, (y * y).sum(axis=1)])


def projected(A):
    draws = np.rint(np.random.default_rng(0).standard_normal((3, 3)) * 2**16).astype(int)
    return fractions(A) @ draws.astype(object)


# Each has the indices that the rule keeps, the rows that it sees, and how many raise their rank.
RULES = {
    "hull": (lambda A: exact.hull_coreset(A).indices, fractions, 3),
    "width": (lambda A: exact.width_coreset(A).indices[1:], lambda A: lifted(A)[:, :-1], 4),
    "shell": (lambda A: exact.spherical_shell(A).indices[1:], lifted, 5),
    "volume": (lambda A: exact.max_volume_indices(A, 2, 3).coreset, projected, 3),
}


def points(name, seed, rows):
    chance = np.random.default_rng(seed)
    if name == "shell":
        return normalised(chance.standard_normal((rows, 3)))
    return chance.standard_normal((rows, 2)) @ chance.standard_normal((2, 3))


@cache
def at_the_threshold(name, seed, scale):
    """A repeat of a row that raised the rank scores exactly 1, and its neighbours nearly."""
    _, seen, size = RULES[name]
    start = points(name, seed, size) * scale
    last = start[1 + seed % (size - 1)].copy()
    if seed % 3 == 2:
        last[0] = np.nextafter(last[0], 0)
    kept = oracles.coreset(seen(np.vstack([start, last])).tolist())
    nothing = start[0] * (name in ("width", "shell"))
    A = np.vstack([start, *[nothing] * (100 - size), last])
    return A, [100 if index == size else index for index in kept]


def agrees(name, seed, scale=1.0):
    A, expected = at_the_threshold(name, seed, scale)
    return RULES[name][0](A) == expected


@pytest.fixture
def sharp_whitener(monkeypatch):
    """Its own error would otherwise hide that of the pairs."""
    monkeypatch.setattr(Gram, "filter_for", partialmethod(Gram.filter_for, accuracy=2.0**-40))


@pytest.mark.usefixtures("sharp_whitener")
@pytest.mark.parametrize("name", RULES)
@pytest.mark.parametrize("scale", [1.0, 2.0**-150, 2.0**190, 2.0**-520, 2.0**520])
def test_pairs_change_no_decision_at_the_threshold(name, scale):
    assert all(agrees(name, seed, scale) for seed in range(12 if scale == 1 else 1))


@pytest.fixture
def no_bound(monkeypatch):
    monkeypatch.setattr(pairs, "_rounding_error", lambda _, sizes: 0 * sizes)


@pytest.mark.usefixtures("no_bound", "sharp_whitener")
@pytest.mark.parametrize("name", RULES)
def test_that_fails_once_their_error_bound_is_zero(name):
    assert not all(agrees(name, seed) for seed in range(12))


SPHERES = {
    "normalised": normalised,
    "moved": lambda G: normalised(G) + 1e9,
    "corners": lambda G: np.sign(G) / 10,
    "long integers": lambda G: np.sign(G).astype(np.int64) * (2**40 + 1),
    "flat": lambda G: normalised(G[:, [0, 1, 1, 0]]),
}


@pytest.mark.parametrize("kind", SPHERES)
def test_few_points_of_a_sphere_are_lifted_exactly_and_nothing_changes(monkeypatch, kind):
    A = SPHERES[kind](np.random.default_rng(0).standard_normal((1000, 4)))
    A[900, 0] = A[900, 0] + 1 if kind == "long integers" else np.nextafter(A[900, 0], 0)
    offered, offer = [], _kept.Kept.offer

    def counting(self, block, places):
        offered.extend(places)
        return offer(self, block, places)

    monkeypatch.setattr(_kept.Kept, "offer", counting)
    found = exact.spherical_shell(A).indices[1:]
    assert len(offered) < 150
    assert found == exact.linf_coreset(lifted(A).tolist()).indices


def test_decimals_leave_their_sphere_by_one_unit():
    A = np.sign(np.random.default_rng(0).standard_normal((200, 3))).astype(np.int64) * 10**12
    A[150, 1] -= 1
    assert 150 in exact.spherical_shell(Block(A, 10**13)).indices


def longest_is_right(A):
    sketch = exact.RestrictedSketch(A.shape[1]).update(A)
    return sketch.to_state()["longest_squared"] == (fractions(A) ** 2).sum(axis=1).max()


def nearly_tied(seed):
    """Lengths that differ far less than a pair of floats can tell."""
    chance = np.random.default_rng(seed)
    A = chance.permuted(np.tile(normalised(chance.standard_normal((1, 6))), (40, 1)), axis=1)
    return np.column_stack([A, np.ldexp(chance.random(40), -60)])


@pytest.mark.parametrize("scale", [1.0, 2.0**-390, 2.0**399, 2.0**-1000, 2.0**1000])
def test_the_longest_of_rows_that_nearly_tie(scale):
    G = np.random.default_rng(0).standard_normal((60, 5))
    for A in (normalised(G), np.sign(G) / 10, *map(nearly_tied, range(4))):
        assert longest_is_right(A * scale)


@pytest.mark.usefixtures("no_bound")
def test_the_longest_is_missed_once_the_error_bound_is_zero():
    assert not all(longest_is_right(nearly_tied(seed)) for seed in range(20))
