from functools import cache

import numpy as np
import pytest

from proofs_checks.kernel.floats import Refusal
from proofs_checks.kernel.span import Span
from tests.proofs_checks.kernel import truth
from tests.proofs_checks.kernel.making import exact, integers


@pytest.mark.parametrize("pivots", [[0], [0, 1], [0, 0], [0, 3], [-1, 0], [0, 1, 2], [0.5, 2]])
def test_wrong_pivots_are_refused(pivots):
    with pytest.raises(Refusal):
        Span(exact([[1, 2, 3], [2, 4, 7]]), pivots)


def test_dependent_rows_are_refused():
    with pytest.raises(Refusal, match="not independent"):
        Span(exact([[1, 2], [2, 4]]), [0, 1])


def test_a_fit_gives_the_weights_and_what_they_leave():
    weights, left = Span(exact([[1, 2, 3], [2, 4, 7]]), [2, 0]).fit(exact([[4, 9, 13]]))
    assert (weights.fractions(), left.fractions()) == ([[2, 1]], [[0, 1, 0]])


@cache
def case(seed, rank, width, count):
    """Rows of which about half lie in the span of the basis rows that they are held to."""
    rng = np.random.default_rng(seed)
    while True:
        square = integers(rng, width, width, size=3) * (rng.random((width, width)) < 0.7)
        if len(truth.basis(truth.rationals(square))) == width:
            break
    leading = np.sort(rng.integers(0, rank + 1, count))
    weights = integers(rng, count, width, size=2) * (np.arange(width) < leading[:, None])
    inside = weights @ square
    strangers = np.flatnonzero((rng.random(count) < 0.5) & (leading < width))
    weights[strangers, rng.integers(leading[strangers], width)] = 1
    pivots = truth.basis(truth.rationals(square[:rank]).T) if rank else []
    return square[:rank], pivots[::-1], inside, weights, weights @ square, leading, strangers


@pytest.mark.parametrize("count", [0, 1, 3, 40])
@pytest.mark.parametrize(("rank", "width"), [(0, 1), (0, 3), (1, 1), (2, 3), (3, 3), (4, 7)])
def test_each_row_is_held_to_the_basis_rows_before_it(rank, width, count):
    for seed in range(3):
        basis, pivots, inside, weights, rows, leading, strangers = case(seed, rank, width, count)
        span = Span(exact(basis), pivots)
        # In this order, the directions are first made for the whole span and then extended.
        assert list(span.outside(exact(rows))) == list(np.flatnonzero(weights[:, rank:].any(1)))
        assert list(span.outside(exact(rows), leading)) == list(strangers)
        assert list(span.outside(exact(inside), leading)) == []
        late = list(strangers[strangers >= count // 2] - count // 2)
        assert list(span.outside(exact(rows[count // 2 :]), leading[count // 2 :])) == late


@pytest.mark.parametrize("count", [1, 30])
@pytest.mark.parametrize("size", [1.0, 1e300])
def test_the_least_float_takes_a_row_out_of_the_span(count, size):
    rows = np.array([[size, size, 0]] * count)
    span = Span(exact(rows[:1].copy()), [0])
    rows[-1, 2] = 5e-324
    assert list(span.outside(exact(rows))) == [count - 1]
