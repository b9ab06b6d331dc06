import gzip
import io
import json
import pickle
from decimal import Decimal
from fractions import Fraction as F

import numpy as np
import openpyxl
import pandas as pd
import pytest
import scipy.io
import scipy.sparse
import sympy
from hypothesis import given, settings
from hypothesis import strategies as st
from hypothesis.extra.numpy import arrays
from sklearn.datasets import dump_svmlight_file

from proofs_checks.base.errors import InputError
from proofs_checks.inputs.options import ReadOptions
from proofs_checks.inputs.reading import read

A = np.array([[1.5, -2, 0], [30, 0.25, 7], [0, 0, 0], [-5, 6000, 0.125]])


def frame(a):
    return pd.DataFrame(a).add_prefix("x")


def labelled(a):
    """With a shuffled index, a label and a date."""
    table = frame(a).assign(who="ann", when=pd.Timestamp("2024-02-01"))
    return table.set_axis(np.arange(len(a))[::-1] ** 2)


def workbook(file, *sheets):
    book = openpyxl.Workbook()
    for number, rows in enumerate(sheets):
        sheet = book.create_sheet(f"s{number}")
        for row in rows:
            sheet.append(row)
    book.save(file)


def saved(write, *arguments, **keywords):
    file = io.BytesIO()
    write(file, *arguments, **keywords)
    return file.getvalue()


def lines(a, start="", between=" "):
    return "".join(start + between.join(map(repr, row)) + "\n" for row in a.tolist())


def arff(a, sparse=False):
    head = "".join(f"@attribute 'x {j}' real\n" for j in range(a.shape[1]))
    pairs = (", ".join(f"{j} {x}" for j, x in enumerate(row) if x) for row in a.tolist())
    rows = "".join(f"{{{row}}}\n" for row in pairs) if sparse else lines(a, "", ",")
    rows = rows if sparse else rows.replace("\n", ",'b, c'\n")
    return f"% made\n@RELATION r\n{head}@attribute kind {{a, 'b, c'}}\n@data\n{rows}"


def parts(path, a):
    path.mkdir(exist_ok=True)
    frame(a[:1]).to_parquet(path / "part-9.parquet")
    frame(a[1:]).iloc[:, ::-1].to_parquet(path / "part-10.parquet")


