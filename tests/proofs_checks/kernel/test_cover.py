from fractions import Fraction
from functools import cache
from itertools import combinations

import numpy as np
import pytest
from gmpy2 import mpq

from proofs_checks.claims.common.cover import form_of as form_from
from proofs_checks.kernel import cover
from proofs_checks.kernel.cover import Ceiling, highest_score
from proofs_checks.kernel.floats import Refusal
from proofs_checks.kernel.matrices import Exact
from tests import oracles
from tests.proofs_checks.kernel import truth
from tests.proofs_checks.kernel.making import calls, close, coarse, exact, form_of, integers, stream
from tests.proofs_checks.kernel.making import coarse_gamma as γ
from tests.proofs_checks.kernel.making import coarse_norm as norm

PLANE = [[5, 5, 0], [0, 0, 5]]
TINY = mpq(1, 10**40)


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
        assert highest_score(form_of(PLANE), stream(rows, size, 10)) == 10 + refuted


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
        lower, upper = highest_score(form_of(PLANE), stream(rows, 2))
    assert lower <= highest <= upper <= min(lower + 1e-9, 1)
    assert [len(given) for _, given in solves] == [1] * solved


def test_nothing_is_solved_after_a_row_that_is_surely_over():
    with calls(cover, "exact_scores") as solves:
        assert highest_score(form_of(PLANE), stream([row(6, 0), row(3, 4)])) == 0
    assert [len(given) for _, given in solves] == [1]


def test_a_lower_bound_of_exactly_1_does_not_end_the_search(monkeypatch):
    monkeypatch.setattr(cover.Frame, "scores", lambda *_: np.array([[1.0, 1], [2, 2]]))
    assert highest_score(form_of(PLANE), stream([row(3, 4), row(6, 0)])) == 1


def test_the_zero_form_covers_only_zero():
    form = form_from(exact(np.zeros((2, 2))), [])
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
        form_from(exact(H), pivots)


KEPT = [[2, 0], [0, 2], [2, 2]]


class Hints:
    def __init__(self, approximate=lambda _: [], exactly=lambda _: None):
        self.asked, self._approximate, self._exactly = [], approximate, exactly

    def approximate(self, rows):
        self.asked.append(("approximate", len(rows)))
        return self._approximate(rows)

    def exact(self, rows):
        self.asked.append(("exact", len(rows)))
        return self._exactly(rows)


@cache
def best_weights(kept, row):
    """By trying every basis of the kept rows."""
    K, a, tried = truth.rationals(kept), np.array(row, object), []
    for chosen in map(list, combinations(range(len(K)), len(a))):
        weights = np.full(len(K), mpq(0))
        weights[chosen] = truth.solved(K[chosen] @ K[chosen].T, K[chosen] @ a)
        tried += [weights] if (weights @ K == a).all() else []
    return min(tried, key=lambda weights: abs(weights).sum())


def honest(kept, at_once=1):
    def weights(rows):
        frozen = tuple(map(tuple, kept))
        return np.array([best_weights(frozen, tuple(row)) for row in rows.fractions()])

    def exactly(rows):
        found = weights(rows[:at_once])
        return list(range(len(found))), list(range(len(kept))), exact(found)

    return Hints(lambda rows: weights(rows).astype(float), exactly)


def ceiling(rows, target, hints, kept=KEPT, size=1000):
    found = Ceiling(form_of(kept), exact(kept), mpq(target))
    found.include(stream(rows, size, 10), hints)
    return found.bound, found.row


@pytest.mark.parametrize("row", [[3, 2.5], [3, -3], [5, 5]])
@pytest.mark.parametrize("guess", [[0.4, 0, 1.125], [1.5, -1.5, 0.001], [0, 0, 2.5], [9, 9, 9]])
def test_the_bound_is_the_manuals(row, guess):
    with coarse():
        form = form_of(KEPT)
        found = Ceiling(form, exact(KEPT), mpq(1))
        found.include(stream([row]), Hints(lambda _: [guess]))
        (Q, errors), ([y], [e]) = (
            form.frame.whitened(exact(KEPT)),
            form.frame.whitened(exact([row])),
        )
    σ = max(error + γ(3) * norm(q) for q, error in zip(Q, errors, strict=True))
    root = (3 / (1 - form.frame.error)) ** 0.5 * (1 + γ(0))

    def bound(c):
        size = np.abs(c).sum() * (1 + γ(3))
        return size + root * (norm(y - c @ Q) + e + σ * size)

    repair = (2 * form.frame.error + 3**0.5 * σ) * (norm(y) + e) + e
    least_squares = np.abs(Q @ y).sum() * (1 + γ(3)) + root * repair
    assert close(found.bound, min(least_squares, *map(bound, [np.zeros(3), np.array(guess)])))


def test_where_no_weights_serve_best_the_bound_is_from_the_norm_alone():
    with coarse():
        form = form_of([[1], [1]])
        found = Ceiling(form, exact([[1], [1]]), mpq(1))
        found.include(stream([[3]]), Hints())
        [y], [e] = form.frame.whitened(exact([[3]]))
    assert close(found.bound, (2 / (1 - form.frame.error)) ** 0.5 * (1 + γ(0)) * (norm(y) + e))


