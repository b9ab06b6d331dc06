"""Streams of −1, 0 and 1 whose online condition number doubles with each column."""

import numpy as np
from matplotlib.figure import Figure

from proofs_checks.inputs.matrix import Matrix
from proofs_checks.report.figures import label, panels
from proofs_checks.reproduce.experiment import Experiment, Point, Record, above, below, column
from proofs_checks.reproduce.sweeps import LIMITS, bound_in, decided
from proofs_checks.runs.leverage import CONDITION, LEVERAGE_SUM
from proofs_checks.runs.run import Run


def points(quick: bool) -> list[Point]:
    sizes = (4, 8, 16, 32, 48, 64) if quick else (4, 8, *range(16, 97, 16))
    return [{"n": 2048, "d": d} for d in sizes]


def measure(point: Point, seed: int) -> list[Record]:
    n, d = point["n"], point["d"]
    # The triangle's determinant is 1, and its inverse has the entry 2^(d−2).
    triangle = np.eye(d, dtype=np.int64) - np.triu(np.ones((d, d), np.int64), 1)
    later = np.random.default_rng([seed, d]).integers(-1, 2, (n - d, d))
    run = Run(Matrix.of(np.vstack([triangle, later])), limits=LIMITS)
    finding, kappa = decided("leverage.sum", run), run.output(CONDITION)
    return [
        {
            "kappa_lower": below(kappa.lower),
            "kappa_upper": above(kappa.upper),
            "sum_upper": above(run.output(LEVERAGE_SUM).upper),
            "explicit_bound": bound_in(finding, 1),
            "older_bound": bound_in(finding, 2),
            "verdict": finding.verdict,
        }
    ]


def draw(records: list[Record]) -> Figure:
    figure, (left, right) = panels(2)
    sizes = column(records, "d")
    left.semilogy(sizes, column(records, "kappa_lower"), "o-", label="measured κ")
    left.semilogy(sizes, [2.0 ** (d - 2) for d in sizes], "k--", label="lower bound 2^(d−2)")
    title = f"n = {records[0]['n']:,}, entries −1, 0 and 1"
    label(left, title, "columns d", "online condition number κ")
    right.plot(sizes, column(records, "sum_upper"), "o-", label="measured Στ")
    right.plot(
        sizes, column(records, "explicit_bound"), "--", label="the paper: r + r·log₂(ndM²/r)"
    )
    right.plot(sizes, column(records, "older_bound"), "-.", label="older: r + 2r·log₂ κ")
    label(right, "The same streams", "columns d", "sum of online leverage scores")
    return figure


def findings(records: list[Record]) -> list[str]:
    last = records[-1]
    return [
        f"At d = {last['d']}, κ ≈ {last['kappa_lower']:.2g} and Στ ≈ {last['sum_upper']:,.0f}. The"
        f" paper's bound is {last['explicit_bound']:,.0f}, and the older one is"
        f" {last['older_bound'] / last['explicit_bound']:.1f} times that."
    ]


EXPERIMENT = Experiment(
    "conditioning", "The bound needs no condition number", points, measure, draw, findings
)
