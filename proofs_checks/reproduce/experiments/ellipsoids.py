"""The paper's ellipsoid beside the greedy one and the offline optimum.

The paper says of the concurrent rule that its factor does not depend on n, where the paper's own
bound has a log n; that its bound grows with the log of the aspect ratio R/r, which can be
exponential in d for small integers; and that it is no coreset. Each has a sweep or a finding here.
"""

import math
from dataclasses import replace

import numpy as np
from gmpy2 import mpq
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from exact.core.block import Block
from proofs_checks.claims.common.finding import worst
from proofs_checks.claims.common.reals import sqrt
from proofs_checks.claims.common.survey import survey
from proofs_checks.inputs import families
from proofs_checks.inputs.matrix import Matrix
from proofs_checks.report.figures import label, panels
from proofs_checks.reproduce import sweeps
from proofs_checks.reproduce.experiment import Experiment, Point, Record, above, column, where
from proofs_checks.runs.geometry_optima import ELLIPSOID, GREEDY_ELLIPSOID, OFFLINE_ELLIPSOID
from proofs_checks.runs.run import Run
from proofs_checks.stored.row_hash import digest

# Each rule's field, its algorithm, its claim, its name in the legend, and its marker.
_RULES = (
    ("paper", ELLIPSOID, "geometry.ellipsoid", "the paper's rule", "o"),
    ("greedy", GREEDY_ELLIPSOID, "geometry.greedy-ellipsoid", "the greedy rule", "s"),
    ("offline", OFFLINE_ELLIPSOID, "geometry.ellipsoid-offline", "the offline optimum", "^"),
)
_YOURS = "your input"
_THIN_ROWS = 1024


def points(quick: bool) -> list[Point]:
    n, d = (64, 4) if quick else (256, 8)
    lengths = [2**k for k in (range(7, 16, 4) if quick else range(7, 21))]
    widths = (4, 8, 16) if quick else (4, 8, 16, 24, 32, 48)
    return [
        *(_point("family", name, n, d) for name in [*families.FAMILIES, "ladder"]),
        *(_point("n", "random", length, 8) for length in lengths),
        *(
            _point("d", name, _THIN_ROWS, w)
            for name in ("thin", "thin, from a ball")
            for w in widths
        ),
    ]


def _point(sweep: str, family: str, n: int, d: int) -> Point:
    return {"sweep": sweep, "family": family, "n": n, "d": d, "sha256": ""}


def measure(point: Point, seed: int) -> list[Record]:
    return [_factors(_thin(point, seed) if point["sweep"] == "d" else sweeps.run_at(point, seed))]


def with_input(matrix: Matrix) -> Experiment:
    """The experiment with one more point. Its hash keeps it apart from other inputs' points."""
    own = _point("family", _YOURS, matrix.rows, matrix.columns) | {"sha256": digest(matrix)}
    return replace(
        EXPERIMENT,
        points=lambda quick: [*points(quick), own],
        measure=lambda point, seed: (
            [_factors(Run(matrix, limits=sweeps.LIMITS))] if point == own else measure(point, seed)
        ),
    )


def _thin(point: Point, seed: int) -> Run:
    """Integers up to d whose hull holds a ball of radius 2⁻ᵈ, and none of radius over 2^(2−d).

    The rows are sums and differences of a triangle's, whose inverse has the entry 2^(d−2).
    """
    n, d = point["n"], point["d"]
    identity = np.eye(d, dtype=np.int64)
    triangle = identity - np.triu(np.ones((d, d), np.int64), 1)
    signs = np.vstack([identity, np.random.default_rng([seed, d]).integers(-1, 2, (n - d, d))])
    ball = [Block.identity(d).times(mpq(1, 2**d))] * (point["family"] != "thin")
    return Run(
        Matrix.holding(Block.stack([*ball, Block(signs @ triangle)], d)), limits=sweeps.LIMITS
    )


def _factors(run: Run) -> Record:
    record: Record = {"rank": survey(run).rank}
    for key, algorithm, *_ in _RULES:
        found = run.output(algorithm)
        record |= {
            f"{key}_upper": above(sqrt(found.factor_squared)),
            f"{key}_rows": len(found.indices),
        }
    verdicts = (sweeps.decided(claim, run).verdict for _, _, claim, *_ in _RULES)
    return record | {"verdict": worst(verdicts)}