def test_rows_that_floats_settle_need_no_hint():
    hints = Hints()
    assert ceiling([[0, 0], [1, 0], [2, 1], [1, -1]], 1.2, hints) == (1.2, None)
    assert ceiling([[0, 1]], 0, hints) == (1, None)
    assert hints.asked == []


def test_exact_weights_are_asked_only_for_ties_and_once_for_equal_rows():
    hints = honest(KEPT)
    assert ceiling([[3, 3], [2.9, 2.9], [3, 3], [3, 0], [3, 3]], 1.5, hints) == (1.5, None)
    assert hints.asked == [("approximate", 3), ("exact", 2), ("exact", 1)]
    hints = honest(KEPT, 2)
    assert ceiling([[3, 3], [3, 0]], 1.5, hints) == (1.5, None)
    assert hints.asked == [("approximate", 2), ("exact", 2)]


@pytest.mark.parametrize("at_once", [1, 9])
@pytest.mark.parametrize("place", range(4))
def test_a_row_that_is_worse_by_a_hair_is_found(place, at_once):
    rows = [[3, 3], [3, 0], [0, 3]]
    rows.insert(place, [3 + TINY, 1])
    bound, row = ceiling(rows, 1.5, honest(KEPT, at_once))
    assert row == 10 + place and 1.5 < (3 + TINY) / 2 <= bound < 1.500001


def test_after_a_miss_no_more_exact_weights_are_asked_for():
    hints = honest(KEPT)
    bound, row = ceiling([[4, 4], [5, 5], [8, 8], [6, 6]], 1.5, hints, size=2)
    assert row == 11 and 4 <= bound < 4.00001
    assert [kind for kind, _ in hints.asked].count("exact") == 1


def test_a_long_block_is_taken_in_pieces():
    kept, rows = np.ones((2**15, 1), np.int64), np.zeros((200, 1))
    rows[[70, 199]] = [[2], [3]]
    found = Ceiling(form_from(exact([[len(kept)]]), [0]), exact(kept), mpq(1))
    found.include(stream(rows), Hints())
    assert found.row == 70 and 3 <= found.bound < 3.00001


@pytest.mark.parametrize("size", [10**200, 10**400])
def test_a_row_past_the_range_of_floats_is_bounded(size):
    assert ceiling([[2 * size, 0]], size, Hints(exactly=honest(KEPT).exact)) == (size, None)
    assert ceiling([[size]], 2, Hints(), [[1]]) == (1 + size**2, 10)


def test_a_row_outside_the_span_is_refused():
    with pytest.raises(Refusal, match="do not span"):
        ceiling([[1, TINY]], 9, Hints(), [[1, 0]])


def weights(rows, scale=1):
    return Exact(np.array([rows], object), mpq(scale))


# For the rows (6, 6) and (4, 4), in that order, whose shares are 3 and 2.
WRONG_WEIGHTS = {
    "none": lambda: None,
    "too small": lambda: ([0], [2], weights([[1]])),
    "half right": lambda: ([0], [0], weights([[3]])),
    "another row's": lambda: ([0], [2], weights([[2]])),
    "one line for two rows": lambda: ([1, 0], [2], weights([[2]])),
    "too many": lambda: ([0], [2], weights([[1, 2]])),
    "a negative scale": lambda: ([0], [2], weights([[-3]], -1)),
    "a scale of 0": lambda: ([0], [2], weights([[3]], 0)),
    "a mask": lambda: ([False, True], [2], weights([[2], [2]])),
    "no such row": lambda: ([7], [2], weights([[2]])),
    "no such kept row": lambda: ([0], [7], weights([[2]])),
    "empty": lambda: ([], [], exact(np.zeros((0, 0)))),
}


@pytest.mark.parametrize("name", WRONG_WEIGHTS)
def test_wrong_exact_weights_do_not_lower_the_bound(name):
    bound, row = ceiling([[4, 4], [6, 6]], 2, Hints(exactly=lambda _: WRONG_WEIGHTS[name]()))
    assert bound >= 3 and row == 11


@pytest.mark.parametrize("guess", [[], [0, 0, 3], [[0, 0]], [[0, 0, 0]], [[0, 0, 2]]])
@pytest.mark.parametrize("factor", [1, -1, np.nan, 1e308])
def test_wrong_float_weights_do_not_lower_the_bound(guess, factor):
    hints = Hints(lambda _: np.array(guess) * factor)
    assert ceiling([[6, 6]], 2, hints)[0] >= 3


@cache
def random_case(seed):
    kept, rows = integers(seed, 5, 3).tolist(), integers(seed + 9, 8, 3, size=20).tolist()
    return kept, rows, mpq(oracles.distortion(kept + rows, range(5)))


@pytest.mark.parametrize("seed", range(3))
def test_the_true_distortion_is_proved_and_nothing_less(seed):
    kept, rows, worst = random_case(seed)
    assert ceiling(rows, worst, honest(kept), kept, 3) == (worst, None)
    assert ceiling(rows, worst - TINY, honest(kept), kept, 3)[0] >= worst


def test_rows_of_deficient_rank_are_cut_to_the_pivots():
    kept, hints = [[0, 2, 2]], Hints(exactly=lambda _: ([0], [0], exact([[Fraction(3, 2)]])))
    assert ceiling([[0, 3, 3]], 1.5, hints, kept) == (1.5, None)
