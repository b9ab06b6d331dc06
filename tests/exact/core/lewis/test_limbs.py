"""Limb arithmetic and what rests on it, against Python's own fractions."""

from fractions import Fraction
from itertools import combinations_with_replacement
from math import prod

import numpy as np
import pytest
from gmpy2 import mpq

from exact.core import rounding
from exact.core.block import Block
from exact.core.gram import Gram
from exact.core.lewis.at_two import many_scores
from exact.core.lewis.limbs import WIDTH, Limbs, integers
from exact.core.lewis.monomials import enclosed_scores, monomial_gram, monomials
from exact.core.rows import whole

NORMAL = np.random.default_rng(0).standard_normal((12, 3))
ORDERS = np.random.default_rng(1).integers(-1, 2, (12, 3))
ROWS = {
    "doubles": NORMAL,
    "quarters": np.rint(NORMAL * 8) / 4,
    "tiny": NORMAL * 1e-200,
    "subnormal": NORMAL * 1e-315,
    "huge": NORMAL * 1e300,
    "uneven": NORMAL * 1e12**ORDERS,
    "too uneven for limbs": NORMAL * 1e150**ORDERS,
    "nearly parallel": 1 + NORMAL * 1e-9,
    "deficient": NORMAL[:, [0, 0, 1]] * (ORDERS[:, :1] != 0),
    "words": np.where(ORDERS < 0, -(2**63), 2**63 - 1) >> np.arange(12)[:, None],
    "sevenths": [[Fraction(int(x * 1e15) ** 3, 7) for x in row] for row in NORMAL],
}
each_kind = pytest.mark.parametrize("kind", ROWS)


def lifted(rows, degree):
    return [list(map(prod, combinations_with_replacement(a, degree))) for a in rows.fractions()]


@pytest.mark.parametrize("count", [1, 2, 29, 30, 61])
def test_places_of_either_sign_become_their_integer(count):
    places = np.random.default_rng(count).integers(-(2**62), 2**62, (count, 8))
    places[:, :4] = [2**62, -(2**62), 0, -1]
    truth = [sum(x << WIDTH * k for k, x in enumerate(column)) for column in places.T.tolist()]
    assert integers(places).tolist() == truth


@pytest.mark.parametrize("kind", [kind for kind in ROWS if kind != "too uneven for limbs"])
def test_a_product_is_exact_and_its_limbs_are_short(kind):
    rows = whole(ROWS[kind])
    cube = Limbs.of(rows) * Limbs.of(rows) * Limbs.of(rows[:, :1])
    found = integers(cube.parts.astype(np.int64)).T * cube.unit
    assert found.tolist() == [[x * x * row[0] for x in row] for row in rows.fractions()]
    assert np.abs(cube.parts).max() <= 2**21


@each_kind
@pytest.mark.parametrize(("degree", "spread"), [(1, 70), (2, 0), (2, 600), (3, 5)])
def test_the_weighted_gram_of_the_monomials(kind, degree, spread):
    rows, generator = whole(ROWS[kind]), np.random.default_rng(2)
    weights = generator.integers(64, 128, 12), generator.integers(-spread, spread + 1, 12)
    factors = [m * mpq(2) ** e for m, e in zip(*(part.tolist() for part in weights), strict=True)]
    b = np.array(lifted(rows, degree), object)
    assert monomial_gram(rows, degree, weights).fractions() == (b.T * factors @ b).tolist()


def test_the_largest_limbs_do_not_round_or_wrap_over_many_rows():
    entry, count = sum((2**21 - 1) << WIDTH * k for k in range(4)), 2**15 + 1
    rows, ones = Block(np.full((count, 1), entry, object)), np.ones(count, np.int64)
    assert monomial_gram(rows, 1, (ones, 0 * ones)).entry(0, 0) == count * entry**2
    assert monomial_gram(rows, 2).entry(0, 0) == count * entry**4


@each_kind
def test_many_scores_are_the_plain_paths(kind):
    rows = whole(ROWS[kind])
    gram = Gram.of([rows], 3)
    assert many_scores(gram, rows) == gram.exact_scores(rows)


def test_scores_of_more_products_than_one_sum_holds():
    rows = whole(np.random.default_rng(3).integers(-1, 2, (70, 65)))
    gram = Gram.of([rows], 65)
    assert many_scores(gram, rows) == gram.exact_scores(rows)


@each_kind
@pytest.mark.parametrize("degree", [2, 3])
def test_scores_of_rounded_monomials_are_enclosed(kind, degree):
    rows = whole(ROWS[kind])[:, 1:]
    gram = Gram.of([exact := monomials(rows, degree)], degree + 1)
    lower, upper = enclosed_scores(gram.whitener(2.0**-36), rows, degree)
    for low, score, high in zip(lower, gram.exact_scores(exact), upper, strict=True):
        assert mpq(low) <= score <= mpq(high) < score * mpq(1.001) + mpq(1e-150)


def test_that_enclosure_allows_for_all_the_roundings_of_a_high_degree(monkeypatch):
    # Six roundings an entry are allowed, and the 400th power multiplies them.
    rows, convert = whole([[1.5], [1.499]]), rounding.scaled_floats
    gram = Gram.of([exact := monomials(rows, 400)], 1)
    whitener = gram.whitener()
    monkeypatch.setattr(rounding, "scaled_floats", lambda *given: convert(*given) * (1 + 2.0**-51))
    lower, upper = enclosed_scores(whitener, rows, 400)
    assert mpq(lower[0]) <= gram.exact_scores(exact)[0] <= mpq(upper[0])
