from fractions import Fraction
from functools import cache

import numpy as np
import pytest
from gmpy2 import mpq

from proofs_checks.kernel import online
from proofs_checks.kernel.online import Chunk, Walk, first_misjudged, score_sum, sum_by_definition
from tests.proofs_checks.kernel import truth
from tests.proofs_checks.kernel.making import (
    GRAM,
    calls,
    close,
    coarse,
    coarse_gamma,
    encloses,
    exact,
    integers,
    stream,
)
from tests.proofs_checks.kernel.making import coarse_gamma as γ
from tests.proofs_checks.kernel.making import coarse_norm as norm

ROWS = integers(0, 6, 3) / 8
ROOT = np.linalg.cholesky(GRAM).T
ALL, SOME = np.ones(6, bool), np.array([0, 1, 1, 0, 1, 0], bool)


def scores(rows, joins, G=GRAM):
    return truth.scores(truth.rationals(G), truth.rationals(rows), lambda i, _: joins[i])


def chunk_of(rows, joins):
    """With the whitened rows, and the manual's δ and ξ."""
    walker = Walk(exact(GRAM), 1e-8)
    Y, errors = walker.frame.whitened(exact(rows))
    ξ = (2 * norm(Y) + norm(errors)) * norm(errors) + γ(len(rows) + 3) * norm(Y) ** 2
    alone = walker.frame.scores(Y, errors)
    return Chunk(walker, 0, exact(rows), joins), Y, walker.frame.error, ξ, alone


@pytest.mark.parametrize("rows", [ROWS / 8, np.vstack([ROOT, -ROOT]) / 8, np.ones((6, 3)) / 16])
def test_the_bounds_on_a_sum_are_the_manuals_and_true(rows):
    with coarse():
        chunk, Y, δ, ξ, _ = chunk_of(rows, ALL)
        lower, upper = chunk.total()
    s, q, λ = (Y**2).sum(), (np.tril(Y @ Y.T, -1) ** 2).sum(), norm(Y.T @ Y) + ξ
    slack = 4 * ξ + γ(9 + 6) * λ**2
    μ = min(λ, np.linalg.norm(Y.T @ Y, 1) + ξ)
    assert close([lower, upper], [(s - q - slack) / (1 + δ), (s - q + μ * q + slack) / (1 - δ)])
    assert lower <= sum(scores(rows, ALL)) <= upper


@pytest.mark.parametrize(("entry", "bounded"), [(0, 1), (0.49, 1), (0.5, 0), (1e200, 0)])
@pytest.mark.parametrize("columns", [1, 9])
def test_a_sum_is_bounded_only_if_the_rows_add_under_a_quarter(entry, bounded, columns):
    chunk = Chunk(Walk(exact(np.eye(columns)), 1e-8), 0, exact(entry * np.eye(1, columns)), ALL[:1])
    lower, upper = chunk.total()
    assert 0 <= lower <= entry * entry <= upper < 1 if bounded else (lower, upper) == (0, np.inf)


@pytest.mark.parametrize("joins", [ALL, SOME, ~ALL])
def test_the_rough_bounds_are_the_manuals_and_true(joins):
    with coarse():
        chunk, _, _, _, (lower, upper) = chunk_of(ROWS, joins)
        assert close(chunk.bounds, [lower / (1 + upper[joins].sum()) / (1 + γ(6)), upper])
    assert encloses(chunk.bounds, scores(ROWS, joins))


@pytest.mark.parametrize("joins", [ALL, SOME, np.arange(6) == 1])
def test_the_bounds_on_each_score_are_the_manuals_and_true(joins):
    with coarse() as guesses:
        chunk, Y, δ, ξ, _ = chunk_of(ROWS, joins)
        rough, found = chunk.bounds, chunk.each()
    K, kept, L = np.eye(6) + Y @ Y.T, np.flatnonzero(joins), guesses["cholesky"][-1]
    if joins.all():
        lines, residual, pivots = L, K - L @ L.T, L.diagonal() ** 2
    else:
        lines, residual, pivots = np.zeros((6, len(kept))), np.zeros((6, len(kept))), []
        for i in range(6):
            before, upto = (kept < i).sum(), (kept <= i).sum()
            line = L[before] if joins[i] else guesses["inverse"][-1] @ K[i, kept]
            lines[i, :upto] = line[:upto]
            residual[i, :upto] = (K[i, kept] - L @ lines[i])[:upto]
            pivots.append(K[i, i] - (line[:before] ** 2).sum())
    ε = 2 * (norm(residual) + ξ + γ(len(kept)) * (1 + norm(lines) ** 2))
    assert close(found[0], np.maximum((np.array(pivots) / (1 + ε) - 1) / (1 + δ), rough[0]))
    assert close(found[1], np.minimum((np.array(pivots) / (1 - ε) - 1) / (1 - δ), rough[1]))
    assert encloses(found, scores(ROWS, joins))


