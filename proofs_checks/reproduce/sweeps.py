"""Two streams, a typical and a hard one, swept over n and over d."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import product

from matplotlib.axes import Axes
from matplotlib.figure import Figure

from exact.core.block import Block
from proofs_checks.base.parameters import Limits
from proofs_checks.claims.common.catalogue import select
from proofs_checks.claims.common.finding import Finding
from proofs_checks.claims.common.reals import ln
from proofs_checks.hunt.headline import ladder
from proofs_checks.inputs.examples import example_matrix
from proofs_checks.inputs.matrix import Matrix
from proofs_checks.report.figures import COLOURS, label, panels
from proofs_checks.reproduce.experiment import Point, Record, above, column, where
from proofs_checks.runs.run import Run

FAMILIES = ("random", "ladder")
AXES = {"n": "rows n", "d": "columns d"}
# Only the claims' second look at the first rows is cut short; their bounds cover all rows.
LIMITS = Limits(exact_rows=32)

_FIXED_N, _FIXED_D, _PADDING_ROWS = 4096, 8, 4096


@dataclass(frozen=True)
class Curve:
    """A field of the records, its name in the legend, and its matplotlib format."""

    key: str
    name: str
    style: str


def over_n(quick: bool) -> list[Point]:
    sizes = [2**k for k in (range(7, 16, 2) if quick else range(7, 21))]
    return [{"sweep": "n", "family": f, "n": n, "d": _FIXED_D} for f, n in product(FAMILIES, sizes)]


def over_n_and_d(quick: bool) -> list[Point]:
    sizes = (2, 4, 8, 12, 16) if quick else (2, 4, 8, 12, 16, 24, 32, 40, 48)
    over_d = product(FAMILIES, sizes)
    return over_n(quick) + [{"sweep": "d", "family": f, "n": _FIXED_N, "d": d} for f, d in over_d]


def run_at(point: Point, seed: int) -> Run:
    family, n, d = point["family"], point["n"], point["d"]
    matrix = _padded_ladder(n, d) if family == "ladder" else example_matrix(family, n, d, seed)
    return Run(matrix, limits=LIMITS)


def decided(claim: str, run: Run) -> Finding:
    return select([claim])[0].decide(run)


def bound_in(finding: Finding, inequality: int) -> float:
    """The right side, rounded up."""
    ends = finding.comparisons[inequality].bound_enclosure
    assert ends is not None
    return above(ends[1])


def against_d_ln_n(point: Point, finding: Finding) -> Record:
    """The fields that the two bounds of order d·log n share."""
    return {
        "instance_bound": bound_in(finding, 0),
        "explicit_bound": bound_in(finding, 1),
        "d_ln_n": above(point["d"] * ln(point["n"])),
        "verdict": finding.verdict,
    }


def both_sweeps(records: list[Record], y: str, curves: list[Curve], reference: Curve) -> Figure:
    figure, plots = panels(2, height=4.3)
    for axes, sweep in zip(plots, AXES, strict=True):
        _draw_sweep(axes, where(records, sweep=sweep), y, curves, reference)
    return figure


def _draw_sweep(
    axes: Axes, records: list[Record], y: str, curves: list[Curve], reference: Curve
) -> None:
    """The curves for each family in its own colour, and one reference that the families share."""
    sweep = records[0]["sweep"]
    for family, colour in zip(FAMILIES, COLOURS, strict=False):
        own = where(records, family=family)
        for curve in curves:
            points = column(own, sweep), column(own, curve.key)
            axes.plot(*points, curve.style, color=colour, label=f"{family}: {curve.name}")
        # Drawn between the families, which gives each its own column of the legend.
        if family == FAMILIES[0]:
            points = column(own, sweep), column(own, reference.key)
            axes.plot(*points, reference.style, color="black", label=reference.name, zorder=3)
    axes.set_xscale("log" if sweep == "n" else "linear")
    axes.set_ylim(bottom=0)
    fixed = "d" if sweep == "n" else "n"
    label(axes, f"{fixed} = {records[0][fixed]:,}", AXES[sweep], y)


def constants(records: list[Record], key: str, reference: str, statement: str) -> str:
    """The least C for which `key` ≤ C·`reference` on these records."""
    needed = []
    for family in FAMILIES:
        least = max(each[key] / each[reference] for each in where(records, family=family))
        needed.append(f"{least:.3f} on {family}")
    return f"Evidence, not proof: {statement} needs C ≈ {' and '.join(needed)}."


def _padded_ladder(n: int, d: int) -> Matrix:
    """Entries up to n, and then zero rows up to n rows."""
    rows = Block.of_fractions(ladder(d, n), d)
    assert len(rows) <= n

    def read() -> Iterator[Block]:
        yield rows
        for start in range(len(rows), n, _PADDING_ROWS):
            yield Block.zeros(min(_PADDING_ROWS, n - start), d)

    return Matrix(n, d, read, "ladder")
