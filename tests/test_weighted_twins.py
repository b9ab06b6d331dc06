"""What every spectral and ℓp algorithm owes: the twins agree, and the streams can be cut."""

import json
from dataclasses import astuple

import numpy as np
import pytest
from gmpy2 import mpq

import exact
import numeric

A = np.random.default_rng(5).integers(-50, 51, (700, 3))
A[::7] = 0
A[:40, 2] = 0
STREAMS = {
    "SpectralCoreset": ("spectral_coreset", ("1/2",), {}),
    "LeverageSampler": ("leverage_sample", ("1/2",), {"seed": 1, "oversampling": 1}),
    "LpSketch": ("lp_sketch", (5,), {}),
    "LpCoreset": ("lp_coreset", (5, "1/2"), {}),
    "MergeAndReduce": ("merge_and_reduce", (3, "1/2"), {"seed": 1, "oversampling": "1/500"}),
    "LpTradeoffSketch": ("lp_tradeoff_sketch", (5, 3), {"seed": 1, "oversampling": "1/500"}),
    "ExponentialSketch": ("exponential_sketch", (3,), {"seed": 1}),
}
CALLS = [
    *STREAMS.values(),
    ("lp_for_all_sketch", (5, 3), {}),
    ("lp_for_each_sketch", (5, 3), {}),
    ("moment_sketch", (3,), {}),
    ("online_lp_sensitivities", (3,), {"sharp_rows": 50}),
]
twins = pytest.mark.parametrize("twin", [exact, numeric])


def assert_close(ours, theirs):
    for mine, other in zip(astuple(ours), astuple(theirs), strict=True):
        mine, other = np.array(mine, float), np.array(other, float)
        np.testing.assert_allclose(mine, other, rtol=1e-4, atol=1e-5 * np.abs(mine).max())


@pytest.mark.parametrize(("name", "arguments", "settings"), CALLS, ids=[call[0] for call in CALLS])
def test_the_twins_agree_where_most_rows_are_dropped(name, arguments, settings):
    ours, theirs = (getattr(twin, name)(A, *arguments, **settings) for twin in (exact, numeric))
    assert_close(ours, theirs)
    assert len(getattr(ours, "indices", [])) < len(A) / 2
    x = [2, -1, 3]
    if hasattr(ours, "query_squared"):
        assert theirs.query_squared(x) == pytest.approx(float(ours.query_squared(x)))
    elif hasattr(ours, "query"):
        mine, other = (getattr(side.query(x), "lower", side.query(x)) for side in (ours, theirs))
        assert other == pytest.approx(float(mine), rel=1e-4)


@twins
@pytest.mark.parametrize("name", STREAMS)
def test_cuts_and_saves_change_nothing(twin, name):
    function, arguments, settings = STREAMS[name]
    sketch = getattr(twin, name)(3, *arguments, **settings)
    for part in np.split(A, [0, 1, 2, 45, 46, 333]):
        buffer = part.copy()
        sketch.update(buffer)
        buffer[:] = 77
        sketch.result()
        text = json.dumps(sketch.to_state(), default=lambda x: {"mpq": str(mpq(x))})
        state = json.loads(text, object_hook=lambda x: mpq(x["mpq"]) if "mpq" in x else x)
        sketch = type(sketch).from_state(state)
    expected = getattr(twin, function)(A, *arguments, **settings)
    if twin is exact:
        assert sketch.result() == expected
    assert_close(sketch.result(), expected)


@twins
@pytest.mark.parametrize("name", STREAMS)
def test_a_merged_sketch_answers_for_both_parts_and_goes_on(twin, name):
    _, arguments, settings = STREAMS[name]
    left = getattr(twin, name)(3, *arguments, **settings).update(A[:30])
    other_seed = {"seed": 2} if settings else {}
    right = getattr(twin, name)(3, *arguments, **settings | other_seed).update(A[30:500])
    found = left.merge(right).update(A[500:]).result()
    if hasattr(found, "indices"):
        assert np.array_equal(np.array(found.rows, float), A[found.indices])
    for x in np.random.default_rng(0).integers(-9, 10, (10, 3)):
        if hasattr(found, "weights"):
            assert 1 / 2 <= found.query_squared(x) / float(np.sum((A @ x) ** 2)) <= 3 / 2
        else:
            root = found.query(x).lower if hasattr(found, "q") else found.query_squared(x) ** 0.5
            assert 1 <= root / np.linalg.norm(A @ x, arguments[0]) <= found.distortion
    with pytest.raises(ValueError, match="can be merged"):
        left.merge(getattr(twin, name)(4, *arguments, **settings))


@twins
@pytest.mark.parametrize(
    ("name", "arguments", "settings", "message"),
    [
        ("spectral_coreset", (1,), {}, r"eps must be in \(0, 1\)"),
        ("leverage_sample", ("nan",), {}, r"eps must be in \(0, 1\)"),
        ("leverage_sample", (0.5,), {"oversampling": 0}, "above 0"),
        ("leverage_sample", (0.5,), {"seed": -1}, "from 0"),
        ("lp_sketch", (2,), {}, r"p must be in \(2, 1000\]"),
        ("lp_coreset", (float("inf"),), {}, r"p must be in \(2, 1000\]"),
        ("online_lp_sensitivities", (3,), {"sharp_rows": -1}, "from 0"),
        ("merge_and_reduce", (0,), {}, r"p must be in \(0, 1000\]"),
        ("lp_tradeoff_sketch", (4, 4), {}, r"q must be in \(2, p\)"),
        ("exponential_sketch", (0.5,), {}, r"p must be in \[1, 1000\]"),
        ("lp_for_each_sketch", (3, 4), {}, r"q must be in \[2, p\]"),
        ("moment_sketch", (1,), {}, r"p must be in \[2, 1000\]"),
    ],
)
def test_a_bad_argument_is_told_its_range(twin, name, arguments, settings, message):
    with pytest.raises(ValueError, match=message):
        getattr(twin, name)(A[:5], *arguments, **settings)


@twins
def test_exponential_sketches_with_one_seed_do_not_merge(twin):
    with pytest.raises(ValueError, match="different seeds"):
        twin.ExponentialSketch(3, 4).merge(twin.ExponentialSketch(3, 4))
