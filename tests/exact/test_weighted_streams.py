"""The spectral and ℓp rules against their definitions, a row at a time in sympy's rationals."""

import math
from fractions import Fraction

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from sympy import QQ
from sympy.polys.matrices import DomainMatrix

import exact


def score(form, row):
    """aᵀ·form⁺·a, or None outside the span."""
    table = [[QQ(x.numerator, x.denominator) for x in line] for line in np.c_[form, row].tolist()]
    reduced, pivots = DomainMatrix(table, (len(row), len(row) + 1), QQ).rref()
    if len(row) in pivots:
        return None
    solved = [Fraction(int(x[-1].numerator), int(x[-1].denominator)) for x in reduced.to_list()]
    return sum(row[column] * solved[k] for k, column in enumerate(pivots))


def fractions(A):
    return np.array([[Fraction(x) for x in row] for row in A], object)


def power_below(x):
    unit = Fraction(2) ** (x.numerator.bit_length() - x.denominator.bit_length())
    return unit if unit <= x else unit / 2


def plain_barriers(A, eps):
    G = H = fractions([[0] * len(A[0])] * len(A[0]))
    for index, a in enumerate(fractions(A)):
        up, down = score((1 + eps) * G - H, a), score(H - (1 - eps) * G, a)
        weight = Fraction(up is None)
        if up and (1 + (1 + eps) * up) * (1 - (1 - eps) * down) < 1:
            unit = power_below(eps * (1 / up + 1 / down + 2 * eps) / 2)
            weight = math.floor((1 + (1 / up - 1 / down) / 2) / unit + Fraction(1, 2)) * unit
        G, H = G + np.outer(a, a), H + weight * np.outer(a, a)
        if weight:
            yield index, weight


def plain_sample(A, eps, seed, constant):
    H = fractions([[0] * len(A[0])] * len(A[0]))
    c = max(constant * Fraction(math.ceil(16 * math.log(max(len(H), 3))), 16) / eps**2, 1)
    draws = np.random.default_rng([seed, 2022]).random(len(A)).tolist()
    for index, a in enumerate(fractions(A)):
        found = score(H, a)
        if found == 0:
            continue
        weight = Fraction(1 if found is None else min(max(1 / (c * (1 + eps) * found), 1), 2**40))
        weight -= weight % (power_below(weight) / 8)
        if Fraction(draws[index]) * weight < 1:
            H = H + weight * np.outer(a, a)
            yield index, weight


def plain_weights(A, p):
    Q, power = fractions([[0] * len(A[0])] * len(A[0])), Fraction(p - 2) / 4
    for index, a in enumerate(fractions(A)):
        found, weight = score(Q, a), Fraction(any(a))
        held = 1 if found is None else min(max(found, Fraction(1, (index + 1) ** 2)), 1)
        while weight and (weight / 2) ** power.denominator >= held**power.numerator:
            weight /= 2
        Q = Q + weight**2 * np.outer(a, a)
        yield weight


def assert_all_rules_match(A, eps, p):
    coreset = exact.spectral_coreset(A, eps)
    assert list(zip(coreset.indices, coreset.weights, strict=True)) == list(plain_barriers(A, eps))
    sample = exact.leverage_sample(A, eps, seed=3, oversampling="1/2")
    expected = list(plain_sample(A, eps, 3, Fraction(1, 2)))
    assert list(zip(sample.indices, sample.weights, strict=True)) == expected
    weights, rows = list(plain_weights(A, p)), fractions(A)
    assert exact.lp_sketch_weights(A, p) == weights
    weighted = rows * np.array(weights)[:, None]
    assert exact.lp_sketch(A, p).matrix == (weighted.T @ weighted).tolist()


RANDOM = np.random.default_rng(0).integers(-9, 10, (150, 3)).tolist()
CASES = {
    "random": RANDOM,
    "ties": [[1, 1]] * 140,
    "next to ties": [[10**15 + i % 3 - 1] for i in range(140)],
    "closer to ties": [[10**30 + i % 3 - 1] for i in range(70)],
    "deficient": [[a, b, a - b] if c % 4 else [0, 0, 0] for a, b, c in RANDOM],
    "late rank": [[a, b * (i > 60), c * (i > 110)] for i, (a, b, c) in enumerate(RANDOM)],
    "ill-conditioned": [[10**20 * a + b, 10**20 * a + c] for a, b, c in RANDOM[:80]],
    "all scales": [
        [x * Fraction(10) ** (400 * (r[2] % 3 - 1)) for x in r[:2]] for r in RANDOM[:30]
    ],
    "growing": [[x * 3**i for x in row] for i, row in enumerate(RANDOM[:40])],
    "floats": np.random.default_rng(1).standard_normal((80, 2)).tolist(),
}


@pytest.mark.parametrize("name", CASES)
@pytest.mark.parametrize(("eps", "p"), [(Fraction(1, 2), 4), (Fraction(1, 3), Fraction(23, 3))])
def test_the_filtered_rules_are_the_plain_ones(name, eps, p):
    assert_all_rules_match(CASES[name], eps, p)


@given(
    st.lists(st.lists(st.integers(-2, 2), min_size=2, max_size=2), min_size=1, max_size=20),
    st.sampled_from([Fraction(1, 10), Fraction(1, 2), Fraction(99, 100)]),
    st.sampled_from([Fraction(201, 100), 3, 6, 40]),
)
def test_the_rules_match_on_small_matrices_full_of_ties(A, eps, p):
    assert_all_rules_match(A, eps, p)
