"""A file that declares its layout is read by that declaration, or refused by name."""

import re
import struct
from fractions import Fraction as F

import pytest
import sympy
from hypothesis import given, settings
from hypothesis import strategies as st
from hypothesis.extra.numpy import arrays

from proofs_checks.base.errors import InputError
from proofs_checks.inputs.reading import read

POINTS = [[0, 1, 2], [0.5, 0, 0], [0, 0.5, 0], [0, 0, -0.5]]


def lines(points=POINTS, start="", end=""):
    return "".join(f"{start}{' '.join(map(str, row))}{end}\n" for row in points)


def ply(form, points=POINTS, count=None):
    """Each vertex has a colour before its coordinates, and there is one face."""
    head = f"ply\nformat {form} 1.0\ncomment ü #1\nelement vertex {count or len(points)}\n"
    head += "property uchar red\nproperty float x\nproperty double y\nproperty float32 z\n"
    head += "element face 1\nproperty list uchar int vertex_indices\nend_header\n"
    if form == "ascii":
        return head + lines(points, "10 ") + "3 0 1 2\n"
    order = "<" if "little" in form else ">"
    body = b"".join(struct.pack(order + "Bfdf", 10, *row) for row in points)
    return head.encode() + body + struct.pack(order + "B3i", 3, 0, 1, 2)


MESHES = {
    "obj": lambda p: lines(p, "v ") + "f 1 2 3\n" * 9,
    "obj in full": lambda p: (
        f"# made\nmtllib a.mtl\no Cube\n{lines(p[:1], 'v ', ' 1 0 0')}vn 0 0 1\nvt 0.5 0.5\ns off\n"
        f"g left side\n{lines(p[1:], 'v  ', ' # c')}usemtl red\nf 1/1/1 2/1/1 -1/1/1\nl 1 2\n"
    ),
    "off": lambda p: f"OFF\n# c\n\n{len(p)} 1 3\n{lines(p)}3 0 1 2\n",
    "off of points": lambda p: f"OFF {len(p)} 0 0\n{lines(p)}",
    "off with no space": lambda p: f"OFF{len(p)} 1 0\n{lines(p)}3 0 1 2\n",
    "off with colours": lambda p: f"# c\nCOFF\n{len(p)} 1 0\n{lines(p, '', ' 9')}3 0 1 2\n",
    "ply": lambda p: ply("ascii", p),
    "ply from windows": lambda p: ply("ascii", p).replace("\n", "\r\n"),
    "little ply": lambda p: ply("binary_little_endian", p),
    "big ply": lambda p: ply("binary_big_endian", p),
    "qhull": lambda p: f"3\n{len(p)}\n{lines(p)}",
    "qhull with remarks": lambda p: f"points\n3 {len(p)} in all\n# c\n{lines(p, '', ' one')}",
}


@pytest.mark.parametrize("name", MESHES)
@settings(max_examples=5)
@given(arrays(int, st.tuples(st.integers(1, 5), st.just(3)), elements=st.integers(-9999, 9999)))
def test_round_trip_of_vertices(load, entries, name, whole):
    for points in (POINTS, (whole / 16).tolist()):
        assert entries(load(MESHES[name](points), "nameless")) == points


@pytest.mark.parametrize(
    ("name", "text", "options", "rows"),
    [
        ("m.off", f"4 1 0\n{lines()}3 0 1 2\n", {}, POINTS),
        ("m.off", "2\n2 1 0\n1 2\n3 4\n2 0 1\n", {}, [[1, 2], [3, 4]]),
        ("m", "2\n2 1 0\n1 2.5\n3 4\n2 0 1\n", {}, [[1, 2.5], [3, 4]]),
        ("m.obj", "v 0.1 \\\n 1e-30 1/3\n", {}, [[F(1, 10), F(1, 10**30), F(1, 3)]]),
        ("m.obj", "v 0,5 1,250 2\n", {}, [[0.5, 1.25, 2]]),
        ("m", ply("ascii"), {"columns": "red,z", "rows": "3"}, [[10, -0.5]]),
        ("m", ply("binary_big_endian"), {"drop": "y", "rows": "3"}, [[0, -0.5]]),
        ("m", "3\n2\n5\n7\n", {}, [[3], [2], [5], [7]]),
        ("m", "1\n2\n5\n7\n", {"format": "qhull"}, [[5], [7]]),
        ("m", "v 1 2 3\ns 4 5 6\n", {}, [[1, 2, 3], [4, 5, 6]]),
        ("m", "ON 1 2\nOFF 3 4\n", {}, [[1, 2], [3, 4]]),
        ("m", "OFF 3 4\nON 1 2\n", {}, [[3, 4], [1, 2]]),
        ("m", "OFF 3 4 5\nON 1 2 6\n", {}, [[3, 4, 5], [1, 2, 6]]),
        ("m", "OFF\n1\n2\n", {}, [[1], [2]]),
        ("m", MESHES["qhull"](POINTS), {"rows": "2:", "format": "qhull"}, POINTS[2:]),
        ("m", MESHES["qhull"](POINTS), {"rows": ":2"}, POINTS[:2]),
    ],
)
def test_what_a_declaration_gives(load, entries, name, text, options, rows):
    assert entries(load(text, name, **options)) == rows


