import bz2
import gzip
import io
import lzma
import sys
from fractions import Fraction as F

import pytest

from proofs_checks.base.errors import InputError
from proofs_checks.inputs.reading import read

TABLE = [[F(3, 2), -2], [30, F(1, 4)], [-5, 6000]]
CLEAN = "1.5,-2\n30,0.25\n-5,6000\n"

SAME_TABLE = {
    "no last newline": CLEAN.strip(),
    "windows": CLEAN.replace("\n", "\r\n") + "\x1a",
    "old mac": CLEAN.replace("\n", "\r"),
    "bom": "\ufeff" + CLEAN,
    **{name: CLEAN.encode(name) for name in ("utf-16", "utf-16-le", "utf-16-be", "utf-32")},
    "code page": ("größe,é\n" + CLEAN).encode("cp1252"),
    "tabs": CLEAN.replace(",", "\t"),
    "bars": CLEAN.replace(",", " | "),
    "aligned": "  1.5    -2\n   30  0.25 # a remark\n   -5\t6000  \n",
    "tabs and spaces": "1.5\t-2\n30 0.25\n-5\t6000\n",
    "padded": CLEAN.replace(",", " ,\xa0"),
    "decimal commas": "1,5;-2\n30;0,25\n-5;6.000\n",
    "decimal commas and spaces": "1,5 -2\n30 0,25\n-5 6000\n",
    "decimal commas in quotes": '"1,5",-2\n30,"0,25"\n-5,6000\n',
    "thousands": '1.5,-2\n30,0.25\n-5,"6,000"\n',
    "french": "1,5;-2\n30;0,25\n-5;6\u202f000\n",
    "swiss": "1.5;-2\n30;0.25\n-5;6'000\n",
    "quoted": '"1.5","-2"\n"30","0.25"\n"-5","6000"\n',
    "single quotes": "'x','y','who'\n1.5,'-2','Ng, A'\n'30',0.25,O'Neil\n-5, '6000' ,'it''s'\n",
    "single quotes and spaces": "'a b' 1.5 '-2' # c\n'c' 30 0.25\n'd' -5 6'000\n",
    "rownames": "rownames,x,y\n1,1.5,-2\n2,30,0.25\n5,-5,6000\n",
    "spellings": "3/2,−2\n+3D1,.25\n-5.,6E+03\n",
    "header": "x,y\n" + CLEAN,
    "header over two lines": '"x\n(m)","y ""2"""\n' + CLEAN,
    "underlined header": "x y\n--- ---\n" + CLEAN.replace(",", " "),
    "title": "Results of 2024\n\nx,y\n" + CLEAN,
    "padded title": "Results,\n,\nx,y\n" + CLEAN,
    "title alone": "Results of 2024\n" + CLEAN,
    "title of facts": "Year,2024\nx,y\n" + CLEAN,
    "spaced title": "Table 1\nx y\n" + CLEAN.replace(",", " "),
    "excel's hint": "sep=;\n" + CLEAN.replace(",", ";"),
    "comments": "# x,y\n1.5,-2\n% 7,7\n30,0.25\n\n,\n// end\n-5,6000\n",
    "trailing separators": "x,y,\n" + CLEAN.replace("\n", ",\n"),
    "empty margin": ",1.5,-2\n,30,0.25\n,-5,6000\n",
    "pandas index": ",x,y\n7,1.5,-2\n3,30,0.25\n9,-5,6000\n",
    "pandas defaults": ",0,1\n0,1.5,-2\n1,30,0.25\n2,-5,6000\n",
    "pandas twice": ",Unnamed: 0,x,y\n0,0,1.5,-2\n1,1,30,0.25\n2,2,-5,6000\n",
    "to_string": "      x     y\n0   1.5    -2\n1    30  0.25\n2    -5  6000\n",
    "fenced": f"```csv\n{CLEAN}```\n",
    "write.csv": '"","V1","V2"\n"1",1.5,-2\n"2",30,0.25\n"3",-5,6000\n',
    "write.table": '"V1" "V2"\n"1" 1.5 -2\n"2" 30 0.25\n"3" -5 6000\n',
    "labels": 'x,name,y\n1.5,"Ng, A",-2\n30,Room 5,0.25\n-5,,6000\n',
    "labels without a header": "a,1.5,-2\nb,30,0.25\nc,-5,6000\n",
    "dates": "01.02.2024;1,5;-2\n02.02.2024;30;0,25\n03.02.2024;-5;6000\n",
    "times": "2024-01-01 12:00,1.5,-2\n2024-01-01 13:00,30,0.25\n2024-01-01 14:00,-5,6000\n",
    **{pack.__name__: pack.compress(CLEAN.encode()) for pack in (gzip, bz2, lzma)},
}


