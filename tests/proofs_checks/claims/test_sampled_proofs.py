"""No certificate proves a bound that some direction breaks, and each proves what it should."""

import numpy as np
import pytest
from gmpy2 import mpq
from hypothesis import given, settings
from hypothesis import strategies as st

from exact.core.block import Block
from proofs_checks.base.parameters import Parameters
from proofs_checks.claims.common.directions import Norm
from proofs_checks.claims.common.reals import Real
from proofs_checks.claims.common.sampled import cones
from proofs_checks.claims.common.sampled.brackets import bracket
from proofs_checks.claims.common.sampled.constants import Draw, Sampler, judge
from proofs_checks.claims.common.sampled.embedding import Truth
from proofs_checks.claims.common.sampled.squares import is_sum_of_squares
from proofs_checks.claims.common.success_rate import Trial
from proofs_checks.inputs.matrix import Matrix
from proofs_checks.runs.run import Run

ANGLES = np.linspace(0, np.pi, 4001)
CIRCLE = np.array([np.cos(ANGLES), np.sin(ANGLES)])


def norms(rows, p, weights, points=CIRCLE):
    return (np.array(weights, float) @ np.abs(rows @ points) ** float(p)) ** (1 / float(p))


def settled(truth, sketch, low, high):
    return Truth(truth).settled(Trial(0, 1, 1), sketch, mpq(low), mpq(high))


planes = st.integers(0, 10**6).map(lambda seed: np.random.default_rng(seed).integers(1, 10, (9, 3)))
exponents = st.sampled_from([mpq(1, 2), mpq(1), mpq(3, 2), mpq(2), mpq(3), mpq(4), mpq(6)])


@settings(max_examples=20, derandomize=True, deadline=None)
@given(planes, exponents)
def test_a_bracket_holds_on_the_circle_and_is_nearly_lewiss(table, p):
    rows, weights = table[:, :2] * [2, 1] - [9, 0], table[:, 2].tolist()
    found = bracket(Norm(Block(rows), p, weights))
    form = np.array(found.form.fractions(), float)
    ratios = norms(rows, p, weights) ** 2 / np.einsum("ik,ij,jk->k", CIRCLE, form, CIRCLE)
    assert found.low * (1 - 1e-12) <= ratios.min() <= ratios.max() <= found.high * (1 + 1e-12)
    assert found.high / found.low <= 1.15 * 2 ** abs(1 - 2 / p)


@settings(max_examples=12, derandomize=True, deadline=None)
@given(planes, exponents, exponents)
def test_a_plane_is_settled_a_little_to_each_side_of_its_extremes(table, p, q):
    rows, weights = table[:, :2] * [2, 1] - [9, 0], table[:5, 2].tolist()
    # Below 1 a norm has a cusp where a row vanishes, which a grid misses.
    points = np.hstack([CIRCLE, [rows[:, 1], -rows[:, 0]]])
    ratios = norms(rows[:5], q, weights, points) / norms(rows, p, [1] * 9, points)
    truth, sketch = Norm(Block(rows), p), Norm(Block(rows[:5]), q, weights)
    low, high = ratios.min(), ratios.max()
    assert settled(truth, sketch, low * 0.95, high * 1.05).proved
    assert not settled(truth, sketch, low * 1.001, high * 2).proved
    assert not settled(truth, sketch, low / 2, high * 0.999).proved


@pytest.mark.parametrize("p", [mpq(1), mpq(3), mpq(1, 2)])
def test_cones_find_the_closed_form_in_space(p):
    # On three coordinates, ℓp over ℓ2 runs between 1 and 3^(1/p − 1/2).
    two, other = (cones.ConeBounds(Norm(Block.identity(3), x), Block.identity(3)) for x in (2, p))
    low, high = sorted([1, 3 ** float(1 / p - 0.5)])
    assert cones.compare(two, other, mpq(low * 0.97), mpq(high * 1.03)) is True
    assert cones.compare(two, other, mpq(low * 0.97), mpq(high * 0.99)) is not True
    assert cones.compare(two, other, mpq(low * 1.01), mpq(high * 1.03)) is not True


def test_sums_of_squares_find_the_closed_form_in_five_dimensions():
    # Σxᵢ⁴ + (Σxᵢ)⁴ ≤ (1 + 5³)·Σxᵢ⁴, with equality at the vector of ones.
    rows = np.vstack([np.eye(5, dtype=np.int64), np.ones((1, 5), np.int64)])
    truth, sketch = Norm(Block.identity(5), 4), Norm(Block(rows), 4)
    assert settled(truth, sketch, 0.99, 126**0.25 * 1.01).proved
    assert not settled(truth, sketch, 0.99, 126**0.25 * 0.9999).proved


def test_motzkins_polynomial_is_no_sum_of_squares():
    terms = {(0, 0, 0, 0, 1, 1): 1, (0, 0, 1, 1, 1, 1): 1, (0, 0, 1, 1, 2, 2): -3, (2,) * 6: 1}
    assert not is_sum_of_squares({key: mpq(x) for key, x in terms.items()}, 3, 6)


def test_seeds_that_fail_at_every_constant_refute_nothing():
    def draw(_constant, seed, _own):
        return Draw(1, lambda: None, lambda: [Trial(seed, 9, 2, {"direction": [1]})])

    run = Run(Matrix.of([[1]] * 9), Parameters(trials=40))
    assert judge(run, Sampler(draw, Real.of(1)), None, sample="").verdict == "undecided"
