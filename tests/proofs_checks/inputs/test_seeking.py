"""A part of a matrix is the same rows, whether it is sought or scanned for."""

import os
import pickle
from dataclasses import replace

import numpy as np
import pandas as pd
import pytest

from proofs_checks.base.errors import InputError
from proofs_checks.inputs import spool
from proofs_checks.inputs.loading import load
from proofs_checks.inputs.matrix import Matrix
from proofs_checks.inputs.options import ReadOptions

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


def parts(path, a):
    path.mkdir()
    for number, rows in enumerate(np.array_split(a, 12)):
        pd.DataFrame(rows).to_parquet(path / f"part-{number}.parquet")


SAVERS = {
    "c.npy": np.save,
    "fortran.npy": lambda path, a: np.save(path, np.asfortranarray(a)),
    "groups.parquet": lambda path, a: (
        pd.DataFrame(a).add_prefix("x").assign(who="ann").to_parquet(path, row_group_size=9000)
    ),
    "parts": parts,
}


@pytest.mark.parametrize("name", SAVERS)
def test_a_portion_of_a_file_reads_by_itself(tmp_path, name):
    SAVERS[name](path := tmp_path / name, A)
    for options, rows in [
        (ReadOptions(), A),
        (ReadOptions(rows="3:9,50:", columns="2,0"), np.r_[A[3:9], A[50:]][:, [2, 0]]),
    ]:
        matrix = load(path, options)
        for start, stop in CUTS:
            assert len(sent := pickle.dumps(matrix.portion(start, stop))) < 2000
            assert values(pickle.loads(sent)) == rows[start:stop].tolist()
        assert (matrix.take([19_000, 6, 5]).values == rows[[19_000, 6, 5]]).all()
    os.utime(next(path.iterdir()) if path.is_dir() else path, ns=(0, 0))
    with pytest.raises(InputError, match="changed"):
        values(matrix.portion(0, 5))


def test_no_portion_where_rows_have_moved(tmp_path):
    np.save(path := tmp_path / "a.npy", np.where(A == 4, np.nan, A))
    matrix = load(path, ReadOptions(drop_missing=True))
    assert matrix.portion(0, 5) is None
    assert values(matrix.between(9000, 9002)) == A[9001:9003].tolist()
    assert load(path, ReadOptions(rows="5:9", transpose=True)).portion(0, 1) is None
    np.savez(path := tmp_path / "a.npz", A)
    assert load(path).portion(0, 5) is None


def test_a_portion_of_rows_chosen_from_an_example():
    chosen = load("random:n=3000,d=2", ReadOptions(rows="7,1500:", columns="1"))
    expected = [row[1:] for row in values(load("random:n=3000,d=2"))[1500:2100]]
    assert values(pickle.loads(pickle.dumps(chosen.portion(1, 601)))) == expected
