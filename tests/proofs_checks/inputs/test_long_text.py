"""Past its first lines, a clean file goes through a quick reader, which must change nothing."""

import random
from fractions import Fraction as F

import pytest
from hypothesis import given
from hypothesis import strategies as st

from proofs_checks.base.errors import InputError
from proofs_checks.inputs import spool
from proofs_checks.inputs.files import text as decoding
from proofs_checks.inputs.table import plain
from proofs_checks.inputs.table.body import Body

FILLER = 400
ROWS = ["1.5,-20,3\n", "1.5 -20  3\n", "1,5;-20;3;\n", "ab,1.25, 3\n", "7\n", '"a","1",2\n']
ROWS += ['"a" 1 "2.5"\n', "a\t1\t2\n"]


def quick(text, delimiter, width, mark="."):
    found = plain.split(text, delimiter, width)
    return found and plain.decimals(*found, mark)


@given(
    st.lists(
        st.from_regex(r"-?([0-9]{1,9}(\.[0-9]{0,9})?|\.[0-9]{1,18}|[0-9]{18})", fullmatch=True),
        min_size=1,
    )
)
def test_the_quick_reader_agrees_with_fractions(cells):
    for delimiter, mark in (",.", " .", ";,"):
        line = delimiter.join(cells).replace(".", mark) + "\n"
        assert quick(line * 2, delimiter, len(cells), mark).fractions() == [list(map(F, cells))] * 2


def test_the_mark_at_every_place_of_every_length():
    digits = "987654321987654321"
    for size in range(1, 19):
        for at in range(size + 1):
            cell = f"{digits[:at]}.{digits[at:size]}"
            assert quick(f"{cell},-{cell}\n", ",", 2).fractions() == [[F(cell), -F(cell)]]


@pytest.mark.parametrize(
    "cell",
    ["", "-", ".", "-.", "1.2.3", "1.23456789.1", "1-2", "--1", "1e5", "1:", "1/2", "9" * 19],
)
def test_the_quick_reader_declines_all_else(cell):
    assert quick(f"1,{cell}\n", ",", 2) is None


def test_quick_and_careful_readers_agree_on_mutated_lines(load, entries, monkeypatch):
    def outcome(text):
        try:
            matrix = load(text)
        except InputError as error:
            return str(error)
        return entries(matrix), matrix.notes

    monkeypatch.setattr("proofs_checks.inputs.formats.delimited._HEAD_LINES", 8)
    chance = random.Random(1)
    pieces = [*"0123456789-.,; \t\n#%\"'e/x\xa0\x0c", "", "NA", ",,", "\n\n", "\n#"]
    for _ in range(600):
        row = chance.choice(ROWS)
        tail = list(row * 3)
        for _ in range(chance.randint(1, 2)):
            at = chance.randrange(len(tail))
            tail[at : at + chance.randint(0, 1)] = [chance.choice(pieces)]
        text = row * 8 + "".join(tail)
        with monkeypatch.context() as careful:
            careful.setattr(Body, "plain_batch", lambda *_: None)
            expected = outcome(text)
        assert outcome(text) == expected, text


@pytest.mark.parametrize(
    ("row", "late", "last"),
    [
        ("1,2", "0.1,1e-30", [F(1, 10), F(1, 10**30)]),
        ("1,2", f'{2**70},"1/3"', [2**70, F(1, 3)]),
        ("1;2", "0,5;2", [F(1, 2), 2]),
        ("a,2", "# b\nc,3", [3]),
    ],
)
def test_a_new_style_far_into_the_file_is_read(load, entries, row, late, last):
    rows = entries(load(f"{row}\n" * FILLER + late))
    assert (len(rows), rows[-1]) == (FILLER + 1, last)


@pytest.mark.parametrize(
    ("row", "late", "message"),
    [
        ("1,2", "3,4x", "line 401, column 2"),
        ("1,2", "3\n4,5,6", "line 401"),
        ("1 2", "3\n4 5 6", "line 401"),
        ("1,2", "3;4", "line 401"),
        ("1,2,", "3,4,5", "line 401, column 3"),
        (",1,2", "3,4,5", "line 401, column 1"),
        ("1;2", "1.234;2", "line 401, column 1.*--decimal"),
        ("1.5;2", "1,5;2", "line 401, column 1.*--decimal"),
        ("1.234\t2", "1,5\t2", "line 401, column 1.*--decimal"),
        ("a,2", "1,2\n" * FILLER, "400 numbers.*--drop 0"),
    ],
)
def test_a_fault_far_into_the_file_is_found(load, row, late, message):
    with pytest.raises(InputError, match=message):
        load(f"{row}\n" * FILLER + late)


@pytest.mark.parametrize("encoding", ["utf-8", "utf-16"])
def test_chunk_edges_change_nothing(load, entries, monkeypatch, encoding):
    monkeypatch.setattr(decoding, "CHUNK_BYTES", 37)
    monkeypatch.setattr(spool, "MEMORY_BYTES", 100)
    labels = ["é", '"two\r\nlines"', "b", "c", "d", "e", "f", "g", "h"]
    text = "".join(f"{labels[i % 9]},{i * 99},-{i}.5\r\n" for i in range(FILLER))
    rows = [[i * 99, -i - F(1, 2)] for i in range(FILLER)]
    assert entries(load(text.encode(encoding))) == rows
    assert entries(load(text.encode(encoding), rows="5,350:390")) == rows[5:6] + rows[350:390]
    with pytest.raises(InputError, match=f"line {text.count(chr(10)) + 1}, column 3"):
        load((text + "z,1,?!").encode(encoding))


def test_declared_formats_use_the_quick_reader_too(load, entries, monkeypatch):
    monkeypatch.setattr("proofs_checks.inputs.table.body._BATCH_CELLS", 1)
    rows = [[i, -i - F(1, 2), 7] for i in range(40)]
    text = "".join(f"v {i} -{i}.5 7\n" for i in range(40))
    assert entries(load(text + "v 1e2 0 0 1\nf 1 2 3\n")) == [*rows, [100, 0, 0]]
    assert entries(load(text, rows="3,25:30")) == rows[3:4] + rows[25:30]
    for late in ("v 1 2", 'v 1 2 "3"', "v 1 2,5 3", "v 1 2 nan"):
        with pytest.raises(InputError, match="line 41"):
            load(text + late, "m.obj")


def test_blocks_are_int64_and_of_even_height(load):
    blocks = list(load("1.23,-3\n" * 20_000))
    assert [(len(b), b.values.dtype, b.denominator) for b in blocks] == [
        (height, "int64", 100) for height in (8192, 8192, 3616)
    ]
