"""The paths that many columns take: at the threshold, and against answers known by construction."""

from fractions import Fraction

import numpy as np
import pytest
import scipy.sparse
from gmpy2 import mpq
from hypothesis import given, settings
from hypothesis import strategies as st

import exact
import numeric
from exact.core import gram as gram_module
from exact.core import lazy_gram, rounding, span
from exact.core.block import Block
from exact.core.gram import Gram
from exact.core.online import pivots
from exact.core.products import congruence, gram_of
from exact.core.whitener import Whitener
from tests import oracles

D = 128
UNIT = 2**48


def disguised(rows, seed):
    """The rows in other columns, which changes no score."""
    generator = np.random.default_rng(seed)
    d = rows.shape[1]
    return rows @ (generator.integers(-2, 3, (d, d)) + 64 * np.eye(d, dtype=np.int64))


def threshold_stream(seed, d=D, deficient=False, planted=2):
    """Rows and their coreset. In disguise, row k lies on one axis, so its score is x²/Σ x².

    An axis gets 3, 4 and 12 units, all kept, and then one of 13 units or a hair more or less.
    """
    generator = np.random.default_rng(seed)
    axes, near = generator.permutation(d)[deficient:], []
    events = [(axis, 3 * UNIT, True) for axis in axes]
    for axis in axes[:30]:
        events += [(axis, UNIT, False), (axis, 4 * UNIT, True), (axis, 12 * UNIT, True)]
        if len(near) < planted:
            near.append(hair := int(generator.integers(-1, 2)))
            events.append((axis, 13 * UNIT + hair, hair >= 0))
    if deficient:
        events += [(np.setdiff1d(np.arange(d), axes)[0], UNIT, True), (axes[-1], 2 * UNIT, False)]
    rows = np.zeros((len(events), d), np.int64)
    for k, (axis, size, _) in enumerate(events):
        rows[k, axis] = size
    return disguised(rows, seed), [k for k, event in enumerate(events) if event[2]]


@settings(max_examples=3)
@given(seed=st.integers(0, 2**32), deficient=st.booleans())
def test_rows_at_the_threshold_are_decided_rightly(seed, deficient):
    rows, kept = threshold_stream(seed, deficient=deficient)
    found = exact.linf_coreset(rows)
    assert (found.indices, found.exact_rows) == (kept, 2)


def test_that_fails_once_the_error_bounds_are_zero(monkeypatch):
    monkeypatch.setattr(Whitener, "score_error", lambda *_: 0.0)
    monkeypatch.setattr(pivots, "pivot_error", lambda _, __, mass, *___: 0 * mass)
    rows, kept = threshold_stream(0, planted=30)
    monkeypatch.setattr(Gram, "exact_scores", lambda *_: [mpq(1)])
    assert exact.linf_coreset(rows).indices != kept


def test_clear_rows_need_no_exact_gram_matrix_and_no_null_space(monkeypatch):
    monkeypatch.setattr(lazy_gram, "gram_of", None)
    monkeypatch.setattr(span.Span, "_null_space", None)
    rows, kept = threshold_stream(1, d=300, planted=0)
    assert exact.linf_coreset(rows).indices == kept
    halves = [exact.LinfCoreset(300).update(part) for part in (rows[:200], rows[200:300])]
    assert halves[0].merge(halves[1]).indices[:300] == kept[:300]


def test_ill_conditioned_rows_need_no_exact_solve():
    rows = np.random.default_rng(0).integers(-99, 100, (2000, 70))
    sheared = rows + 2**13 * rows[:, :1]
    found = exact.linf_coreset(sheared)
    assert (found.indices, found.exact_rows) == (exact.linf_coreset(rows).indices, 0)


def tilted_basis(shear):
    """Rows of a rank past `HIGH_RANK`, each of which scores exactly 1, and their Gram matrix."""
    rows = disguised(np.eye(D + 2, dtype=np.int64), 0) * 1000
    rows = Block(np.pad(rows + shear * rows[:, :1], ((0, 0), (1, 0))))
    return rows, Gram.of([rows], rows.columns)


