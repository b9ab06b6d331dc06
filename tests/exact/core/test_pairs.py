"""The bounds on products of pairs of floats, against fractions."""

from fractions import Fraction

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from exact.core import block as block_module
from exact.core import pairs
from exact.core.block import Block
from exact.core.gram import Gram
from exact.core.products import gram_of, rows_not_killed, squared_length_digits
from exact.core.rows import whole

SEEDS = st.integers(0, 2**32)
EXPONENTS = st.sampled_from([0, 0, 0, -190, 190, -390, 395, 400, -520, 520, -1060, 960])
SPREADS = st.sampled_from([0, 10, 60])
exactly = np.vectorize(Fraction, otypes=[object])


def floats(chance, shape, exponent, spread):
    powers = exponent + chance.integers(-spread, spread + 1, shape)
    return np.ldexp(chance.standard_normal(shape), powers)


def within(values, errors, truth):
    """Each value is within its column's error, and its own last rounding, unless that is void."""
    return all(
        abs(Fraction(value) - true) <= Fraction(error) + abs(Fraction(value)) / 2**53
        for row, trues in zip(values, truth, strict=True)
        for value, error, true in zip(row, errors, trues, strict=True)
        if np.isfinite(error)
    )


@settings(max_examples=40)
@given(SEEDS, EXPONENTS, EXPONENTS, SPREADS, st.sampled_from([1, Fraction(1, 3), 10**400]))
def test_lifted_offsets_times_a_matrix(seed, exponent, other, spread, factor):
    chance = np.random.default_rng(seed)
    A = floats(chance, (5, 3), exponent, spread)
    origin, right = exactly(A[:1]) * factor, exactly(floats(chance, (4, 2), other, spread)) / 7
    offsets = exactly(A) - origin
    lifted = np.column_stack([offsets, (offsets**2).sum(axis=1)])
    # The first column cancels on the last row, so that its own rounding hides nothing.
    right[-1, 0] = -(lifted[-1, :-1] @ right[:-1, 0]) / lifted[-1, -1]
    [y] = pairs.offsets_of(Block(A), whole(origin))
    [found] = pairs.products(
        [pairs.beside(y, pairs.squared_lengths(y))], pairs.in_two(whole(right))
    )
    assert within(*found, lifted @ right)


def test_later_rows_may_outgrow_the_grid_and_the_bound_is_sharp():
    chance = np.random.default_rng(0)
    parts = [floats(chance, (4, 2), exponent, 0) for exponent in (0, 40, 3, 41)]
    parts = [np.column_stack([part, part.sum(axis=1) / 3]) for part in parts]
    right = np.array([[Fraction(1, 3)], [Fraction(1, 3)], [-1]])
    made = (pair for part in parts for pair in pairs.pairs_of(Block(part)))
    for part, found in zip(parts, pairs.products(made, pairs.in_two(whole(right))), strict=True):
        assert within(*found, exactly(part) @ right)
        assert found[1] < 2.0 ** (44 - 68)


@settings(max_examples=40)
@given(SEEDS, EXPONENTS, SPREADS, st.booleans())
def test_the_digits_of_squared_lengths(seed, exponent, spread, integers):
    chance = np.random.default_rng(seed)
    A = floats(chance, (4, 3), exponent, spread)
    A = chance.integers(-(2**63), 2**63, (4, 3)) if integers else A
    found = squared_length_digits(Block(A))
    total = sum(digit.astype(object) << found.width * k for k, digit in enumerate(found.parts))
    expected = (exactly(A.astype(object)) ** 2).sum(axis=1)
    assert (total * Fraction(2) ** found.exponent == expected).all()
    assert all(0 <= digit.min() <= digit.max() < 2**found.width for digit in found.parts)


@pytest.mark.parametrize("factor", [1, 3**100], ids=["short", "long"])
def test_each_slice_of_a_span_test_has_its_own_scale(monkeypatch, factor):
    monkeypatch.setattr(block_module, "_SLICE_ENTRIES", 0)
    A = floats(np.random.default_rng(0), (800, 4), 0, 5)
    A[256:512] *= 2.0**-700
    A[600] *= 2.0**900
    A[:, 2] = -2 * A[:, 0]
    moved = [3, 300, 601, 799]
    A[moved, 2] = np.nextafter(A[moved, 2], 0)
    found = rows_not_killed(Block(A), whole([[2 * factor], [0], [factor], [0]]))
    assert np.flatnonzero(found).tolist() == moved


@pytest.mark.parametrize("denominator", [None, 10**6], ids=["floats", "decimals"])
def test_scores_are_enclosed_while_a_nearly_singular_matrix_grows(denominator):
    A = np.random.default_rng(0).standard_normal((80, 2)) @ [[1, 0.3, 0, 0.7], [0.1, 1, 0, 0.43]]
    rows = Block(np.rint(A * 2**48).astype(np.int64), denominator) if denominator else Block(A)
    gram = Gram.of([rows[:8]], 4)
    for size in range(8, 13):
        whitener, scores = gram.whitener(), Gram.of_matrix(gram_of(rows[:size])).exact_scores(rows)
        assert whitener.preconditioner is not None
        for low, high, score in zip(*whitener.enclose_near(rows, 1), scores, strict=True):
            assert low <= score <= high <= 1.2 * low + 1e-3
        gram.add(rows[size : size + 1])
