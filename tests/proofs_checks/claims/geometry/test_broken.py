"""Each claim says `violated` of an output that is broken in a way that it must notice."""

from dataclasses import replace
from functools import cache

import numpy as np
import pytest
import sympy
from gmpy2 import mpq

import exact
from proofs_checks.base.parameters import Parameters
from proofs_checks.claims.common.catalogue import claims_of, select
from proofs_checks.inputs.matrix import Matrix
from proofs_checks.runs.catalogue import algorithm_named
from proofs_checks.runs.run import Run

A = np.random.default_rng(0).integers(-20, 21, (40, 3)) * np.arange(1, 41)[:, None]
HAIR = mpq(1, 10**30)


@cache
def sound():
    return Run(Matrix.of(A))


def change(field, how):
    return lambda found: replace(found, **{field: how(getattr(found, field))})


def times(field, factor):
    return change(field, lambda value: (np.array(value, object) * factor + np.array(0)).tolist())


def scaled(field, factor):
    return change(field, lambda value: value * factor)


def stop_early(compute):
    """What the algorithm gives if it ignores the last rows."""
    return lambda _: compute(A[:10])


def weak_pair(found):
    shortest = A[found.coreset[:2]]
    volume = round(np.linalg.det(shortest @ shortest.T))
    pair = {"indices": found.coreset[:2], "rows": shortest.tolist()}
    return replace(found, volume_squared=mpq(volume), **pair)


def heavy_basis(found):
    """Three rows that cover the rest only by their weights."""
    weight, rows = 10**6, A[:3].astype(object)
    fields = {"indices": [0, 1, 2], "weights": [weight] * 3, "factor_squared": 3 * weight}
    return replace(found, matrix=(weight * rows.T @ rows).tolist(), **fields)


BREAKAGES = [
    ("height", "hull", stop_early(exact.hull_coreset), "highest score"),
    ("height", "hull", lambda _: exact.hull_coreset(A[:1]), "outside the kept span"),
    ("height", "hull", scaled("factor_squared", 0), "factor is wrong"),
    ("height", "height", lambda found: replace(found, upper=found.lower / 2), "upper answer"),
    ("width", "width-coreset", stop_early(exact.width_coreset), "highest score"),
    ("width", "width-coreset", change("indices", lambda kept: kept[1:]), "first point"),
    ("width", "width", lambda found: replace(found, lower=found.upper), "lower answer"),
    (
        "robust-width",
        "robust-width-coreset",
        lambda _: replace(exact.robust_width_coreset(A, 1), k=2),
        "span",
    ),
    (
        "robust-width",
        "robust-width-coreset",
        change("levels", lambda levels: [levels[0]] * 3),
        "repeated",
    ),
    ("hull", "hull", stop_early(exact.hull_coreset), "Δ* ≤ √|S|"),
    ("hull-membership", "hull-membership", times("direction", 1 + HAIR), "Σ|wⱼ| = ⟨y, x⟩"),
    ("hull-membership", "hull-membership", times("weights", -1), "do not sum"),
    ("hull-membership", "hull-membership", change("in_hull", lambda x: not x), "do not follow"),
    (
        "hull-membership",
        "hull-membership",
        lambda found: replace(
            found, gauge=None, in_hull=False, in_fold=False, indices=[], weights=[]
        ),
        "ray",
    ),
    ("ellipsoid", "ellipsoid", stop_early(exact.streaming_ellipsoid), "highest score"),
    ("ellipsoid", "ellipsoid", scaled("factor_squared", 1 - HAIR), "squared factor"),
    ("ellipsoid", "ellipsoid", scaled("factor_squared", 100), "log₂"),
    ("ellipsoid", "ellipsoid", times("matrix", 2), "is not Σ"),
    ("ellipsoid-offline", "offline-ellipsoid", lambda _: exact.streaming_ellipsoid(A), "1 + ε"),
    (
        "ellipsoid-offline",
        "offline-ellipsoid",
        lambda found: times("matrix", 1 - mpq(1, 10**9))(
            times("weights", 1 - mpq(1, 10**9))(found)
        ),
        "highest score",
    ),
    ("greedy-ellipsoid", "greedy-ellipsoid", stop_early(exact.greedy_ellipsoid), "highest score"),
    ("greedy-ellipsoid", "greedy-ellipsoid", heavy_basis, "ln(pdet(Q)/V)"),
    ("ellipsoid", "ellipsoid", heavy_basis, "weight is not 1"),
    ("ellipsoid-polar", "ellipsoid", heavy_basis, "weight is not 1"),
    ("ellipsoid-polar", "hull-ellipsoid", times("matrix", 1 + HAIR), "is not G_S⁺"),
    ("volume", "volume", weak_pair, "C(|S|, k)"),
    ("volume", "volume", stop_early(lambda B: exact.max_volume(B, 2)), "highest score"),
    ("volume", "volume", scaled("ceiling_squared", 1 - HAIR), "ceiling is wrong"),
    ("volume-projected", "volume-projected", weak_pair, "C(|S|, k)"),
    (
        "volume-indices",
        "volume-indices",
        stop_early(lambda B: exact.max_volume_indices(B, 2, 3)),
        "highest score",
    ),
    ("shell", "shell", stop_early(exact.spherical_shell), "‖aᵢ − c‖²"),
    ("shell", "shell", scaled("outer_squared", 10**4), "4√|S|"),
    ("shell-centre", "shell", scaled("least_width", mpq(1001, 1000)), "do not prove"),
    ("shell-centre", "shell", scaled("least_width", mpq(1, 10)), "5√|S|"),
    ("shell-centre", "shell", change("normal", lambda _: [0, 0, 1]), "normal"),
    ("linear-program", "linear-program", lambda f: times("x", 9)(scaled("value", 9)(f)), "Ax̂"),
    (
        "linear-program",
        "linear-program",
        lambda f: times("x", HAIR)(scaled("value", HAIR)(f)),
        "OPT",
    ),
    ("linear-program", "linear-program", scaled("upper", HAIR), "upper bound"),
    (
        "linear-program",
        "linear-program",
        lambda f: replace(f, bounded=False, ray=[0] * 3, x=None, value=None, upper=None),
        "> 0",
    ),
    (
        "linear-program-optimum",
        "linear-program-optimum",
        stop_early(lambda B: exact.solve_linear_program(B, [1, 1, 1])),
        "‖Ax‖∞ ≤ 1",
    ),
    (
        "linear-program-optimum",
        "linear-program-optimum",
        lambda found: times("x", 1 - HAIR)(scaled("value", 1 - HAIR)(found)),
        "Σ|wⱼ|",
    ),
    ("linear-program-scaled", "distortion", change("upper", lambda _: 1 - HAIR), "Δ*"),
    ("restricted", "restricted-coreset", lambda _: exact.restricted_coreset(A[:1]), "cos²"),
    ("restricted", "restricted-coreset", change("factor_squared", lambda _: 5), "factor is wrong"),
    ("welch", "restricted-coreset", change("indices", lambda _: list(range(6))), "|S| ≤ 2d − 1"),
    ("welch", "restricted-coreset", change("indices", lambda _: list(range(5))), "μ² <"),
]


