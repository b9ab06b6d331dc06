import gzip
import io
import json
import random
import tracemalloc
import zipfile
from fractions import Fraction as F

import numpy as np
import pandas as pd
import pytest
import scipy.io
import scipy.sparse

from proofs_checks.base.errors import InputError
from proofs_checks.inputs.options import ReadOptions
from proofs_checks.inputs.stored import load_json, parse_exact

MTX = "%%MatrixMarket matrix "
PLY = "ply\nformat {} 1.0\nelement vertex {}\n" + "property short x\nproperty uchar y\n"
PLY += "property float z\nelement face 1\nproperty list uchar int corners\nend_header\n"
OCTAVE = "# Created by Octave\n# name: A\n# type: matrix\n"
ZEROS = np.zeros((2**16, 4))


def saved(write, *arguments, **keywords):
    write(file := io.BytesIO(), *arguments, **keywords)
    return file.getvalue()


def npy_header(shape):
    header = {"descr": "<f8", "fortran_order": False, "shape": shape}
    return saved(np.lib.format.write_array_header_1_0, header)


def zipped(file, members):
    with zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in members.items():
            archive.writestr(name, content)


HUGE = {
    "exponent.csv": ("1,1e1000000000", "--max-exponent"),
    "long-exponent.csv": ("1,1e-" + "9" * 5000, "--max-exponent"),
    "exponent.json": ("[[1e1000000000]]", "--max-exponent"),
    "exponent.mtx": (MTX + "array real general\n1 1\n1e1000000000", "--max-exponent"),
    "exponent.svm": ("1 1:1e1000000000", "--max-exponent"),
    "digits.csv": ("1," + "7" * 10**6, "--max-digits"),
    "digits.json": ("[[" + "7" * 10**6 + "]]", "--max-digits"),
    "wide.csv": ("1," * 10**6, "--max-columns"),
    "wide-quoted.csv": ('"1",' * 10**5, "--max-columns"),
    "wide.svm": ("1 999999999:1", "--max-columns"),
    "line.csv": (gzip.compress(b"1" * 10**7), "--max-loaded-mb"),
    "deep.json": ("[" * 10**5 + "]" * 10**5, "--max-nesting"),
    "lists.json": (gzip.compress(b"[" + b"[]," * 2**22 + b"[]]"), "--max-loaded-mb"),
    "deep.jsonl": ('{"a":' * 10**5, "--max-nesting"),
    "dense.mtx": (MTX + "array real general\n1000000 1000000\n1", "--max-entries"),
    "tall.mtx": (MTX + f"coordinate real general\n{10**12} 1 1\n1 1 1", "--max-entries"),
    "count.mtx": (MTX + f"coordinate real general\n2 2 {10**12}\n1 1 1", "--max-entries"),
    "declared.npy": (npy_header((10**11, 10)), "--max-entries"),
    "short.npy": (npy_header((10**8, 10)), "cut short"),
    "vertices.off": (f"OFF\n{10**12} 0 0\n1 2 3\n", "--max-entries"),
    "short.off": (f"OFF\n{10**9} 0 0\n1 2 3\n", "ends after 1 of"),
    "faces.off": (f"OFF\n1 {10**29} 0\n1 2 3\n", "the header declares"),
    "wide.off": (f"nOFF\n{10**9}\n1 0 0\n1 2 3\n", "--max-columns"),
    "vertices.ply": (PLY.format("ascii", 10**12) + "1 2 3\n", "--max-entries"),
    "binary.ply": (PLY.format("binary_big_endian", 10**12), "--max-entries"),
    "short.ply": (PLY.format("binary_big_endian", 10**9), "header calls for"),
    "points.txt": (f"3 rbox\n{10**12}\n1 2 3\n", "--max-entries"),
    "dimension.txt": (f"{10**9} rbox\n0\n1 2 3\n", "--max-columns"),
    "rows.mat": (f"{OCTAVE}# rows: {10**12}\n# columns: 1\n1\n", "--max-entries"),
    "exponent.obj": ("v 1 2 1e1000000000\n", "--max-exponent"),
    "digits.obj": ("v 1 2 " + "7" * 10**6, "--max-digits"),
    "wide.arff": ("@relation r\n" + "@attribute a real\n" * 10**5, "--max-columns"),
    "index.arff": (f"@relation r\n@attribute a real\n@data\n{{{10**12} 1}}", "not an index"),
}


