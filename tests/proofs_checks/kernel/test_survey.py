import math
from fractions import Fraction
from functools import cache

import numpy as np
import pytest
from gmpy2 import mpq

from proofs_checks.kernel.floats import Refusal
from proofs_checks.kernel.span import Span
from proofs_checks.kernel.survey import Survey, tally, without
from tests import oracles
from tests.proofs_checks.kernel import truth
from tests.proofs_checks.kernel.making import exact, stream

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
