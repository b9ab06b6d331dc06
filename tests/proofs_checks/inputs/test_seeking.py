"""A part of a matrix is the same rows, whether it is sought or scanned for."""

import pickle
from dataclasses import replace

import numpy as np
import pytest

from proofs_checks.inputs import spool
from proofs_checks.inputs.loading import load
from proofs_checks.inputs.matrix import Matrix

A = np.arange(60_000).reshape(-1, 3)
CUTS = [(0, 5), (8190, 8200), (8192, 16384), (19_999, 30_000), (7, 7), (25_000, 26_000)]


def values(matrix):
    rows = [row for block in matrix for row in block.values.tolist()]
    assert len(rows) == matrix.rows
    return rows


@pytest.mark.parametrize("form", ["spooled", "scanned", "watched"])
def test_parts_of_a_matrix(monkeypatch, form):
    monkeypatch.setattr(spool, "MEMORY_BYTES", 200_000)
    whole = Matrix.of(A)
    scanned = replace(whole, read=lambda: whole)
    matrix = {"spooled": whole, "scanned": scanned, "watched": whole.watched(abs)}[form]
    for start, stop in CUTS:
        assert values(matrix.between(start, stop)) == A[start:stop].tolist()
        assert values(matrix.between(start, stop).between(2, 9)) == A[start:stop][2:9].tolist()
    indices = [19_999, 0, 8192, 8191, 0]
    assert (matrix.take(indices).values == A[indices]).all()
    assert (matrix.between(8000, 9000).take([999, 0]).values == A[[8999, 8000]]).all()
    assert matrix.portion(0, 5) is None


def test_rows_that_precede_are_not_read():
    reached = []
    matrix = load(f"random:n={10**12},d=2").watched(reached.append)
    matrix.take([10**12 - 1, 3])
    assert reached == [0, 10**12 - 1024]


def test_other_rows_are_not_sought_in_the_old_source():
    matrix = load("random:n=2000,d=2")
    doubled = replace(matrix, read=lambda: (block.times(2) for block in matrix))
    assert (doubled.take([1500]).values == 2 * matrix.take([1500]).values).all()
    assert doubled.portion(0, 5) is None


def test_a_portion_of_an_example():
    matrix = load("random:n=3000,d=2").watched(abs)
    sent = pickle.loads(pickle.dumps(matrix.between(1000, 2900).portion(20, 1100)))
    assert values(sent) == values(matrix)[1020:2100]
