import ast
import copy
import hashlib
import json
import math
import subprocess
import sys
from contextlib import contextmanager
from fractions import Fraction
from pathlib import Path

import pytest
import sympy
from hypothesis import given
from hypothesis import strategies as st

from exact.coreset import Coreset
from proofs_checks.base.errors import InputError
from proofs_checks.certificates import issuing, verifier
from proofs_checks.cli.app import invoke
from proofs_checks.inputs.families import FAMILIES
from proofs_checks.inputs.loading import load
from proofs_checks.inputs.matrix import Matrix
from proofs_checks.runs.coreset import CORESET
from proofs_checks.runs.run import Run

STORED = Path(__file__).parents[2] / "stored"
SAMPLE, INPUT = STORED / "certificate-1.json", STORED / "input.csv"
SAMPLE_2 = STORED / "certificate-2.json"
ROWS = list(verifier.read_csv(str(INPUT), verifier.LIMITS))


def issued(rows, indices=None):
    """The fields for these rows, whether or not the coreset is any good."""
    run = Run(Matrix.of(rows))
    run = run if indices is None else run.replacing({CORESET: Coreset(indices, [], 0)})
    return issuing._content(run)


def alone(*arguments):
    """With no site packages, no current folder and no assertions."""
    command = [sys.executable, "-I", "-S", "-O", verifier.__file__, *map(str, arguments)]
    done = subprocess.run(command, capture_output=True, encoding="utf-8", timeout=900)
    assert "Traceback" not in done.stderr
    return done.returncode, done.stdout + done.stderr


@contextmanager
def all_digits():
    digits = sys.get_int_max_str_digits()
    sys.set_int_max_str_digits(0)
    try:
        yield
    finally:
        sys.set_int_max_str_digits(digits)


@pytest.fixture
def in_process(monkeypatch, capfd):
    """Like `alone`, without the cost of a new interpreter."""

    def run(*arguments):
        monkeypatch.setattr(sys, "argv", ["verifier.py", *map(str, arguments)])
        with all_digits():
            return verifier.main(), "".join(capfd.readouterr())

    return run


def test_the_verifier_is_short_and_stands_alone():
    text = Path(verifier.__file__).read_text("utf-8")
    nodes = list(ast.walk(ast.parse(text)))
    imported = {node.module for node in nodes if isinstance(node, ast.ImportFrom)}
    imported |= {name.name for node in nodes if isinstance(node, ast.Import) for name in node.names}
    assert {name.partition(".")[0] for name in imported} <= sys.stdlib_module_names
    assert not any(isinstance(node, ast.Assert) for node in nodes)
    assert len(text.splitlines()) <= 550


@pytest.mark.parametrize(("sample", "says"), [(SAMPLE, "Not shown"), (SAMPLE_2, "Δ* = distortion")])
def test_the_stored_samples_are_valid(sample, says):
    status, printed = alone(sample, INPUT)
    assert status == 0
    assert says in printed
    assert "Line 1, 'x,y,sum', was taken as the columns' names." in printed
    assert invoke(["verify", str(sample), str(INPUT)]) == 0


def test_the_verifier_alone_tells_invalid_from_unreadable(tmp_path):
    (tmp_path / "a.csv").write_text("1,2,3\n")
    assert alone(SAMPLE, tmp_path / "a.csv")[0] == 1
    assert alone(SAMPLE, tmp_path / "absent.csv")[0] == 2


@st.composite
def matrices(draw):
    d = draw(st.integers(1, 4))
    entry = st.integers(-3, 3) | st.fractions(-9, 9, max_denominator=3)
    basis = draw(st.lists(st.lists(entry, min_size=d, max_size=d), min_size=1, max_size=d))
    mixes = st.lists(st.integers(-2, 2), min_size=len(basis), max_size=len(basis))
    columns = list(zip(*basis, strict=True))
    mixed = draw(st.lists(mixes, min_size=1, max_size=6))
    return [[verifier.dot(mix, column) for column in columns] for mix in mixed]


@given(matrices())
def test_writer_and_verifier_agree_with_sympy(rows):
    certificate = issued(rows)
    verifier.verify(certificate, lambda: rows)
    A, total = sympy.Matrix(rows) * int(certificate["input"]["scale"]), 0
    for i in range(A.rows):
        if A[: i + 1, :].rank() > A[:i, :].rank():
            total += 1
        elif any(A[i, :]):
            total += min(1, sum(x**2 for x in A[i, :] * A[:i, :].pinv()))
    pdet = abs([c for c in (A.T * A).charpoly().all_coeffs() if c][-1])
    found = certificate["leverage"]
    assert (found["sum_thousandths"], found["pdet"]) == (math.floor(1000 * total), str(pdet))


@pytest.mark.parametrize("name", FAMILIES)
def test_every_family_gets_a_valid_certificate(name, tmp_path):
    path, source = str(tmp_path / "c.json"), f"{name}:n=24,d=5"
    assert invoke(["check", source, "--claim", "coreset.size", "--certificate", path]) == 0
    assert invoke(["verify", path, source]) == 0
    assert invoke(["verify", path, f"{name}:n=23,d=5"]) == 1


