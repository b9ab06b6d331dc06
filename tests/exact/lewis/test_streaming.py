from fractions import Fraction

import numpy as np
import pytest
import sympy
from gmpy2 import mpq
from hypothesis import given
from hypothesis import strategies as st

import exact
import numeric
from exact.core.gram import Gram
from exact.core.lewis.monomials import monomial_gram
from exact.core.rows import whole
from exact.lewis._grid import Grid, Scores

both = pytest.mark.parametrize("twin", [exact, numeric])
each = pytest.mark.parametrize(
    ("name", "p"),
    [
        ("lewis_quadratic", 0.5),
        ("lewis_quadratic", 3),
        ("lewis_tensor_quadratic", 5),
        ("lewis_averaged_quadratics", 7),
    ],
)
A = np.random.default_rng(0).integers(-9, 10, (200, 3)) ** 3


def rounded_up(number, bits):
    unit = sympy.Integer(2) ** (sympy.floor(sympy.log(number, 2).evalf(40)) - bits)
    return sympy.ceiling(number / unit) * unit


def test_the_form_is_that_of_the_algorithm_run_in_sympy():
    rows = sympy.Matrix([[1, 0], [1, 1], [1, 1], [0, 0], [3, -7], [2, 1], [1, 0], [0, 1]])
    found, form = exact.lewis_quadratic(rows, 3), rows.T * rows
    for _ in range(found.passes - 1):
        scores = (rows * form.inv() * rows.T).diagonal()
        floor = sympy.cbrt(sympy.Rational(2, 8))
        powers = [rounded_up(sympy.Max(floor, sympy.sqrt(score)), 6) for score in scores]
        form = rows.T * sympy.diag(*powers) * rows
    assert found.passes == 5
    assert found.matrix == whole(form).fractions()


@each
def test_the_weights_are_one_sided_and_the_twins_agree(name, p):
    found, twin = getattr(exact, name)(A, p), getattr(numeric, name)(A, p)
    weights, rows = np.array(found.weights(A), float), A.astype(float)
    assert (found.passes, weights) == (twin.passes, pytest.approx(twin.weights(A)))
    if name == "lewis_tensor_quadratic":
        rows, p = np.einsum("ij,ik->ijk", rows, rows).reshape(len(A), -1), p / 2
    scaled = rows * weights[:, None] ** (1 / 2 - 1 / p)
    scores = np.diag(scaled @ np.linalg.pinv(scaled, 1e-10))
    assert (scores <= weights).all()
    assert weights.sum() <= 3.1 * scores.sum()


@each
def test_neither_the_cuts_nor_the_number_type_matter(name, p):
    run = getattr(exact, name)
    quarters = [[Fraction(x, 4) for x in row] for row in A.tolist()]
    found = run(quarters, p)
    assert found == run(A / 4, p) == run(iter(np.array_split(A / 4, [1, 8, 150])), p)
    assert found.weights(quarters)[5:6] == found.weights(A[5] / 4)


@pytest.mark.parametrize("exponent", [mpq(1), mpq(1, 2), mpq(-1, 2), mpq(-3, 4)])
@pytest.mark.parametrize("nudge", [0, 1, -1])
def test_a_score_at_a_grid_point_is_decided_exactly(exponent, nudge):
    form, grid = Gram.of_matrix(whole([[16]])), Grid(6)
    row = whole([[1 + nudge * Fraction(1, 10**30)]])
    [code] = Scores(form, row, grid).powers(exponent, grid.above(mpq(1, 999), exponent))
    point = mpq(2) ** int(-4 * exponent)
    assert grid.value(int(code)) == point * (mpq(65, 64) if nudge * exponent > 0 else 1)


@given(st.integers(0, 2**32), st.sampled_from([0, 20, 300]), st.sampled_from([0, 5, 80]))
def test_the_weighted_gram_of_floats_is_exact(seed, range_of_rows, range_of_weights):
    generator, grid = np.random.default_rng(seed), Grid(6)
    rows = np.ldexp(
        generator.standard_normal((6, 2)), generator.integers(0, range_of_rows + 1, (6, 2))
    )
    codes = generator.integers(-64 * range_of_weights - 64, 1, 6)
    terms = list(zip(grid.values(codes), whole(rows).fractions(), strict=True))
    truth = [[sum(u * a[i] * a[j] for u, a in terms) for j in range(2)] for i in range(2)]
    assert monomial_gram(whole(rows), 1, grid.parts(codes)).fractions() == truth


@both
@each
def test_a_zero_matrix_takes_one_pass(twin, name, p):
    found = getattr(twin, name)([[0, 0]] * 2, p)
    assert (found.passes, list(found.weights([[0, 0]]))) == (1, [0])


@both
def test_rows_that_were_not_in_the_stream_are_refused(twin):
    class Shrinking(list):
        def __iter__(self):
            self.pop()
            return super().__iter__()

    with pytest.raises(ValueError, match="199 rows in its first pass, and then 198"):
        twin.lewis_quadratic(Shrinking(A.tolist()), 3)
    with pytest.raises(ValueError, match="row 1 is outside the span"):
        twin.lewis_quadratic([[1, 0], [2, 0]], 1).weights([[1, 0], [0, 1]])


@both
@pytest.mark.parametrize(
    ("name", "p", "message"),
    [
        ("lewis_quadratic", 4, "below 4"),
        ("lewis_tensor_quadratic", 3, "from 4 up"),
        ("lewis_tensor_quadratic", 400, "too many"),
        ("lewis_averaged_quadratics", 1, "from 2 up"),
    ],
)
def test_a_p_out_of_range(twin, name, p, message):
    with pytest.raises(ValueError, match=message):
        getattr(twin, name)(A, p)


@pytest.mark.parametrize("p", ["1e-30", "3." + "9" * 30])
def test_independent_rows_need_no_round_at_any_p(p):
    rows = [[1, 2], [3, 1]]
    assert exact.lewis_quadratic(rows, p).weights(rows) == [1.25, 1.25]