def draw(records: list[Record]) -> Figure:
    figure, (by_family, by_n, by_d) = panels(3, width=4.4, height=4.6)
    _draw_families(by_family, where(records, sweep="family"))
    long, thin = where(records, sweep="n"), where(records, family="thin")
    for axes, own, x in ((by_n, long, "n"), (by_d, thin, "d")):
        for key, _, _, name, marker in _RULES:
            axes.plot(column(own, x), column(own, f"{key}_upper"), f"{marker}-", label=name)
    root = [math.sqrt(each["d"] * math.log(each["n"])) for each in long]
    by_n.plot(column(long, "n"), root, "k--", label="√(d·ln n), the paper's order")
    by_n.set(xscale="log", ylim=(0, None))
    label(by_n, f"random, d = {long[0]['d']}", "rows n", "proved rounding factor")
    ball, widths = where(records, family="thin, from a ball"), column(thin, "d")
    by_d.plot(widths, column(ball, "greedy_upper"), "D:", label="greedy, from an inner ball")
    by_d.plot(widths, list(map(_aspect_order, widths)), "k--", label="√(d·ln(R/r)), their order")
    by_d.set_ylim(bottom=0)
    label(by_d, f"R/r ≥ 2^(d−2), n = {_THIN_ROWS:,}", "columns d", "proved rounding factor")
    return figure


def _draw_families(axes: Axes, records: list[Record]) -> None:
    for place, (key, _, _, name, marker) in enumerate(_RULES):
        ratios = [each[f"{key}_upper"] / math.sqrt(max(each["rank"], 1)) for each in records]
        axes.plot(ratios, np.arange(len(records)) + 0.2 * (place - 1), marker, label=name)
    axes.axvline(1, color="black", linestyle="--", label="John's √rank")
    axes.set_yticks(range(len(records)), column(records, "family"))
    axes.set_xlim(left=0)
    axes.invert_yaxis()
    title = f"The families at {records[0]['n']} × {records[0]['d']}"
    label(axes, title, "proved rounding factor over √rank", "family")


def _aspect_order(d: int) -> float:
    return math.sqrt(d * (d - 2) * math.log(2))


def findings(records: list[Record]) -> list[str]:
    built_in = [each for each in where(records, sweep="family") if each["family"] != _YOURS]
    lower = sum(each["greedy_upper"] < each["paper_upper"] for each in built_in)
    higher = sum(each["greedy_upper"] > each["paper_upper"] for each in built_in)
    short, long = where(records, sweep="n")[0], where(records, sweep="n")[-1]
    thin, ball = where(records, family="thin")[-1], where(records, family="thin, from a ball")[-1]
    return [
        f"The greedy factor is lower than the paper's on {lower} of {len(built_in)} families, and"
        f" higher on {higher}.",
        f"From n = {short['n']:,} to {long['n']:,} on random rows, the paper's factor goes from"
        f" {short['paper_upper']:.2f} to {long['paper_upper']:.2f}, and the greedy one from"
        f" {short['greedy_upper']:.2f} to {long['greedy_upper']:.2f}. The paper's rule keeps"
        f" {long['paper_rows']} rows; the greedy one weighs {long['greedy_rows']}, and keeps none.",
        f"At d = {thin['d']} with R/r ≥ 2^{thin['d'] - 2}, the concurrent work's bound is of order"
        f" {_aspect_order(thin['d']):.1f}. The paper's factor is {thin['paper_upper']:.2f}, and"
        f" that of our greedy variant {thin['greedy_upper']:.2f}, or {ball['greedy_upper']:.2f}"
        " from an inner ball.",
        *(
            f"On your input, of rank {each['rank']}, the paper's factor is"
            f" {each['paper_upper']:.2f}, the greedy one {each['greedy_upper']:.2f}, and the"
            f" offline one {each['offline_upper']:.2f}."
            for each in where(records, family=_YOURS)
        ),
    ]


EXPERIMENT = Experiment(
    "ellipsoids", "Three ellipsoids, and how well each rounds", points, measure, draw, findings
)
