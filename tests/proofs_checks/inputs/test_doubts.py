"""Files that look like another matrix: each is read rightly, or asked about."""

import io
from fractions import Fraction as F

import numpy as np
import pandas as pd
import pytest
import scipy.io

from proofs_checks.base.errors import InputError

FLOATS = [[1.5, -2.0, 3.25], [30.0, 0.25, 7.5], [-5.0, 6.5, 1.125], [2.5, 2.0, 9.0]]
FRAME = pd.DataFrame(FLOATS)
LONG = "0.5,1.5,2.25\n" * 400
OCTAVE = "# Created by Octave 8\n# name: A\n# type: matrix\n"

FRAMES = {
    "no index": FRAME.to_csv(index=False),
    "no index, decimal commas": FRAME.to_csv(index=False, sep=";", decimal=","),
    "spaces": FRAME.to_csv(sep=" "),
    "printed": FRAME.to_string(),
    "repeated index": FRAME.set_axis([0, 1, 0, 1]).to_csv(),
    "index of floats": FRAME.set_axis([0.5, 1.5, 2.5, 3.5]).to_csv(),
    "labels": pd.DataFrame([["ann", *row] for row in FLOATS]).to_csv(index=False),
    "row names": FRAME.set_axis(list("1257")).to_csv(header=False, quoting=2, sep=" "),
    "bare names of R": "V1 V2 V3\n" + FRAME.set_axis(range(1, 5)).to_csv(header=False, sep=" "),
    "dated json": FRAME.set_axis(pd.date_range("2024", periods=4)).to_json(date_format="iso"),
}


@pytest.mark.parametrize("name", FRAMES)
def test_a_frame_without_names(load, entries, name):
    assert entries(load(FRAMES[name], "m")) == FLOATS


def test_a_frame_that_starts_inside_a_sheet(load, entries):
    FRAME.to_excel(file := io.BytesIO(), startrow=2, startcol=2)
    assert entries(load(file.getvalue(), "m.xlsx")) == FLOATS


