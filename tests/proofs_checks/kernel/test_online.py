from fractions import Fraction
from functools import cache

import numpy as np
import pytest
from gmpy2 import mpq

from proofs_checks.kernel import walk
from proofs_checks.kernel.online import first_misjudged, score_sum, sum_by_definition
from proofs_checks.kernel.walk import Chunk
from tests.proofs_checks.kernel import truth
from tests.proofs_checks.kernel.making import (
    GRAM,
    calls,
    close,
    coarse,
    coarse_gamma,
    exact,
    integers,
    stream,
)

TINY = Fraction(1, 10**30)
# A basis, and the rows after it.
CASES = {
    "one row": ([[3]], [[2]]),
    "zero rows": ([[1, 0], [1, 1]], [[0, 0], [1, 2], [0, 0]]),
    "ties": ([[3, 4], [4, -3]], [[3, 4], [0, 0], [4, -3], [5, 0], [7, 1], [-1, 7], [6, 8]]),
    "near ties": ([[1]], [[1 - TINY], [1 + TINY], [1], [-1 + TINY], [Fraction(3, 2)]]),
    "huge and tiny": ([[1, 0], [0, 1]], [[TINY**20, 0], [10**400, 1], [1, 1], [10**400, 0]]),
    "doubling": ([[1, 0], [0, 1]], [[3**k, 2**k] for k in range(30)]),
    "ill conditioned": ([[10**12, 10**12 + 1], [1, 1]], integers(0, 20, 2).tolist()),
    "past the first chunk": ([[1, 0], [0, 1]], [*integers(1, 200, 2).tolist(), [90, 1], [1, 1]]),
    "doubles": (np.eye(3), np.random.default_rng(0).normal(size=(25, 3))),
}


@cache
def case(name):
    B, A = map(truth.rationals, CASES[name])
    kept = truth.kept(G := B.T @ B, A)
    return G, truth.capped_sum(truth.scores(G, A)), kept, truth.scores(G, A, lambda i, _: i in kept)


def blocks(rows, size=1000):
    return (block for _, block in stream(rows, size))


@pytest.mark.parametrize("name", CASES)
def test_the_sum_is_enclosed_narrowly(name):
    (G, total, *_), rows = case(name), CASES[name][1]
    for size, width in ((1000, 1e-7), (11, 1e-3)):
        lower, upper = score_sum(exact(G), blocks(rows, size), width, len(rows))
        assert lower <= total <= upper <= lower + 2 * width * (total + 1)


@pytest.mark.parametrize("name", ["one row", "zero rows", "ties", "huge and tiny"])
def test_the_sum_by_the_definition(name):
    (G, total, *_), rows = case(name), CASES[name][1]
    assert sum_by_definition(exact(G), blocks(rows, 3), None) == (total, total)
    lower, upper = sum_by_definition(exact(G), blocks(rows, 3), 300)
    assert lower <= total <= upper <= lower * (1 + mpq(1, 2**298))


def test_the_sum_of_the_bounds_is_rounded_outward(monkeypatch):
    monkeypatch.setattr(Chunk, "each", lambda _: (np.array([0.5, 3]), np.array([0.501, np.inf])))
    with coarse():
        found = score_sum(exact(GRAM), [exact(GRAM[:2])], 0.1, 2)
    assert close(found, [1.5 * (1 - coarse_gamma(2)), 1.501 * (1 + coarse_gamma(2))])


def test_where_floats_tell_nothing_each_row_is_solved(monkeypatch):
    monkeypatch.setattr(Chunk, "each", lambda c: np.outer([0, 9], np.ones(len(c.rows))))
    monkeypatch.setattr(Chunk, "total", lambda _: (0, np.inf))
    (G, total, kept, _), rows = case("ties"), CASES["ties"][1]
    lower, upper = score_sum(exact(G), blocks(rows), 1e-6, len(rows))
    assert lower <= total <= upper <= lower + mpq(1, 2**58)
    assert first_misjudged(exact(G), stream(rows), kept) is None


def test_a_long_stream_needs_no_solve_and_few_factors():
    """The k-th of equal rows scores 1/k."""
    with calls(walk, "exact_scores") as solves, calls(walk, "cholesky") as factors:
        lower, upper = score_sum(exact([[1]]), blocks(np.ones((20_000, 1)), 8192), 1e-5, 20_000)
    total = (1 / np.arange(1, 20_001)).sum()
    assert lower < total < upper < lower + 2e-5 * (total + 1)
    assert not solves and len(factors) < 100


@pytest.mark.parametrize("name", CASES)
def test_the_rule_is_replayed(name):
    (G, _, kept, scores), rows = case(name), CASES[name][1]
    assert first_misjudged(exact(G), stream(rows, start=5), [5 + i for i in kept]) is None
    for wrong in {*range(min(len(rows), 4)), len(rows) - 1, max(len(rows) - 2, 0)}:
        listed = [5 + i for i in set(kept) ^ {wrong}]
        found = first_misjudged(exact(G), stream(rows, 150, 5), listed)
        assert found == (5 + wrong, scores[wrong])


def test_the_first_of_many_faults_is_named():
    assert first_misjudged(exact([[1]]), stream([[0], [1], [1], [1]]), []) == (1, 1)


def test_bounds_of_exactly_1_keep_a_row(monkeypatch):
    monkeypatch.setattr(Chunk, "each", lambda _: np.ones((2, 1)))
    assert first_misjudged(exact([[1]]), stream([[1]]), []) == (0, 1)


def test_only_ties_are_solved():
    for name, ties in (("past the first chunk", 0), ("doubling", 0), ("ties", 2)):
        with calls(walk, "exact_scores") as solves:
            first_misjudged(exact(case(name)[0]), stream(CASES[name][1]), case(name)[2])
        assert len(solves) == case(name)[3].count(1) >= ties


def test_at_rank_0_every_score_is_0():
    G, rows = exact(np.zeros((0, 0))), np.zeros((3, 0))
    assert first_misjudged(G, stream(rows), []) is None
    assert first_misjudged(G, stream(rows), [1]) == (1, 0)
    lower, upper = score_sum(G, blocks(rows), 1e-6, 3)
    assert lower == 0 <= upper < 1e-100
