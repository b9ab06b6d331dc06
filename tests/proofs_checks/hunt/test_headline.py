"""The facts of docs/internals/headline.md about Δ* ≤ √(d·ln n)."""

import math
from fractions import Fraction
from itertools import combinations, combinations_with_replacement, product

import pytest

from proofs_checks.claims.own.conjecture import headline
from proofs_checks.hunt import Case, ln, sqrt
from proofs_checks.hunt.headline import ladder


def cross(a, b):
    return a[0] * b[1] - a[1] * b[0]


def highest_distortion_of_four_rows(largest):
    """Over all three kept rows in the plane and one dropped row, by Cramer's rule."""
    entries = range(-largest, largest + 1)
    rows = [row for row in product(entries, repeat=2) if row > (0, 0)]
    highest = 1
    for kept in combinations_with_replacement(rows, 3):
        bases = [(a, b) for a, b in combinations(kept, 2) if cross(a, b)]
        determinant = sum(cross(a, b) ** 2 for a, b in bases)
        for row in rows:
            if sum(cross(a, row) ** 2 for a in kept) < determinant:
                norms = (
                    Fraction(abs(cross(a, row)) + abs(cross(b, row)), abs(cross(a, b)))
                    for a, b in bases
                )
                highest = max(highest, min(norms))
    return highest


def test_the_least_counterexample_with_two_columns():
    case = Case([[1, 0], [1, 0], [0, 3], [1, 2]])
    assert case.distortion == highest_distortion_of_four_rows(3) == Fraction(5, 3)
    assert headline(case).holds is False
    assert highest_distortion_of_four_rows(2) <= sqrt(2 * ln(4))


def test_the_least_counterexample_that_distorts():
    assert headline(Case([[3], [3], [4]])).holds is False
    assert all(Case([[x] for x in row]).distortion == 1 for row in product(range(4), repeat=3))


def test_one_column_fails_up_to_seven_rows():
    verdicts = [headline(Case([[5], [5], [7], *[[0]] * 5][:n])).holds for n in range(1, 9)]
    assert verdicts == [False] * 7 + [True]


@pytest.mark.parametrize(("d", "n"), [(2, 4), (3, 7), (4, 11), (5, 15)])
def test_a_shape_has_a_counterexample_once_n_minus_one_exceeds_d_ln_n(d, n):
    assert n - 1 > d * math.log(n) and n - 2 < d * math.log(n - 1)
    height, rungs = 1000, [0, *(2**k for k in range(n - 2))]
    kept = [[height, t, *[0] * (d - 2)] for t in rungs]
    scale = Fraction(999, 1000) / Fraction(math.sqrt(n - 1))
    last = [scale * sum(column) for column in zip(*kept, strict=True)]
    assert headline(Case([*kept, last])).holds is False


@pytest.mark.parametrize(("d", "n"), [(2, 16), (2, 1000), (3, 100), (8, 1000)])
def test_the_ladder_breaks_it_with_entries_up_to_n(d, n):
    rows = ladder(d, n)
    case = Case(rows + rows[-1:] * (n - len(rows)))
    assert (case.n, case.rank) == (n, d) and case.largest <= n
    assert case.output("coreset").indices == list(range(len(rows) - 1))
    assert case.distortion >= Fraction(rows[-1][0], rows[0][0]) > 1.15 * sqrt(d * ln(n))


@pytest.mark.parametrize("d", [2, 5])
def test_the_ladder_tends_to_its_limit(d):
    rows, limit = ladder(d, 10**60), math.sqrt(2 * (d - 1) / (d * math.log(2)))
    ratio = rows[-1][0] / rows[0][0] / math.sqrt(d * math.log(10**60))
    assert ratio == pytest.approx(limit, rel=0.005)
