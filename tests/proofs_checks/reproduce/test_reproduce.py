import csv
import json
import math
from dataclasses import replace
from fractions import Fraction
from xml.etree import ElementTree

import numpy as np
import pytest
from scipy.optimize import linprog

import exact
from proofs_checks import example
from proofs_checks.claims.common.reals import sqrt
from proofs_checks.cli.app import invoke
from proofs_checks.hunt.headline import ladder
from proofs_checks.report.figures import styled
from proofs_checks.reproduce import folder
from proofs_checks.reproduce.experiment import above, below
from proofs_checks.reproduce.experiments import EXPERIMENTS, ellipsoids, own_claims

# The quick points that take least time, and still give each panel something to draw.
CHEAPEST = {
    "families": lambda p: p["n"] == 32 and p["family"] in ("random", "ladder"),
    "conditioning": lambda p: p["d"] in (4, 32),
    "lp-tradeoff": lambda p: p["q"] == (3 if p["sketch"] == "stream" else 2) and p["p"] == 8,
    "ellipsoids": lambda p: (
        p["family"] == "ties" or p["n"] == 128 or ("thin" in p["family"] and p["d"] == 8)
    ),
    "space": lambda p: p["algorithm"] in ("hull", "volume-indices", "sketch-and-solve"),
    "lp-space": lambda p: p["algorithm"] in ("lewis-quadratic", "lewis-sample", "lp-for-each"),
    "lewis-passes": lambda p: p["p"] in ("1", "3"),
    "float-map": lambda p: p["entry_bits"] in (16, 48) and p["shear"] in (0, 256),
}


def cut(experiment):
    wanted = CHEAPEST.get(experiment.name, lambda p: p["n"] == 128 or p["d"] == 2)
    return replace(experiment, points=lambda _: list(filter(wanted, experiment.points(True))))


SMALL = {each.name: cut(each) for each in EXPERIMENTS}


@pytest.fixture(scope="module", autouse=True)
def few_points():
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(ellipsoids, "points", SMALL["ellipsoids"].points)
        patch.setattr(folder, "EXPERIMENTS", list(SMALL.values()))
        yield


@pytest.fixture(scope="module")
def written(few_points, tmp_path_factory):
    path = tmp_path_factory.mktemp("reproduced")
    assert invoke(["reproduce", "--quick", "--seed", "5", "--output", str(path)]) == 0
    return path


def records(path, name):
    def parsed(text):
        try:
            return json.loads(text)
        except ValueError:
            return text

    with (path / f"{name}.csv").open() as file:
        return [{key: parsed(text) for key, text in row.items()} for row in csv.DictReader(file)]


def rows_of(record):
    n, d = record["n"], record["d"]
    rows = ladder(d, n) if record["family"] == "ladder" else example("random", n, d, seed=5)
    return np.array(rows, float)


def test_the_summary_records_the_seed_the_versions_and_every_file(written):
    summary, page = json.loads((written / "summary.json").read_text()), written / "summary.md"
    assert (summary["seed"], summary["quick"]) == (5, True)
    assert summary["versions"]["numpy"] == np.__version__
    assert [each["name"] for each in summary["experiments"]] == list(SMALL)
    for each in summary["experiments"]:
        assert ElementTree.parse(written / each["plot"]).getroot().tag.endswith("svg")
        assert each["data"] in page.read_text("utf-8")
        assert all("Evidence" in line for line in each["findings"] if "C ≈" in line)


@pytest.mark.parametrize("name", SMALL)
def test_every_plot_is_labelled_and_has_a_bound(written, name):
    with styled():
        figure = SMALL[name].draw(records(written, name))
    for axes in (each for each in figure.axes if each.get_label() != "<colorbar>"):
        assert axes.get_xlabel() and axes.get_ylabel() and len(axes.get_legend().texts) >= 2
        assert "--" in [line.get_linestyle() for line in axes.lines]


def test_the_leverage_sums_match_numpy(written):
    for record in (each for each in records(written, "leverage-sum") if each["n"] == 128):
        A, total = rows_of(record), 0
        for i, row in enumerate(A):
            c = np.linalg.lstsq(A[:i].T, row)[0]
            total += min(c @ c, 1) if np.allclose(c @ A[:i], row) else 1
        assert record["sum_lower"] - 1e-6 <= total <= record["sum_upper"] + 1e-6
        explicit = 8 + 8 * math.log2(128 * np.abs(A).max() ** 2)
        assert record["explicit_bound"] == pytest.approx(explicit)


def test_the_distortions_match_scipy(written):
    for record in (each for each in records(written, "distortion") if each["n"] == 128):
        A = rows_of(record)
        kept = exact.linf_coreset(A).indices
        both = np.hstack([A[kept].T, -A[kept].T])
        dropped = np.delete(A, kept, axis=0)
        worst = max(linprog(np.ones(2 * len(kept)), A_eq=both, b_eq=row).fun for row in dropped)
        assert float(Fraction(record["distortion_exact"])) == pytest.approx(worst)
        assert record["headline"] == ("fails" if worst**2 > 8 * math.log(128) else "holds")


