import math
from fractions import Fraction
from functools import cache

import numpy as np
import pytest
from gmpy2 import mpq, next_prime
from hypothesis import given, settings

from proofs_checks.kernel.floats import Refusal
from proofs_checks.kernel.matrices import Exact, binary_exponent
from tests import oracles
from tests.proofs_checks.kernel import truth
from tests.proofs_checks.kernel.making import exact, integers

NORMAL = np.random.default_rng(0).normal(size=(2, 2))


def long(rows):
    return np.array(rows, object)


# Each is a 2 × 2 array and a denominator.
KINDS = {
    "small": (np.array([[3, -1], [0, 7]]), 1),
    "zero": (np.zeros((2, 2), np.int64), 6),
    "zero floats": (np.array([[0.0, -0.0], [0, 0]]), 1),
    "decimals": (np.array([[30, -15], [45, 75]]), 100),
    "one digit": (np.array([[2**19 - 1, -(2**19)], [2**19, 2**20 - 1]]), 2**20),
    "two digits": (np.array([[2**39, -(2**39) - 1], [2**20, -1]]), 2**21),
    "int64's ends": (np.array([[-(2**63), 2**63 - 1], [1, -(2**63)]]), 1),
    "int64's least": (np.array([[-(2**63), 0], [6, -(2**63)]]), 12),
    "past int64": (long([[2**63, 1], [-5, 0]]), 3),
    "short objects": (long([[1, 2], [-3, 4]]), 7),
    "ten digits": (long([[2**198 - 1, -(3**124)], [1, 5**80]]), 1),
    "eleven digits": (long([[2**200 - 1, 2**199], [-2, 4]]), 4),
    "huge": (long([[10**400, -(7**300)], [3**50, 0]]), 10**390),
    "doubles": (NORMAL, 1),
    "whole doubles": (np.array([[2.0**40, 3 * 2.0**60], [-(2.0**41), 0]]), 1),
    "halves": (np.array([[0.5, 1.5], [2.0**20 - 0.5, -4]]), 1),
    "large doubles": (NORMAL * 1e305, 1),
    "small doubles": (NORMAL * 2.0**-975, 1),
    "far doubles": (np.array([[1e308, 5e-324], [-1e-310, 0]]), 1),
    "subnormal": (np.array([[5e-324, 1e-310], [0, -1e-320]]), 1),
    "spread doubles": (NORMAL * [1, 2.0**-140], 1),
}


@cache
def true(kind):
    return truth.rationals(KINDS[kind][0]) / KINDS[kind][1]


def made(kind):
    return Exact.of(*KINDS[kind])


def same(found, expected):
    return (
        (len(found), found.width) == expected.shape
        and found.fractions() == expected.tolist()
        and (found.nonzero() == (expected != 0)).all()
        and found.largest() == abs(expected).max(initial=0)
    )


@pytest.mark.parametrize("kind", KINDS)
def test_one_matrix(kind):
    M, A = made(kind), true(kind)
    assert same(M, A) and same(-M, -A) and same(M.T, A.T) and same((-M).T[1:], -A.T[1:])
    assert same(M.columns([1, 0]), A[:, ::-1]) and same(M.columns([0, 1]), A)
    assert same(M.columns([]), A[:, :0]) and same(M[:0].gram(), 0 * A) and same(M + -M, 0 * A)
    assert same(M.gram(), G := A.T @ A) and same(M.gram() @ M.gram() + M, G @ G + A)
    assert M.diagonal() == list(A.diagonal()) and M.gram().diagonal() == list(G.diagonal())
    assert M.determinant() == (determinant := A[0, 0] * A[1, 1] - A[0, 1] * A[1, 0])
    assert M.gram().determinant() == determinant**2
    assert M.least_denominator() == np.lcm.reduce(long([int(x.denominator) for x in A.flat]))


def test_short_entries_stay_in_digits():
    doubles, small = made("doubles"), made("small")
    for M in (doubles.gram() + small, Exact.stack([doubles, small]), -made("ten digits")):
        assert M.in_digits and not M.is_long


def test_a_stack_of_one_and_a_flint_matrix():
    assert Exact.stack([made("small")]).flint().tolist() == [[3, -1], [0, 7]]


@pytest.mark.parametrize("kind", KINDS)
def test_floats_are_near_the_scaled_entries(kind):
    for M, A in ((made(kind), true(kind)), (made(kind).gram(), true(kind).T @ true(kind))):
        for shifts in ([0, 3], [-binary_exponent(x) for x in abs(A).max(axis=0)]):
            scaled = A * [mpq(2) ** shift for shift in shifts]
            for found, x in zip(M.floats(np.array(shifts)).flat, scaled.flat, strict=True):
                if abs(x) < 2**1022 or np.isfinite(found):
                    assert abs(mpq(found) - x) <= abs(x) / 2**47 + mpq(1, 2**1070)


