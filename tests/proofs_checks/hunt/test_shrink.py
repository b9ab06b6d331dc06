import random

from gmpy2 import mpq
from hypothesis import example, given
from hypothesis import strategies as st

import exact
from proofs_checks.hunt.shrink import shrink
from proofs_checks.inputs.loading import load
from proofs_checks.stored.rows import complexity, fits_float64, write_csv


def noise(n, d, seed=0):
    draw = random.Random(seed)
    return [[mpq(draw.uniform(-100, 100)) for _ in range(d)] for _ in range(n)]


def test_a_rank_of_three_shrinks_to_a_permutation_matrix():
    small = shrink(noise(200, 6), lambda rows: exact.rank(rows[:3]) == 3)
    assert sorted(small) == [[0, 0, 1], [0, 1, 0], [1, 0, 0]]


def test_two_rows_among_thousands_are_found_in_few_calls():
    rows = noise(5000, 3)
    rows[77][1], rows[4000][1] = mpq(1000), mpq(-1000)

    def both_ends(rows):
        return any(max(column) > 500 and min(column) < -500 for column in zip(*rows, strict=True))

    assert shrink(rows, both_ends, calls=150) == [[512], [-512]]


def test_equal_entries_shrink_together():
    def repeats(rows):
        return len(rows) == 2 and rows[0] == rows[1] and any(rows[0])

    assert shrink([["7/3", 90], ["7/3", 90]], repeats) == [[1], [1]]


def test_a_gap_of_one_between_long_numbers_shrinks():
    def rising(rows):
        return len(rows) == 3 and 0 < rows[0][0] < rows[1][0] < rows[2][0]

    assert shrink([[2**32], [10**30], [10**30 + 1]], rising, calls=60) == [[1], [2], [3]]


def test_the_budgets_are_kept():
    calls = []
    rows = noise(50, 4)
    assert shrink(rows, lambda rows: calls.append(rows), calls=7) == rows
    assert len(calls) == 7
    assert shrink(rows, lambda _: True, seconds=0) == rows


def test_fits_float64():
    assert fits_float64([[mpq(2**53), mpq(1, 2**1074), mpq(2**1023)]])
    for x in (mpq(2**53 + 1), mpq(1, 3), mpq(1, 2**1075), mpq(2**1024)):
        assert not fits_float64([[x]])


entries = st.one_of(
    st.integers(-3, 3), st.integers(), st.fractions(), st.floats(-1e300, 1e300)
).map(mpq)
matrices = st.integers(1, 4).flatmap(
    lambda d: st.lists(st.lists(entries, min_size=d, max_size=d), min_size=1, max_size=6)
)


@given(matrices, st.integers(2, 5))
def test_the_result_fails_and_no_row_can_be_dropped(rows, modulus):
    def residue(rows):
        return sum(x.numerator for row in rows for x in row) % modulus

    small = shrink(rows, lambda other: residue(other) == residue(rows), calls=10**5)
    assert residue(small) == residue(rows)
    assert complexity(small) <= complexity(rows)
    shorter = [small[:i] + small[i + 1 :] for i in range(len(small))]
    assert all(residue(other) != residue(rows) for other in shorter if other)


@given(matrices)
@example([[0, 1, 2], [5, 7, 100], [9, 8, 31]])
@example([[1999, 2000], [1, 2]])
@example([[1, 234], [2, 345], [3, 456]])
@example([[mpq(1, 2)], [mpq(3, 4)], [mpq(12, 2021)]])
@example([[mpq(10**400), mpq(-1, 10**400)]])
@example([[0]])
def test_the_csv_reads_back_to_the_same_values(tmp_path_factory, rows):
    path = tmp_path_factory.mktemp("csv") / "rows.csv"
    write_csv(path, rows)
    assert [row for block in load(path) for row in block.fractions()] == rows