@pytest.mark.parametrize(
    ("mesh", "options"),
    [
        ("obj", {"rows": ":4", "drop": "0"}),
        ("obj", {"rows": ":4", "columns": "1:4"}),
        ("off", {"rows": ":4", "skip_lines": 4, "header": False}),
        ("off", {"rows": "1:5"}),
        ("off of points", {"skip_lines": 1, "header": False}),
        ("ply", {"rows": ":4", "skip_lines": 11, "drop": "0"}),
        ("qhull", {"skip_lines": 2, "header": False}),
        ("qhull", {"rows": "2:"}),
    ],
)
def test_flags_that_read_the_file_as_a_table_give_the_same_points(load, entries, mesh, options):
    assert entries(load(MESHES[mesh](POINTS), f"m.{mesh[:3]}", **options)) == POINTS


ARFF = """% a remark, with commas
@relation 'r s'
@ATTRIBUTE 'it\\'s x' NUMERIC % metres
@attribute class{2,
   4}
@attribute bag relational
  @attribute inner real
@end bag
@attribute "y" real [0, 9]
@attribute said string
@attribute when date "yyyy-MM-dd HH"
@data
0.1, 4, "1\\n2", 2, 'a, \\'b\\' %', "2024-01-01 12" % remark
3 2 ? 4 17 ? {5}

{3 6}
"""


def test_arff_keeps_its_numeric_attributes(load, entries):
    matrix = load(ARFF, "m")
    assert entries(matrix) == [[F(1, 10), 2], [3, 4], [0, 6]]
    assert matrix.column_names == ("it's x", "y")
    assert "'class': declared as nominal" in " ".join(matrix.notes)
    assert entries(load(ARFF, "m", columns="class")) == [[4], [2], [2]]


TWO = "@relation r\n@attribute a real\n@attribute b real\n@data\n"
OFF = "OFF\n{} 1 0\n" + lines() + "3 0 1 2\n"


@pytest.mark.parametrize(
    ("name", "content", "message"),
    [
        ("m", TWO + "1,?", "line 5, column 2.*--drop-missing"),
        ("m", TWO + "1,2\n,\n3,4", "line 6"),
        ("m", TWO + "1,x\n2,y\n3,z", "line 5, column 2"),
        ("m", TWO + "1,2,3", "line 5.*3 cells"),
        ("m", TWO + "1,'2", "line 5.*never closed"),
        ("m", TWO + "{1 2, 1 3}", "line 5.*index"),
        ("m", TWO.replace("real", "{0,1}") + "0,1", "nominal.*--columns"),
        ("m", TWO.replace("@data", "1,2"), "line 4.*@data"),
        ("m.obj", "v 1 2 3\nv 1 2\n", "line 2"),
        ("m.obj", "v 1 2 3\nw 1 2 3\n", "line 2.*'w'"),
        ("m.obj", "v 1,000 2,500 3,250\n", "--decimal"),
        ("m", OFF.format(3), "line 6.*3 vertices are followed by 2 lines"),
        ("m", OFF.format(5), "followed by 0 lines"),
        ("m", "OFF BINARY\n", "binary OFF"),
        ("m", ply("ascii", count=5), "followed by 0 lines"),
        ("m", ply("ascii", count=3), "followed by 2 lines"),
        ("m", ply("binary_big_endian")[:-14], "header calls for"),
        ("m", ply("ascii").replace("vertex ", "point "), "no element 'vertex'"),
        ("m", ply("ascii").replace("uchar red", "list uchar int red"), "lists"),
        ("m", "3 rbox\n5\n" + lines(), "4 of the 5 points"),
        ("m", "3\n3\n" + lines(), "line 6"),
        ("m", "3\n2\n1 2 3\nnan 5 6\n", "line 4, column 1"),
        ("m", "# name: A\n# type: matrix\n# rows: 3\n# columns: 1\n1\n2\n", "2 of the 3"),
        ("m.mat", b"Octave-1-L\0\1\0\0\0A", "Octave's binary.*-v7"),
        ("m", b"MATLAB 5.0".ljust(512) + b"\x89HDF\r\n\x1a\n", "HDF5.*-v7"),
        ("m", b"MATLAB 7.0".ljust(512) + b"\x89HDF\r\n\x1a\n", "HDF5.*-v7"),
        ("m", "FIELDS x y z\nDATA binary\n\0\1", "PCD.*PLY"),
        ("m", "solid a\n facet normal 0 0 1\n", "STL"),
    ],
    ids=lambda value: value[-20:] if isinstance(value, str) else "",
)
def test_a_file_that_breaks_its_declaration(load, name, content, message):
    with pytest.raises(InputError, match=message):
        load(content, name)


