from functools import cache

import numpy as np
import pytest

from proofs_checks.kernel import walk
from proofs_checks.kernel.walk import Chunk, Walk
from tests.proofs_checks.kernel import truth
from tests.proofs_checks.kernel.making import GRAM, calls, close, coarse, encloses, exact, integers
from tests.proofs_checks.kernel.making import coarse_gamma as γ
from tests.proofs_checks.kernel.making import coarse_norm as norm

ROWS = integers(0, 6, 3) / 8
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


def test_the_bounds_on_a_sum_are_the_manuals_and_true():
    with coarse():
        chunk, Y, δ, ξ, _ = chunk_of(ROWS / 8, ALL)
        lower, upper = chunk.total()
    s, q, λ = (Y**2).sum(), (np.tril(Y @ Y.T, -1) ** 2).sum(), norm(Y.T @ Y) + ξ
    slack = 4 * ξ + γ(9 + 6) * λ**2
    assert close([lower, upper], [(s - q - slack) / (1 + δ), (s - q + λ * q + slack) / (1 - δ)])
    assert lower <= sum(scores(ROWS / 8, ALL)) <= upper


@pytest.mark.parametrize(("entry", "bounded"), [(0, 1), (0.49, 1), (0.5, 0), (1e200, 0)])
def test_a_sum_is_bounded_only_if_the_rows_add_under_a_quarter(entry, bounded):
    chunk = Chunk(Walk(exact([[1]]), 1e-8), 0, exact([[entry]]), ALL[:1])
    lower, upper = chunk.total()
    assert 0 <= lower <= entry * entry <= upper < 1 if bounded else (lower, upper) == (0, np.inf)


@pytest.mark.parametrize("joins", [ALL, SOME, ~ALL])
def test_the_rough_bounds_are_the_manuals_and_true(joins):
    with coarse():
        chunk, _, _, _, (lower, upper) = chunk_of(ROWS, joins)
        assert close(chunk.rough, [lower / (1 + upper[joins].sum()) / (1 + γ(6)), upper])
    assert encloses(chunk.rough, scores(ROWS, joins))


@pytest.mark.parametrize("joins", [ALL, SOME, np.arange(6) == 1])
def test_the_bounds_on_each_score_are_the_manuals_and_true(joins):
    with coarse() as guesses:
        chunk, Y, δ, ξ, _ = chunk_of(ROWS, joins)
        found, rough = chunk.each(), chunk.rough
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
        walk, "cholesky", lambda K: np.linalg.cholesky(K) + noise * spoil(size=K.shape)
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

    with calls(walk, "Frame") as frames:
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