ORIENTS = ("columns", "index", "records", "split", "table", "values")
WRITERS = {
    "index.csv": lambda p, a: frame(a).to_csv(p),
    "defaults.csv": lambda p, a: pd.DataFrame(a).to_csv(p),
    "bare.csv": lambda p, a: frame(a).to_csv(p, index=False, header=False),
    "labels.tsv": lambda p, a: labelled(a).to_csv(p, sep="\t", encoding="utf-16"),
    "german.csv": lambda p, a: frame(a).to_csv(p, sep=";", decimal=",", float_format="%.4f"),
    "quoted.csv.gz": lambda p, a: frame(a).to_csv(p, quoting=1),
    "packed.csv.zip": lambda p, a: frame(a).to_csv(p),
    "savetxt.txt": lambda p, a: np.savetxt(p, a, header="a b c"),
    "savetxt.csv": lambda p, a: np.savetxt(p, a, delimiter=",", fmt="%12.5f"),
    "c.npy": np.save,
    "fortran.npy": lambda p, a: np.save(p, np.asfortranarray(a, ">f4")),
    "records.npy": lambda p, a: np.save(p, frame(a).to_records(index=False)),
    "one.npz": np.savez_compressed,
    **{
        f"{form}.npz": lambda p, a, form=form: scipy.sparse.save_npz(
            p, scipy.sparse.coo_array(a).asformat(form)
        )
        for form in ("csr", "csc", "coo", "bsr", "dia")
    },
    "dense.mtx": scipy.io.mmwrite,
    "sparse.mtx": lambda p, a: scipy.io.mmwrite(p, scipy.sparse.coo_array(a)),
    "v4.mat": lambda p, a: scipy.io.savemat(p, {"A": a}, format="4"),
    "v7.mat": lambda p, a: scipy.io.savemat(p, {"A": a, "by": "me"}, do_compression=True),
    "sparse.mat": lambda p, a: scipy.io.savemat(p, {"A": scipy.sparse.csc_array(a)}),
    "plain.parquet": lambda p, a: frame(a).to_parquet(p),
    "labels.parquet": lambda p, a: labelled(a).to_parquet(p, row_group_size=2),
    "named.parquet": lambda p, a: labelled(a).rename_axis("id").to_parquet(p),
    "labels.xlsx": lambda p, a: labelled(a).to_excel(p),
    "offset.xlsx": lambda p, a: frame(a).to_excel(p, index=False, startrow=2, startcol=1),
    "bare.xlsx": lambda p, a: workbook(p, a.tolist()),
    **{f"{o}.json": lambda p, a, o=o: frame(a).to_json(p, orient=o, indent=1) for o in ORIENTS},
    "lists.json": lambda p, a: p.write_text(json.dumps(frame(a).to_dict("list"))),
    "wrapped.json": lambda p, a: p.write_text(json.dumps({"n": 3, "A": a.tolist()})),
    "objects.jsonl": lambda p, a: frame(a).to_json(p, orient="records", lines=True),
    "misnamed.jsonl": lambda p, a: frame(a).to_json(p, orient="records", indent=1),
    "lists.jsonl": lambda p, a: p.write_text("\n".join(map(json.dumps, a.tolist()))),
    "zero.svm": lambda p, a: dump_svmlight_file(a, np.ones(len(a)), str(p)),
    "one.libsvm": lambda p, a: dump_svmlight_file(a, np.ones(len(a)), str(p), zero_based=False),
    "dense.arff": lambda p, a: p.write_text(arff(a)),
    "sparse.arff": lambda p, a: p.write_text(arff(a, sparse=True)),
    "rbox.txt": lambda p, a: p.write_text(f"{a.shape[1]} rbox\n{len(a)}\n{lines(a)}"),
    "any.off": lambda p, a: p.write_text(f"nOFF\n{a.shape[1]}\n{len(a)} 1 0\n{lines(a)}2 0 1\n"),
    "octave.mat": lambda p, a: p.write_text(
        f"# name: A\n# type: matrix\n# rows: {len(a)}\n# columns: {a.shape[1]}\n{lines(a, ' ')}"
    ),
    "apostrophes.csv": lambda p, a: frame(a).to_csv(p, quoting=1, quotechar="'"),
}


@pytest.mark.parametrize("name", WRITERS)
def test_one_table_in_every_format_under_any_name(tmp_path, entries, name):
    WRITERS[name](path := tmp_path / name, A)
    assert entries(read(path)) == A.tolist()
    path = path.rename(tmp_path / name.upper())
    chosen = ReadOptions(rows="1:", transpose=True, columns="2,0")
    assert entries(read(path, chosen)) == A[1:, [2, 0]].T.tolist()
    if name != "v4.mat":
        (packed := tmp_path / "nameless").write_bytes(path.read_bytes())
        assert entries(read(packed)) == A.tolist()


@pytest.mark.parametrize("name", WRITERS)
@settings(max_examples=6)
@given(
    arrays(int, st.tuples(st.integers(2, 5), st.integers(1, 4)), elements=st.integers(-9999, 9999))
)
def test_round_trip(folder, entries, name, whole):
    a = whole / 16
    a[0, [0, -1]] = 0.5  # LIBSVM cannot show a zero column at either edge
    WRITERS[name](folder / name, a)
    assert entries(read(folder / name)) == a.tolist()


