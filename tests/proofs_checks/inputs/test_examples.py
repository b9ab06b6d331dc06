import sys
from fractions import Fraction

import pytest
import sympy

from proofs_checks import InputError, example
from proofs_checks.inputs.families import FAMILIES
from proofs_checks.inputs.loading import load
from tests import oracles


@pytest.mark.parametrize("family", FAMILIES)
def test_a_longer_stream_starts_with_the_shorter(family):
    short = example(family, n=7, d=3, seed=5)
    assert [len(row) for row in short] == [3] * 7
    assert example(family, n=1100, d=3, seed=5)[:7] == short


def test_the_families_are_what_their_names_say():
    assert example("hilbert", 2, 2) == [[1, Fraction(1, 2)], [Fraction(1, 2), Fraction(1, 3)]]
    assert example("vandermonde", 3, 3) == [[1, 1, 1], [1, 2, 4], [1, 3, 9]]
    assert example("kahan", 2, 2) == [[1, Fraction(-5, 13)], [0, Fraction(12, 13)]]
    assert example("geometric", 4, 1) == [[1], [2], [4], [8]]
    assert sympy.Matrix([list(map(int, row)) for row in example("low-rank", 20, 5)]).rank() == 3
    assert example("random", 5, 5, seed=1) != example("random", 5, 5, seed=2)


def test_the_ties_tie():
    rows = [list(map(int, row)) for row in example("ties", 16, 2)]
    kept = oracles.coreset(rows)
    assert [oracles.score([rows[j] for j in kept if j < i], rows[i]) for i in kept].count(1) == 4


def test_digits_is_the_public_data_set(data):
    lines = (data / "real" / "digits.csv").read_text().split()
    assert example("digits") == [list(map(int, line.split(","))) for line in lines]


def test_a_missing_extra_names_the_command_that_installs_it(monkeypatch):
    monkeypatch.setitem(sys.modules, "sklearn.datasets", None)
    with pytest.raises(InputError, match=r"pip install '\.\[digits\]'"):
        example("digits")


def test_a_file_wins_over_an_example(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "ties").write_text("1 2\n")
    assert (load("ties").rows, load("ties:n=5").rows) == (1, 5)
