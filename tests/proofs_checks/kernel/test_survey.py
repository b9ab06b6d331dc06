import math
from fractions import Fraction
from functools import cache

import numpy as np
import pytest
from flint import fmpz_mat
from gmpy2 import mpq

from proofs_checks.kernel import survey
from proofs_checks.kernel.floats import Refusal
from proofs_checks.kernel.matrices import Exact
from proofs_checks.kernel.survey import Span, Survey, tally, without
from tests import oracles
from tests.proofs_checks.kernel import truth
from tests.proofs_checks.kernel.making import calls, exact, integers, stream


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


CASES = oracles.EDGE_CASES | {
    "mixed denominators": [[Fraction(1, 3), 0], [0.25, 0], [Fraction(-9, 7), 1], [1, 1], [0.1, 0]],
    "int64's least": [[-(2**63), 0], [1, 0], [-(2**63), -(2**63)], [3, 1]],
    "subnormal": np.array([[1, 0], [0, 5e-324], [1, 1e-310]]),
    "small entries": [[Fraction(1, 4), Fraction(1, 2)]] * 3,
}


@cache
def figures(name):
    A = truth.rationals(CASES[name])
    basis, scale = truth.basis(A), math.lcm(*(int(x.denominator) for x in A.flat))
    volume = math.prod(truth.pivots(A[basis] @ A[basis].T))
    pdet = oracles.pdet(np.array(CASES[name], object).tolist())
    return basis, truth.basis(A.T), volume, mpq(pdet) / volume, scale, abs(A).max() * scale


def surveyed(rows, basis, pivots, size=2, cut=3):
    span = Span(exact(rows)[basis], pivots)
    parts = [stream(rows[:cut], size), stream(rows[cut:], size, cut)]
    return Survey(len(rows), span, [tally(part, span, basis) for part in parts])


@pytest.mark.parametrize("name", CASES)
def test_the_figures_are_the_oracles(name):
    basis, pivots, volume, growth, scale, largest = figures(name)
    for size in (1, 9):
        found = surveyed(CASES[name], basis, pivots, size)
        assert (found.rank, found.volume, found.growth) == (len(basis), volume, growth)
        assert (found.scale, found.largest) == (scale, largest)
    low, high = found.growth_enclosure
    assert isinstance(low, mpq) and low <= growth <= high <= low * mpq(1.000001)


ROWS = [[1, 0, 1], [2, 0, 2], [0, 1, 1], [1, 1, 2], [0, 3, 3]]


def test_a_part_starts_from_the_basis_and_the_earlier_parts():
    grams = [gram.fractions() for gram in surveyed(ROWS, [0, 2], [0, 1], cut=2).grams]
    assert grams == [[[1, 0], [0, 1]], [[5, 0], [0, 1]], [[6, 1], [1, 11]]]


@pytest.mark.parametrize(
    ("basis", "pivots", "said"),
    [
        ([], [], "row 0 raises"),
        ([0], [0], "row 2 raises"),
        ([1, 2], [0, 1], "row 0 raises"),
        ([0, 3], [0, 1], "row 2 raises"),
        ([2, 0], [0, 1], "rising"),
        ([0, 1], [0, 1], "independent"),
        ([0, 2, 3], [0, 1, 2], "independent"),
        ([-5, 2], [0, 1], "5 rows"),
    ],
)
@pytest.mark.parametrize("size", [1, 9])
def test_a_wrong_basis_is_refused(basis, pivots, said, size):
    with pytest.raises(Refusal, match=said):
        surveyed(ROWS, basis, pivots, size)


@pytest.mark.parametrize("basis", [[0], [0, 0], [0, 2, 3]])
def test_the_indices_must_be_one_for_each_row_of_the_span(basis):
    with pytest.raises(Refusal, match="rising"):
        tally(stream(ROWS), Span(exact(ROWS)[[0, 2]], [0, 1]), basis)


def test_a_stream_that_loses_a_row_is_refused():
    span = Span(exact(ROWS)[[0, 2]], [0, 1])
    with pytest.raises(Refusal, match="5 rows"):
        Survey(5, span, [tally(stream(ROWS[:4]), span, [0, 2])])


def test_rows_are_left_out_by_their_places():
    left = without(stream([[i] for i in range(12)], 3), [8, 0, 3, 4, 5, 99])
    found = [(places.tolist(), rows.T.fractions()[0]) for places, rows in left]
    assert found == [(each, each) for each in ([1, 2], [6, 7], [9, 10, 11])]


@pytest.mark.parametrize(("rank", "others"), [(16, 1), (32, 2), (130, 0), (130, 3), (130, 9)])
def test_the_determinants_at_a_high_rank_are_flints(rank, others):
    B = np.hstack([integers(0, rank, rank + others), np.zeros((rank, 1), np.int64)])
    B[:, : rank // 2] = B[:, : rank // 2] @ (np.eye(rank // 2, dtype=np.int64) * 6 + 1)
    A = np.vstack([B, integers(1, 5, rank) @ B])
    found = surveyed(A, list(range(rank)), list(range(rank)), 1000)
    square, gram = (fmpz_mat(M.tolist()) for M in (B[:, :rank], A[:, :rank].T @ A[:, :rank]))
    assert found.volume == int(fmpz_mat((B @ B.T).tolist()).det())
    assert found.growth == mpq(int(gram.det()), int(square.det()) ** 2)


@pytest.mark.parametrize("entry", [1, 2, 3, mpq(1, 2), mpq(31, 8), 2**31 - 1, 2**62, 2**62 - 1])
def test_the_bound_on_a_determinant_of_high_order_is_a_bound(monkeypatch, entry):
    monkeypatch.setattr(survey, "_HIGH_RANK", 0.5)
    with calls(Exact, "determinant") as asked:
        found = surveyed([[entry], [entry]], [0], [0])
        assert (found.span.minor, found.growth) == (entry**2, 2)
    assert all(matrix.largest() <= mpq(2) ** bits for matrix, bits in asked)