@pytest.mark.parametrize(
    "name", ["c.npy", "v7.mat", "plain.parquet", "bare.xlsx", "values.json", "dense.mtx"]
)
def test_what_a_tenth_means(tmp_path, entries, name):
    WRITERS[name](path := tmp_path / name, np.array([[0.1, 3]]))
    binary = name.endswith(("npy", "mat", "parquet"))
    assert entries(read(path)) == [[F(0.1) if binary else F(1, 10), 3]]
    assert ("binary" in read(path).numbers) == binary
    assert entries(read(path, ReadOptions(numbers="decimal"))) == [[F(1, 10), 3]]
    assert entries(read(path, ReadOptions(numbers="binary"))) == [[F(0.1), 3]]


@pytest.mark.parametrize(
    "name",
    ["index.csv", "c.npy", "v7.mat", "plain.parquet", "labels.xlsx", "records.json", "dense.mtx"],
)
def test_missing_values(tmp_path, entries, name):
    WRITERS[name](path := tmp_path / name, np.array([[1, 2], [3, np.nan], [5, 6]]))
    with pytest.raises(InputError, match=r"(line|row) \d.*column \d.*--drop-missing"):
        read(path)
    matrix = read(path, ReadOptions(drop_missing=True))
    assert entries(matrix) == [[1, 2], [5, 6]]
    assert "left out 1 row with a missing value" in matrix.notes
    assert entries(read(path, ReadOptions(columns="0"))) == [[1], [3], [5]]


@pytest.mark.parametrize("name", ["c.npy", "v7.mat", "dense.mtx", "csr.npz", "savetxt.txt"])
def test_complex_values_are_refused_by_name(tmp_path, name):
    WRITERS[name](path := tmp_path / name, A * 1j)
    with pytest.raises(InputError, match="complex"):
        read(path)


def test_a_flag_chooses_among_several(load, entries):
    both = {"s0": A, "s1": 2 * A}
    for flag, content in [
        ("array", saved(np.savez, **both)),
        ("array", saved(scipy.io.savemat, both)),
        ("array", json.dumps({name: a.tolist() for name, a in both.items()})),
        ("sheet", saved(workbook, A.tolist(), (2 * A).tolist())),
    ]:
        with pytest.raises(InputError, match=f"'s0', 's1'.*--{flag}"):
            load(content, "several")
        with pytest.raises(InputError, match="'s2' is not among 's0', 's1'"):
            load(content, "several", **{flag: "s2"})
        assert entries(load(content, "several", **{flag: "s1"})) == (2 * A).tolist()


@pytest.mark.parametrize("order", "CF")
def test_npy_is_read_in_blocks_on_every_pass(tmp_path, order):
    a = np.arange(60_000).reshape(-1, 3).copy(order)
    np.save(path := tmp_path / "a.npy", a)
    matrix = read(path)
    assert max(map(len, matrix)) == 8192
    assert (np.concatenate([block.values for block in matrix]) == a).all()
    np.save(path, a[:-1])
    with pytest.raises(InputError, match="changed"):
        list(matrix)


def test_a_folder_of_parquet_parts(tmp_path, entries):
    parts(tmp_path, A)
    frame(np.array([[1, 2, 3]])).set_axis([7]).to_parquet(tmp_path / "part-11")
    for name in ("_SUCCESS", ".part-9.parquet.crc", "README.md"):
        (tmp_path / name).write_text("x")
    matrix = read(tmp_path)
    assert entries(matrix) == [*A.tolist(), [1, 2, 3]]
    assert "'part-9.parquet', 'part-10.parquet'" in (notes := " ".join(matrix.notes))
    assert "README.md" in notes
    with pytest.raises(InputError, match="--max-entries"):
        read(tmp_path, ReadOptions(max_entries=14))


