"""What each geometric, spectral and regression algorithm stores, beside the whole matrix."""

from typing import Any

import numpy as np
from matplotlib.figure import Figure

from proofs_checks.base.parameters import Parameters
from proofs_checks.claims.common.finding import Verdict
from proofs_checks.claims.common.survey import survey
from proofs_checks.claims.spectral._weighted import deviation, weighted_form
from proofs_checks.inputs.examples import example_matrix
from proofs_checks.inputs.matrix import Matrix
from proofs_checks.report.figures import label, panels
from proofs_checks.reproduce.experiment import Experiment, Point, Record, column
from proofs_checks.reproduce.sweeps import decided
from proofs_checks.runs.arguments import eps_of
from proofs_checks.runs.catalogue import algorithm_named
from proofs_checks.runs.geometry_inputs import indices_dimension
from proofs_checks.runs.run import Run
from proofs_checks.runs.spectral import LEVERAGE_SAMPLE

_AIM = 1 / 5
# Each algorithm, the claim that decides its guarantee, and its n and d.
_SIZES = {
    "hull": ("geometry.height", 4000, 6),
    "width-coreset": ("geometry.width", 4000, 6),
    "robust-width-coreset": ("geometry.robust-width", 4000, 6),
    "ellipsoid": ("geometry.ellipsoid", 4000, 6),
    "greedy-ellipsoid": ("geometry.greedy-ellipsoid", 4000, 6),
    "shell": ("geometry.shell-centre", 4000, 6),
    "linear-program": ("geometry.linear-program", 4000, 6),
    "restricted-coreset": ("geometry.restricted", 4000, 6),
    "volume": ("geometry.volume", 4000, 6),
    # These two are wide, so that the projection has something to remove.
    "volume-projected": ("geometry.volume-projected", 1000, 200),
    "volume-indices": ("geometry.volume-indices", 1000, 200),
    "spectral-coreset": ("spectral.sandwich", 4000, 6),
    "leverage-sample": ("spectral.sample-size", 24_000, 6),
    "linf-regression": ("regression.linf", 4000, 6),
    "lp-regression": ("regression.lp", 4000, 6),
    "sketch-and-solve": ("regression.sketch-and-solve", 4000, 6),
    "column-subset": ("regression.columns", 200, 60),
}


def points(_quick: bool) -> list[Point]:
    return [{"algorithm": name, "n": n, "d": d} for name, (_, n, d) in _SIZES.items()]


def measure(point: Point, seed: int) -> list[Record]:
    name, n, d = point["algorithm"], point["n"], point["d"]
    matrix = _nearly_rank_one if name == "column-subset" else _random
    run = Run(matrix(n, d, seed), Parameters(seed=seed))
    stored = _stored(run, name)
    projected = indices_dimension(run) if name == "volume-indices" else ""
    share = round(stored / (n * d), 6)
    return [
        {"stored": stored, "share": share, "projected": projected, "verdict": _verdict(run, name)}
    ]


def _random(n: int, d: int, seed: int) -> Matrix:
    return example_matrix("random", n, d, seed)


def _nearly_rank_one(n: int, d: int, seed: int) -> Matrix:
    chance = np.random.default_rng(seed)
    signal = np.outer(chance.integers(-30, 31, n), chance.integers(10, 31, d))
    return Matrix.of(signal + chance.integers(-9, 10, (n, d)))


def _stored(run: Run, name: str) -> int:
    """The numbers in a streaming object's saved state, or in what an offline algorithm selects."""
    algorithm, n, d = algorithm_named(name), run.matrix.rows, run.matrix.columns
    if algorithm.sketch:
        return _numbers(algorithm.sketch(run).update(run.rows).to_state())
    found = run.output(algorithm)
    return len(found.columns) * (n + d) if name == "column-subset" else len(found.indices) * (d + 2)


def _numbers(state: Any) -> int:
    if isinstance(state, dict | list):
        return sum(map(_numbers, state.values() if isinstance(state, dict) else state))
    return 1


def _verdict(run: Run, name: str) -> str:
    """A sample that misses on this seed violates nothing."""
    verdict = decided(_SIZES[name][0], run).verdict
    if name == "leverage-sample" and verdict != Verdict.VIOLATED:
        form = weighted_form(run, run.output(LEVERAGE_SAMPLE))
        return "missed" if deviation(survey(run).gram, form, eps_of(run)).witness else verdict
    return verdict


def draw(records: list[Record]) -> Figure:
    figure, [axes] = panels(width=7.5, height=5.6)
    names = [f"{each['algorithm']}, {each['n']:,} × {each['d']}" for each in records]
    axes.semilogx(column(records, "share"), range(len(records)), "o", label="measured")
    axes.axvline(_AIM, color="black", linestyle="--", label="a fifth")
    axes.axvline(1, color="black", linestyle="-.", label="the whole matrix")
    axes.set_yticks(range(len(records)), names)
    axes.invert_yaxis()
    label(axes, "At the default settings", "numbers stored over n·d", "algorithm", legend_columns=3)
    return figure


def findings(records: list[Record]) -> list[str]:
    met = [
        each for each in records if each["share"] < _AIM and each["verdict"] in ("proved", "tested")
    ]
    most = max(records, key=lambda each: each["share"])
    return [
        f"{len(met)} of {len(records)} algorithms store under a fifth of the matrix and meet their"
        f" guarantee. The largest share is {most['share']:.1%}, by {most['algorithm']}.",
        *(
            f"volume-indices projects {each['d']} columns to {each['projected']}, and holds"
            f" {each['stored']:,} numbers and no row of the input."
            for each in records
            if each["projected"]
        ),
    ]


EXPERIMENT = Experiment("space", "What each algorithm stores", points, measure, draw, findings)
