"""The filtered path against the plain one, where rounding could tell them apart."""

from fractions import Fraction

import numpy as np
import pytest
from gmpy2 import mpq
from hypothesis import given, settings
from hypothesis import strategies as st

import exact
from exact.core import gram as gram_module
from exact.core.gram import Gram
from exact.core.rows import whole
from exact.core.whitener import Whitener
from tests import oracles

MAGNITUDES = {
    "2^26": (2**26, 1),
    "2^53": (2**53, 1),
    "2^63": (2**63, 1),
    "10^170": (10**170, 1),
    "10^-170": (2**60, Fraction(1, 10**188)),
}
KINDS = ["plain", "ill-conditioned", "rank-deficient"]


def threshold_stream(seed, magnitude, kind):
    """A basis, then rows that score exactly 1 against it, or one unit more or less."""
    size, unit = MAGNITUDES[magnitude]
    generator = np.random.default_rng(seed)

    def draw(bound, *shape):
        return generator.integers(-bound, bound + 1, shape).astype(object)

    basis = draw(2**20, 3, 3) * (size >> 24) + draw(9, 3, 3)
    if kind == "ill-conditioned":
        basis = basis[0] + (basis >> int(generator.integers(4, size.bit_length() - 6)))
    # (1, 2, 2)/3 has length 1, so this combination of the basis ties.
    weights = generator.permutation([1, 2, 2]) * generator.choice([-1, 1], 3)
    rows = np.vstack([3 * basis, weights.astype(object) @ basis + draw(1, 3, 3) * draw(1, 3, 1)])
    if kind == "rank-deficient":
        rows = np.hstack([rows[:, :1] - rows[:, 1:2], rows])
        rows = np.vstack([rows, rows[:1] + np.array([1, 0, 0, 0], object)])
    return (rows * unit).tolist()


def mismatches(seeds, magnitude, kind):
    streams = (threshold_stream(seed, magnitude, kind) for seed in seeds)
    return sum(exact.linf_coreset(rows).indices != oracles.coreset(rows) for rows in streams)


@pytest.fixture
def always_filter(monkeypatch):
    """Small inputs would otherwise skip the preconditioned filter as not worth making."""
    monkeypatch.setattr(gram_module, "_FEW", 0)


@pytest.mark.usefixtures("always_filter")
@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("magnitude", MAGNITUDES)
@settings(max_examples=15)
@given(seed=st.integers(0, 2**32))
def test_the_filter_changes_no_decision(seed, magnitude, kind):
    assert mismatches([seed], magnitude, kind) == 0


@pytest.mark.usefixtures("always_filter")
@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("magnitude", MAGNITUDES)
def test_that_fails_once_the_error_bound_is_zero(monkeypatch, magnitude, kind):
    monkeypatch.setattr(Whitener, "score_error", lambda *_: 0.0)
    assert any(mismatches([seed], magnitude, kind) for seed in range(40))


@pytest.mark.usefixtures("always_filter")
@given(
    seed=st.integers(0, 2**32),
    tilt=st.sampled_from([0, 10, 20, 24, 28, 60]),
    exponent=st.sampled_from([0, -25, 25, -140, 140, -190, 500, -1040, 900]),
    spread=st.sampled_from([0, 20, 60]),
)
def test_enclosures_hold_the_scores_of_floats_at_any_scale(seed, tilt, exponent, spread):
    generator = np.random.default_rng(seed)
    rows = generator.standard_normal(4) + np.ldexp(generator.standard_normal((12, 4)), -tilt)
    rows = np.ldexp(rows, exponent + generator.integers(-spread, spread + 1, (1, 4)))
    rows[6:] = np.ldexp(rows[6:], generator.integers(-spread, spread + 1, (6, 1)))
    block = whole(rows)
    gram = Gram.of([block[:6]], 4)
    inside = np.flatnonzero(~gram.span.outside(block))
    lower, upper = gram.enclose(block[inside])
    suspects = gram.suspects(block[inside])
    for place, index in enumerate(inside):
        score = oracles.score(rows[:6].tolist(), rows[index].tolist())
        assert mpq(lower[place]) <= score
        assert upper[place] == np.inf or score <= mpq(upper[place])
        assert score < 1 or place in suspects


def test_ordinary_rows_need_no_exact_arithmetic_and_ties_do():
    rows = np.random.default_rng(0).integers(-100, 101, (5000, 8))
    assert exact.linf_coreset(rows).exact_rows == 0
    assert exact.linf_coreset([[3, 4], [3, 4]]).exact_rows == 1


def test_a_row_one_unit_outside_a_long_null_space_is_found():
    generator = np.random.default_rng(0)
    rows = generator.integers(-50, 51, (20_000, 9)) @ generator.integers(-999, 1000, (9, 12))
    rows[19_000, 11] += 1
    assert exact.rank(rows[:19_000]) == 9
    assert 19_000 in exact.linf_coreset(rows).indices
    assert exact.rank(rows) == 10