@pytest.mark.parametrize(
    ("spoil", "message"),
    [
        (lambda p: frame(A[:, :2]).to_parquet(p / "z.parquet"), r"z\.parquet.*'x2'"),
        (lambda p: (p / "z.parquet").write_bytes(b""), r"z\.parquet: this is not a readable"),
        (lambda p: frame(A * np.nan).to_parquet(p / "z.parquet"), "row 4, column 0"),
        (lambda p: (p / "year=2024").mkdir(), "'year=2024'"),
        (lambda p: (p / "_delta_log").mkdir(), "'_delta_log'"),
    ],
)
def test_parts_that_are_not_one_table(tmp_path, spoil, message):
    parts(tmp_path, A)
    spoil(tmp_path)
    with pytest.raises(InputError, match=message):
        read(tmp_path)


@pytest.mark.parametrize("names", [("höhe", "ß"), ("höhe", "Δ\\u0394")])
@pytest.mark.filterwarnings("ignore:Stored array in format")
def test_the_names_in_a_record_array(load, names):
    assert load(saved(np.save, np.ones(2, [(n, "f8") for n in names]))).column_names == names


def test_wide_types_lose_nothing(load, entries):
    assert entries(load(saved(np.save, np.array([2**64 - 1], np.uint64)))) == [[2**64 - 1]]
    assert entries(load(saved(np.save, np.float32([0.1])), numbers="decimal")) == [[F(1, 10)]]
    table = pd.DataFrame({"n": pd.array([2**60 + 1, None]), "x": [0.5, 1], "d": Decimal("0.1")})
    matrix = load(saved(table.to_parquet), drop_missing=True)
    assert entries(matrix) == [[2**60 + 1, F(1, 2), F(1, 10)]]
    assert entries(load(f'[[{10**30 + 1}, 0.30000000000000000001, "1/3"]]', "m.json")) == [
        [10**30 + 1, F(3, 10) + F(1, 10**20), F(1, 3)]
    ]


def test_text_and_numbers_in_one_sheet(load, entries):
    content = saved(workbook, [["Title"], [], ["x", "y"], [1.234, "2,5"], [" 3 ", 4]])
    assert entries(load(content)) == [[F(1234, 1000), F(5, 2)], [3, 4]]


def test_rows_that_are_left_out_do_not_widen_a_sheet(load, entries):
    content = saved(workbook, [[5, 2], [3, 4], ["sum", 1, 2, 3]])
    assert entries(load(content, rows=":2")) == [[5, 2], [3, 4]]


def test_a_sheet_without_numbers_is_no_choice(load, entries):
    assert entries(load(saved(workbook, [["Read me"]], [[1, 2]]))) == [[1, 2]]


MTX = "%%MatrixMarket matrix "


@pytest.mark.parametrize(
    ("text", "rows"),
    [
        ("array real skew-symmetric\n3 3\n1\n2\n3", [[0, -1, -2], [1, 0, -3], [2, 3, 0]]),
        ("array real symmetric\n2 2\n1D-1\n2\n3", [[F(1, 10), 2], [2, 3]]),
        ("coordinate pattern symmetric\n2 2 2\n2 1\n2 2", [[0, 1], [1, 1]]),
        (f"coordinate integer general\n2 1 2\n1 1 {2**62}\n1 1 {2**62}", [[2**63], [0]]),
        ("coordinate real general\n1 2 0", [[0, 0]]),
    ],
)
def test_matrix_market_kinds(load, entries, text, rows):
    assert entries(load(MTX + text)) == rows


def test_the_published_matrix_market_files(data, entries):
    ranks = {"ash219": 85, "Ragusa16": 18, "GD06_theory": 20}
    for path in sorted((data / "mtx").glob("*.mtx")):
        if "complex" in path.name:
            with pytest.raises(InputError, match="entries are complex"):
                read(path)
            continue
        rows = entries(read(path))
        expected = scipy.sparse.coo_array(scipy.io.mmread(path, spmatrix=False)).toarray()
        assert (np.array(rows, float) == expected).all()
        if path.stem in ranks:
            assert sympy.Matrix(rows).to_DM().rank() == ranks[path.stem]
        if path.stem.endswith("_general"):
            assert rows == entries(read(str(path).replace("_general", "")))