@pytest.mark.parametrize("kind", KINDS)
def test_two_matrices(kind):
    M, A = made(kind), true(kind)
    for other in KINDS:
        N, B = made(other), true(other)
        assert same(M + N, A + B) and same(M @ N, A @ B)
        assert same(Exact.stack([M, N[:1]]), np.vstack([A, B[:1]]))
        assert same(Exact.stack([-M, N]), np.vstack([-A, B]))
        if M.determinant():
            assert (A @ long(M.solve(N).fractions()) == B).all()


@pytest.mark.parametrize(
    ("values", "denominator"),
    [
        (np.array([[np.inf]]), 1),
        (np.array([[1, np.nan]]), 1),
        (np.array([[1.0]]), 2),
        (np.array([[1]]), 0),
        (np.array([[1]], np.float32), 1),
        (np.array([[1]], np.uint64), 1),
        (long([[1, 0.5]]), 1),
        (long([[Fraction(1, 2)]]), 1),
        (long([[np.int64(1)]]), 1),
    ],
)
def test_what_is_no_exact_matrix_is_refused(values, denominator):
    with pytest.raises(Refusal):
        Exact.of(values, denominator)


@pytest.mark.parametrize("count", [2**13 - 1, 2**13 + 1, 2**14 + 3])
@pytest.mark.parametrize("entry", [2**19 - 1, 2**20 - 1, 2.0**20 - 1, 2.0**21 - 1, 2**31 - 1])
def test_a_long_sum_of_the_largest_digits_is_not_rounded(count, entry):
    rows = Exact.of(np.full((count, 1), entry))
    assert rows.gram().fractions() == [[count * int(entry) ** 2]]


def test_a_long_product_pairs_the_right_entries():
    left, right = integers(0, 2, 9000), integers(1, 9000, 3)
    assert (exact(left) @ exact(right)).fractions() == (left @ right).tolist()


@pytest.mark.parametrize("dtype", [np.int64, object, np.float64])
def test_the_last_entry_counts_for_the_least_denominator(dtype):
    values = np.array([[8]] * 40 + [[2]]).astype(dtype)
    M = Exact.of(values / 8) if dtype == np.float64 else Exact.of(values, 8)
    assert (M.least_denominator(), M[:40].least_denominator()) == (4, 1)


@pytest.mark.parametrize("size", [1, 10**30])
def test_only_equal_rows_are_passed_over(size):
    M, seen = exact([[size, 2], [size, 3], [size, 2], [2, size]]), set()
    assert M.unseen(np.arange(3), seen).tolist() == [0, 1]
    assert M.unseen(np.array([1, 3]), seen).tolist() == [3]
    assert Exact(M.planes, M.scale / 2).unseen(np.array([1]), seen).tolist() == [1]


def test_the_bits_of_a_float_are_not_taken_for_an_integer():
    seen, values = set(), np.ones((1, 1))
    for each in (values, values.view(np.int64)):
        assert len(Exact.of(each).unseen(np.array([0]), seen)) == 1


@pytest.mark.parametrize("number", ["1", "7/4", "4/7", "1/1024", "1023"])
def test_the_binary_exponent(number):
    assert 1 / 2 < mpq(number) / mpq(2) ** binary_exponent(mpq(number)) < 2


@settings(max_examples=25)
@given(oracles.small_matrices())
def test_gram_matrices_are_sympys(rows):
    expected = (oracles.matrix(rows).T * oracles.matrix(rows)).tolist()
    assert exact(rows).gram().fractions() == [list(map(oracles.fraction, x)) for x in expected]


@pytest.mark.parametrize("sign", [1, -1])
@pytest.mark.parametrize("spare", [0, 1, 61, 200])
@pytest.mark.parametrize(
    "diagonal",
    [[1, 1, 1], [3, 5, 7], [2**40] * 4, [next_prime(2**62)] * 3, [1, *[2**31 - 1] * 3]],
    ids=["unimodular", "coprime", "a long quotient", "the first prime", "just under a prime"],
)
def test_a_determinant_under_a_known_bound(diagonal, spare, sign):
    """Triangles with ones on their diagonals hide the factors, and change no determinant."""
    size, entries = len(diagonal), [sign * diagonal[0], *diagonal[1:]]
    lower = (np.tril(integers(0, size, size), -1) + np.eye(size, dtype=int)).astype(object)
    matrix = lower.T @ np.diag(np.array(list(map(int, entries)), object)) @ lower * mpq(2, 3)
    expected = math.prod(entries) * mpq(2, 3) ** size
    bits = next(k for k in range(-9, 999) if mpq(2) ** k >= abs(expected)) + spare
    assert exact(matrix).determinant(bits) == expected


@pytest.mark.parametrize("order", [[0, 1, 2], [1, 0, 2]])
def test_a_quotient_of_nearly_half_the_modulus_keeps_its_sign(order):
    p = 2**61 - 1
    matrix = (1 + np.diag([0, p, p]))[order]
    assert exact(matrix).determinant(122) == (-1) ** order[0] * p * p
