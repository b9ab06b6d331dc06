"""Rows whose score is known in closed form: cᵀB scores ‖c‖² against the rows of an invertible B."""

import numpy as np
import pytest
from gmpy2 import mpq
from hypothesis import example, given, settings
from hypothesis import strategies as st

from proofs_checks.kernel import floats, frame, online
from proofs_checks.kernel.cover import Form, highest_score
from proofs_checks.kernel.frame import Frame
from proofs_checks.kernel.matrices import Exact
from proofs_checks.kernel.online import first_misjudged, score_sum
from proofs_checks.kernel.survey import Span
from tests.proofs_checks.kernel.making import encloses, exact, integers


def near_ties(seed, columns, tilt, excesses):
    """B, and for each excess a row that scores 1 + about 2⁻⁵⁹ times it, and that score."""
    rng, pole = np.random.default_rng(seed), 2**30
    B = integers(rng, columns, columns, size=2) + 4 * columns * np.eye(columns, dtype=np.int64)
    B[:, 1:] += tilt * B[:, :1]
    weights = []
    for excess in excesses:
        # A rational point of the sphere, by stereographic projection.
        u = integers(rng, columns - 1, size=pole // columns).astype(object)
        point = [*(2 * pole * u), pole**2 - u @ u + excess]
        weights.append(np.array(point, object) * mpq(1, pole**2 + u @ u))
    return exact(B), [exact([c]) @ exact(B) for c in weights], [c @ c for c in weights]


def alone(row):
    return [(np.array([0]), row)]


@settings(max_examples=10)
@given(st.integers(0, 99), st.integers(1, 40), st.sampled_from([0, 30, 10**7]))
@example(0, 100, 10**4)
@example(0, 200, 0)
def test_a_score_at_the_threshold_is_decided_exactly(seed, columns, tilt):
    B, rows, scores = near_ties(seed, columns, tilt, [-1, 0, 1])
    G = B.gram()
    form = Form(Span(B, list(range(columns))), G, Frame(G))
    for row, score in zip(rows, scores, strict=True):
        assert encloses(form.frame.scores(*form.frame.whitened(row)), [score])
    assert highest_score(form, alone(rows[1])) == (1, 1)
    assert highest_score(form, alone(rows[2])) == 0
    assert first_misjudged(G, alone(rows[0]), [0]) == (0, scores[0])
    assert first_misjudged(G, alone(rows[1]), [0]) is None


def sum_of_copies(B, copies):
    """Each row of the k-th copy of B scores 1/k."""
    lower, upper = score_sum(B.gram(), [Exact.stack([B] * copies)], 1e-7, copies * len(B))
    return lower <= len(B) * sum(mpq(1, k + 1) for k in range(copies)) <= upper


@pytest.mark.parametrize(("columns", "tilt", "copies"), [(5, 30, 200), (60, 10**5, 4), (300, 0, 3)])
def test_the_sum_over_copies_of_a_basis_is_harmonic(columns, tilt, copies):
    assert sum_of_copies(near_ties(0, columns, tilt, [])[0], copies)


@pytest.mark.parametrize("columns", [5, 200])
def test_without_the_error_bounds_these_cases_go_wrong(monkeypatch, columns):
    monkeypatch.setattr(floats, "UNIT", 0)
    for module in (frame, online):
        monkeypatch.setattr(module, "norm", lambda _: 0.0)
    B, rows, scores = near_ties(0, columns, 30, [-1, 0, 1])
    blind = Frame(B.gram())
    assert not encloses(blind.scores(*blind.whitened(Exact.stack(rows))), scores)
    assert not sum_of_copies(B, 3)