def test_a_tall_sparse_matrix_is_never_dense(load):
    matrix = load(MTX + "coordinate real general\n900000000 10 1\n2 3 0.5")
    assert (matrix.rows, next(iter(matrix)).entry(1, 2)) == (900_000_000, F(1, 2))


@pytest.mark.parametrize(
    ("name", "content", "message"),
    [
        ("m.mtx", "1 2\n3 4", "line 1.*MatrixMarket"),
        ("m.mtx", MTX + "coordinate real general\n2 2 2\n1 1 1", "1 of the 2"),
        ("m.mtx", MTX + "coordinate real general\n2 2 1\n1 1 1\n2 2 1", "line 4"),
        ("m.mtx", MTX + "coordinate real general\n2 2 1\n0 1 1", "line 3, column 1"),
        ("m.mtx", MTX + "coordinate real general\n2 2 1\n1 1 1,500", "line 3, column 3"),
        ("m.mtx", MTX + "coordinate integer general\n2 2 1\n1 1 1.5", "not an integer"),
        ("m.mtx", MTX + "coordinate real symmetric\n2 2 2\n1 2 1\n2 1 1", "both triangles"),
        ("m.mtx", MTX + "coordinate real skew-symmetric\n2 2 1\n1 1 1", "diagonal"),
        ("m.mtx", MTX + "array real general\n2 1\n1", r"before entry \(2, 1\)"),
        ("m.svm", "1 1:2 1:3", "line 1, column 3.*twice"),
        ("m.svm", "1 1:2\n1 2;3", "line 2, column 2"),
        ("m.json", "[[1, 2], [3", "cut short"),
        ("m.json", "[[1, 2], [3]]", "row 2"),
        ("m.json", "[[1, true], [3, 4]]", "row 1, column 2"),
        ("m.json", "[[1, null], [3, null]]", "row 1, column 2.*missing"),
        ("m.json", "[[null, null], [3, 4]]", "row 1, column 1.*missing"),
        ("m.json", "[[1, Infinity]]", "infinite"),
        ("m.json", "[[[1]]]", "row 1, column 1"),
        ("m.json", '[{"a": 1, "a": 2}]', "twice"),
        ("m.json", '[{"a": 1}, {"a": 2, "b": 3}]', "row 1, column 2.*missing"),
        ("m.jsonl", "[1, 2]\n[3, x]", "line 2, column 5"),
        ("m.npy", saved(np.save, A)[:-1], "cut short"),
        ("m.npy", saved(np.save, A) * 2, "goes on"),
        ("m.npy", saved(np.save, np.ones((2, 2, 2))), "not a matrix"),
        ("m.npy", saved(np.save, np.ones((0, 2))), "no rows"),
        ("m.npy", saved(np.save, np.array([[1, np.inf]])), "row 0, column 1.*infinite"),
        ("m.npy", saved(np.save, np.array([[F(1, 2)]])), "pickled"),
        ("m.npz", saved(np.savez, np.array([[F(1, 2)]])), "pickled"),
        ("m.npy", pickle.dumps(A), "pickle"),
        ("m.mat", b"MATLAB 7.3 MAT-file", "-v7"),
        ("m.xlsx", b"\xd0\xcf\x11\xe0", "save as .xlsx"),
        ("m.xlsx", saved(workbook, [[1, 2], [3, "4x"]]), "row 2, column 2"),
        ("m.xlsx", saved(workbook, [[1, "1.200"]]), "row 1, column 2.*--decimal"),
        ("m.parquet", saved(frame([["1"], ["2"], ["3x"]]).to_parquet), "row 2, column 0 'x0'"),
        ("m.parquet", gzip.compress(b"PAR1\x15 and no more"), "Parquet"),
    ],
    ids=lambda value: value[-25:] if isinstance(value, str) else "",
)
def test_bad_files(load, name, content, message):
    with pytest.raises(InputError, match=f"{name}.*{message}"):
        load(content, name)
