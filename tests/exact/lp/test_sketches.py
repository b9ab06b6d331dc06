import numpy as np
import pytest
from gmpy2 import mpq

import exact
from exact.core.block import Block
from exact.core.kept import row_draws
from exact.lp._scales import exponential_logs, scaled

A = np.random.default_rng(3).integers(-99, 100, (6000, 2))
CIRCLE = np.array([np.cos(np.linspace(0, np.pi, 200)), np.sin(np.linspace(0, np.pi, 200))])


def ratios(found, p, matrix=A):
    image = np.array(found.scales, float)[:, None] * (matrix[found.indices] @ CIRCLE)
    return np.linalg.norm(image, float(found.q), axis=0) / np.linalg.norm(
        matrix @ CIRCLE, p, axis=0
    )


@pytest.mark.parametrize("p", [2.25, 4, 12])
def test_the_form_and_the_coreset_hold_around_the_circle(p):
    sketch, coreset = exact.lp_sketch(A[:1500], p), exact.lp_coreset(A[:1500], p)
    roots = np.sqrt(np.einsum("ik,ij,jk->k", CIRCLE, np.array(sketch.matrix, float), CIRCLE))
    of_form = roots / np.linalg.norm(A[:1500] @ CIRCLE, p, axis=0)
    assert 1 <= of_form.min() <= of_form.max() <= sketch.distortion
    of_coreset = ratios(coreset, p, A[:1500])
    assert 1 <= of_coreset.min() <= of_coreset.max() <= coreset.distortion
    assert len(coreset.indices) < 100


def test_the_distortion_is_attained_on_the_identity():
    assert 0 <= exact.lp_sketch(np.eye(16, dtype=int), 4).distortion - 2 < mpq(1, 2**60)


@pytest.mark.parametrize("p", [0.5, 1, 3])
def test_merge_and_reduce_holds_through_several_tiers_with_short_scales(p):
    sketch = exact.MergeAndReduce(2, p, oversampling="1/64").update(A)
    found = sketch.result()
    assert len(sketch.to_state()["tiers"]) >= 3
    assert len(found.indices) < len(A) / 2
    assert 1 <= ratios(found, p).min() <= ratios(found, p).max() <= 1.5
    assert max(scale.numerator.bit_length() for scale in found.scales) <= 32


def test_the_tradeoff_needs_no_luck_where_nothing_is_dropped():
    head = A[:400]
    found = [exact.lp_tradeoff_sketch(head, 8, q, "1/100") for q in (2.5, 4, 7.5)]
    for sketch in found:
        assert (
            1 <= ratios(sketch, 8, head).min() <= ratios(sketch, 8, head).max() <= sketch.distortion
        )
    assert found[0].distortion > found[1].distortion > found[2].distortion


def test_the_for_each_sketch_is_shorter_than_the_for_all_one():
    wide = np.random.default_rng(4).integers(-9, 10, (3000, 6))
    rows = len(exact.lp_for_all_sketch(wide, 6, 3).indices)
    assert 3 * len(exact.lp_for_each_sketch(wide, 6, 3).matrix) < rows < len(wide) / 5


@pytest.mark.parametrize("p", [2, 3, 6])
@pytest.mark.parametrize("shape", ["flat", "spike"])
def test_the_moment_sketch_succeeds_on_the_two_extreme_vectors(p, shape):
    y = np.ones((2000, 1), int) if shape == "flat" else np.eye(2000, 1, dtype=int)
    sketches = [exact.moment_sketch(y, p, seed=seed) for seed in range(24)]
    truth = np.linalg.norm(y[:, 0], p)
    assert sum(truth <= each.query([1]) <= truth * each.distortion for each in sketches) >= 19


def test_a_query_encloses_the_norm():
    found = exact.merge_and_reduce([[3], [0], [4], [5]], 3).query([2])
    assert found.lower <= 12 <= found.upper < found.lower + mpq(1, 10**15)


@pytest.mark.parametrize("scale", [1, 1e-310, 1e300, 1e150 ** np.arange(-1, 2)], ids=str)
@pytest.mark.parametrize("name", ["moment_sketch", "merge_and_reduce"])
def test_doubles_give_what_their_fractions_give(name, scale):
    doubles, sketch = (
        np.random.default_rng(5).standard_normal((40, 3)) * scale,
        getattr(exact, name),
    )
    assert sketch(doubles, 3) == sketch([list(map(mpq, row)) for row in doubles.tolist()], 3)


@pytest.mark.parametrize("p", [1, 4])
def test_the_exponential_sketch_is_the_coreset_of_all_the_scaled_rows(p):
    doubles = np.random.default_rng(6).standard_normal((1500, 3))
    doubles[:700, 2], doubles[700, 2] = 0, 1e-30
    rows = scaled(Block(doubles), exponential_logs(row_draws(0, 0, 1500), mpq(p)))
    assert exact.exponential_sketch(doubles, p).indices == exact.linf_coreset(rows).indices