@pytest.mark.parametrize("name", SAME_TABLE)
def test_every_way_to_save_a_table_gives_that_table(load, entries, name):
    assert entries(load(SAME_TABLE[name], "M.CSV")) == TABLE


@pytest.mark.parametrize(
    ("text", "rows"),
    [
        ("7", [[7]]),
        ("0,1\n1,0", [[0, 1], [1, 0]]),
        ("0,1,2\n3,4,5\n6,7,8", [[0, 1, 2], [3, 4, 5], [6, 7, 8]]),
        ("0,5\n1,7\n2,4\n3,9", [[0, 5], [1, 7], [2, 4], [3, 9]]),
        ("id,x\n1,7\n2,4\n3,9", [[1, 7], [2, 4], [3, 9]]),
        ("1,234\n5,678", [[1, 234], [5, 678]]),
        ("1 234\n5 678", [[1, 234], [5, 678]]),
        ("1,5 200,5\n2,5 300,5", [[F(3, 2), F(401, 2)], [F(5, 2), F(601, 2)]]),
        ("1.234\t2.000", [[F(1234, 1000), 2]]),
        ("1e400,1e-400", [[10**400, F(1, 10**400)]]),
        ("9" * 5000 + ",1", [[10**5000 - 1, 1]]),
        ("x,on\n1,True\n2,FALSE", [[1, 1], [2, 0]]),
        ("good,1\naverage,2\naverage,3", [[1], [2], [3]]),
        ("Na\n1\n2", [[1], [2]]),
        ("x,\n1,\n2,", [[1], [2]]),
        ("Room 101,5\nRoom 102,6", [[5], [6]]),
    ],
    ids=lambda value: value[:20] if isinstance(value, str) else "",
)
def test_numbers_are_never_lost_to_a_guess(load, entries, text, rows):
    assert entries(load(text)) == rows