@pytest.mark.parametrize(("shear", "errors"), [(0, (0, 1 / 64)), (40, (1 / 64, 1 / 3))])
def test_float32_drops_no_tie_and_leaves_no_clear_row(shear, errors):
    rows, gram = tilted_basis(shear)
    assert errors[0] < gram.whitener().row_error(np.float32) < errors[1]
    assert len(gram.suspects(rows)) == len(rows)
    assert len(gram.suspects(Block(rows.values // 100 * 99))) == 0


def test_float32_drops_a_tie_once_its_error_bound_is_zero(monkeypatch):
    rows, gram = tilted_basis(40)
    monkeypatch.setattr(rounding, "gamma", lambda *_: 0.0)
    assert len(gram.suspects(rows)) < len(rows)


def test_integers_are_read_from_their_float_sum_only_while_it_is_exact(monkeypatch):
    def summed_rightly(bits):
        rows = np.random.default_rng(0).integers(2 ** (bits - 1), 2**bits, (80, 70))
        gram = Gram.of([Block(rows)], 70)
        gram.whitener()
        return (gram.matrix.values == rows.astype(object).T @ rows).all()

    assert all(map(summed_rightly, range(21, 26)))
    monkeypatch.setattr(lazy_gram, "_EXACT_SUMS", np.inf)
    assert not summed_rightly(25)


@pytest.mark.parametrize("twin", [exact, numeric])
def test_a_high_rank_that_rises_late_gives_the_same_rows_for_any_cut(twin):
    generator, d = np.random.default_rng(0), D + 30
    late = generator.integers(0, np.linspace(D + 10, d - 2, 5000).astype(int))
    axes = np.concatenate([np.arange(D + 10), late])
    sizes = 1 + generator.permutation(len(axes))
    rows, seen, kept = np.zeros((len(axes), d), np.int64), [0] * d, []
    rows[np.arange(len(axes)), axes] = sizes
    for k, (axis, size) in enumerate(zip(axes.tolist(), sizes.tolist(), strict=True)):
        if size**2 >= seen[axis]:
            seen[axis] += size**2
            kept.append(k)
    rows = np.pad(disguised(rows, 0), ((0, 0), (0, 1)))
    running = twin.LinfCoreset(d + 1).update(rows[:1500]).update(np.array_split(rows[1500:], 9))
    assert (running.indices, running.rows_seen) == (kept, len(rows))
    assert twin.batched_linf_coreset(scipy.sparse.csr_array(rows), 700).indices == kept
    assert twin.linf_quadratic_form(rows).size == len(kept)
    assert twin.rank(rows) == np.count_nonzero(seen)


def heavy_run(seed):
    """After the unit rows: a row x of great weight, and then rows near x with known scores."""
    x = np.random.default_rng(seed).integers(-999, 1000, D)
    rows = np.vstack([x, x[::-1], x + np.arange(D) % 2, x - 1])
    gram = Gram.of([Block.identity(D)], D)
    run = pivots.Run.of(gram.whitener(), gram.whitener().apply(Block(rows)))
    kernel = oracles.matrix((rows @ rows.T + np.eye(4, dtype=int)).tolist())
    minors = [1, *(int(kernel[:k, :k].det()) for k in range(1, 5))]
    return run, [Fraction(minors[k + 1], minors[k]) - 1 for k in range(4)]


def enclosed(run, scores):
    ends = [run.online_scores(), run.greedy_scores()[1:]]
    return all(mpq(a[k]) <= s <= mpq(b[k]) for a, b in ends for k, s in enumerate(scores))


def test_the_pivots_own_error_bound_is_needed_and_enough(monkeypatch):
    runs = [heavy_run(seed) for seed in range(4)]
    assert all(enclosed(*each) for each in runs)
    monkeypatch.setattr(pivots, "pivot_error", lambda _, __, mass, *___: 0 * mass)
    assert not all(enclosed(*each) for each in runs)


def test_the_residual_is_measured_in_every_panel():
    generator, count = np.random.default_rng(0), 300
    kernel, added = generator.integers(-9, 10, (count, count)), np.flatnonzero(np.arange(count) % 9)
    factor = generator.integers(-9, 10, (len(added), count)).astype(float)
    read = np.arange(count) >= added[:, None]
    residual = ((factor * read)[:, added].T @ (factor * read) - kernel[added]) * read
    assert np.array_equal(pivots._column_sums(kernel, factor, added)[1], (residual**2).sum(axis=0))


def test_a_wrong_factor_costs_time_and_changes_no_decision(monkeypatch):
    def careless(kernel):
        factor, added = honest(kernel)
        return factor * 0.7 if len(added) % 2 else factor, added

    honest = pivots._skipping_cholesky
    rows = np.random.default_rng(0).integers(-99, 100, (300, 70))
    kept = exact.linf_coreset(rows).indices
    monkeypatch.setattr(pivots, "_skipping_cholesky", careless)
    assert exact.linf_coreset(rows).indices == kept
    monkeypatch.setattr(pivots, "_skipping_cholesky", lambda k: (k[:0], np.zeros(0, np.intp)))
    assert exact.linf_coreset(rows).indices == kept


def understates(gram, whitener):
    """Whether the exact ‖TᵀGT − I‖₂ is over the whitener's δ."""
    whitened = congruence(gram_of(gram), whitener.full_transform())
    residual = rounding.scaled_floats(whitened - Block.identity(len(whitened)), 0)
    return np.linalg.norm(residual, 2) > whitener.delta


def whitener_by(route, rows):
    gram = Gram.of([rows], rows.columns)
    if route == "pairs":
        gram.forget_history()
    return gram._float_whitener(sharp=route != "waiting rows")


@pytest.mark.parametrize(("route", "tilt"), [("waiting rows", 12), ("rows", 30), ("pairs", 20)])
def test_each_whitener_is_as_good_as_it_says(route, tilt):
    rows = np.random.default_rng(tilt).standard_normal((3 * D, D))
    rows[:, 0] = rows[:, 1] + np.ldexp(rows[:, 0], -tilt)
    whitener = whitener_by(route, Block(rows))
    assert whitener.score_error() < 2**-8
    assert not understates(Block(rows), whitener)


@pytest.mark.parametrize(
    ("route", "d", "tilt"), [("waiting rows", D, 16), ("rows", 2, 34), ("pairs", 70, 22)]
)
def test_no_whitener_is_once_roundings_are_ignored(monkeypatch, route, d, tilt):
    def lies(seed):
        rows = np.random.default_rng(seed).standard_normal((3 * d, d))
        rows[:, 0] = rows[:, 1] + np.ldexp(rows[:, 0], -tilt)
        return understates(Block(rows), whitener_by(route, Block(rows)))

    monkeypatch.setattr(rounding, "gamma", lambda *_: 0.0)
    monkeypatch.setattr(lazy_gram, "NARROW", 0)
    assert any(map(lies, range(40)))


def axis_stream(count, d, seed):
    """Rows on random axes, in disguise, with their online leverage sum."""
    generator = np.random.default_rng(seed)
    axes, sizes = generator.integers(0, d, count), generator.integers(1, 50, count)
    rows, seen, total = np.zeros((count, d)), [0] * d, mpq(0)
    rows[np.arange(count), axes] = sizes
    for axis, size in zip(axes.tolist(), sizes.tolist(), strict=True):
        total += min(mpq(size**2, seen[axis]), 1) if seen[axis] else 1
        seen[axis] += size**2
    return rows, total


def test_the_sum_is_enclosed_and_is_the_same_for_any_cut_or_save():
    rows, total = axis_stream(4500, 100, 0)
    rows = disguised(rows, 0) * 2.0**-9
    found = exact.online_leverage_sum(rows)
    assert found.lower <= total <= found.upper <= found.lower * (1 + mpq(1, 10**6))
    assert found.exact_rows == 0
    running = (
        exact.OnlineLeverageSum(100).update(rows[:77]).update(np.asfortranarray(rows[77:4100]))
    )
    resumed = exact.OnlineLeverageSum.from_state(running.to_state())
    assert resumed.update(rows[4100:]).result() == running.update(rows[4100:]).result() == found


def test_the_sum_is_missed_once_roundings_are_ignored(monkeypatch):
    rows, total = axis_stream(600, 100, 0)
    monkeypatch.setattr(Whitener, "score_error", lambda *_: 0.0)
    monkeypatch.setattr(pivots, "pivot_error", lambda _, __, mass, *___: 0 * mass)
    monkeypatch.setattr(rounding, "gamma", lambda *_: 0.0)
    found = exact.online_leverage_sum(disguised(rows, 0))
    assert not found.lower <= total <= found.upper


@pytest.mark.parametrize("scale", [1.0, 2.0**-1060, 2.0**-450, 2.0**900])
def test_scales_cuts_and_sparse_batches_change_no_decision(scale):
    rows = np.random.default_rng(0).integers(-9, 10, (250, 66)).astype(float)
    kept = exact.linf_coreset(rows.astype(int)).indices
    running, buffer = exact.LinfCoreset(66), np.empty((50, 66))
    for start in range(0, 250, 50):
        buffer[:] = rows[start : start + 50] * scale
        running.update(buffer)
    assert running.indices == kept
    assert exact.batched_linf_coreset(scipy.sparse.csr_array(rows * scale), 99).indices == kept


@settings(max_examples=30)
@given(oracles.small_matrices(max_rows=7, max_columns=5))
def test_the_lazy_paths_agree_with_sympy_on_small_matrices(rows):
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(span, "_NARROW", 0)
        patch.setattr(lazy_gram, "NARROW", 0)
        patch.setattr(gram_module, "NARROW", 0)
        assert exact.linf_coreset(rows).indices == oracles.coreset(rows)
        assert exact.online_leverage(rows) == oracles.online_scores(rows)
        assert exact.gram_pdet(rows) == oracles.pdet(rows)
        *earlier, a = [[0] * len(rows[0]), *rows]
        assert exact.pinv_form(earlier[1:] or earlier, a) == oracles.pinv_form(earlier, a)
