import math
import re
from decimal import Context, Decimal
from fractions import Fraction
from itertools import combinations

import numpy as np
import pytest
import sympy
from hypothesis import given
from hypothesis import strategies as st

from exact import regression as exact
from exact.regression import _guesses, _l1_descent
from exact.regression._problem import Problem
from numeric import regression as numeric

TWINS = pytest.mark.parametrize("twin", [exact, numeric], ids=["exact", "float"])
NIST = {"Norris": 12, "Pontius": 11, "Longley": 10, "Wampler1": 8, "Wampler5": 5, "Filip": 6}


@st.composite
def problems(draw):
    """Tiny entries, so that ties, zero rows and deficient rank are common."""
    width = draw(st.integers(2, 4))
    row = st.lists(st.integers(-2, 2), min_size=width, max_size=width)
    rows = draw(st.lists(row, min_size=1, max_size=7))
    return [row[:-1] for row in rows], [row[-1] for row in rows]


def fraction(x):
    return Fraction(int(x.numerator), int(x.denominator))


def misses(A, b, x):
    x = list(map(fraction, x))
    return [
        y - sum(a * v for a, v in zip(row, x, strict=True)) for row, y in zip(A, b, strict=True)
    ]


def assert_optimal(A, b, fit, norm, dual_norm):
    """Weak duality, in Python's own fractions."""
    y = list(map(fraction, fit.dual))
    assert norm(map(abs, misses(A, b, fit.x))) == fraction(fit.residual)
    assert dual_norm(map(abs, y)) <= 1
    pulled = [sum(a * v for a, v in zip(c, y, strict=True)) for c in [*zip(*A, strict=True), b]]
    assert pulled == [0] * len(A[0]) + [fraction(fit.residual)]


@pytest.mark.parametrize("name", NIST)
def test_nist_certified_coefficients(name, data):
    text = (data / "nist" / f"{name}.dat").read_text()
    certified = [Decimal(value) for value in re.findall(r"^\s+B\d+\s+(\S+)", text, re.MULTILINE)]
    A, b = (
        [line.split(",") for line in (data / f"nist/{name.lower()}-{part}.csv").read_text().split()]
        for part in ("design", "response")
    )
    x = exact.least_squares(A, b).x
    assert [Context(15).divide(int(v.numerator), int(v.denominator)) for v in x] == certified
    floats = numeric.least_squares(A, b).x
    assert floats == pytest.approx(np.array(certified, float), rel=10.0 ** -NIST[name], abs=0)


@given(problems())
def test_least_squares_is_the_pseudoinverse(problem):
    A, b = problem
    expected = sympy.Matrix(A).pinv() * sympy.Matrix(b)
    fit = exact.least_squares(A, b)
    assert list(map(fraction, fit.x)) == list(expected)
    assert fraction(fit.residual_squared) == sum(r * r for r in misses(A, b, fit.x))
    assert numeric.least_squares(A, b).x == pytest.approx([float(v) for v in expected], abs=1e-12)


@given(problems())
def test_minimax_and_l1_fits_carry_their_proofs(problem):
    for name, norms in {"minimax_fit": (max, sum), "l1_fit": (sum, max)}.items():
        fit = getattr(exact, name)(*problem)
        assert_optimal(*problem, fit, *norms)
        assert getattr(numeric, name)(*problem).residual == pytest.approx(float(fit.residual))


@pytest.mark.parametrize("seed", range(12))
def test_the_exact_simplex_recovers_from_useless_guesses(seed, monkeypatch):
    rng = np.random.default_rng(seed)
    rows = rng.integers(-1 - seed % 3, 2 + seed % 3, (40, 5)).tolist()
    A, b = [row[:-1] for row in rows], [row[-1] for row in rows]
    monkeypatch.setattr(_guesses, "l1_rows", lambda _: (np.arange(40), rng.choice([-1, 1], 40)))
    monkeypatch.setattr(
        _guesses, "minimax_rows", lambda _, basis: (np.array(basis), np.ones(len(basis), int))
    )
    assert_optimal(A, b, exact.l1_fit(A, b), sum, max)
    assert_optimal(A, b, exact.minimax_fit(A, b), max, sum)


def test_an_l1_fit_that_is_exact_but_for_rounding_and_outliers_takes_few_exact_steps(monkeypatch):
    rng, entering, steps = np.random.default_rng(0), _l1_descent._entering, []
    A, truth = rng.standard_normal((400, 6)), rng.standard_normal(6)
    b = A @ truth + 10 * (np.arange(400) % 10 == 0)
    monkeypatch.setattr(_l1_descent, "_entering", lambda *a: steps.append(1) or entering(*a))
    fit = exact.l1_fit(A, b)
    assert np.array(fit.x, float) == pytest.approx(truth, abs=1e-13)
    assert_optimal([[*map(Fraction, row)] for row in A], [*map(Fraction, b)], fit, sum, max)
    assert len(steps) <= 3