@pytest.mark.parametrize("power", [600, 620, 9999])
def test_long_denominators_keep_every_value(load, entries, power):
    text = f"3e{power},-7e-{power},0\n-1/3,2e-{power // 2},5\n"
    assert entries(load(text)) == [
        [3 * 10**power, F(-7, 10**power), 0],
        [F(-1, 3), F(2, 10 ** (power // 2)), 5],
    ]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", "empty"),
        ("\n# nothing\n", "empty"),
        ("x,y\n", "line 1, column 1"),
        ("1,2\n3\n", "line 2, column 2.*1 cell"),
        ("1,2\n3,4,5\n", "line 2, column 3.*3 cells"),
        ("x,y\n1,2,3\n4,5,6\n", "line 1"),
        ("x,y,z\n1,2\n4,5\n", "line 1"),
        ("1,x,3\n", "line 1, column 2"),
        ("1,2\n3,x\n", "line 2, column 2: 'x' is not a number"),
        ("1,x\n3,4\n5,6\n", "line 1, column 2.*--header"),
        ("x,2\n3,4\n5,6\n", "line 1, column 1"),
        ("abc 2\n3 4\n5 6\n", "line 1, column 1"),
        ("1O\n2\n3\n", "line 1, column 1"),
        ("x\noops\n2\n3\n", "line 2, column 1"),
        ("x,y\nfoo,bar\n2,3\n", r"line 2, column 1 \('x'\)"),
        ("ann,1x\nbob,2\ncy,3\n", "line 1, column 2"),
        ("ann,,\nbob,2,3\ncy,3,4\n", "line 1, column 2.*missing"),
        ("1;2;3\n4,5,6\n7,8,9\n", "line 1"),
        ("x,y\n1,2\nx,y\n3,4\n", "line 3, column 1"),
        ("x,y\n1,n.d.\n2,n.d.\n3,n.d.\n4,n.d.\n5,n.d.\n6,7\n", "line 2, column 2"),
        ("nan,nan\n1,2\n", "line 1, column 1.*--drop-missing"),
        ("1,2\n#N/A,3\n", "line 2, column 1.*missing"),
        ("1,2\n#DIV/0!,3\n", "line 2, column 1"),
        ("1,,3\n4,,6\n", "line 1, column 2.*missing"),
        ("1,2,\n3,4,5\n", "line 1, column 3.*missing"),
        (",2\n7,4\n5,6\n", "line 1, column 1.*missing"),
        ("1,2\n-inf,3\n", "line 2, column 1.*infinite"),
        ("1,2\n1/0,3\n", "line 2, column 1.*zero"),
        ("1,1+2j\n2,3-1j\n", "line 1, column 2.*complex"),
        ("x,y\n1,12%\n2,15%\n", "line 2, column 2"),
        ("(1, 2, 3)\n(4, 5, 6)\n", "line 1, column 1"),
        ("1,2,3;\n4,5,6;\n", "line 1, column 3"),
        ("1,1_0\n2,3\n", "line 1, column 2"),
        ('1,2\n"3,4\n5,6\n', "line 2, column 1.*never closed"),
        ("1,5;2,5\n3,5;4.5\n", "line 2, column 2.*--decimal"),
        ("1,234;5\n6;7\n", "line 1, column 1.*--decimal"),
        ("1.234;5\n6;7\n", "line 1, column 1.*--decimal"),
        ("1.234\t2.345\n3.456\t4,56\n", "--decimal"),
        ("id,1,2\na,3,4\nb,5,6\n", "line 1.*--header or --no-header"),
        ("x,y\n1,1e5x\n2,NA\n", "line 2, column 2"),
        ("1,2\n3,4\nSource: me\n", "line 3.*--rows"),
        ("a,1\nb,2\nTotal,3\n", "'Total'.*--rows :2"),
        ("0,1,2\n1,2,3\n4,5,6\n7,8,9\n", "line 1.*--header or --no-header"),
        ("x\ty\n1\t\n2\t\n", "line 2, column 2.*missing.*--drop 1"),
        ("0,1\n" * 50 + "a,1\nb,1\nc,1\nd,1\ne,1\n", "line 51, column 1"),
        ("1,050\n2,500\n", "line 1.*--delimiter"),
        ("weight\n1,5\n2,5\n", "line 2.*--delimiter"),
        ("0,1,2\n17,-4,9\n5,23,8\n", "line 1.*--header or --no-header"),
        ("land,2019,2020\nPeru,1,2\nChad,3,4\n", "line 1.*--header or --no-header"),
        ('"10","20"\n1,2\n3,4\n', "line 1.*--header or --no-header"),
        (",10,20\n0,1,2\n1,3,4\n", "line 1.*--header or --no-header"),
        ("My data\n1 5 6\n2 7 8\n3 1 1\n", "--skip-lines 1.*--header"),
        ("# Created by Octave\n# type: matrix\n1 2\n# type: matrix\n3 4\n", "Octave"),
        (b"\x01\x02\0\x03\x04\x05\x06\x07\x08", "binary"),
        (gzip.compress(CLEAN.encode())[:-9], "gzip"),
    ],
)
def test_faults_and_doubts_are_errors_that_name_the_place(load, text, message):
    with pytest.raises(InputError, match=rf"m\.csv.*{message}"):
        load(text)


@pytest.mark.parametrize(
    ("text", "options", "rows"),
    [
        ("1,234;5\n", {"decimal": ","}, [[F(1234, 1000), 5]]),
        ("1,234;5\n", {"decimal": "."}, [[1234, 5]]),
        ("1,5\n2,5\n", {"decimal": ","}, [[F(3, 2)], [F(5, 2)]]),
        ("1,050\n2,500\n", {"delimiter": "none", "decimal": "."}, [[1050], [2500]]),
        ("1,050\n2,500\n", {"delimiter": ","}, [[1, 50], [2, 500]]),
        ("0,1,2\n17,-4,9\n", {"header": True}, [[17, -4, 9]]),
        ("0,1,2\n17,-4,9\n", {"header": False}, [[0, 1, 2], [17, -4, 9]]),
        ("Title\nland,2019\nPeru,1\nChad,3\n", {"header": True}, [[1], [3]]),
        ("a b\n1 5 6\n2 7 8\n3 1 1\n", {"header": True}, [[5, 6], [7, 8], [1, 1]]),
        ("9 9 9\n1,2\n", {"skip_lines": 1}, [[1, 2]]),
        ("1,NA\n3,4\n,5\n", {"drop_missing": True}, [[3, 4]]),
        ("x,y\n1,NA\n3,oops\n", {"drop": "y"}, [[1], [3]]),
        (",x,y,z\n0,1,2,3\n", {"columns": "z,0"}, [[3, 1]]),
        ("1,2,3,4\n", {"columns": "1:", "drop": "-1"}, [[2, 3]]),
        ("1,2\n3,4\n5,6\n7,8\ntotal,x,y\n", {"rows": "0,2-3"}, [[1, 2], [5, 6], [7, 8]]),
        ("a,1,2,3\nb,4,5,6\n", {"transpose": True, "drop": "3"}, [[1, 4], [2, 5]]),
        ("a,1\nb,2\nTotal,3\n", {"rows": ":"}, [[1], [2], [3]]),
        ("x,y\n1,2\n3,4\n" + "5,6,7\n" * 9, {"rows": ":2"}, [[1, 2], [3, 4]]),
        ("9\n9\n9\n1 2\n3 4\n", {"rows": "3:"}, [[1, 2], [3, 4]]),
        ("rownames,x,y\n7,1,2\n", {"drop": "0"}, [[1, 2]]),
        ("rownames,x,y\n7,1,2\n", {"columns": ":2"}, [[7, 1]]),
        ("0.1,1/3\n", {"numbers": "binary"}, [[F(0.1), F(1 / 3)]]),
        ("1,2\n".encode("cp037"), {"encoding": "cp037"}, [[1, 2]]),
    ],
)
def test_flags_settle_and_select(load, entries, text, options, rows):
    assert entries(load(text, **options)) == rows


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"columns": "w"}, "matches no column.*'x', 'name'"),
        ({"columns": "name"}, "line 2, column 2"),
        ({"drop": "0:"}, "no columns"),
        ({"rows": "2"}, "has 2 rows"),
        ({"rows": "1,0"}, "rise"),
        ({"rows": "-1"}, "--rows takes"),
        ({"encoding": "zlib"}, "not a known encoding"),
        ({"delimiter": "ab"}, "--delimiter takes"),
        ({"numbers": "float"}, "--numbers takes"),
        ({"max_digits": 0}, "--max-digits takes"),
    ],
)
def test_bad_options(load, options, message):
    with pytest.raises(InputError, match=message):
        load("x,name\n1,a\n2,b\n", **options)