@pytest.mark.parametrize(("name", "algorithm", "breakage", "cause"), BREAKAGES)
def test_a_broken_output_is_violated(name, algorithm, breakage, cause):
    [claim], algorithm = select([f"geometry.{name}"]), algorithm_named(algorithm)
    assert claim.decide(sound()).verdict in ("proved", "tested")
    found = claim.decide(sound().replacing({algorithm: breakage(sound().output(algorithm))}))
    assert found.verdict == "violated"
    assert cause in found.note
    assert found.witness


@pytest.mark.parametrize(
    ("name", "stand_in"),
    [
        ("linf_coreset", lambda A: exact.angle_strawman(A, by_rank=True)),
        ("linf_coreset", exact.angle_strawman),
        ("direction_strawman", lambda A, *_, **__: exact.hull_coreset(A)),
    ],
)
def test_the_strawmen_are_told_from_the_coreset(monkeypatch, name, stand_in):
    monkeypatch.setattr(exact, name, stand_in)
    assert select(["geometry.strawmen"])[0].decide(Run(Matrix.of(A))).verdict == "violated"


def test_an_overstated_distortion_does_not_excuse_an_infeasible_point(monkeypatch):
    solve, distortion = exact.solve_linear_program, algorithm_named("distortion")
    monkeypatch.setattr(exact, "solve_linear_program", lambda *args: times("x", 9)(solve(*args)))
    run = sound().replacing({distortion: scaled("upper", 9)(sound().output(distortion))})
    assert select(["geometry.linear-program-scaled"])[0].decide(run).verdict == "violated"


@pytest.mark.parametrize("name", ["linear-program", "linear-program-optimum"])
@pytest.mark.parametrize("false", [{"ray": None}, {"ray": [1, 0]}, {"value": 1}, {"bounded": True}])
def test_a_false_field_of_an_unbounded_program_is_violated(name, false):
    run, algorithm = Run(Matrix.of([[1, 1]]), Parameters(objective="1,0")), algorithm_named(name)
    [claim] = select([f"geometry.{name}"])
    assert claim.decide(run).verdict == "proved"
    broken = run.replacing({algorithm: replace(run.output(algorithm), **false)})
    assert claim.decide(broken).verdict == "violated"


@pytest.mark.parametrize(("name", "dimension"), [("volume-projected", 3), ("volume-indices", 8)])
@pytest.mark.parametrize("seen", [0, 1])
def test_a_volume_that_the_projection_hides_is_shown_as_a_miss(name, dimension, seen):
    """The longest row is one that the seed's draws send to 0."""
    draws = np.rint(np.random.default_rng(0).standard_normal((9, dimension)) * 2**16).astype(int)
    hidden = 10**6 * sympy.Matrix(draws.T).nullspace()[0].T
    rows = sympy.Matrix([sympy.eye(9)[0, :], hidden, seen * sympy.eye(9)[1, :]])
    found = select([f"geometry.{name}"])[0].decide(Run(Matrix.of(rows)))
    assert found.verdict == "undecided"
    assert (found.comparisons[0].value > 10**5) if seen else "ratio is infinite" in found.note


def test_every_claim_has_a_breakage():
    covered = {f"geometry.{name}" for name, *_ in BREAKAGES} | {"geometry.strawmen"}
    assert covered == {claim.id for claim in claims_of("geometry")}