@pytest.mark.parametrize(
    "text",
    ["0,0\n0,0\n", "5\n", "1,2,3\n", "1e4000,1\n1,1e-400\n3,1\n", "1\n" * 7, "1\n1\n1\n1\n"],
)
def test_edge_cases(text, tmp_path, in_process):
    table, path = tmp_path / "a.csv", tmp_path / "c.json"
    table.write_text(text)
    issuing.write_certificate(path, Run(load(table)))
    assert in_process(path, table)[0] == 0


def test_a_sum_that_is_a_whole_number_of_thousandths_is_decided():
    # 1 + 1 + 1/2 + … + 1/6 = 3.45, though 1/3 and 1/6 must be rounded.
    rows = [[1]] * 7
    assert verifier.thousandths(lambda: iter(rows), 1) == 3450
    assert issued(rows)["leverage"]["sum_thousandths"] == 3450


def test_a_near_tie_takes_two_passes_and_no_long_sum():
    # The sum is 2 − 2·10⁻¹⁰⁰ and a little.
    rows, passes = [[10**100], [10**100 - 1], *([k % 97] for k in range(300))], []
    assert verifier.thousandths(lambda: passes.append(1) or iter(rows), 1) == 1999
    assert len(passes) == 2
    assert issued(rows)["leverage"]["sum_thousandths"] == 1999


def test_a_full_disk_is_not_taken_for_an_invalid_certificate():
    with open("/dev/full", "w") as full:
        done = subprocess.run([sys.executable, "-S", verifier.__file__, SAMPLE, INPUT], stdout=full)
    assert done.returncode == 2


def places(data, path=()):
    children = data.items() if isinstance(data, dict) else enumerate(data)
    for key, value in children:
        yield (*path, key), value
        if isinstance(value, dict | list):
            yield from places(value, (*path, key))


def other_values(value):
    yield from (None, [], {}, "", "x", True, False, 0, 1, -1, "0", "1", 0.5, [value], 10**30)
    if type(value) is int:
        yield from (value + 1, value - 1, 2 * value, float(value), str(value))
    elif isinstance(value, list):
        yield from (value[1:], value[:-1], value[::-1], value + value[-1:], [*value, 7])
    elif isinstance(value, dict):
        yield value | {"extra": 1}
    elif isinstance(value, str):
        yield from (value + "0", " " + value, "+" + value, value.upper(), value[:-1])
        if len(value) < 60 and value[-1].isdigit() and " " not in value:
            number = Fraction(value)
            yield from map(str, (number + 1, number - 1, -number, number + Fraction(1, 10**40)))


@pytest.mark.parametrize("sample", [SAMPLE, SAMPLE_2])
def test_every_change_to_every_field_is_refused(sample):
    original, tried = json.loads(sample.read_text()), 0
    for (*parents, key), value in places(original):
        for other in [..., *other_values(value)]:
            holder = changed = copy.deepcopy(original)
            for parent in parents:
                holder = holder[parent]
            if other is ...:
                del holder[key]
            else:
                holder[key] = other
            # Without weights it is still true, and says less.
            if json.dumps(changed) != json.dumps(original) and (key, other) != ("weights", None):
                tried += 1
                with pytest.raises((verifier.Invalid, verifier.Unreadable)):
                    verifier.verify(changed, lambda: ROWS)
    assert tried > 600


def test_a_changed_entry_is_refused_with_the_hash_recomputed():
    for (i, j), value in (place for place in places(ROWS) if len(place[0]) == 2):
        rows, certificate = copy.deepcopy(ROWS), json.loads(SAMPLE.read_text())
        rows[i][j] = value + 1
        text = "".join(",".join(map(str, row)) + "\n" for row in rows)
        certificate["input"]["sha256"] = hashlib.sha256(text.encode()).hexdigest()
        with pytest.raises(verifier.Invalid, match="but the rows give"):
            verifier.verify(certificate, lambda rows=rows: rows)


@pytest.mark.parametrize(
    ("rows", "indices", "reason"),
    [
        ([[1, 0], [0, 1], [1, 1]], [0, 1], "do not cover row 2"),
        ([[10**20], [10**20 + 1]], [0], "do not cover row 1"),
        ([[1]] * 9, list(range(9)), r"\|S\| is over"),
    ],
)
def test_a_bad_coreset_is_refused_though_its_figures_are_true(rows, indices, reason, tmp_path):
    with pytest.raises(verifier.Invalid, match=reason):
        verifier.verify(issued(rows, indices), lambda: rows)
    run = Run(Matrix.of(rows)).replacing({CORESET: Coreset(indices, [], 0)})
    with pytest.raises(InputError, match="not written"):
        issuing.write_certificate(tmp_path / "c.json", run)


def test_another_good_coreset_is_valid_but_not_by_the_rule():
    rows = [[1, 0], [0, 1], [1, 0], [0, 5]]
    assert not any("online rule" in x for x in verifier.verify(issued(rows, [0, 3]), lambda: rows))