PCD = "# .PCD v0.7\nVERSION 0.7\nFIELDS x y z rgb\nSIZE 4 4 4 4\nPOINTS 4\nDATA ascii\n"
NIST = "NIST/ITL StRD\nName:  Set (Set.dat)\n\n2 Parameters (B0,B1)\nB0 -0.26 0.23\n\nData: y x z\n"


@pytest.mark.parametrize(
    ("text", "name"),
    [
        (f"* c\nV-representation\nbegin\n 4 4 real\n{lines(start='1 ')}end\nhull\n", "cddlib"),
        (PCD + lines(end=" 4e6"), "PCD"),
        (NIST + lines(POINTS[::-1]), "numbers start at line 8"),
        (f"4\nwater, 1 molecule\n{lines(POINTS[::-1], 'H ')}", "numbers start at line 3"),
        (f"4 3\n{lines(POINTS[::-1])}", "numbers start at line 2"),
    ],
    ids=range(5),
)
def test_the_flags_in_a_refusal_read_the_points(load, entries, text, name):
    with pytest.raises(InputError, match=name) as caught:
        load(text, "m")
    message = str(caught.value)
    options = dict(re.findall(r"--(rows|drop|columns) ([\d:]+)", message))
    skipped = int(re.search(r"--skip-lines (\d+)", message)[1])
    header = False if "--no-header" in message else None
    matrix = load(text, "m", skip_lines=skipped, header=header, **options)
    assert sorted(entries(matrix)) == sorted(POINTS)


def test_a_typo_is_no_preamble(load):
    with pytest.raises(InputError, match=r"'x' is not a number; --drop 1[^;]*$"):
        load("a,b\n1,2\n3,x\n5,6\n7,8\n9,9\n")


@pytest.mark.parametrize("rows", [3, 2000])
@pytest.mark.parametrize("tags", ["vf", ("node", "cell")])
def test_rows_of_different_kinds_are_not_stacked(load, tags, rows):
    text = f"{tags[0]},0.5,1.5,2\n" * rows + f"{tags[1]},1,2,3\n" * 3
    with pytest.raises(InputError, match=r"different kinds.*--rows.*--drop 0"):
        load(text)
    assert load(text, rows=f":{rows}").rows == rows
    assert load(text, drop="0").rows == rows + 3


def test_a_mesh_of_integers_is_not_stacked_as_text(load):
    with pytest.raises(InputError, match="different kinds"):
        load("v 0 0 0\nv 1 0 0\nv 0 1 0\nf 1 2 3\n", format="text")


@pytest.mark.parametrize(
    ("name", "shape", "pdet"),
    [
        ("tetra.obj", (4, 3), F(1, 64)),
        ("nominal.arff", (5, 2), F(1657, 8)),
        ("rbox.txt", (5, 3), F(23733, 10**6)),
        ("single-quoted.csv", (3, 3), 16),
        ("rownames.csv", (4, 2), 0),
    ],
)
def test_the_published_cases(data, entries, name, shape, pdet):
    A = sympy.Matrix(entries(read(data / "cases" / name)))
    assert (A.shape, (A.T * A).det()) == (shape, pdet)


def test_nist_s_files_are_read_by_the_flag_that_is_named(data):
    for path in (data / "nist").glob("*.dat"):
        with pytest.raises(InputError, match="line 61, and --skip-lines 60 reads"):
            read(path)