@pytest.mark.parametrize("name", HUGE)
def test_a_refusal_takes_little_memory_and_names_its_flag(load, name):
    content, message = HUGE[name]
    tracemalloc.start()
    try:
        with pytest.raises(InputError, match=message):
            load(content, name)
        assert tracemalloc.get_traced_memory()[1] < 60e6
    finally:
        tracemalloc.stop()


@pytest.mark.parametrize(
    ("content", "limit", "enough"),
    [
        (lambda: "1,2", "max_columns", 2),
        (lambda: "1\n2", "max_entries", 2),
        (lambda: "1\n" * 400 + "12", "max_digits", 2),
        (lambda: "1e2", "max_exponent", 2),
        (lambda: '[[1, "]]]"], [2, "[[["]]', "max_nesting", 2),
        (lambda: gzip.compress(saved(np.save, ZEROS)), "max_unpacked_mb", 17),
        (lambda: saved(np.savez_compressed, ZEROS), "max_unpacked_mb", 17),
        (lambda: saved(pd.DataFrame(ZEROS).to_parquet), "max_unpacked_mb", 17),
        (lambda: saved(scipy.io.savemat, {"A": ZEROS}, do_compression=True), "max_loaded_mb", 3),
        (lambda: "[[1]]" + " " * 2**20, "max_loaded_mb", 2),
    ],
)
def test_each_flag_raises_its_limit(load, content, limit, enough):
    assert load(content(), "m", **{limit: enough}).rows
    with pytest.raises(InputError, match="--" + limit.replace("_", "-")):
        load(content(), "m", **{limit: 1})


def test_a_tightly_packed_file_is_stopped_early(load):
    with pytest.raises(InputError, match=r"over 100 times.*--max-unpacked-mb"):
        load(gzip.compress(saved(np.save, ZEROS)), max_unpacked_mb=15)


def test_a_workbook_is_measured_before_it_is_opened(load):
    content = saved(zipped, {"[Content_Types].xml": "", "xl/worksheets/1.xml": " " * 2**21})
    with pytest.raises(InputError, match="--max-unpacked-mb"):
        load(content, max_unpacked_mb=1)


def test_many_denominators_do_not_multiply_up(load):
    matrix = load("".join(f"1/{10**30 + i},1\n" for i in range(3000)))
    assert max(block.denominator.bit_length() * block.values.size for block in matrix) <= 2**28
    assert matrix.take([2999]).fractions() == [[F(1, 10**30 + 2999), 1]]