def test_a_sum_too_costly_to_recompute_is_null_and_rests_on_the_lemma():
    # pdet = 2^(2·24·300), and n·r²·(b + 512)² passes 2⁴⁷ at n = 1,099.
    assert 1098 * 24**2 * (14_401 + 512) ** 2 <= 2**47 < 1099 * 24**2 * (14_401 + 512) ** 2
    rows = [[(i == j) << 300 for j in range(24)] for i in range(1099)]
    assert issued(rows[:-1])["leverage"]["sum_thousandths"] == 24_000
    certificate = issued(rows)
    assert certificate["leverage"]["sum_thousandths"] is None
    assert certificate["coreset"]["by_rule"] is None
    with all_digits():
        lines = verifier.verify(certificate, lambda: rows)
    lemma = lines.index("Follows from that by a lemma:")
    assert [place > lemma for place, line in enumerate(lines) if "Στᵢ" in line] == [True]


def test_a_long_count_is_refused_without_being_printed(tmp_path, in_process, capfd):
    path = tmp_path / "c.json"
    path.write_text(SAMPLE.read_text().replace('"rank": 2', '"rank": ' + "9" * 10**5))
    assert in_process(path, INPUT)[0] == 1
    assert invoke(["verify", str(path), str(INPUT)]) == 2
    assert "over 40 digits" in capfd.readouterr().err


@pytest.mark.parametrize(
    ("damage", "message"),
    [
        (lambda text: text[: len(text) // 2], "cut short"),
        (lambda text: text.replace('"version": 1', '"version": 3'), "newer"),
        (lambda text: text.replace('"rank": 2', '"rank": 3, "rank": 2'), "twice"),
        (lambda _: "[" * 10**5, "not a certificate|nesting"),
        (lambda _: "[]", "not a twinbound certificate"),
    ],
)
def test_a_damaged_certificate_is_unreadable(damage, message, tmp_path, in_process, capfd):
    path = tmp_path / "c.json"
    path.write_text(damage(SAMPLE.read_text()))
    status, printed = in_process(path, INPUT)
    assert status == invoke(["verify", str(path), str(INPUT)]) == 2
    for text in (printed, capfd.readouterr().err):
        assert any(part in text for part in message.split("|"))


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (b"1e1000000000\n", "--max-exponent"),
        (b"1" * 200_000, "--max-digits"),
        (b"1," * 20_000 + b"1", "--max-columns"),
        (b"1,2\n3\n", "line 2"),
        (b"1,2\n3,x\n", "line 2"),
        (b",a\n0,1\n", "not a number"),
        (b"1_000\n", "not a number"),
        (b"1/0\n", "not a number"),
        (b'a,b\n"1"2,3\n', "line 2"),
        (b'1,"23\n4,5\n', "line 1"),
        ("½,¼\n1,2\n".encode(), "line 1: '\\xbd' is not a number"),
        ("一,二\n1,2\n".encode(), "not a number"),
        (b"N/A,N/A\n1,2\n", "not a number"),
        ("1,2\n# a row hides here\u20283,4\n".encode(), "line end"),
        (b"\xff\xfe1\x00", "utf-8"),
        (b"a,b\n", "no rows"),
        (b"", "no rows"),
    ],
    ids=lambda value: str(value)[:20],
)
def test_an_unreadable_table(content, message, tmp_path, in_process):
    (tmp_path / "a.csv").write_bytes(content)
    status, printed = in_process(SAMPLE, tmp_path / "a.csv")
    assert status == 2
    assert message in printed


CELLS = ["7", "-0", "+3", "007", "234", "0.1", ".5", "5.", "1.234", "1e3", "-2.5E-2", "1/3", '"4"']
CELLS += [" 8", "1 234", "01/02", "nan", "true", "1,5", '"1,234"', "1d2", "", "x"]


@given(
    st.sampled_from(["", "a,b\n", '"a","b c"\n', "# a,b\n", "\ufeffa,b\r\n", ",b\n", "a\n"]),
    st.lists(st.tuples(*[st.sampled_from(CELLS[:14] * 9 + CELLS)] * 2), min_size=1, max_size=3),
)
def test_what_both_readers_read_is_the_same(tmp_path_factory, header, rows):
    path = tmp_path_factory.mktemp("table") / "a.csv"
    path.write_bytes((header + "".join(",".join(row) + "\n" for row in rows)).encode())
    try:
        theirs = list(verifier.read_csv(str(path), verifier.LIMITS))
        ours = [row for block in load(path) for row in block.fractions()]
    except (verifier.Unreadable, InputError):
        return
    assert theirs == ours


def test_a_bundle_verifies_a_binary_input(tmp_path, monkeypatch):
    import numpy as np

    monkeypatch.chdir(tmp_path)
    np.save("a.npy", np.random.default_rng(0).normal(size=(9, 2)))
    assert invoke(["check", "a.npy", "--certificate", "c.json"]) == 0
    assert invoke(["verify", "c.json", "a.npy", "--bundle", "out"]) == 0
    assert alone("out/certificate.json", "out/input.csv")[0] == 0
    assert invoke(["verify", "c.json", "a.npy", "--bundle", "out"]) == 2