def test_the_guess_is_a_best_vertex_where_many_are_best():
    """Each row joins two nodes of a graph. From a basis that is not tight, the simplex crawls."""
    rng = np.random.default_rng(0)
    rows = np.array([rng.permutation(30) < 2 for _ in range(80)], int)
    problem = Problem(rows[:, :-1], rows[:, -1])
    order, signs = _guesses.minimax_rows(problem.whitened(), problem.basis)
    kept, rank = problem.rows.values, problem.gram.rank
    vertex = np.linalg.solve(kept[order[:rank]], signs[:rank])
    assert np.abs(kept @ vertex).max() == pytest.approx(1)
    assert vertex[-1] * exact.minimax_fit(rows[:, :-1], rows[:, -1]).residual == pytest.approx(1)


def test_l1_fit_is_the_best_line_through_two_points():
    points = list(enumerate([3, -1, 4, 1, 5, 9, -2, 6]))
    best = min(
        sum(abs(y - y0 - Fraction(y1 - y0, x1 - x0) * (x - x0)) for x, y in points)
        for (x0, y0), (x1, y1) in combinations(points, 2)
    )
    fit = exact.l1_fit([[1, x] for x, _ in points], [y for _, y in points])
    assert fraction(fit.residual) == best


def test_chebyshev_polynomial_is_the_minimax_error():
    nodes = [Fraction(k, 4) for k in range(-4, 5)]
    fit = exact.minimax_fit([[1, t, t * t] for t in nodes], [t**3 for t in nodes])
    assert (fit.x, fit.residual) == ([0, Fraction(3, 4), 0], Fraction(1, 4))


@pytest.mark.parametrize("p", ["101/100", "3/2", 2, 3, 3.1, 40, 1000])
def test_lp_fit_encloses_a_closed_form(p):
    """A constant fitted to 0, 0, 1 is 1/(1 + 2^(1/(p−1)))."""
    power = sympy.Rational(p).evalf(60)
    x = 1 / (1 + 2 ** (1 / (power - 1)))
    optimum = (2 * x**power + (1 - x) ** power) ** (1 / power)
    fit = exact.lp_fit([[1]] * 3, [0, 0, 1], p)
    assert fraction(fit.lower) <= optimum <= fraction(fit.upper) <= fraction(fit.lower) * 1.000001
    assert numeric.lp_fit([[1]] * 3, [0, 0, 1], p).upper == pytest.approx(float(optimum))


@given(problems(), st.sampled_from(["5/4", 2, 4, 9]))
def test_lp_fit_is_sharp_on_degenerate_problems(problem, p):
    fit = exact.lp_fit(*problem, p)
    assert fit.lower <= fit.upper <= fit.lower * Fraction(100001, 100000)
    assert numeric.lp_fit(*problem, p).upper == pytest.approx(float(fit.upper), rel=1e-5)
    if p == 2:
        assert fit.lower**2 <= exact.least_squares(*problem).residual_squared <= fit.upper**2


@pytest.mark.parametrize("scale", [Fraction(10) ** 400, Fraction(10) ** -400])
def test_rows_and_columns_past_the_range_of_floats(scale):
    A, b = [[1, scale], [1, 2 * scale], [1, 4 * scale], [scale, 0], [1, 0]], [1, 0, 5, scale, 2]
    assert_optimal(A, b, exact.l1_fit(A, b), sum, max)
    assert_optimal(A, b, exact.minimax_fit(A, b), max, sum)
    fit = exact.lp_fit(A, b, 3)
    assert 0 < fit.lower <= fit.upper <= fit.lower * Fraction(1001, 1000)


@TWINS
def test_b_in_any_form(twin):
    A = np.array([[1], [2], [3]])
    forms = [[2, 4, 6], (2.0, 4.0, 6.0), np.array([[2], [4], [6]]), [[2, 4, 6]], iter("246")]
    for b in [*forms, np.array([2.0, 4, 6]), sympy.Matrix([2, 4, 6])]:
        assert float(twin.least_squares(A, b).x[0]) == pytest.approx(2)


@TWINS
@pytest.mark.parametrize(
    ("b", "p", "message"),
    [
        ([1], 3, "b has 1 entries, and A has 2 rows"),
        ([1, 2, 3], 3, "b has 3 entries, and A has 2 rows"),
        ([[1, 2], [3, 4]], 3, "must be a vector"),
        ([1, math.nan], 3, "b: row 1"),
        ([1, 2], "1/2", r"\[1, ∞\]"),
        ([1, 2], "many", r"\[1, ∞\]"),
    ],
)
def test_bad_arguments(twin, b, p, message):
    with pytest.raises(ValueError, match=message):
        twin.lp_fit([[1], [1]], b, p)
