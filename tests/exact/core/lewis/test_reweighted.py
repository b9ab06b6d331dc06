from fractions import Fraction

import numpy as np
import pytest
import sympy
from gmpy2 import mpq
from hypothesis import given
from hypothesis import strategies as st

from exact.core.gram import Gram
from exact.core.lewis import logarithms
from exact.core.lewis.at_two import many_scores
from exact.core.lewis.reweighted import Reweighted
from exact.core.rows import whole

MATRICES = {
    "plain": np.random.default_rng(0).integers(-9, 10, (12, 3)).tolist(),
    "hilbert": [[Fraction(1, i + j + 1) for j in range(7)] for i in range(12)],
    "near-parallel": (10**15 + np.random.default_rng(1).integers(-3, 4, (12, 3))).tolist(),
    "wide range": [[10**400, 10**400], [1, 2], [Fraction(1, 10**400), 0], [3, 1]],
}


@pytest.mark.parametrize("spread", [0, 3, 300])
@pytest.mark.parametrize("name", MATRICES)
def test_the_enclosure_holds_sympys_scores(name, spread):
    A = sympy.Matrix(MATRICES[name])
    log_u = np.random.default_rng(2).integers(-spread, spread + 1, A.rows)
    form = A.T * sympy.diag(*[sympy.Integer(2) ** int(k) for k in log_u]) * A
    inverse = form.to_DM().to_field().inv().to_Matrix()
    found = Reweighted(whole(A)).scores(log_u.astype(float), 2.0**-36)
    assert found.radius < 1e-9
    for i, middle in enumerate(found.middle):
        score = (A[i, :] * inverse * A[i, :].T)[0]
        lower = logarithms.below(middle - found.radius)
        assert lower < mpq(score.p, score.q) < logarithms.above(middle + found.radius)


@given(st.integers(0, 2**32), st.sampled_from([1, 100, 2**19, 2**21, 2**40]), st.integers(1, 4))
def test_many_scores_are_the_plain_paths(seed, size, columns):
    rows = whole(np.random.default_rng(seed).integers(-size, size + 1, (9, columns)))
    rows = rows.times(Fraction(1, 7))
    gram = Gram.of([rows], columns)
    assert many_scores(gram, rows) == gram.exact_scores(rows)


def test_wide_rows_that_a_prime_hides_still_count():
    rows = np.eye(70, dtype=object)[[0, 0, 5, 5, 9] * 20] * 1
    rows[-1, 69] = 2**61 - 1
    assert Reweighted(whole(rows)).pivots == [0, 5, 9, 69]
