"""Cuts, saving, merging, translation and the float screen change nothing."""

from dataclasses import replace
from fractions import Fraction

import numpy as np
import pytest
from gmpy2 import mpq

from exact import geometry as exact
from numeric import geometry as numeric

MERGEABLE = {
    "HullSketch": (),
    "EllipsoidSketch": (),
    "LinearProgramSketch": ([1, -2, 3],),
    "RobustWidthSketch": (2,),
    "VolumeSketch": (2, 2, 5),
    "VolumeIndexSketch": (2, 3, 5),
}
SKETCHES = MERGEABLE | {
    "WidthSketch": (),
    "ShellSketch": (),
    "RestrictedSketch": (),
    "AngleStrawman": ("1/3", True),
    "DirectionStrawman": (7, True, 5),
}


def new(name, twin=exact):
    return getattr(twin, name)(3, *SKETCHES[name])


def points(kind):
    chance = np.random.default_rng(1)
    if kind == "floats":
        return chance.standard_normal((300, 3)) * np.arange(1, 301)[:, None]
    A = chance.integers(-9, 10, (300, 3)) * np.arange(300)[:, None]
    return A @ [[1, 0, 1], [0, 1, 1], [1, 1, 2]] if kind == "flat" else A


def is_plain(data):
    if isinstance(data, dict):
        return all(isinstance(key, str) and is_plain(item) for key, item in data.items())
    if isinstance(data, list):
        return all(map(is_plain, data))
    return type(data) in (type(None), bool, int, float, str, mpq)


@pytest.mark.parametrize("name", SKETCHES)
@pytest.mark.parametrize("kind", ["integers", "floats", "flat"])
def test_cuts_and_saving_change_nothing(name, kind):
    A, ours, theirs = points(kind), new(name), new(name, numeric)
    for part in np.split(A, [0, 1, 2, 40, 41, 170]):
        states = [sketch.update(part).to_state() for sketch in (ours, theirs)]
        assert is_plain(states)
        ours, theirs = type(ours).from_state(states[0]), type(theirs).from_state(states[1])
    assert ours.result() == new(name).update(A).result()
    assert theirs.result().indices == ours.result().indices


@pytest.mark.parametrize("name", SKETCHES)
def test_a_refilled_buffer_is_not_held(name):
    A, sketch, buffer = points("integers"), new(name), np.empty((30, 3), np.int64)
    for part in np.split(A, 10):
        buffer[:] = part
        sketch.update(buffer)
    assert sketch.result() == new(name).update(A).result()


@pytest.mark.parametrize("name", MERGEABLE)
@pytest.mark.parametrize("twin", [exact, numeric], ids=["exact", "float"])
def test_a_merge_is_the_union(name, twin):
    def held(sketch):
        return getattr(sketch.result(), "coreset", sketch.result().indices)

    left, right = (new(name, twin).update(half) for half in np.split(points("integers"), 2))
    expected = held(left) + [150 + index for index in held(right)]
    assert held(left.merge(right)) == expected
    assert left.rows_seen == 300


@pytest.mark.parametrize("twin", [exact, numeric], ids=["exact", "float"])
def test_a_merge_needs_the_same_kind_and_settings(twin):
    for left, right, wanted in [
        (twin.HullSketch(3), twin.EllipsoidSketch(3), "HullSketch with d = 3"),
        (twin.RobustWidthSketch(3, 1), twin.RobustWidthSketch(3, 2), "k = 1"),
        (twin.VolumeSketch(3, 2, 2, 5), twin.VolumeSketch(3, 2, 2, 6), "seed = 5"),
        (twin.LinearProgramSketch(2, [1, 2]), twin.LinearProgramSketch(2, [1, 3]), "objective"),
    ]:
        with pytest.raises(ValueError, match=f"{wanted}.* can be merged"):
            left.merge(right)


@pytest.mark.parametrize("kind", ["integers", "flat"])
@pytest.mark.parametrize("shift", [10**9, mpq(10**400, 7)], ids=["1e9", "1e400/7"])
def test_a_translation_moves_the_centre_and_nothing_else(kind, shift):
    A = points(kind).astype(object)
    here, there = exact.spherical_shell(A), exact.spherical_shell(A + shift)
    assert there == replace(here, centre=[x + shift for x in here.centre])
    here, there = exact.width_coreset(A), exact.width_coreset(A + shift)
    assert (there.indices, there.width([1, -2, 5])) == (here.indices, here.width([1, -2, 5]))


@pytest.mark.parametrize("name", ["WidthSketch", "ShellSketch", "VolumeIndexSketch"])
@pytest.mark.parametrize("scale", [1, 2.0**-1060, 2.0**-500, 2.0**500])
def test_the_float_screen_agrees_with_the_plain_path_at_the_threshold(name, scale):
    chance = np.random.default_rng(2)
    start = chance.standard_normal((5 if name == "ShellSketch" else 4, 3))
    start = start[: 3 if name == "VolumeIndexSketch" else None] * scale
    for row in start[1:]:
        # A repeat of a row that raised the rank scores exactly 1, and its neighbours nearly.
        for towards in (row, np.inf, -np.inf):
            A = np.vstack([start, *[start[0] / 2 if len(start) == 3 else start[0]] * 64])
            A = np.vstack([A, np.nextafter(row, towards)])
            plain = [[Fraction(x) for x in each] for each in A]
            assert new(name).update(A).to_state() == new(name).update(plain).to_state()


@pytest.mark.parametrize("name", ["WidthSketch", "ShellSketch", "VolumeIndexSketch"])
@pytest.mark.parametrize("unit", [2.0**-30, 2**30, Fraction(2**70, 3)], ids=["float", "int", "mpq"])
def test_the_screen_notices_a_long_row_that_leaves_a_plane_by_a_hair(name, unit):
    steps = np.random.default_rng(3).integers(-(10**6), 10**6, (200, 2))
    A = np.column_stack([steps, steps.sum(axis=1) + 5 * (name != "VolumeIndexSketch")])
    A[150] = A[0] + [0, 0, 1]
    found = new(name).update(A * unit).to_state()["kept"]["indices"]
    assert 150 in found
    assert found == new(name).update(A).to_state()["kept"]["indices"]