def test_the_older_bound_is_far_above_the_papers(written):
    last = records(written, "conditioning")[-1]
    assert last["kappa_lower"] > 2**30 and last["older_bound"] > 5 * last["explicit_bound"]


def test_the_lewis_iteration_contracts_at_its_rate(written):
    *_, before, last = records(written, "lewis-passes")
    assert last["error_upper"] / before["error_upper"] == pytest.approx(0.5, abs=0.05)


def test_the_float_map_tells_good_conditioning_from_bad(written):
    for record in records(written, "float-map"):
        hard = record["shear"] == 256
        assert (record["share_parted"], record["score_error_bits"] > 30) == (hard, hard)


def test_the_stored_numbers_are_under_a_fifth_of_the_matrix(written):
    hull, *others = records(written, "space")
    kept = len(exact.linf_coreset(example("random", 4000, 6, seed=5)).indices)
    # Each kept row has an index beside it, and the sketch knows d and the rows seen.
    assert hull["stored"] == 7 * kept + 2
    assert all(each["share"] < 0.2 and each["verdict"] in ("proved", "tested") for each in others)


def test_a_users_matrix_joins_the_ellipsoids_and_another_one_replaces_it(tmp_path):
    command = ["reproduce", "--quick", "--output", str(tmp_path / "out"), "--input"]
    for text, squares in (("3\n4\n2\n", [2, 1.5]), ("3\n1\n2\n", [1, 1])):
        (tmp_path / "mine.csv").write_text(text)
        assert invoke([*command, str(tmp_path / "mine.csv")]) == 0
        last = records(tmp_path / "out", "ellipsoids")[-1]
        assert [last["paper_upper"] ** 2, last["greedy_upper"] ** 2] == pytest.approx(squares)
    assert "your input" in (tmp_path / "out/ellipsoids.svg").read_text("utf-8")


def test_a_users_claim_is_measured_afresh(tmp_path, monkeypatch):
    monkeypatch.setattr(own_claims, "points", SMALL["families"].points)
    for most, status in ((10**6, 0), (1, 1)):
        (tmp_path / "mine.py").write_text(f"def few(case):\n    return case.n <= {most}\n")
        claim = f"{tmp_path}/mine.py:few"
        assert invoke(["reproduce", "--output", str(tmp_path / "out"), "--claim", claim]) == status


def test_an_interrupted_run_resumes_to_the_same_bytes(written, tmp_path, monkeypatch):
    experiment, measured = SMALL["distortion"], []

    def measure(point, seed):
        measured.append(point)
        if len(measured) == 3:
            raise KeyboardInterrupt
        return experiment.measure(point, seed)

    monkeypatch.setattr(folder, "EXPERIMENTS", [replace(experiment, measure=measure)])
    with pytest.raises(KeyboardInterrupt):
        folder.reproduce(tmp_path, quick=True, seed=5, only=[])
    folder.reproduce(tmp_path, quick=True, seed=5, only=[])
    points = experiment.points(True)
    assert measured == points[:3] + points[2:]
    for name in ("distortion.csv", "distortion.svg"):
        assert (tmp_path / name).read_bytes() == (written / name).read_bytes()


@pytest.mark.parametrize(
    ("name", "function", "broken"),
    [
        ("coreset-size", "linf_coreset", lambda A, found: {"indices": list(range(A.rows))}),
        ("ellipsoids", "greedy_ellipsoid", lambda A, found: {"factor_squared": 1}),
        ("space", "hull_coreset", lambda A, found: {"rows": []}),
        ("lp-tradeoff", "lp_sketch", lambda A, found: {"distortion": 1}),
        ("lewis-passes", "lewis_weights", lambda A, found: {"weights": [found.rounds + 1] * 300}),
    ],
)
def test_a_broken_algorithm_fails_the_run(tmp_path, monkeypatch, name, function, broken):
    right = getattr(exact, function)

    def wrong(A, *arguments, **keywords):
        found = right(A, *arguments, **keywords)
        return replace(found, **broken(A, found))

    monkeypatch.setattr(exact, function, wrong)
    assert invoke(["reproduce", "--quick", "--only", name, "--output", str(tmp_path)]) == 1


def test_a_folder_of_another_run_or_of_other_files_is_left_alone(written, tmp_path, capsys):
    (tmp_path / "summary.md").write_text("mine")
    (damaged := tmp_path / "damaged").mkdir()
    (damaged / "progress.json").write_text("[1]")
    for path, message in (
        (written, "seed 5, not 0"),
        (tmp_path, "holds other files"),
        (damaged, "not a run's progress"),
        (tmp_path / "summary.md", "cannot be used as a folder"),
    ):
        assert invoke(["reproduce", "--quick", "--output", str(path)]) == 2
        assert message in capsys.readouterr().err
    assert (tmp_path / "summary.md").read_text() == "mine"
    assert invoke(["reproduce", "--only", "bit", "--output", str(tmp_path / "new")]) == 2
    assert "Did you mean 'bits'" in capsys.readouterr().err


def test_decimals_are_rounded_outwards():
    assert (below(sqrt(2)), above(sqrt(2))) == (1.41421356, 1.41421357)
    assert (below(Fraction(-1, 3)), above(7)) == (-0.333333334, 7)