SEEDS = {
    "m.csv": b'Title\n,"a",b,c\n0,1.5,x,"1,200"\n# c\n1,-2e3,y,1/3\n2,4,z,5\n',
    "m.txt": "a b\n1,5 2\n3 4\n".encode("utf-16"),
    "m.mtx": (MTX + "coordinate real symmetric\n% c\n3 3 2\n1 1 1.5\n3 2 -2\n").encode(),
    "a.mtx": (MTX + "array integer skew-symmetric\n3 3\n1\n2\n3\n").encode(),
    "m.svm": b"1 qid:1 1:2.5 3:1 # c\n-1 2:4\n",
    "m.json": b'{"columns": ["a", "b"], "data": [[1, 2.5], [null, "3"]]}',
    "o.json": b'{"a": {"0": 1, "1": 2}, "b": {"0": 3, "1": 4}}',
    "t.json": b'{"schema": {"primaryKey": ["i"]}, "data": [{"i": 0, "a": 1}]}',
    "m.jsonl": b'{"a": 1, "b": 2}\n{"a": 3, "b": 4}\n',
    "m.npy": saved(np.save, np.eye(2)),
    "r.npy": saved(np.save, np.ones(2, [("a", "i4"), ("b", "U2")])),
    "m.npz": saved(np.savez, np.eye(2)),
    "s.npz": saved(scipy.sparse.save_npz, scipy.sparse.eye_array(2).tocsr()),
    "m.mat": saved(scipy.io.savemat, {"A": np.eye(2)}),
    "s.mat": saved(scipy.io.savemat, {"A": scipy.sparse.eye_array(2).tocsc()}),
    "m.arff": b"%\n@relation r\n@attribute 'a b' real\n@attribute k {u,'v w'}\n"
    b"@attribute c integer\n@data\n1.5,'v w',2 % c\n{0 3, 2 4},{2}\n5,u,6\n",
    "m.obj": b"# c\no a\nv 1 2 3.5 1\nvn 0 0 1\nv 4 5 \\\n6\nf 1//1 2//1 1//1\n",
    "m.off": b"COFF # c\n2 1 0\n1 2 3.5 9 9 9\n4 5 6 9 9 9\n2 0 1\n",
    "n.off": b"4nOFF 1\n2 0 0\n1 2\n3 4\n",
    "a.ply": (PLY.format("ascii", 2) + "1 2 3.5\n4 5 6\n2 0 1\n").encode(),
    "b.ply": PLY.format("binary_little_endian", 2).encode() + bytes(range(14)) + b"\0",
    "q.txt": b"2 rbox 2 D2\n2\n1 2.5 c\n3 4\n",
    "o.mat": (OCTAVE + "# rows: 2\n# columns: 2\n 1 2\n 3 4\n").encode(),
    "m.dat": b"Set 1\nof 3 x\n\n'a b' 4\n'1' 2 3\n4 5 6\n7 8 9\n",
    "m.gz": gzip.compress(b"1,2\n3,4\n", mtime=0),
}
PIECES = [bytes([code]) for code in b"019-.,;: \t\n'\"#%[]{}e/\0\xff"] + [b"", b"nan", b"[]", b"{}"]
OPTIONS = [{}, {}, {"drop_missing": True}, {"header": True}, {"header": False}]
OPTIONS += [{"transpose": True, "rows": "1:"}, {"numbers": "decimal", "drop": "0"}]
OPTIONS += [{"skip_lines": 1}, {"rows": "2:3"}]


@pytest.mark.parametrize("name", SEEDS)
def test_a_mutated_file_is_read_or_refused(load, name):
    chance, refused = random.Random(name), 0
    for _ in range(200):
        content = bytearray(SEEDS[name])
        for _ in range(chance.randint(1, 3)):
            at, piece = chance.randrange(len(content) + 1), chance.choice(PIECES)
            content[at : at + chance.choice([0, 1, 1, 1, 5, 999])] = piece
        try:
            matrix = load(bytes(content), name, max_entries=10**5, **chance.choice(OPTIONS))
        except InputError as error:
            refused += 1
            assert name in str(error)
        else:
            assert sum(map(len, matrix)) == matrix.rows
    assert refused


def test_stored_results_may_be_long(tmp_path):
    digits = "1" + "0" * 200_000
    (path := tmp_path / "c.json").write_text(f'{{"n": {digits}, "q": "-3/{digits}", "x": 0.5}}')
    stored = load_json(path)
    assert (stored["n"], stored["x"]) == (10**200_000, 0.5)
    assert parse_exact(stored["q"], "q") == F(-3, 10**200_000)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", "empty"),
        ('{"a": [1, 2', "cut short"),
        ('{"a": "1', "cut short"),
        ("1,2\n3,4", "not valid JSON"),
        ("[NaN]", "finite"),
        ("[1e999]", "finite"),
        ('{"a": 1, "a": 2}', "twice"),
        ("[" * 10**5, "--max-nesting"),
        ("1" * 101, "--max-digits"),
        (json.dumps(" " * 2**20), "--max-loaded-mb"),
    ],
    ids=lambda text: text[:15],
)
def test_bad_stored_json(tmp_path, text, message):
    (path := tmp_path / "c.json").write_text(text)
    with pytest.raises(InputError, match=rf"c\.json.*{message}"):
        load_json(path, ReadOptions(max_digits=1, max_loaded_mb=1))


@pytest.mark.parametrize("text", ["1e1000000000", "1/0", "1,000", "nan", "", 1.5, None, "1" * 101])
def test_bad_stored_numbers(text):
    with pytest.raises(InputError, match=r"^pdet: "):
        parse_exact(text, "pdet", ReadOptions(max_digits=1))