READ = {
    "fortran": (" 0.1234-100 -0.5000+101\n", [[F(1234, 10**104), -5 * 10**100]]),
    "phone numbers": ("5555-123,1\n5555-124,2\n", [[1], [2]]),
    "list in a label": ("n,x\nu|4|v,2\nw|7|z,3\n", [[2], [3]]),
    "title with a comma": ("Sales, May\nann;1,5\nbob;2,5\n", [[F(3, 2)], [F(5, 2)]]),
    "numbered title": ("Run 3\t\n95\t619\n32\t957\n", [[95, 619], [32, 957]]),
    "numbered names": ("Sums\nRun 1\tRun 2\n1 006\t5 505\n", [[1006, 5505]]),
    "one column": ("x;\n1,5;\n2,5;\n", [[F(3, 2)], [F(5, 2)]]),
    "libsvm like times": ("1 1:10 2:20\n0 1:30 2:15\n", [[10, 20], [30, 15]]),
    "times": ("1 9:10 17:20\n0 8:30 16:15\n", [[1], [0]]),
    "long octave": (OCTAVE + " 1 2\n" * 400 + "\n\n", [[1, 2]] * 400),
    "remarks like octave's": ("# name: a\n# type: survey\n1,2\n", [[1, 2]]),
    "a group of zeros": ("a,0,0\n" * 3 + "b,0.5,1\n" * 3, [[0, 0]] * 3 + [[0.5, 1]] * 3),
    "row names at the right": ("x,RowNames\n5,1\n7,2\n", [[5], [7]]),
    "row in a comment": ("1,2\n#3,4\n5,6\n", [[1, 2], [5, 6]]),
    "remark among labels": ("a 1\n# 3\nb 2\n", [[1], [2]]),
    "steps of a simulation": ("0 0.5\n1 1.5\n2 4.0\n", [[0, 0.5], [1, 1.5], [2, 4]]),
    "edge list": (
        "".join(f"{i // 2},{i + 1}\n" for i in range(40)),
        [[i // 2, i + 1] for i in range(40)],
    ),
    "counter among integers": ("0,5\n1,7\n2,4\n", [[0, 5], [1, 7], [2, 4]]),
}


@pytest.mark.parametrize("name", READ)
def test_read_without_a_flag(load, entries, name):
    text, rows = READ[name]
    assert entries(load(text, "m")) == rows


HEADER, DATA = {"header": True}, {"header": False}
# The text, the message, the flag that it names, and the shape which that flag gives.
ASKED = {
    "time and decay": ("0,1\n0.1,0.9\n0.2,0.82\n0.3,0.74\n", "--no-header", DATA, (4, 2)),
    "grid": ("0,1,2\n0.5,1.5,2.5\n1.0,2.0,3.0\n", "--no-header", DATA, (3, 3)),
    "two integers": (
        "0,1\n" + "".join(f"{-7 * i},{i * i}\n" for i in range(1, 12)),
        "--header",
        HEADER,
        (11, 2),
    ),
    "zeros and ones": ("0,1,2\n" + "1,0,1\n0,1,1\n" * 3, "--header", HEADER, (6, 3)),
    "wavelengths": ("400,410,420\n" + LONG, "--header", HEADER, (400, 3)),
    "numbered samples": ("gene,1,2,3\n" + "g,0.5,1.5,2.5\n" * 6, "--header", HEADER, (6, 3)),
    "shuffled index": (",1,2\n5,1,2\n9,3,4\n", "--header", HEADER, (2, 2)),
    "header again": ("0,1,2\n" + LONG + "0,1,2\n", "line 402.*--header", HEADER, (401, 3)),
    "index": (FRAME.to_csv(header=False), "--drop 0", {"drop": "0"}, (4, 3)),
    "time steps": (FRAME.to_csv(header=False), "--columns :", {"columns": ":"}, (4, 4)),
    "seasons": ("s,x\n2019/20,1\n2020/21,2\n", "--drop 0", {"drop": "0"}, (2, 1)),
    "fractions": ("x,y\n1/2000,1\n3/2000,2\n", "--columns :", {"columns": ":"}, (2, 2)),
    "colour": ("red,1\n#ff0000,3\nblue,5\n", "line 2.*--no-comments", {"comments": False}, (3, 1)),
    "late comment": (
        "a,1\n" * 400 + "#b,3\n",
        "line 401.*--comments",
        {"comments": True},
        (400, 1),
    ),
    "all numbered": ("n,x\n#1,1\n#2,3\n", "--no-comments", {"comments": False}, (2, 1)),
    "margins": (",x\n" + "a,1\n" * 400 + "All,400\n", "--rows :400", {"rows": ":400"}, (400, 1)),
    "two summaries": ("a,1\nb,3\nMean,2\nSD,1\n", "--rows :2", {"rows": ":2"}, (2, 1)),
    "name with a unit": ("Height (m)\n1,5\n2,5\n", "--decimal", {"decimal": ","}, (2, 1)),
    "grouped": ("Price\n1.234,5\n2,5\n", "--decimal", {"decimal": ","}, (2, 1)),
    "negative zero": ("-0,5\n2,5\n", "--decimal", {"decimal": ","}, (2, 1)),
    "bare thousands": ("1,000,2,500\n3,250,4,500\n", "--delimiter", {"delimiter": ","}, (2, 4)),
    "two commas": ("1,5, 2,5\n3,5, 4,5\n", "--delimiter", {"delimiter": ","}, (2, 4)),
    "list in a cell": ("n,t,x\n1,3;4;5,2\n2,6;7;8,3\n", "--drop 1", {"drop": "1"}, (2, 2)),
}


@pytest.mark.parametrize("name", ASKED)
def test_a_doubt_names_the_flag_that_settles_it(load, name):
    text, message, options, shape = ASKED[name]
    with pytest.raises(InputError, match=message):
        load(text)
    matrix = load(text, **options)
    assert (matrix.rows, matrix.columns) == shape


@pytest.mark.parametrize(
    "cell",
    [
        *("2.0i", "-3im", "*****", "1.000-2.000", "100.000200.000", "-1.#IND", "1.0Q+00"),
        *("1.5 kg", "1.5f", "10^-3", "2*0.5", "1.5×10³", "1//2", "sqrt(2)", "2 # remark", "..."),
    ],
)
def test_a_column_of_unreadable_numbers_is_no_column_of_labels(load, cell):
    with pytest.raises(InputError, match="line 2, column 2"):
        load(f"x,y\n1,{cell}\n2,{cell}\n")


def test_a_typo_among_truth_values(load):
    with pytest.raises(InputError, match=r"line 3, column 2.*'Ture'"):
        load("x,on\n1,True\n2,Ture\n3,False\n")


@pytest.mark.parametrize(
    "text",
    [
        "0,1,2\n1.5,2.0,\n3.5,4.0,5.5\n6.5,7.0,8.5\n",
        "3,5\t4,0\t5,5\n1,5\t\t\n2,5\t\t\n6,5\t7,0\t8,5\n",
    ],
)
def test_gaps_do_not_change_the_layout(load, entries, text):
    assert entries(load(text, drop_missing=True)) == [[3.5, 4, 5.5], [6.5, 7, 8.5]]


@pytest.mark.parametrize(
    ("text", "note"),
    [
        ("0\n17\n-4\n", "--header"),
        ("-20,92\n-32,16\n", "--delimiter none"),
        ("x,y\n,\n1,2\n", "1 row of empty cells"),
        ('{"0": {"a": 1, "b": 2}}', "outer keys as rows"),
    ],
)
def test_a_guess_is_noted(load, text, note):
    assert note in " ".join(load(text, "m").notes)


@pytest.mark.parametrize(
    ("options", "rows"),
    [
        ({"columns": ":,label"}, [[2, 0, 5, 3], [0, -4, 0, F(-1, 10)]]),
        ({"columns": "label,-1"}, [[3, 5], [F(-1, 10), 0]]),
        ({"columns": ":,label", "drop": "0", "rows": "0"}, [[0, 5, 3]]),
    ],
)
def test_a_libsvm_label_is_kept_by_name(load, entries, options, rows):
    matrix = load("3 1:2 3:5\n# remark\n-0.1 2:-4\n", "m.svm", **options)
    assert entries(matrix) == rows
    assert matrix.column_names.count("label") == 1


@pytest.mark.parametrize("label", ["1,2", ""])
def test_a_kept_libsvm_label_must_be_a_number(load, label):
    with pytest.raises(InputError, match="line 2, column 1"):
        load(f"1 1:2\n{label} 1:3\n", "m.svm", columns=":,label")


def test_a_matlab_struct_is_not_passed_over_in_silence(load):
    scipy.io.savemat(file := io.BytesIO(), {"S": {"A": np.eye(2)}, "n": 2})
    assert "struct" in load(file.getvalue(), "m.mat").notes[0]
    scipy.io.savemat(file := io.BytesIO(), {"S": {"A": np.eye(2)}})
    with pytest.raises(InputError, match="struct"):
        load(file.getvalue(), "m.mat")
