"""The group on awkward and real inputs, and its parameters on the command line."""

import json
from fractions import Fraction
from itertools import combinations

import numpy as np
import pytest

import numeric
from proofs_checks import check
from proofs_checks.base.parameters import Parameters
from proofs_checks.claims.geometry import _volumes
from proofs_checks.cli.app import invoke
from proofs_checks.inputs.loading import load
from proofs_checks.runs import geometry_angles, geometry_extents, geometry_optima
from proofs_checks.runs.run import Run

HUGE, TINY = 10**400, Fraction(1, 10**400)
AWKWARD = {
    "zeros": [[0, 0], [0, 0]],
    "one row": [[1, 2, 3]],
    "one column": [[1], [0], [-5], [3]],
    "wide": [[1, 2, 3, 4], [0, 1, 0, 2]],
    "repeats": [[1, 2]] * 5,
    "square": [[1, 0], [0, 1]],
    "flat": [[0, 0, 5], [3, 0, 5], [0, 4, 5], [1, 1, 5], [9, 2, 5]],
    "extreme": [[HUGE, TINY, 1], [1, 0, 2], [TINY, 1, 0], [0, 0, 0], [HUGE, HUGE, 1], [2, 3, TINY]],
    "floats": np.random.default_rng(0).standard_normal((100, 3)) * [1e-150, 1, 1e150],
}
ALGORITHMS = [
    *geometry_angles.ALGORITHMS,
    *geometry_extents.ALGORITHMS,
    *geometry_optima.ALGORITHMS,
]


def unproved(report):
    return {claim.id: claim.verdict for claim in report.claims if claim.verdict != "proved"}


@pytest.mark.parametrize("name", AWKWARD)
def test_only_the_volumes_go_unproved(name):
    left = unproved(check(AWKWARD[name], "geometry"))
    assert all(claim.startswith("geometry.volume") for claim in left)
    assert set(left.values()) <= {"tested", "not-applicable"}


def test_public_data(data):
    seeded = {"geometry.volume-projected": "tested", "geometry.volume-indices": "tested"}
    assert (report := check(data / "real/pendigits.csv", "geometry")).twins_agree
    assert unproved(report) == seeded
    for path in sorted((data / "hard").iterdir()):
        assert unproved(check(path, "geometry")) == seeded


def test_an_objective_and_a_point_outside_the_span():
    report = check([[1, 1, 0], [0, 1, 1], [1, 2, 1]], "geometry", objective="1,0,0", point="0,0,1")
    notes = {claim.id: claim.note for claim in report.claims if claim.verdict == "proved"}
    assert "unbounded" in notes["geometry.linear-program"]
    assert "outside the span" in notes["geometry.hull-membership"]
    assert unproved(report)["geometry.linear-program-scaled"] == "not-applicable"


def test_the_float_program_is_blind_to_the_units_of_a_column():
    rows, c = [[1, 1e-11], [1, -1e-11]], [0, 1]
    assert numeric.solve_linear_program(rows, c).value == pytest.approx(1e11)
    assert numeric.streaming_linear_program(rows, c).value == pytest.approx(1e11 / 2**0.5)
    assert check(rows, "geometry.linear-program", objective=c).twins_agree


def test_small_volumes_are_compared_with_brute_force():
    # Greedy takes the long diagonal, and misses the best pair.
    [found] = check([[10, 0], [0, 10], [8, 8]], "geometry.volume").claims
    assert found.finding.comparisons[-1].label == "by brute force"
    assert found.finding.comparisons[-1].value == Fraction(100, 80)


@pytest.mark.parametrize("k", [1, 2, 3])
def test_the_bound_on_the_largest_volume_is_one(k, monkeypatch):
    monkeypatch.setattr(_volumes, "brute_force", lambda _: None)
    rows = np.random.default_rng(k).integers(-9, 10, (12, 4)) + np.array([50, 0, 0, 0])
    best = max(np.linalg.det(M @ M.T) for M in map(np.array, combinations(rows / 4, k)))
    bound = _volumes.largest_volume_bound(Run(load(rows / 4), Parameters(k=k)))
    assert best * (1 - 1e-9) <= bound <= k**k * best * (1 + 1e-9)


@pytest.mark.parametrize("algorithm", ALGORITHMS, ids=lambda algorithm: algorithm.name)
def test_each_algorithm_runs_in_both_twins(algorithm, capsys):
    outputs = []
    for twin in ("exact", "float"):
        assert invoke(["run", algorithm.name, "random:n=50,d=3", "--twin", twin, "--json"]) == 0
        outputs.append(json.loads(capsys.readouterr().out)["result"])
    assert outputs[0].keys() == outputs[1].keys()
    if algorithm.sketch:
        run = Run(load("random:n=50,d=3"))
        assert algorithm.sketch(run).update(run.rows).result() == run.output(algorithm)


@pytest.mark.parametrize(
    ("arguments", "allowed"),
    [
        ("volume --k 0", "from 1 to 3"),
        ("volume-indices --k 4", "from 1 to 3"),
        ("robust-width --k 50", "from 0 to 49"),
        ("offline-ellipsoid --eps 0", "from 1e-6 to 1"),
        ("linear-program --objective 1,2", "needs 3"),
        ("width --point 1,x,3 --twin float", "not a finite number"),
    ],
)
def test_a_parameter_out_of_range(arguments, allowed, capsys):
    name, *flags = arguments.split()
    assert invoke(["run", name, "random:n=50,d=3", *flags]) == 2
    assert allowed in capsys.readouterr().err