def test_the_notes_say_what_was_left_out(load):
    text = "Survey\n,x,who,y\n# remark\n0,1,ann,2\n1,,bob,3\n,,,\n2,4,cy,5\n"
    matrix = load(text, drop_missing=True)
    assert (matrix.column_names, matrix.numbers) == (("x", "y"), "decimals as typed")
    for part in ("'Survey'", "index", "'who'", "1 comment", "1 row of empty", "1 row with a miss"):
        assert part in " ".join(matrix.notes)
    assert load(CLEAN).notes == ()


@pytest.mark.parametrize(
    ("text", "flag"),
    [
        ("1,234.5\n2,345.6", "--delimiter none"),
        ("0,1\n5,7", "--header"),
        ("0,5\n1,7\n2,4", "--drop 0"),
        ("date,x\n45306,1", "--drop"),
    ],
)
def test_a_likely_reading_names_the_flag_for_the_other(load, text, flag):
    assert flag in load(text).notes[-1]


def test_names_in_a_cyrillic_code_page(load):
    text = "температура воздуха,давление,скорость ветра\n1,2,3\n"
    assert load(text.encode("cp1251")).column_names[1] == "давление"


def test_escape_codes_stay_text(load):
    matrix = load("\x1b[2Jx,\u202ewho\n1,a\n2,b\n")
    assert all(text.isprintable() for text in (*matrix.column_names, *matrix.notes))
    with pytest.raises(InputError) as caught:
        load("1,2\n3,\x1b]0;x\x07\n", "\x1b[31m.csv")
    assert str(caught.value).isprintable()


@pytest.mark.parametrize("content", [CLEAN.encode(), gzip.compress(CLEAN.encode("utf-16"))])
def test_standard_input_can_be_read_twice(monkeypatch, entries, content):
    monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(content)))
    matrix = read("-")
    assert entries(matrix) == entries(matrix) == TABLE


def test_a_missing_file_and_a_folder(folder):
    with pytest.raises(InputError, match=r"absent\.csv: no such file"):
        read(folder / "absent.csv")
    with pytest.raises(InputError, match="folder"):
        read(folder)
