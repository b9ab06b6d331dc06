import numpy as np
import pytest

import exact
import numeric

both = pytest.mark.parametrize("twin", [exact, numeric])
# One row alone reaches the last column, and a few more are long.
A = np.random.default_rng(0).integers(-9, 10, (3000, 3))
A[:5] *= 40
A[:, 2] = 0
A[1234, 2] = 1
DIRECTIONS = np.hstack([np.eye(3), np.random.default_rng(1).standard_normal((3, 200))])


def ratios(found, p, q):
    terms = np.array(found.weights, float)[:, None] * np.abs(A[found.indices] @ DIRECTIONS) ** q
    return terms.sum(axis=0) ** (1 / q) / (np.abs(A @ DIRECTIONS) ** p).sum(axis=0) ** (1 / p)


@pytest.mark.parametrize("p", [0.5, 1, 2, 3, 5])
def test_a_sample_drops_most_rows_and_keeps_the_norms(p):
    found, twin = exact.lewis_sample(A, p, seed=3), numeric.lewis_sample(A, p, seed=3)
    assert found.indices == twin.indices
    assert np.array(found.weights, float) == pytest.approx(twin.weights, rel=1e-5)
    assert len(found.indices) < 300
    assert 1234 in found.indices
    assert np.abs(ratios(found, p, p) - 1).max() < 0.5


@both
def test_the_estimate_is_unbiased(twin):
    samples = [twin.lewis_sample([[1]] * 100, 1, oversampling=3, seed=s) for s in range(60)]
    # Each row has probability 3·log₂4/(1/2)²/100, so the mean's standard deviation is 2.3.
    assert float(samples[0].weights[0]) == pytest.approx(100 / 24, rel=1e-5)
    assert np.mean([float(sum(s.weights)) for s in samples]) == pytest.approx(100, abs=7)
    assert len({tuple(s.indices) for s in samples}) == 60


@both
@pytest.mark.parametrize(("p", "q"), [(2, 2), (4, 2), (6, 3), (3, 3)])
def test_an_embedding_errs_upwards_within_its_distortion(twin, p, q):
    found = twin.lewis_embedding(A, p, q, seed=1)
    assert len(found.indices) < 300
    assert float(found.distortion) == pytest.approx(3 * 3 ** ((1 - q / p) / 2))
    assert 1 <= ratios(found, p, q).min() <= ratios(found, p, q).max() <= found.distortion


@both
def test_zero_rows_are_never_kept(twin):
    assert twin.lewis_sample([[0, 0], [1, 1], [0, 0]], 3).indices == [1]
    assert twin.lewis_sample([[0, 0]], 1).indices == twin.lewis_embedding([[0]], 3).indices == []


@both
def test_bad_arguments_give_the_range(twin):
    with pytest.raises(ValueError, match="from 2 to p = 3"):
        twin.lewis_embedding(A, 3, 4)
    with pytest.raises(ValueError, match=r"in \(0, 1\)"):
        twin.lewis_sample(A, 3, 1)
    with pytest.raises(ValueError, match="seed"):
        twin.lewis_sample(A, 3, seed=-1)
