import numpy as np
import pytest

import exact
from exact.core.programs import l1_simplex


@pytest.mark.parametrize("seed", range(3))
def test_a_sparse_optimum_needs_no_simplex_step(monkeypatch, seed):
    A = np.random.default_rng(seed).integers(0, 17, (300, 24))
    hull, solves, solve = exact.hull_coreset(A), [], l1_simplex.solve
    monkeypatch.setattr(l1_simplex, "solve", lambda *sides: solves.append(1) or solve(*sides))
    found = hull.membership(A[hull.indices[-1]] - A[hull.indices[-2]])
    assert found.gauge == 2
    # One for the weights and one for the direction.
    assert len(solves) == 2
