"""The tensor coreset, the multi-pass sketches and the finer moment sketch, against plain numpy."""

import numpy as np
import pytest

import exact
import numeric

A = np.random.default_rng(3).integers(-20, 21, (1200, 2))
A[::9] = 0
DIRECTIONS = np.random.default_rng(4).integers(1, 10, (8, 2)) - [5, 0]
twins = pytest.mark.parametrize("twin", [exact, numeric])


def test_the_tensor_coreset_keeps_the_form_of_the_kronecker_squares():
    from scipy.linalg import eigh

    found, floats = (twin.tensor_coreset(A, 2, oversampling="1/1024") for twin in (exact, numeric))
    kept = np.array(found.rows, float) * np.array(found.scales, float)[:, None]
    squares = [np.array([np.kron(a, a) for a in rows])[:, [0, 1, 3]] for rows in (kept, A * 1.0)]
    values = eigh(*(each.T @ each for each in squares), eigvals_only=True)
    assert 1 <= values[0] <= values[-1] <= 1.5
    assert found.indices == floats.indices
    assert len(kept) < len(A) / 2


@pytest.mark.parametrize(
    ("method", "p", "q"), [("quadratic", 3, 2), ("tensor", 6, 4), ("averaged", 6, 3)]
)
def test_a_stream_sketch_answers_within_its_distortion(method, p, q):
    settings = {"method": method, "oversampling": "1/256"}
    found = exact.lewis_stream_sketch(A, p, q, **settings)
    for x in DIRECTIONS:
        assert 1 <= found.query(x).lower / np.linalg.norm(A @ x, p) <= found.distortion < 4
    assert len(found.rows) < len(A) / 2
    assert found == exact.lewis_stream_sketch(np.array_split(A, 3), p, q, **settings)
    floats = numeric.lewis_stream_sketch(A, p, q, **settings)
    assert (found.indices, found.passes) == (floats.indices, floats.passes)


@twins
@pytest.mark.parametrize("method", ["tensor", "averaged"])
def test_a_zero_stream_has_an_empty_sketch(twin, method):
    assert twin.lewis_stream_sketch([[0, 0]] * 3, 4, method=method).indices == []


@twins
def test_arguments_out_of_range_are_named(twin):
    with pytest.raises(ValueError, match="averaged or tensor"):
        twin.lewis_stream_sketch(A, 5, method="quadratic")
    with pytest.raises(ValueError, match="k must be a whole number"):
        twin.tensor_coreset(A, 1.5)
    with pytest.raises(ValueError, match="needs rounds"):
        twin.lewis_weights(A, 3, floor="1/2")
    with pytest.raises(ValueError, match="a weight must be"):
        twin.change_of_density([1, -1], 3, 2)


def test_the_moment_sketch_reaches_a_tenth():
    x, truth = [1, 2], np.linalg.norm(A[:100] @ [1, 2], 6)
    answers = [numeric.moment_sketch(A[:100], 6, 0.1, seed=seed).query(x) for seed in range(12)]
    assert sum(1 <= answer / truth <= 1.1 for answer in answers) >= 8
    ours, theirs = (twin.moment_sketch(A[:30], 4, 0.5).query(x) for twin in (exact, numeric))
    assert float(ours) == pytest.approx(theirs, rel=1e-5)
