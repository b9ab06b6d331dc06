import tracemalloc
from fractions import Fraction

import numpy as np
import pytest
import scipy.sparse
from hypothesis import given
from hypothesis import strategies as st

import exact
import numeric
from tests import oracles


@given(oracles.small_matrices(max_rows=9))
def test_the_rule_agrees_with_sympy(rows):
    kept = oracles.coreset(rows)
    assert exact.linf_coreset(rows).indices == kept
    assert exact.batched_linf_coreset(rows, 2).indices == kept
    form, chosen = exact.linf_quadratic_form(rows), oracles.matrix(rows)[kept, :]
    assert form.size == len(kept)
    assert sum(form.matrix, []) == list(map(oracles.fraction, chosen.T * chosen))  # noqa: RUF017


@pytest.mark.parametrize("name", oracles.EDGE_CASES)
def test_edge_cases(name):
    rows = oracles.EDGE_CASES[name]
    assert exact.linf_coreset(rows).indices == oracles.coreset(rows)


@given(
    oracles.small_matrices(max_rows=9),
    st.sampled_from([-1, Fraction(1, 3), 10**400, Fraction(7, 10**400)]),
    st.integers(-(10**20), 10**20),
)
def test_scaling_and_a_change_of_columns_change_nothing(rows, scale, shear):
    def results(A):
        kept = exact.linf_coreset(A).indices
        worst = exact.distortion(A, kept)
        # Every kept row attains 1, so only a larger value names its row.
        return kept, worst.value, worst.value > 1 and worst.row, exact.online_leverage(A)

    exactly = [[Fraction(x) for x in row] for row in rows]
    changed = [
        [scale * x for x in (*(y + shear * row[0] for y in row[1:]), row[0])] for row in exactly
    ]
    assert results(changed) == results(rows)


@given(st.lists(st.integers(0, 300), max_size=5))
def test_cuts_and_saves_change_nothing(cuts):
    rows = np.random.default_rng(0).integers(-2, 3, (300, 4))
    coreset, form = exact.LinfCoreset(4), exact.LinfQuadraticForm(4)
    for batch in np.split(rows, sorted(cuts)):
        coreset = exact.LinfCoreset.from_state(coreset.update(batch).to_state())
        form = exact.LinfQuadraticForm.from_state(form.update(batch).to_state())
    assert coreset.result().rows == exact.linf_coreset(rows).rows
    assert form.result() == exact.linf_quadratic_form(rows)


@pytest.mark.parametrize("twin", [exact, numeric])
def test_queries_and_merges(twin):
    left = twin.LinfCoreset(2).update([[2, 0], [0, 2]]).update([1, 1])
    merged = left.merge(twin.LinfCoreset(2).update([[0, 0], [5, -5]])).update([[1, 0], [0, 9]])
    assert merged.indices == [0, 1, 4, 6]
    assert merged.query([1, "1/2"]) == merged.result().query([1, 0.5]) == 4.5
    form = (
        twin.LinfQuadraticForm(2).update([[2, 0]]).merge(twin.LinfQuadraticForm(2).update([0, 4]))
    )
    assert form.query_squared([1, 1]) == form.result().query_squared([1, 1]) == 20
    with pytest.raises(ValueError, match="d = 2"):
        left.merge(twin.LinfCoreset(3))


def test_a_stored_matrix_that_is_no_gram_matrix_is_refused():
    with pytest.raises(ValueError, match="semidefinite"):
        exact.LinfQuadraticForm.from_state({"d": 2, "size": 2, "gram": [[1, 2], [2, 1]]})


def sparse_rows(n, d, dtype):
    generator = np.random.default_rng(0)
    places = np.repeat(np.arange(n), 2), generator.integers(0, d - 1, 2 * n)
    values = generator.integers(1, 10**6, 2 * n) / (7 if dtype is float else 1)
    return scipy.sparse.csr_array((values.astype(dtype), places), (n, d))


@pytest.mark.parametrize("twin", [exact, numeric])
@pytest.mark.parametrize("dtype", [int, float])
def test_sparse_batches_keep_the_same_rows(twin, dtype):
    A = sparse_rows(500, 12, dtype)
    assert twin.batched_linf_coreset(A, 64).indices == exact.linf_coreset(A.toarray()).indices


def test_sparse_input_is_never_made_dense_whole():
    A = sparse_rows(100_000, 40, int)
    tracemalloc.start()
    exact.batched_linf_coreset(A)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < 100_000 * 40 * 8 / 2