@pytest.mark.parametrize("joins", [ALL, SOME])
@pytest.mark.parametrize("noise", [0.003, 0.03, 0.1, 1, np.nan])
def test_a_bad_factor_gives_wide_bounds_and_no_wrong_ones(monkeypatch, joins, noise):
    chunk = Chunk(Walk(exact(GRAM), 1e-8), 0, exact(ROWS), joins)
    spoil = np.random.default_rng(0).normal
    monkeypatch.setattr(
        online, "cholesky", lambda K: np.linalg.cholesky(K) + noise * spoil(size=K.shape)
    )
    assert encloses(chunk.each(), scores(ROWS, joins))


def test_a_chunk_of_the_usual_length_gets_narrow_bounds():
    rows = exact(np.ones((128, 1)))
    lower, upper = Chunk(Walk(exact([[1]]), 1e-8), 0, rows, np.ones(128, bool)).each()
    assert (upper - lower < 1e-8).all()


@cache
def long_case(name):
    rows = truth.rationals(integers(1, 150, 2))
    G = truth.rationals([[2, 1], [1, 3]])
    if name == "ill conditioned":
        G = truth.rationals([[10**20, 10**20], [10**20, 10**20 + 1]]) / 10**20
    if name == "jumps":
        rows[20:] *= 10**9
        rows[90] *= 10**200
    joins = np.arange(150) % 5 != 1 if name != "all join" else np.ones(150, bool)
    return G, rows, joins, truth.scores(G, rows, lambda i, _: joins[i])


@pytest.mark.parametrize("longest", [3, 1000])
@pytest.mark.parametrize("name", ["all join", "plain", "ill conditioned", "jumps"])
def test_every_row_is_offered_once_against_the_right_matrix(name, longest):
    G, rows, joins, expected = long_case(name)
    walker, done = Walk(exact(G), 1e-6), 0

    def settle(chunk):
        nonlocal done
        if len(chunk.rows) > longest:
            return False
        assert start + chunk.start == done and walker.frame.error <= 1e-6
        ours = expected[done : (done := done + len(chunk.rows))]
        assert encloses(chunk.each(), ours)
        if done % 4 == 0:
            assert chunk.exact(len(ours) - 1) == ours[-1]
        return True

    for start, stop in ((0, 7), (7, 8), (8, 150)):
        walker.through(exact(rows[start:stop]), joins[start:stop], settle)
    assert done == 150


def test_single_rows_of_one_column_are_scored_exactly():
    found = []

    def settle(chunk):
        return len(chunk.rows) == 1 and not found.append(1 / chunk.exact(0))

    Walk(exact([[1]]), 1e-6).through(exact([[1]] * 5), np.ones(5, bool), settle)
    assert found == [1, 2, 3, 4, 5]


def test_chunks_grow_while_they_serve_and_halve_when_they_do_not():
    walker, sizes = Walk(exact([[1]]), 1e-6), []

    def settle(chunk):
        sizes.append(len(chunk.rows))
        return len(sizes) not in (1, 2, 13, 14, 15)

    with calls(online, "Frame") as frames:
        walker.through(exact(np.ones((1900, 1))), np.ones(1900, bool), settle)
    assert sizes[:17] == [128, 64, 32, 64, *[128] * 6, 256, 512, 268, 134, 128, 64, 128]
    assert frames == []


def test_a_change_of_basis_is_dropped_once_it_is_not_needed():
    G, rows, joins, _ = long_case("ill conditioned")
    walker = Walk(exact(G), 1e-6)
    assert walker.frame.change is not None
    walker.through(exact(rows[:1] * 0), joins[:1], lambda _: True)
    walker.through(exact(rows), joins, lambda _: True)
    for _ in range(2):
        walker.through(exact(rows[:1]), joins[:1], lambda _: True)
    assert walker.frame.change is None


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
    with calls(online, "exact_scores") as solves, calls(online, "cholesky") as factors:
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
        with calls(online, "exact_scores") as solves:
            first_misjudged(exact(case(name)[0]), stream(CASES[name][1]), case(name)[2])
        assert len(solves) == case(name)[3].count(1) >= ties


def test_at_rank_0_every_score_is_0():
    G, rows = exact(np.zeros((0, 0))), np.zeros((3, 0))
    assert first_misjudged(G, stream(rows), []) is None
    assert first_misjudged(G, stream(rows), [1]) == (1, 0)
    lower, upper = score_sum(G, blocks(rows), 1e-6, 3)
    assert lower == 0 <= upper < 1e-100


@pytest.mark.parametrize("name", ["ties", "doubling", "past the first chunk"])
def test_the_sum_tells_of_each_row_once_with_true_bounds(name):
    G, rows, told = case(name)[0], CASES[name][1], []
    score_sum(exact(G), blocks(rows, 150), 1e-6, len(rows), lambda c: told.append(c.bounds))
    assert encloses(np.hstack(told), truth.scores(G, truth.rationals(rows)))
