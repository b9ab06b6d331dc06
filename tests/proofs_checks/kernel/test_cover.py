from fractions import Fraction

import numpy as np
import pytest
from gmpy2 import mpq

from proofs_checks.kernel import cover
from proofs_checks.kernel.cover import Form, highest_score
from proofs_checks.kernel.floats import Refusal
from tests.proofs_checks.kernel.making import calls, exact, form_of, stream

KEPT = [[5, 5, 0], [0, 0, 5]]
TINY = Fraction(1, 10**40)


def row(x, y):
    """It scores (x² + y²)/25."""
    return [x, x, y]


@pytest.mark.parametrize(
    ("rows", "refuted"),
    [
        ([row(1, 1), row(3, 4 + TINY)], 1),
        ([row(3, 4), row(3, 4), row(1, 0), row(6, 0), row(3, 4 + TINY)], 3),
        ([row(3, 4 + TINY), row(6, 0)], 0),
        ([row(1, 1), row(10**400, 0)], 1),
        ([row(1, 1), [0, TINY, 0], [0, 1, 0]], 1),
    ],
)
def test_the_first_row_that_is_not_covered_is_named(rows, refuted):
    for size in (1, 9):
        assert highest_score(form_of(KEPT), stream(rows, size, 10)) == 10 + refuted


@pytest.mark.parametrize(
    ("rows", "highest", "solved"),
    [
        ([], 0, 0),
        ([row(0, 0)], 0, 0),
        ([row(1, 1), row(3, 0), row(0, 2)], mpq(9, 25), 0),
        ([row(3, 4), row(3, 4), row(3, 4), row(1, 0)], 1, 1),
        ([row(5 - TINY, 0), row(1, 1)], (1 - mpq(TINY) / 5) ** 2, 1),
    ],
)
def test_the_highest_score_is_enclosed_and_only_ties_are_solved(rows, highest, solved):
    with calls(cover, "exact_scores") as solves:
        lower, upper = highest_score(form_of(KEPT), stream(rows, 2))
    assert lower <= highest <= upper <= min(lower + 1e-9, 1)
    assert [len(given) for _, given in solves] == [1] * solved


def test_nothing_is_solved_after_a_row_that_is_surely_over():
    with calls(cover, "exact_scores") as solves:
        assert highest_score(form_of(KEPT), stream([row(6, 0), row(3, 4)])) == 0
    assert [len(given) for _, given in solves] == [1]


def test_a_lower_bound_of_exactly_1_does_not_end_the_search(monkeypatch):
    monkeypatch.setattr(cover.Frame, "scores", lambda *_: np.array([[1.0, 1], [2, 2]]))
    assert highest_score(form_of(KEPT), stream([row(3, 4), row(6, 0)])) == 1


def test_the_zero_form_covers_only_zero():
    form = Form.of_matrix(exact(np.zeros((2, 2))), [])
    assert highest_score(form, stream([[0, 0]]))[0] == 0
    assert highest_score(form, stream([[0, 0], [0, TINY]])) == 1


@pytest.mark.parametrize(
    ("H", "pivots"),
    [
        ([[2, 1], [0, 2]], [0, 1]),
        ([[1, 1]], [0]),
        ([[1, 0], [0, 1]], [0]),
        ([[1, 0], [0, 1]], [0, 2]),
        ([[1, 0], [0, 1]], [0, -1]),
        ([[1, 1], [1, 1]], [0, 1]),
        ([[1, 0], [0, -1]], [0]),
        ([[1, 0], [0, -1]], [0, 1]),
        ([[0, 1], [1, 0]], []),
        ([[1, 1], [1, 1 - TINY]], [0, 1]),
    ],
)
def test_a_form_that_is_not_semidefinite_or_has_wrong_pivots_is_refused(H, pivots):
    with pytest.raises(Refusal):
        Form.of_matrix(exact(H), pivots)
