"""A researcher's own claim, across the families of matrices."""

import re
from functools import partial

from matplotlib.figure import Figure

from proofs_checks.base.errors import InputError
from proofs_checks.checking.check import choose
from proofs_checks.claims.common.claim import Claim
from proofs_checks.claims.common.finding import Verdict, worst
from proofs_checks.claims.own.conjecture import names_conjecture
from proofs_checks.report.figures import COLOURS, label, panels
from proofs_checks.reproduce import sweeps
from proofs_checks.reproduce.experiment import (
    Experiment,
    Point,
    Record,
    above,
    column,
    distinct,
    where,
)
from proofs_checks.reproduce.experiments.families import points

_LARGEST_RATIO = 10**100


def experiment(name: str) -> Experiment:
    if not names_conjecture(name):
        raise InputError(f"--claim takes a conjecture of your own as FILE.py:FUNCTION, not {name}")
    [claim] = choose([name])
    stem = re.sub(r"[^A-Za-z0-9_]+", "-", name.replace(".py:", ":")).strip("-")[-100:]
    # matplotlib reads what stands between two dollar signs as mathematics.
    title = f"Your claim {name} across the families".replace("$", "＄")
    measure = partial(_measure, claim)
    return Experiment(f"own-{stem}", title, points, measure, _draw, _findings, resumable=False)


def _measure(claim: Claim, point: Point, seed: int) -> list[Record]:
    """The ratio is the side that should be the smaller over the other, where both are positive."""
    try:
        finding, ratio = claim.decide(sweeps.run_at(point, seed)), None
    except InputError as error:
        place = "{family}, {n} × {d}".format(**point)
        raise InputError(f"{error} (for {claim.id}, on {place})") from None
    for found in finding.comparisons:
        sides = (found.bound, found.value) if found.relation == "≥" else (found.value, found.bound)
        if sides[0] is not None and sides[1] is not None and sides[0] >= 0 < sides[1]:
            ratio = above(min(sides[0] / sides[1], _LARGEST_RATIO))
    return [{"ratio": ratio, "verdict": finding.verdict}]


def _draw(records: list[Record]) -> Figure:
    figure, [axes] = panels(width=7.5, height=4.8)
    names, widths = distinct(records, "family"), sorted(distinct(records, "d"))
    measured = [each for each in records if each["ratio"] is not None]
    for place, (d, colour) in enumerate(zip(widths, COLOURS, strict=False)):
        own, offset = where(measured, d=d), 0.2 * (place - (len(widths) - 1) / 2)
        heights = [names.index(each["family"]) + offset for each in own]
        axes.plot(column(own, "ratio"), heights, "o", color=colour, label=f"d = {d}")
    axes.axvline(1, color="black", linestyle="--", label="your bound")
    verdicts = (worst(map(Verdict, column(where(records, family=x), "verdict"))) for x in names)
    axes.set_yticks(range(len(names)), [f"{x}: {v}" for x, v in zip(names, verdicts, strict=True)])
    axes.set_ylim(len(names) - 0.5, -0.5)
    if max(column(measured, "ratio"), default=0) > 20:
        axes.set_xscale("symlog")
    axes.set_xlim(left=0)
    title = "One dot for each size tried" if measured else "The claim gives no ratio to plot"
    x = "the side that should be smaller, over the other"
    label(axes, title, x, "family, and its worst verdict", legend_columns=4)
    return figure


def _findings(records: list[Record]) -> list[str]:
    def place(record: Record) -> str:
        return "{family}, {n} × {d}".format(**record)

    lines = ["It is violated on no matrix that was tried, which is evidence and not proof."]
    if failing := where(records, verdict=Verdict.VIOLATED):
        smallest = min(failing, key=lambda each: each["n"] * each["d"])
        families = ", ".join(distinct(failing, "family"))
        lines = [f"It is violated on {families}. The smallest such matrix is {place(smallest)}."]
    if measured := [each for each in records if each["ratio"] is not None]:
        highest = max(measured, key=lambda each: each["ratio"])
        lines.append(f"The ratio reaches {highest['ratio']:.4g} on {place(highest)}.")
    return lines
